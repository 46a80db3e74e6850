// Package report writes results as xlsx workbooks and PDF reports.
package report

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// WorkbookType is the media type of an xlsx file.
const WorkbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

// Sheet is a table whose first row and first column stay in view while it scrolls.
type Sheet struct {
	// Name is shortened, and its forbidden characters replaced, to suit spreadsheets. It must then be unique.
	Name     string
	Headings []string
	Rows     [][]Cell
}

// Cell holds a text, a number or a date, and never a formula. The zero value is an empty cell.
type Cell struct {
	// value is nil, a string, a float64 or a time.Time.
	value any
	style cellStyle
}

type cellStyle int

const (
	plainStyle cellStyle = iota
	headingStyle
	moneyStyle
	percentStyle
	dateStyle
)

// Text returns a cell that stays text, even if it starts with an equals sign.
func Text(text string) Cell {
	if text == "" {
		return Cell{}
	}
	return Cell{value: text}
}

// Number returns a cell with a plain number. Like Money and Percent, it is empty for NaN.
func Number(value float64) Cell { return numberCell(value, plainStyle) }

// Money returns a cell that shows two decimals.
func Money(amount float64) Cell { return numberCell(amount, moneyStyle) }

// Percent returns a cell that shows a decimal as a percentage.
func Percent(share float64) Cell { return numberCell(share, percentStyle) }

func numberCell(value float64, style cellStyle) Cell {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return Cell{}
	}
	// Spreadsheets hold 15 significant digits, and excelize would cut the rest off instead of rounding.
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
	if err == nil {
		value = rounded
	}
	return Cell{value: value, style: style}
}

// Date returns a cell for a YYYY-MM-DD date. A date before March 1900 stays text, since spreadsheets disagree about those.
func Date(date string) Cell {
	day, err := time.Parse(time.DateOnly, date)
	if err != nil || date < "1900-03" {
		return Text(date)
	}
	return Cell{value: day, style: dateStyle}
}

// WriteWorkbook writes the sheets as an xlsx file.
func WriteWorkbook(w io.Writer, sheets []Sheet) (err error) {
	book := excelize.NewFile()
	// Closing removes the temporary files in which excelize keeps very large sheets.
	defer func() { err = errors.Join(err, book.Close()) }()
	styleIDs, err := addStyles(book)
	if err != nil {
		return err
	}
	for i, sheet := range sheets {
		name := validSheetName(sheet.Name)
		if err := addSheet(book, i, name); err != nil {
			return err
		}
		if err := writeSheet(book, name, sheet, styleIDs); err != nil {
			return fmt.Errorf("writing the sheet %q: %w", name, err)
		}
	}
	return book.Write(w)
}

// addStyles registers the cell styles in a workbook, and returns the ID that it gave to each.
func addStyles(book *excelize.File) (map[cellStyle]int, error) {
	const twoDecimals, percentWithTwoDecimals = 4, 10 // number formats that are built into xlsx
	ids := map[cellStyle]int{}
	for style, definition := range []excelize.Style{
		plainStyle:   {},
		headingStyle: {Font: &excelize.Font{Bold: true, Family: "Calibri", Size: 11}},
		moneyStyle:   {NumFmt: twoDecimals},
		percentStyle: {NumFmt: percentWithTwoDecimals},
		dateStyle:    {CustomNumFmt: new(`yyyy\-mm\-dd`)},
	} {
		id, err := book.NewStyle(&definition)
		if err != nil {
			return nil, err
		}
		ids[cellStyle(style)] = id
	}
	return ids, nil
}

func validSheetName(name string) string {
	name = strings.NewReplacer(":", "-", `\`, "-", "/", "-", "?", "", "*", "", "[", "(", "]", ")").Replace(name)
	return strings.Trim(fmt.Sprintf("%.*s", excelize.MaxSheetNameLength, name), "'")
}

// addSheet gives the workbook an empty sheet at an index. A new workbook already has its first.
func addSheet(book *excelize.File, index int, name string) error {
	if index == 0 {
		return book.SetSheetName(book.GetSheetName(0), name)
	}
	_, err := book.NewSheet(name)
	if err == nil && book.SheetCount != index+1 {
		return fmt.Errorf("two sheets are named %q", name)
	}
	return err
}

// writeSheet streams the rows, since a scheme may have 200,000 members.
func writeSheet(book *excelize.File, name string, sheet Sheet, styleIDs map[cellStyle]int) error {
	stream, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	headings := make([]Cell, len(sheet.Headings))
	for column, heading := range sheet.Headings {
		headings[column] = Cell{value: heading, style: headingStyle}
	}
	rows := append([][]Cell{headings}, sheet.Rows...)
	for column := range headings {
		if err := stream.SetColWidth(column+1, column+1, columnWidth(rows, column)); err != nil {
			return err
		}
	}
	frozen := excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}
	if err := stream.SetPanes(&frozen); err != nil {
		return err
	}
	for i, row := range rows {
		cells := make([]any, len(row))
		for column, cell := range row {
			if cell.value != nil {
				cells[column] = excelize.Cell{Value: cell.value, StyleID: styleIDs[cell.style]}
			}
		}
		if err := stream.SetRow(fmt.Sprintf("A%d", i+1), cells); err != nil {
			return err
		}
	}
	return stream.Flush()
}

// columnWidth returns a width, in characters, that fits the column's longest text within limits.
func columnWidth(rows [][]Cell, column int) float64 {
	const narrowest, widest, padding = 14, 90, 2
	width := narrowest
	for _, row := range rows {
		if column < len(row) {
			text, _ := row[column].value.(string)
			width = max(width, utf8.RuneCountInString(text)+padding)
		}
	}
	return float64(min(width, widest))
}
