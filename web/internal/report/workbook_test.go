package report

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestAWorkbookKeepsNumbersDatesAndText(t *testing.T) {
	const text, name = ` =SUM(A1) <b> & "Zoë"`, `R&D "one"`
	row := append(make([]Cell, 26), Number(2.0/3))
	copy(row, []Cell{Text(text), Date("1996-03-31"), Date("1871-01-31"), Money(1234.5), Number(math.NaN()), Percent(0.045)})
	var file bytes.Buffer
	sheets := []Sheet{
		{Name: "First", Headings: []string{"Empty"}},
		{Name: name, Headings: []string{"Name"}, Rows: [][]Cell{row}},
	}
	if err := WriteWorkbook(&file, sheets); err != nil {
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
	for cell, want := range map[string]string{"B2": "35155", "AA2": "0.666666666666667"} {
		if got, err := book.GetCellValue(name, cell, excelize.Options{RawCellValue: true}); err != nil || got != want {
			t.Errorf("%s holds %q, %v; want %s", cell, got, err, want)
		}
	}
	if formula, err := book.GetCellFormula(name, "A2"); err != nil || formula != "" {
		t.Errorf("text became the formula %q, %v", formula, err)
	}
}

// This test reads the sheet's XML itself, so that it does not rely on the library that wrote it.
func TestTextThatLooksLikeAFormulaIsStoredAsText(t *testing.T) {
	texts := []string{"=1+1", "+1+1", "-1+1", "@SUM(A1)", "0012", "TRUE", "</t></is><f>1+1</f>"}
	var row []Cell
	for _, text := range texts {
		row = append(row, Text(text))
	}
	var file bytes.Buffer
	if err := WriteWorkbook(&file, []Sheet{{Name: "Texts", Headings: texts, Rows: [][]Cell{row}}}); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil {
		t.Fatal(err)
	}
	part, err := archive.Open("xl/worksheets/sheet1.xml")
	if err != nil {
		t.Fatal(err)
	}
	var sheet struct {
		Cells []struct {
			Type    string  `xml:"t,attr"`
			Text    string  `xml:"is>t"`
			Formula *string `xml:"f"`
		} `xml:"sheetData>row>c"`
	}
	if err := xml.NewDecoder(part).Decode(&sheet); err != nil || len(sheet.Cells) != 2*len(texts) {
		t.Fatalf("the sheet has %d cells, %v", len(sheet.Cells), err)
	}
	for i, cell := range sheet.Cells {
		if want := texts[i%len(texts)]; cell.Type != "inlineStr" || cell.Text != want || cell.Formula != nil {
			t.Errorf("%q is stored as %+v", want, cell)
		}
	}
}

func TestSheetNamesAreMadeValidAndMustDiffer(t *testing.T) {
	var file bytes.Buffer
	if err := WriteWorkbook(&file, []Sheet{{Name: "60/40 [net]: a name that is far too long"}}); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	if names := book.GetSheetList(); !slices.Equal(names, []string{"60-40 (net)- a name that is far"}) {
		t.Errorf("the sheets are %q", names)
	}
	if err := WriteWorkbook(io.Discard, []Sheet{{Name: "Same"}, {Name: "same"}}); err == nil {
		t.Error("a sheet silently replaced another of the same name")
	}
}
