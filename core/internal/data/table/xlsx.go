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

// openZip reads an xlsx workbook, or an archive that holds one text file.
func openZip(data []byte, options Options) ([]*sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errDamaged()
	}
	book := &xlsx{parts: map[string]*zip.File{}, styles: styles{codes: map[int]string{}}}
	var texts []*zip.File
	var size uint64
	for _, file := range archive.File {
		// The archive's reader fails on a part that is longer than it claims.
		if size += min(file.UncompressedSize64, maxUnpacked+1); size > maxUnpacked {
			return nil, invalid.Field("", "unpacks to more than 256 MB; keep only the sheets and columns that are needed")
		}
		name := strings.ToLower(file.Name)
		book.parts[name] = file
		if slices.Contains([]string{".csv", ".tsv", ".txt"}, path.Ext(name)) && !strings.HasPrefix(name, "__macosx") {
			texts = append(texts, file)
		}
	}
	if book.parts["xl/workbook.xml"] != nil {
		return book.sheets()
	}
	if len(texts) != 1 {
		return nil, invalid.Field("", "is an archive that is neither an xlsx workbook nor one CSV file; unpack it, or save it as xlsx or CSV")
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

// xlsx reads the values of an Office Open XML workbook as a stream. Spreadsheet libraries give either
// rounded display text, or raw numbers that cannot be told from dates without loading the whole sheet.
type xlsx struct {
	parts  map[string]*zip.File
	styles styles
	shared []string
	budget budget
}

func (x *xlsx) sheets() ([]*sheet, error) {
	var sheets []*sheet
	var links []string
	targets, inCellStyles := map[string]string{}, false
	readElement := func(e *element) error {
		switch {
		case e.name == "cellXfs":
			inCellStyles = !e.closing
		case e.closing:
		case len(sheets) > 1000 || len(targets) > 10_000 || len(x.styles.formats)+len(x.styles.codes) > 1_000_000:
			return errDamaged()
		case e.name == "workbookPr":
			x.styles.from1904 = x.styles.from1904 || e.attribute("date1904") == "1" || e.attribute("date1904") == "true"
		case e.name == "sheet":
			sheets = append(sheets, &sheet{name: e.attribute("name"), hidden: strings.HasSuffix(e.attribute("state"), "idden")})
			links = append(links, e.attribute("id"))
		case e.name == "Relationship":
			targets[e.attribute("Id")] = e.attribute("Target")
		case e.name == "numFmt":
			if format := digits(e.attribute("numFmtId")); x.styles.codes[format] == "" {
				x.styles.codes[format] = e.attribute("formatCode")
			}
		case e.name == "xf" && inCellStyles:
			x.styles.formats = append(x.styles.formats, digits(e.attribute("numFmtId")))
		}
		return nil
	}
	for _, part := range []string{"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"} {
		if err := x.walk(part, readElement); err != nil {
			return nil, err
		}
	}
	if err := x.readSharedStrings(); err != nil {
		return nil, err
	}
	for i, s := range sheets {
		part, absolute := strings.CutPrefix(targets[links[i]], "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		if err := x.readSheet(s, part); err != nil {
			return nil, err
		}
	}
	return sheets, nil
}

// walk visits the elements of a part, if it exists, and never the same part twice.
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

// richText joins the runs of a string, without their phonetic guides.
type richText struct {
	text     []byte
	phonetic bool
}

func (r *richText) visit(e *element) {
	if e.name == "rPh" {
		r.phonetic = !e.closing
	} else if e.closing && (e.name == "t" || e.name == "v") && !r.phonetic && len(r.text) < 1000 {
		r.text = append(r.text, e.text()...)
	}
}

func (r *richText) take() string {
	text := string(r.text[:min(len(r.text), 1000)])
	r.text = r.text[:0]
	return strings.ToValidUTF8(text, "")
}

func (x *xlsx) readSharedStrings() error {
	var current richText
	return x.walk("xl/sharedStrings.xml", func(e *element) error {
		if current.visit(e); e.name == "si" && e.closing {
			if x.shared = append(x.shared, current.take()); len(x.shared) > maxCells/2 {
				return errDamaged()
			}
		}
		return nil
	})
}

func (x *xlsx) readSheet(s *sheet, part string) error {
	filler := sheetFiller{sheet: s, budget: &x.budget}
	var current richText
	var row, column, style int
	var kind string
	err := x.walk(part, func(e *element) error {
		switch {
		case e.name == "row" && !e.closing:
			row, column = max(digits(e.attribute("r")), row+1), -1
		case e.name == "c" && !e.closing:
			column, style, kind = columnOf(e.attribute("r"), column+1), max(digits(e.attribute("s")), 0), e.attribute("t")
		case e.name == "c":
			return filler.put(row, column, x.cellText(current.take(), kind, style))
		default:
			current.visit(e)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return filler.flush()
}

func (x *xlsx) cellText(stored, kind string, style int) string {
	switch kind {
	case "s":
		if i := digits(stored); i >= 0 && i < len(x.shared) {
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

// columnOf reads the letters of a reference such as AB12, which a cell may leave out.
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
