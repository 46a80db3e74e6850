package table

import (
	"strings"
	"unicode"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// oneColumn stands in for the separator in a file that has only one column.
const oneColumn = '\n'

func openText(data []byte, options Options) ([]*sheet, error) {
	text, warnings := decode(data)
	// A workbook in XML names its format in the namespaces of its first tags.
	if head := text[:min(len(text), 4096)]; strings.HasPrefix(trim(head), "<") {
		if strings.Contains(head, "urn:schemas-microsoft-com:office:spreadsheet") && strings.Contains(head, "Workbook") {
			return readXMLSpreadsheet(text)
		}
		if strings.Contains(head, "urn:oasis:names:tc:opendocument") {
			return readODS(strings.NewReader(text))
		}
	}
	if what := unsupportedFormat(text); what != "" {
		return nil, invalid.Field("", "is %s, not a table; use CSV, TSV, xlsx, xls or ods", what)
	}
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(strings.ReplaceAll(text, "\r\r\n", "\n"), "\r\n", "\n"), "\r", "\n")
	}
	s := &sheet{separator: findSeparator(text, options), quoted: strings.Contains(text, `"`), warnings: warnings}
	s.rows = make([]Row, 0, min(strings.Count(text, "\n"), maxRows)+1)
	return []*sheet{s}, split(text, s)
}

// unsupportedFormat names the format of a file that is clearly not a table, or returns "".
func unsupportedFormat(text string) string {
	head := strings.TrimSpace(text[:min(len(text), 2048)])
	controls := 0
	for _, b := range []byte(head) {
		if b < '\t' || b > '\r' && b < ' ' {
			controls++
		}
	}
	lower := strings.ToLower(head)
	starts := func(prefix string) bool { return strings.HasPrefix(lower, prefix) }
	switch {
	case starts("%pdf"):
		return "a PDF"
	case starts("<!doctype"), starts("<html"), starts("<?xml"), starts("<table"):
		return "a web page or XML"
	case starts(`{"`), starts("[{"), starts("{\n"), starts("[\n"), starts("{\r"), starts("[\r"):
		return "JSON"
	case controls > 4+len(head)/20:
		return "a binary file"
	}
	return ""
}

// findSeparator tries each separator on samples from the start, middle and end of the file. It picks the one that puts
// the most text into cells that are dates or numbers.
func findSeparator(text string, options Options) byte {
	const piece = 2048
	sample := text
	if len(text) > 4*piece {
		wholeLines := func(part string) string {
			_, part, _ = strings.Cut(part, "\n")
			return part[:strings.LastIndexByte(part, '\n')+1]
		}
		// The samples are larger if the lines are long.
		size := min(max(piece, 8*len(text)/(strings.Count(text, "\n")+1)), len(text)/4, 1<<18)
		sample = wholeLines("\n"+text[:size]) + wholeLines(text[len(text)/2:][:size]) + wholeLines(text[len(text)-size:])
	}
	candidates := []byte{'\t', ';', '|', ',', oneColumn, ' '}
	if options.Decimal == "," || !headingHasComma(sample) {
		// Under a single heading, "1,5" is one number, so prefer one column to a comma.
		candidates[3], candidates[4] = oneColumn, ','
	}
	best, bestScore := byte(','), 0
	for _, separator := range candidates {
		if strings.IndexByte(sample, separator) < 0 {
			continue
		}
		s, score := &sheet{separator: separator}, 0
		if split(sample, s) != nil {
			continue
		}
		for _, row := range s.rows {
			if len(row.Cells) < 2 && separator != oneColumn {
				continue
			}
			for _, cell := range row.Cells {
				if isNumber(cell) || parseDateCell(cell).dateForm != notADate {
					score += len(cell) + 1
				}
			}
		}
		// Names and addresses hold spaces and numbers too, so spaces must win clearly.
		if separator == ' ' {
			score = score * 2 / 5
		}
		if score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// headingHasComma reports whether the first line has a comma, or the line above the first number has one between two words.
// A title may stand above the headings, but its own commas are followed by spaces.
func headingHasComma(sample string) bool {
	above := ""
	for line := range strings.Lines(sample) {
		switch line = trim(line); {
		case line == "":
			continue
		case above == "" && strings.Contains(line, ","):
			return true
		case isNumber(line) && strings.Contains(line, ","):
			return strings.Count(above, ",") > strings.Count(above, ", ")
		}
		above = line
	}
	return false
}

// split divides text into the rows and cells of a sheet. Unlike encoding/csv, it treats an unclosed quote as an
// ordinary character, so that a quote in a title cannot hide the table. Its cells also share the text's memory.
func split(text string, s *sheet) error {
	var size sizeCounter
	var cells []string
	line, start := 1, 1
	for at := 0; at <= len(text); at++ {
		for at < len(text) && text[at] == ' ' {
			at++
		}
		cell, end, ok := quotedCell(text, at, s.separator)
		if ok {
			line += strings.Count(cell, "\n")
		} else {
			for end = at; end < len(text) && text[end] != s.separator && text[end] != '\n'; {
				end++
			}
			cell = text[at:end]
		}
		if cells, at = append(cells, trim(cell)), end; len(cells) > maxColumns {
			return errTooWide(start)
		}
		if at == len(text) || text[at] == '\n' {
			if len(cells) > 1 || cells[0] != "" {
				if err := size.add(s, start, cells); err != nil {
					return err
				}
			}
			line++
			cells, start = cells[:0], line
		}
	}
	return nil
}

// quotedCell reads a cell in quotes at text[at], and finds the separator or line end after it.
func quotedCell(text string, at int, separator byte) (cell string, end int, ok bool) {
	if strings.HasPrefix(text[at:], `="`) { // Exports write ="007" to make a spreadsheet keep a cell as text.
		at++
	}
	if at == len(text) || text[at] != '"' {
		return "", 0, false
	}
	for end = at + 1; ; end++ {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", 0, false
		}
		if end += next + 1; end == len(text) || text[end] != '"' {
			break
		}
	}
	cell = text[at+1 : end-1]
	for end < len(text) && text[end] == ' ' && separator != ' ' {
		end++
	}
	if end < len(text) && text[end] != separator && text[end] != '\n' {
		return "", 0, false
	}
	return strings.ReplaceAll(cell, `""`, `"`), end, true
}

// trim removes spaces, and the invisible characters that copying and pasting can leave.
func trim(cell string) string {
	plain := func(b byte) bool { return b > ' ' && b < 0x7f }
	if cell == "" || plain(cell[0]) && plain(cell[len(cell)-1]) {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Cf, r) })
}
