package table

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// checkReadsOrRefuses checks that any input gives either a refusal, or finite values in date order.
func checkReadsOrRefuses(t *testing.T, data []byte) {
	s, seriesErr := ReadSeries(data, Options{})
	table, tableErr := Read(data, Options{})
	columns, columnsErr := ReadColumns(data, Options{})
	errs := []error{seriesErr, tableErr, columnsErr}
	if columnsErr == nil {
		for _, name := range columns.Names[:min(len(columns.Names), 6)] {
			_, err := columns.Series(name)
			errs = append(errs, err)
		}
	}
	for _, err := range errs {
		if _, refusal := errors.AsType[*invalid.Error](err); err != nil && !refusal {
			t.Fatalf("not a refusal: %v", err)
		}
	}
	if seriesErr == nil && len(s.Values) == 0 || tableErr == nil && len(table.Rows) == 0 {
		t.Fatal("nothing was read, and nothing refused")
	}
	for i, value := range s.Values {
		if math.IsNaN(value) || math.IsInf(value, 0) || s.Dates != nil && i > 0 && !s.Dates[i].After(s.Dates[i-1]) {
			t.Fatalf("bad series %s", summary(s))
		}
	}
}

func FuzzText(f *testing.F) {
	for _, c := range readCases() {
		f.Add([]byte(c.text))
	}
	f.Fuzz(checkReadsOrRefuses)
}

func FuzzXLS(f *testing.F) {
	f.Add(sampleBIFFStream(), uint16(0), byte(0xd0))
	f.Fuzz(func(t *testing.T, stream []byte, at uint16, damage byte) {
		file := compoundFile("Book", stream)
		file[int(at)%1280] = damage
		checkReadsOrRefuses(t, file)
	})
}

func FuzzXLSX(f *testing.F) {
	f.Add(`<numFmt numFmtId="164" formatCode="[$-409]d\-mmm"/><cellXfs><xf/><xf numFmtId="164"/></cellXfs>`,
		`<si><t>Cl<![CDATA[ose]]><!-- note -->_x000D_</t></si>`,
		`<row r="1"><c r="B1" t="s"><v>0</v></c></row><row><c s="1"><v>45000</v></c><c><v>1.5</v></c></row>`)
	f.Fuzz(func(t *testing.T, styles, shared, rows string) {
		checkReadsOrRefuses(t, workbookFromXML(t, "xl/workbook.xml", styles, shared, rows))
	})
}

func FuzzPlainDecimal(f *testing.F) {
	for _, cell := range []string{"1.25", "-0.0", "0.1", "1.234", "12.3456", "99999999.9999999", "1.2.3", "-.5", "5.", "1.5e3", "--1.5"} {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		if quick, full := fmt.Sprint(parseNumber(cell)), fmt.Sprint(parseAnyNumber(cell)); quick != full {
			t.Errorf("%q is read as %s, and in full as %s", cell, quick, full)
		}
	})
}
