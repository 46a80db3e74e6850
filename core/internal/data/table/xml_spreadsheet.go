package table

import (
	"cmp"
	"strings"
)

// xmlSpreadsheet reads the values of an Excel 2003 XML workbook. Fund managers' sites often give these the name .xls.
type xmlSpreadsheet struct {
	sheets  []*sheet
	builder sheetBuilder
	numbers styles
	// percentStyles holds the IDs of the styles that show a percentage. style is the ID of the style or the cell being read.
	percentStyles map[string]bool
	style, kind   string
	// row and column count from 1. merged is the number of further columns that the last cell covers.
	row, column, merged int
	text                strings.Builder
	inData, inComment   bool
}

func readXMLSpreadsheet(text string) ([]*sheet, error) {
	reader := &xmlSpreadsheet{
		numbers:       percentStyles(),
		percentStyles: map[string]bool{},
		builder:       sheetBuilder{sizeCounter: &sizeCounter{}},
	}
	if err := walkXML(strings.NewReader(text), reader.visit); err != nil {
		return nil, err
	}
	if reader.builder.sheet != nil {
		return nil, errDamaged() // the file ends inside a sheet
	}
	if len(reader.sheets) == 0 {
		return nil, errNoWorkbook()
	}
	return reader.sheets, nil
}

// position is an element's explicit index, which skips empty rows or cells, or else the next one.
func position(e *element, next int) int {
	return min(max(parseDigits(e.attribute("Index")), next), 1<<30)
}

func (x *xmlSpreadsheet) visit(e *element) error {
	if x.inData && x.text.Len() < maxCellBytes {
		x.text.WriteString(e.text())
	}
	if e.closing {
		return x.close(e.name)
	}
	switch e.name {
	case "Style":
		x.style = e.attribute("ID")
	case "NumberFormat":
		if format := e.attribute("Format"); (format == "Percent" || strings.HasSuffix(format, "%")) && len(x.percentStyles) < maxStyles {
			x.percentStyles[x.style] = true
		}
	case "Worksheet":
		if len(x.sheets) == maxSheets {
			return errTooManySheets()
		}
		x.builder, x.row = sheetBuilder{sheet: &sheet{name: e.attribute("Name")}, sizeCounter: x.builder.sizeCounter}, 0
		x.sheets = append(x.sheets, x.builder.sheet)
	case "Row":
		x.row, x.column, x.merged = position(e, x.row+1), 0, 0
	case "Cell":
		x.column, x.style = position(e, x.column+x.merged+1), e.attribute("StyleID")
		x.merged = min(max(parseDigits(e.attribute("MergeAcross")), 0), maxColumns)
	case "Comment":
		x.inComment = true
	case "Data":
		x.inData, x.kind = !x.inComment, e.attribute("Type")
		x.text.Reset()
	}
	return nil
}

func (x *xmlSpreadsheet) close(name string) (err error) {
	switch {
	case x.builder.sheet == nil:
	case name == "Comment":
		x.inComment = false
	case name == "Worksheet":
		err, x.builder.sheet = x.builder.flush(), nil
	case name == "Data" && x.inData:
		text := trim(x.text.String())
		switch x.inData = false; x.kind {
		case "Number":
			text = cmp.Or(x.numbers.textOf(text, x.percentStyles[x.style]), text)
		case "DateTime":
			text = dateOfTimestamp(text)
		}
		err = x.builder.put(x.row, x.column-1, text[:min(len(text), maxCellBytes)])
	}
	return err
}
