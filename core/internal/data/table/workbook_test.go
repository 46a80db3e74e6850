package table

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// workbook has a sheet of notes, and the same dated returns, shown rounded, on each sheet named.
func workbook(from1904 bool, sheets ...string) []byte {
	book := excelize.NewFile()
	check(book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	check(book.SetSheetRow("Sheet1", "A1", &[]any{"Version", 2}))
	for _, name := range sheets {
		must(book.NewSheet(name))
		check(book.SetSheetRow(name, "B2", &[]any{"When", "S&P <500>"}))
		check(book.SetSheetRow(name, "B3", &[]any{time.Date(2024, 1, 2, 0, 0, 0, 0, time.UTC), 0.01234}))
		check(book.SetSheetRow(name, "B4", &[]any{time.Date(2024, 1, 3, 0, 0, 0, 0, time.UTC), -0.02125}))
		check(book.SetCellStyle(name, "C3", "C4", must(book.NewStyle(&excelize.Style{NumFmt: 9}))))
	}
	return must(book.WriteToBuffer()).Bytes()
}

func TestXLSX(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		s, err := ReadSeries(workbook(from1904, "Returns"), Options{})
		if err != nil || summary(s) != "2024-01-02=1.234 2024-01-03=-2.125" || !s.Percent || s.Column != "S&P <500>" || s.Rows[0] != 3 {
			t.Errorf("1904 %v: got %+v, %v", from1904, s, err)
		}
	}
	two := workbook(false, "US", "UK")
	if _, err := ReadSeries(two, Options{}); err == nil || !strings.Contains(err.Error(), `sheet: is needed, because several sheets hold data; use one of "US", "UK"`) {
		t.Errorf("two sheets: got %v", err)
	}
	if s, err := ReadSeries(two, Options{Sheet: "uk"}); err != nil || s.Sheet != "UK" {
		t.Errorf("a chosen sheet: got %+v, %v", s, err)
	}
	if _, err := ReadSeries(two[:len(two)/2], Options{}); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("half a file: got %v", err)
	}
}

func TestZippedText(t *testing.T) {
	if s, err := ReadSeries(zipped(t, "a.CSV", "d,x\n2024-01-02,7"), Options{}); err != nil || summary(s) != "2024-01-02=7" {
		t.Errorf("got %+v, %v", s, err)
	}
}

// biff is a workbook stream with each way of storing a number, and a heading cut in two.
func biff() []byte {
	rec := func(kind uint16, fields ...any) []byte {
		var body []byte
		for _, field := range fields {
			body = must(binary.Append(body, binary.LittleEndian, field))
		}
		return append(must(binary.Append(nil, binary.LittleEndian, []uint16{kind, uint16(len(body))})), body...)
	}
	cell := func(row, column, style uint16) []uint16 { return []uint16{row, column, style} }
	day := func(row uint16) []byte { return rec(recordPacked, cell(row, 0, 1), int32(45292+int(row))<<2|2) }
	globals := func(sheetAt int) []byte {
		return slices.Concat(rec(recordBegin, uint16(0x600)), rec(recordStyle, []uint16{0, 0}), rec(recordStyle, []uint16{0, 164}),
			rec(recordFormat, []uint16{164, 8}, []byte("\x00dd/mm/yy")), rec(recordSheet, uint32(sheetAt), []byte("\x00\x00\x01\x00S")),
			rec(recordStrings, []uint32{1, 1}, uint16(5), []byte("\x00Cl")), rec(recordContinue, []byte("\x01o\x00s\x00e\x00")), rec(recordEnd))
	}
	return slices.Concat(globals(len(globals(0))), rec(recordBegin), rec(recordSharedText, cell(0, 1, 0), uint32(0)),
		day(1), rec(recordPacked, cell(1, 1, 0), int32(-1234)<<2|3),
		day(2), rec(recordNumber, cell(2, 1, 0), 1.234),
		day(3), rec(recordFormula, cell(3, 1, 0), 2.5),
		rec(recordPackedRow, cell(4, 0, 1), int32(45296)<<2|2, uint16(0), uint32(math.Float64bits(0.75)>>32), uint16(1)), rec(recordEnd))
}

// compound wraps a stream in a compound file: a header, the links, the directory and the stream.
func compound(stream []byte) []byte {
	const sectors = 8
	file := make([]byte, 512*(3+sectors))
	put := func(at, value int) { binary.LittleEndian.PutUint32(file[at:], uint32(value)) }
	copy(file, "\xd0\xcf\x11\xe0")
	file[30] = 9
	for at := 80; at < 1024; at += 4 {
		put(at, -2)
	}
	put(48, 1)
	put(68, -2)
	for i := 2; i < 1+sectors; i++ {
		put(512+4*i, i+1)
	}
	copy(file[1024:], "B\x00o\x00o\x00k")
	put(1024+64, 10)
	put(1024+116, 2)
	put(1024+120, 512*sectors)
	copy(file[1536:], stream)
	return file
}

func TestXLS(t *testing.T) {
	s, err := ReadSeries(compound(biff()), Options{})
	if err != nil || summary(s) != "2024-01-02=-12.34 2024-01-03=1.234 2024-01-04=2.5 2024-01-05=0.75" || s.Column != "Close" {
		t.Errorf("got %+v, %v", s, err)
	}
}
