package report

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestAnotherReaderFindsNumbersDatesAndText(t *testing.T) {
	const text, name = ` =SUM(A1) <b> & "Zoë"`, `R&D "one"`
	row := append(make([]Cell, 26), Number(1.0/3))
	copy(row, []Cell{Text(text), Date("1996-03-31"), Date("1871-01-31"), Money(1234.5), Number(math.NaN()), Percent(0.045)})
	var file bytes.Buffer
	if err := WriteWorkbook(&file, []Sheet{{Name: "First", Headings: []string{"Empty"}, Rows: nil}, {Name: name, Headings: []string{"Name"}, Rows: [][]Cell{row}}}); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := book.GetRows(name)
	if err != nil || !slices.Equal(rows[1][:6], []string{text, "1996-03-31", "1871-01-31", "1,234.50", "", "4.50%"}) {
		t.Errorf("the sheet shows %q, %v", rows, err)
	}
	for cell, want := range map[string]string{"B2": "35155", "AA2": "0.3333333333333333"} {
		if got, err := book.GetCellValue(name, cell, excelize.Options{RawCellValue: true}); err != nil || got != want {
			t.Errorf("%s holds %q, %v; want %s", cell, got, err, want)
		}
	}
	if formula, err := book.GetCellFormula(name, "A2"); err != nil || formula != "" {
		t.Errorf("text became the formula %q, %v", formula, err)
	}
}
