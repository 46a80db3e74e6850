package table

import (
	"archive/zip"
	"bytes"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// openZip reads an xlsx or ods workbook, or an archive that holds one text file.
func openZip(data []byte, options Options) ([]*sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errDamaged()
	}
	book := &xlsx{parts: map[string]*zip.File{}, styles: styles{codes: map[int]string{}}}
	var texts []*zip.File
	var size uint64
	for _, file := range archive.File {
		// The declared sizes can be trusted, because archive/zip fails on a part that is longer than it declares.
		if size += min(file.UncompressedSize64, maxUnpacked+1); size > maxUnpacked {
			return nil, invalid.Field("", "unpacks to more than 256 MB; keep only the sheets and columns that are needed")
		}
		name := strings.ToLower(file.Name)
		book.parts[name] = file
		if slices.Contains([]string{".csv", ".tsv", ".txt"}, path.Ext(name)) && !strings.HasPrefix(name, "__macosx") {
			texts = append(texts, file)
		}
	}
	workbookPart, err := book.findWorkbook()
	if err != nil {
		return nil, err
	}
	if workbookPart != "" {
		return book.readWorkbook(workbookPart)
	}
	if content := book.parts["content.xml"]; content != nil {
		part, err := content.Open()
		if err != nil {
			return nil, errDamaged()
		}
		return readODS(part)
	}
	if len(texts) != 1 {
		return nil, invalid.Field("", "is an archive that is neither a workbook nor one CSV file; unpack it, "+
			"or save it as xlsx or CSV")
	}
	if texts[0].UncompressedSize64 > MaxBytes {
		return nil, invalid.Field("", "holds a text file larger than 32 MB; use one of at most 32 MB")
	}
	part, err := texts[0].Open()
	if err != nil {
		return nil, errDamaged()
	}
	if data, err = io.ReadAll(part); err != nil {
		return nil, errDamaged()
	}
	return openText(data, options)
}

// xlsx reads the values of an Office Open XML workbook (ECMA-376), which is a zip archive of XML files called parts.
//
// Excelize is not used here because it cannot keep this package's limits. It loads the styles and each row whole, so a
// file of 75 KB can exhaust 1 GB of memory. Its row iterator also stops without an error at malformed XML, and cannot
// tell the number 1.234 from the text "1.234". The tests use it as an independent reference.
type xlsx struct {
	parts       map[string]*zip.File
	styles      styles
	shared      []string
	sizeCounter sizeCounter
}

// relationship is a link from one part to another. Its kind is the last word of its type, such as "styles".
type relationship struct{ id, kind, target string }

// relationships reads the links of a part, or of the whole archive if part is "".
func (x *xlsx) relationships(part string) ([]relationship, error) {
	folder, name := path.Split(part)
	var links []relationship
	err := x.walk(folder+"_rels/"+name+".rels", func(e *element) error {
		if e.name != "Relationship" || e.closing {
			return nil
		}
		if len(links) >= maxRelationships {
			return errDamaged()
		}
		target, absolute := strings.CutPrefix(e.attribute("Target"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		links = append(links, relationship{id: e.attribute("Id"), kind: path.Base(e.attribute("Type")), target: target})
		return nil
	})
	return links, err
}

// targetOfKind returns the part that a link of this kind points to, or usual if there is no such link.
func targetOfKind(links []relationship, kind, usual string) string {
	if i := slices.IndexFunc(links, func(link relationship) bool { return link.kind == kind }); i >= 0 {
		return links[i].target
	}
	return usual
}

// findWorkbook returns the name of the archive's main XML part, or "" if it has none.
func (x *xlsx) findWorkbook() (string, error) {
	links, err := x.relationships("")
	part := targetOfKind(links, "officeDocument", "xl/workbook.xml")
	if err != nil || x.parts[strings.ToLower(part)] == nil || !strings.EqualFold(path.Ext(part), ".xml") {
		return "", err
	}
	return part, nil
}

func (x *xlsx) readWorkbook(part string) ([]*sheet, error) {
	sheets, linkIDs, err := x.readSheetList(part)
	if err != nil {
		return nil, err
	}
	links, err := x.relationships(part)
	if err != nil {
		return nil, err
	}
	if err := x.readStyles(targetOfKind(links, "styles", "xl/styles.xml")); err != nil {
		return nil, err
	}
	if err := x.readSharedStrings(targetOfKind(links, "sharedStrings", "xl/sharedStrings.xml")); err != nil {
		return nil, err
	}
	for i, s := range sheets {
		if link := slices.IndexFunc(links, func(link relationship) bool { return link.id == linkIDs[i] }); link >= 0 {
			if err := x.readSheet(s, links[link].target); err != nil {
				return nil, err
			}
		}
	}
	return sheets, nil
}

// readSheetList returns the workbook's sheets, still empty, and the ID of the link to each. It also notes the date system.
func (x *xlsx) readSheetList(part string) (sheets []*sheet, linkIDs []string, err error) {
	err = x.walk(part, func(e *element) error {
		switch {
		case e.closing:
		case len(sheets) > maxSheets:
			return errDamaged()
		case e.name == "workbookPr":
			x.styles.from1904 = x.styles.from1904 || e.attribute("date1904") == "1" || e.attribute("date1904") == "true"
		case e.name == "sheet":
			state := e.attribute("state")
			sheets = append(sheets, &sheet{name: e.attribute("name"), hidden: state == "hidden" || state == "veryHidden"})
			linkIDs = append(linkIDs, e.attribute("id"))
		}
		return nil
	})
	if err == nil && len(sheets) == 0 {
		err = errNoWorkbook()
	}
	return sheets, linkIDs, err
}

func (x *xlsx) readStyles(part string) error {
	inCellStyles := false
	return x.walk(part, func(e *element) error {
		switch {
		case e.name == "cellXfs":
			inCellStyles = !e.closing
		case e.closing:
		case len(x.styles.formats)+len(x.styles.codes) > maxStyles:
			return errDamaged()
		case e.name == "numFmt":
			if format := parseDigits(e.attribute("numFmtId")); x.styles.codes[format] == "" {
				x.styles.codes[format] = e.attribute("formatCode")
			}
		case e.name == "xf" && inCellStyles:
			x.styles.formats = append(x.styles.formats, parseDigits(e.attribute("numFmtId")))
		}
		return nil
	})
}

// walk visits the tags of a part, if it exists. Each part is read only once, so that many links to one large part
// cannot multiply the work.
func (x *xlsx) walk(name string, visit func(*element) error) error {
	file := x.parts[strings.ToLower(name)]
	if file == nil {
		return nil
	}
	delete(x.parts, strings.ToLower(name))
	part, err := file.Open()
	if err != nil {
		return errDamaged()
	}
	return walkXML(part, visit)
}

// richText joins the differently formatted runs of a string, leaving out its phonetic guides.
type richText struct {
	text     []byte
	phonetic bool
	inline   bool
}

func (r *richText) visit(e *element) {
	switch {
	case e.name == "rPh":
		r.phonetic = !e.closing
	case e.name == "is" && !e.closing:
		// An inline string replaces the cell's value, which some programs write as well.
		r.text, r.inline = r.text[:0], true
	case e.closing && (e.name == "t" || e.name == "v" && !r.inline) && !r.phonetic && len(r.text) < maxCellBytes:
		r.text = append(r.text, e.text()...)
	}
}

// take returns the text collected so far, and starts a new string.
func (r *richText) take() string {
	text := string(r.text[:min(len(r.text), maxCellBytes)])
	r.text, r.inline = r.text[:0], false
	return strings.ToValidUTF8(unescapeCharacters(text), "")
}

// unescapeCharacters decodes the form _x000D_, in which Excel writes characters that XML does not allow.
func unescapeCharacters(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	const size = len("_x000D_")
	var decoded strings.Builder
	for len(text) > 0 {
		if len(text) >= size && text[:2] == "_x" && text[size-1] == '_' {
			if code, err := strconv.ParseUint(text[2:size-1], 16, 16); err == nil {
				decoded.WriteRune(rune(code))
				text = text[size:]
				continue
			}
		}
		decoded.WriteByte(text[0])
		text = text[1:]
	}
	return decoded.String()
}

func (x *xlsx) readSharedStrings(part string) error {
	var current richText
	return x.walk(part, func(e *element) error {
		if current.visit(e); e.name == "si" && e.closing {
			if x.shared = append(x.shared, current.take()); len(x.shared) > maxCells/2 {
				return errDamaged()
			}
		}
		return nil
	})
}

func (x *xlsx) readSheet(s *sheet, part string) error {
	s.from1904 = x.styles.from1904
	builder := sheetBuilder{sheet: s, sizeCounter: &x.sizeCounter}
	var current richText
	var row, column, style int
	var kind string
	err := x.walk(part, func(e *element) error {
		switch {
		case e.name == "row" && !e.closing:
			row, column = max(parseDigits(e.attribute("r")), row+1), -1
		case e.name == "c" && !e.closing:
			column, style, kind = columnOf(e.attribute("r"), column+1), max(parseDigits(e.attribute("s")), 0), e.attribute("t")
		case e.name == "c":
			return builder.put(row, column, x.cellText(current.take(), kind, style))
		default:
			current.visit(e)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return builder.flush()
}

func (x *xlsx) cellText(stored, kind string, style int) string {
	switch kind {
	case "s":
		if i := parseDigits(stored); i >= 0 && i < len(x.shared) {
			return x.shared[i]
		}
		return "#REF!"
	case "b":
		return strconv.FormatBool(stored == "1")
	case "", "n":
		if value, err := strconv.ParseFloat(stored, 64); err == nil {
			return x.styles.text(value, style)
		}
	}
	return stored
}

// columnOf returns the column, from 0, of a cell reference such as AB12. It returns next for a cell that has no
// reference.
func columnOf(reference string, next int) int {
	column := 0
	for i := 0; i < min(len(reference), 4) && reference[i] >= 'A' && reference[i] <= 'Z'; i++ {
		column = 26*column + int(reference[i]-'A') + 1
	}
	if column == 0 {
		return next
	}
	return column - 1
}
