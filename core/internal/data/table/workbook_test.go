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

// workbook builds an xlsx file with a sheet of notes, and the same dated returns on each named sheet. The returns are
// formatted as rounded percentages.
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
	if _, err := ReadSeries(two, Options{}); err == nil ||
		!strings.Contains(err.Error(), `sheet: is needed, because several sheets hold data; use one of "US", "UK"`) {
		t.Errorf("two sheets: got %v", err)
	}
	if s, err := ReadSeries(two, Options{Sheet: "uk"}); err != nil || s.Sheet != "UK" {
		t.Errorf("a chosen sheet: got %+v, %v", s, err)
	}
	if _, err := ReadSeries(two[:len(two)/2], Options{}); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("half a file: got %v", err)
	}
}

func TestStoredNumbersBecomeUnambiguousText(t *testing.T) {
	const general, date, percent, quotedLetters = 0, 1, 2, 3
	s := styles{formats: []int{0, 14, 10, 164}, codes: map[int]string{164: `[Red]0.0 "days"`}}
	for _, c := range []struct {
		value float64
		style int
		want  string
	}{
		{value: 1.234, style: general, want: "1.2340"},
		{value: 45293, style: date, want: "2024-01-02"},
		{value: 45293.75, style: date, want: "2024-01-02 18:00"},
		{value: 59, style: date, want: "1900-02-28"},
		{value: 0.07, style: percent, want: "7%"},
		{value: 45293, style: quotedLetters, want: "45293"},
	} {
		if got := s.text(c.value, c.style); got != c.want {
			t.Errorf("%v in style %d is %q, want %q", c.value, c.style, got, c.want)
		}
	}
}

func TestZippedText(t *testing.T) {
	if s, err := ReadSeries(zipped(t, "a.CSV", "d,x\n2024-01-02,7"), Options{}); err != nil || summary(s) != "2024-01-02=7" {
		t.Errorf("got %+v, %v", s, err)
	}
}

// sampleBIFFStream is a workbook stream that stores a number in each possible way, and splits a heading across two
// records.
func sampleBIFFStream() []byte {
	rec := func(kind uint16, fields ...any) []byte {
		var body []byte
		for _, field := range fields {
			body = must(binary.Append(body, binary.LittleEndian, field))
		}
		return append(must(binary.Append(nil, binary.LittleEndian, []uint16{kind, uint16(len(body))})), body...)
	}
	cell := func(row, column, style uint16) []uint16 { return []uint16{row, column, style} }
	day := func(row uint16) []byte { return rec(recordRK, cell(row, 0, 1), int32(45292+int(row))<<2|2) }
	globals := func(sheetAt int) []byte {
		return slices.Concat(rec(recordBegin, uint16(0x600)), rec(recordStyle, []uint16{0, 0}), rec(recordStyle, []uint16{0, 164}),
			rec(recordFormat, []uint16{164, 8}, []byte("\x00dd/mm/yy")), rec(recordSheet, uint32(sheetAt), []byte("\x00\x00\x01\x00S")),
			rec(recordStrings, []uint32{1, 1}, uint16(5), []byte("\x00Cl")), rec(recordContinue, []byte("\x01o\x00s\x00e\x00")),
			rec(recordEnd))
	}
	return slices.Concat(globals(len(globals(0))), rec(recordBegin), rec(recordSharedText, cell(0, 1, 0), uint32(0)),
		day(1), rec(recordRK, cell(1, 1, 0), int32(-1234)<<2|3),
		day(2), rec(recordNumber, cell(2, 1, 0), 1.234),
		day(3), rec(recordFormula, cell(3, 1, 0), 2.5),
		rec(recordMultipleRK, cell(4, 0, 1), int32(45296)<<2|2, uint16(0), uint32(math.Float64bits(0.75)>>32), uint16(1)), rec(recordEnd))
}

// compoundFile wraps a stream in a compound file. After the header, its sectors are the allocation table, the
// directory and the stream.
func compoundFile(name string, stream []byte) []byte {
	const streamSectors, endOfChain, none = 8, -2, -1
	const table, root, entry = 512, 1024, 1024 + 128
	file := make([]byte, 512*(3+streamSectors))
	put := func(at, value int) { binary.LittleEndian.PutUint32(file[at:], uint32(value)) }
	copy(file, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
	file[26], file[30] = 3, 9 // Version 3 has sectors of 2⁹ bytes.
	put(44, 1)                // The allocation table has one sector.
	put(48, 1)                // The directory starts in sector 1.
	for at := 80; at < root; at += 4 {
		put(at, endOfChain)
	}
	for sector := 2; sector < 1+streamSectors; sector++ {
		put(table+4*sector, sector+1)
	}
	for _, link := range []int{root + 68, root + 72, entry + 68, entry + 72, entry + 76} {
		put(link, none)
	}
	put(root+76, 1) // The root's child is entry 1.
	for i := range len(name) {
		file[entry+2*i] = name[i]
	}
	file[entry+64], file[entry+66] = byte(2*len(name)+2), 2 // Type 2 is a stream.
	put(entry+116, 2)
	put(entry+120, 512*streamSectors)
	copy(file[1536:], stream)
	return file
}

func TestCompoundFilesWithoutAReadableWorkbook(t *testing.T) {
	endless := compoundFile("Workbook", sampleBIFFStream())
	binary.LittleEndian.PutUint32(endless[512+4*2:], 2)          // Sector 2 leads back to itself,
	binary.LittleEndian.PutUint32(endless[1024+128+120:], 1<<31) // and the stream claims 2 GB.
	for want, file := range map[string][]byte{
		"password":    compoundFile("EncryptedPackage", nil),
		"no workbook": compoundFile("WordDocument", nil),
		"incomplete":  endless,
	} {
		if _, err := ReadSeries(file, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal that says %q", err, want)
		}
	}
}

func TestEveryDamagedByteOfACompoundFileIsHandled(t *testing.T) {
	original := compoundFile("Book", sampleBIFFStream())
	for at := range 1280 {
		for _, damage := range []byte{0, 1, 0x7f, 0xff} {
			file := slices.Clone(original)
			file[at] = damage
			checkReadsOrRefuses(t, file)
		}
	}
}

func TestXLS(t *testing.T) {
	s, err := ReadSeries(compoundFile("Book", sampleBIFFStream()), Options{})
	if err != nil || summary(s) != "2024-01-02=-12.34 2024-01-03=1.234 2024-01-04=2.5 2024-01-05=0.75" || s.Column != "Close" {
		t.Errorf("got %+v, %v", s, err)
	}
}
