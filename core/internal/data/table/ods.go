package table

import (
	"cmp"
	"io"
	"slices"
	"strings"
)

// odsReader reads the values of an OpenDocument spreadsheet, from its content.xml or from a flat .fods file.
type odsReader struct {
	sheets  []*sheet
	size    sizeCounter
	numbers styles
	// row is the number of the row being read, which is repeated rowRepeats times. blanks counts the empty cells that follow
	// cells, and are added only if a filled one comes after them.
	row, rowRepeats, blanks int
	cells                   []string
	// value is the current cell's typed value, and text the text that it shows.
	value             string
	text              strings.Builder
	cellRepeats       int
	inCell, inComment bool
}

func readODS(content io.Reader) ([]*sheet, error) {
	reader := &odsReader{numbers: percentStyles()}
	if err := walkXML(content, reader.visit); err != nil {
		return nil, err
	}
	if len(reader.sheets) == 0 {
		return nil, errNoWorkbook()
	}
	return reader.sheets, nil
}

// repeats reads an attribute that says how often a row or a cell is repeated. Files pad their sheets with a million empty rows
// in this way.
func repeats(e *element, attribute string) int {
	return min(max(parseDigits(e.attribute(attribute)), 1), 1<<24)
}

func (r *odsReader) visit(e *element) error {
	if r.inCell && !r.inComment && r.text.Len() < maxCellBytes {
		r.text.WriteString(e.text())
	}
	switch {
	case e.name == "annotation":
		r.inComment = !e.closing
	case e.name == "table" && !e.closing:
		if len(r.sheets) == maxSheets {
			return errTooManySheets()
		}
		r.sheets, r.row = append(r.sheets, &sheet{name: e.attribute("name")}), 1
	case len(r.sheets) == 0:
	case e.name == "table-row" && !e.closing:
		r.cells, r.blanks, r.rowRepeats = r.cells[:0], 0, repeats(e, "number-rows-repeated")
	case e.name == "table-row":
		return r.endRow()
	case e.name != "table-cell" && e.name != "covered-table-cell":
		if e.closing && (e.name == "p" || e.name == "s") && r.inCell {
			r.text.WriteByte(' ')
		}
	case e.closing:
		return r.endCell()
	default:
		r.inCell, r.cellRepeats, r.value = true, repeats(e, "number-columns-repeated"), r.typedValue(e)
		r.text.Reset()
	}
	return nil
}

func (r *odsReader) typedValue(cell *element) string {
	switch kind := cell.attribute("value-type"); kind {
	case "date":
		return dateOfTimestamp(cell.attribute("date-value"))
	case "float", "currency", "percentage":
		return r.numbers.textOf(cell.attribute("value"), kind == "percentage")
	}
	return ""
}

func (r *odsReader) endCell() error {
	r.inCell = false
	text := cmp.Or(r.value, trim(r.text.String()))
	if text == "" {
		r.blanks = min(r.blanks+r.cellRepeats, maxColumns)
		return nil
	}
	if len(r.cells)+r.blanks+r.cellRepeats > maxColumns {
		return errTooWide(r.row)
	}
	r.cells = append(
		append(r.cells, make([]string, r.blanks)...), slices.Repeat([]string{text[:min(len(text), maxCellBytes)]}, r.cellRepeats)...,
	)
	r.blanks = 0
	return nil
}

func (r *odsReader) endRow() error {
	for repeat := 0; repeat < r.rowRepeats && len(r.cells) > 0; repeat++ {
		if err := r.size.add(r.sheets[len(r.sheets)-1], r.row+repeat, r.cells); err != nil {
			return err
		}
	}
	r.row, r.cells = r.row+r.rowRepeats, r.cells[:0]
	return nil
}
