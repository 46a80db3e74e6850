// Package report writes results as files to keep.
package report

import (
	"archive/zip"
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// WorkbookType is the media type of an xlsx file.
const WorkbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

// Sheet is a table whose first row and column stay in view. Its name must be unique, of 31 characters
// at most, and free of : \ / ? * [ and ].
type Sheet struct {
	Name     string
	Headings []string
	Rows     [][]Cell
}

// Cell is a text, a number or a date, and never a formula. The zero value is empty.
type Cell struct {
	text   string
	number float64
	style  style
}

// style is an index into the cellXfs of styles.
type style int

const (
	plainText style = iota
	headingText
	generalNumber
	moneyNumber
	percentNumber
	dateNumber
)

// Text stays text, whatever it starts with.
func Text(text string) Cell { return Cell{text: text} }

// Number is a plain number. Like Money and Percent, it keeps every digit and is empty for NaN.
func Number(value float64) Cell { return numeric(value, generalNumber) }

// Money shows two decimals.
func Money(amount float64) Cell { return numeric(amount, moneyNumber) }

// Percent shows a decimal as a percentage.
func Percent(share float64) Cell { return numeric(share, percentNumber) }

func numeric(value float64, style style) Cell {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return Cell{}
	}
	return Cell{number: value, style: style}
}

// Date takes YYYY-MM-DD. One before March 1900 stays text, since spreadsheets disagree about those.
func Date(date string) Cell {
	day, err := time.Parse(time.DateOnly, date)
	if err != nil || date < "1900-03" {
		return Text(date)
	}
	const unixEpochSerial, secondsADay = 25569, 86400
	return numeric(float64(unixEpochSerial+day.Unix()/secondsADay), dateNumber)
}

const (
	mainSpace      = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	relationTypes  = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	relationsStart = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	partType       = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	styles = `<styleSheet ` + mainSpace + `><numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/></numFmts>` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>` +
		`<cellXfs count="6"><xf/><xf fontId="1" applyFont="1"/><xf/><xf numFmtId="4" applyNumberFormat="1"/>` +
		`<xf numFmtId="10" applyNumberFormat="1"/><xf numFmtId="164" applyNumberFormat="1"/></cellXfs></styleSheet>`
)

// WriteWorkbook writes an xlsx file. It does so itself because linking excelize adds 4 ms to the start
// of every command; the tests read its files with excelize.
func WriteWorkbook(w io.Writer, sheets []Sheet) error {
	archive := zip.NewWriter(w)
	var failure error
	add := func(name string, write func(io.Writer)) {
		part, err := archive.Create(name)
		if err == nil {
			buffer := bufio.NewWriter(part) // it keeps the first error for Flush
			fmt.Fprint(buffer, xml.Header)
			write(buffer)
			err = buffer.Flush()
		}
		failure = cmp.Or(failure, err)
	}
	var types, names, relations strings.Builder
	for i, sheet := range sheets {
		fmt.Fprintf(&types, `<Override PartName="/xl/worksheets/sheet%d.xml" ContentType="%sworksheet+xml"/>`, i+1, partType)
		fmt.Fprintf(&names, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, escaped(sheet.Name), i+1)
		fmt.Fprintf(&relations, `<Relationship Id="rId%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, i+1, relationTypes)
	}
	for _, part := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + partType + `sheet.main+xml"/>` +
			`<Override PartName="/xl/styles.xml" ContentType="` + partType + `styles+xml"/>` + types.String() + `</Types>`},
		{"_rels/.rels", relationsStart + `<Relationship Id="rId1" Type="` + relationTypes + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/workbook.xml", `<workbook ` + mainSpace + ` xmlns:r="` + relationTypes + `"><bookViews><workbookView/></bookViews><sheets>` + names.String() + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", relationsStart + relations.String() +
			`<Relationship Id="styles" Type="` + relationTypes + `/styles" Target="styles.xml"/></Relationships>`},
		{"xl/styles.xml", styles},
	} {
		add(part[0], func(w io.Writer) { fmt.Fprint(w, part[1]) })
	}
	for i, sheet := range sheets {
		add(fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1), sheet.write)
	}
	return cmp.Or(failure, archive.Close())
}

func (s Sheet) write(w io.Writer) {
	rows := append([][]Cell{nil}, s.Rows...)
	for _, heading := range s.Headings {
		rows[0] = append(rows[0], Cell{text: heading, style: headingText})
	}
	fmt.Fprint(w, `<worksheet `+mainSpace+`><sheetViews><sheetView workbookViewId="0">`+
		`<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView></sheetViews><cols>`)
	for column := range s.Headings {
		width := 12
		for _, row := range rows {
			if column < len(row) {
				width = max(width, utf8.RuneCountInString(row[column].text))
			}
		}
		fmt.Fprintf(w, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, column+1, min(width+2, 90))
	}
	fmt.Fprint(w, `</cols><sheetData>`)
	for r, row := range rows {
		fmt.Fprintf(w, `<row r="%d">`, r+1)
		for column, cell := range row {
			switch {
			case cell.style >= generalNumber:
				fmt.Fprintf(w, `<c r="%s%d" s="%d"><v>%s</v></c>`, columnName(column), r+1, cell.style, strconv.FormatFloat(cell.number, 'g', -1, 64))
			case cell.text != "":
				fmt.Fprintf(w, `<c r="%s%d" s="%d" t="inlineStr"><is><t xml:space="preserve">%s</t></is></c>`, columnName(column), r+1, cell.style, escaped(cell.text))
			}
		}
		fmt.Fprint(w, `</row>`)
	}
	fmt.Fprint(w, `</sheetData></worksheet>`)
}

func columnName(index int) string {
	letter := string(rune('A' + index%26))
	if index < 26 {
		return letter
	}
	return columnName(index/26-1) + letter
}

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a builder takes every write
	return out.String()
}
