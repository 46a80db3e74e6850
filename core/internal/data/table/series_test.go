package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

// summary writes a series as "date=value …".
func summary(s *Series) string {
	var parts []string
	for i, value := range s.Values {
		if s.Dates == nil {
			parts = append(parts, fmt.Sprint(value))
		} else {
			parts = append(parts, fmt.Sprintf("%s=%v", s.Dates[i].Format(time.DateOnly), value))
		}
	}
	return strings.Join(parts, " ")
}

type readCase struct {
	name, text string
	options    Options
	// want is the expected summary, and message is part of an expected warning. If want is empty, message is part of
	// the expected refusal.
	want, message string
}

func readCases() []readCase {
	const two = "2024-01-30=1.5 2024-01-31=2.5"
	return []readCase{
		{name: "no header", text: "2024-01-30,1.5\n2024-01-31,2.5", want: two},
		{name: "spaces", text: "date   close\n2024-01-30   1.5\n2024-01-31   2.5\n", want: two},
		{name: "a pasted markdown table", text: "| Date | Close |\n|---|---|\n| 2024-01-30 | 1.5 |\n| 2024-01-31 | 2.5 |", want: two},
		{name: "an open quote in a title", text: "\"Fund\n\ndate,x\n2024-01-30,1.5\n2024-01-31,2.5", want: two, message: "row 1"},
		{
			name:    "a date in the title",
			text:    "2024-02-05\nFrom,2024-01-01\n\ndate,x\n2024-01-30,1.5\n2024-01-31,2.5",
			want:    two,
			message: "rows 1–2",
		},
		{name: "whole numbers under a title", text: "Fund\nYear,x\n2022,7\n2023,5", want: "2022-01-01=7 2023-01-01=5", message: "row 1"},
		{name: "decimal commas under a title", text: "Fund\nClose, EUR\n1,5\n2,5", want: "1.5 2.5", message: "row 1"},
		{name: "adjusted close first", text: "Date,Close,Adj Close\n2024-01-30,9,1.5\n2024-01-31,9,2.5", want: two},
		{name: "German", text: "Datum;Erster;Schlusskurs\n31. Januar 2024;9;2,5 €\n30. Januar 2024;9;1,5 €", want: two},
		{name: "times and zones", text: "t,x\n2024-01-30 00:00:00-05:00,1.5\n2024-01-31T16:00:00Z,2.5", want: two},
		{name: "times in a column of their own", text: "2024.01.30,00:00,1.5\n2024.01.31,00:00,2.5", want: two},
		{name: "a last column without a heading", text: "Date;Close\n2024-01-30;1.5;0\n2024-01-31;2.5;0", want: two},
		{name: "Unix times", text: "timestamp,x\n1706572800,1.5\n1706659200,2.5", want: two},
		{name: "day numbers", text: "Date,x\n45321,1.5\n45322,2.5", want: two, message: "1900"},
		{name: "an index before the dates", text: ",Date,Close\n0,2024-01-30,1.5\n1,2024-01-31,2.5", want: two},
		{name: "year, month and day apart", text: "Year,Month,Day,x\n2024,1,30,1.5\n2024,1,31,2.5", want: two},
		{
			name:    "tickers under prices",
			text:    "Price,Close,Close\nTicker,A,B\nDate,,\n2024-01-30,9,1.5\n2024-01-31,9,2.5",
			options: Options{Column: "close b"},
			want:    two,
		},
		{name: "a total", text: "date,x\n2024-01-30,1.5\n2024-01-31,2.5\nTotal,4", want: two, message: "row 4"},
		{
			name:    "a second table",
			text:    "A\n,x\n20240130,1.5\n20240131,2.5\n\nB\n,x\n20240130,7\n20240131,8",
			want:    two,
			message: "second table",
		},
		{
			name:    "missing marks",
			text:    "date,x\n2024-01-28,#N/A\n2024-01-29,.\n2024-01-30,1.5\n2024-01-31,2.5\n2024-02-01,-99.99",
			want:    two,
			message: "rows 2–3, 6",
		},
		{
			name:    "the same row twice",
			text:    "date,x\n2024-01-30,1.5\n2024-01-30,1.5\n2024-01-31,2.5",
			want:    two,
			message: "duplicate dates with the same value: row 3",
		},
		{name: "quarters", text: "q,x\n2023-Q4,1\nQ1 2024,2", want: "2023-10-01=1 2024-01-01=2"},
		{name: "October as .1", text: "Date,x\n1871.09,1\n1871.1,2\n1871.11,3", want: "1871-09-01=1 1871-10-01=2 1871-11-01=3"},
		{name: "quarters after a point", text: "Date,x\n1990.4,1\n1991.1,2", want: "1990-10-01=1 1991-01-01=2"},
		{
			name:    "years before months",
			text:    "Title,x\n2023,9\n2023 NOV,1\n2023 DEC,2",
			want:    "2023-11-01=1 2023-12-01=2",
			message: "another length",
		},
		{name: "two-digit years", text: "d,x\n31-Dec-99,1\n3-Jan-00,2", want: "1999-12-31=1 2000-01-03=2", message: "two digits"},
		{
			name: "signs",
			text: "d,x\n2021,(1.5)\n2022,−2\n2023,-$3\n2024,1'200.5",
			want: "2021-01-01=-1.5 2022-01-01=-2 2023-01-01=-3 2024-01-01=1200.5",
		},
		{name: "out of order", message: "out of order",
			text: "year,x\n2022,2\n2021,1\n2023,3\n2024,4\n2025,5\n2026,6\n2027,7\n2028,8\n2029,9\n2030,10\n2031,11\n2032,12",
			want: "2021-01-01=1 2022-01-01=2 2023-01-01=3 2024-01-01=4 2025-01-01=5 2026-01-01=6 " +
				"2027-01-01=7 2028-01-01=8 2029-01-01=9 2030-01-01=10 2031-01-01=11 2032-01-01=12"},
		{name: "numbered rows", text: "obs,value\n1,0.5\n2,-0.25", want: "0.5 -0.25", message: "No dates"},
		{name: "one column with commas", text: "value\n1,5\n2,25", want: "1.5 2.25"},
		{name: "prices that look like years", text: "1950.12\n1961.05", want: "1950.12 1961.05"},
		{
			name:    "the order given",
			text:    "d,x\n01/02/2024,1\n01/03/2024,2",
			options: Options{DateOrder: "mdy"},
			want:    "2024-01-02=1 2024-01-03=2",
		},
		{
			name:    "the mark given",
			text:    "d;x\n2023;1.234\n2024;1.250",
			options: Options{Decimal: ","},
			want:    "2023-01-01=1234 2024-01-01=1250",
		},
		{
			name:    "the mark from another column",
			text:    "d;close;v\n2023;1.234;0,5\n2024;1.250;1,5",
			want:    "2023-01-01=1234 2024-01-01=1250",
			message: "other columns",
		},

		{name: "day or month first", text: "d,x\n01/02/2024,1\n01/03/2024,2", message: "date_order: is needed"},
		{name: "both orders", text: "d,x\n13/02/2024,1\n14/02/2024,1\n02/15/2024,2", message: "row 4"},
		{name: "the wrong order given", text: "d,x\n13/02/2024,1", options: Options{DateOrder: "mdy"}, message: "date_order: row 2"},
		{name: "point or thousands", text: "d;x\n2023;1.234\n2024;1.250", message: "decimal: is needed"},
		{name: "comma or thousands", text: "d,x\n2023,\"1,234\"\n2024,\"1,250\"", message: "decimal: is needed"},
		{name: "both marks", text: "d;x\n2022;1.5\n2023;1,5\n2024;2.5", message: "row 3"},
		{name: "an unquoted comma", text: "d,x\n2024-01-30,999.5\n2024-01-31,1,002.5", message: "row 3 has 3 cells"},
		{name: "which column", text: "d,a,b\n2024-01-30,1,2", message: `"a", "b"`},
		{name: "two values a date", text: "d,x\n2024-01-30,1\n2024-01-30,2", message: "row 2 and row 3"},
		{name: "no such day", text: "d,x\n2023-02-28,1\n2023-02-29,2", message: "row 3"},
		{name: "a mangled first date", text: "d,x\n2023-02-2x,1\n2023-02-27,1\n2023-02-28,2", message: "row 2"},
		{name: "a mangled last date", text: "d,x\n2023-02-27,1\n2023-02-28,2\n2023-03-0x,1", message: "row 4"},
		{name: "a lost date", text: "d,x\n2023-02-26,1\n,1\n2023-02-28,2", message: "row 3"},
		{name: "unknown dates", text: "date,x\nW1 of 23,1\nW2 of 23,2", message: "YYYY-MM-DD"},
		{name: "a word for a number", text: "d,x\n2023-02-26,1\n2023-02-27,1O\n2023-02-28,2", message: "row 3"},
		{name: "a word in the first number", text: "d,x\n2023-02-26,about 1\n2023-02-27,1\n2023-02-28,2", message: "row 2"},
		{name: "some percent signs", text: "d,x\n2023-02-26,1%\n2023-02-27,0.02", message: "row 3"},
		{name: "a header alone", text: "date,close\n", message: "no rows"},
		{name: "nothing", text: " \n", message: "empty"},
		{name: "a web page", text: "<!DOCTYPE html><p>1,2", message: "web page"},
	}
}

func TestReadSeries(t *testing.T) {
	for _, c := range readCases() {
		t.Run(c.name, func(t *testing.T) {
			s, err := ReadSeries([]byte(c.text), c.options)
			gotMessage := strings.Join(s.Warnings, " ")
			if err != nil {
				gotMessage = err.Error()
			}
			if summary(s) != c.want || !strings.Contains(gotMessage, c.message) {
				t.Errorf("got %q, saying %q; want %q, saying %q", summary(s), gotMessage, c.want, c.message)
			}
		})
	}
}

// However a series is written, it is either read exactly, or refused with the name of an option that makes it read
// exactly.
func TestEveryFormatIsReadExactlyOrRefused(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		layout := rapid.SampledFrom([]string{
			"2006-01-02", "02/01/2006", "1/2/2006", "02.01.2006", "2006/1/2", "2 Jan 2006", "Jan 2, 2006", "20060102",
			"02-Jan-06", "01/02/06", "Monday, January 2, 2006",
		}).Draw(t, "layout")
		marks := rapid.SampledFrom([][2]string{{".", ""}, {",", ""}, {".", ","}, {",", "."}, {",", "\u00a0"}, {".", "'"}}).Draw(t, "marks")
		separator := rapid.SampledFrom([]string{",", ";", "\t", "|"}).Draw(t, "separator")
		step := rapid.SampledFrom([][2]int{{0, 1}, {0, 7}, {1, 0}, {3, 0}}).Draw(t, "step")
		places := rapid.IntRange(1, 4).Draw(t, "places")
		date := time.Date(rapid.IntRange(1960, 2020).Draw(t, "year"), time.Month(rapid.IntRange(1, 12).Draw(t, "month")),
			rapid.IntRange(1, 28).Draw(t, "day"), 0, 0, 0, 0, time.UTC)
		want := &Series{}
		var lines []string
		for _, whole := range rapid.SliceOfN(rapid.IntRange(1, 99_999), 2, 40).Draw(t, "values") {
			number := fmt.Sprint(whole)
			if whole >= 1000 {
				number = fmt.Sprintf("%d%s%03d", whole/1000, marks[1], whole%1000)
			}
			cells := []string{date.Format(layout), number + marks[0] + "5000"[:places]}
			for i, cell := range cells {
				if strings.Contains(cell, separator) {
					cells[i] = `"` + cell + `"`
				}
			}
			lines = append(lines, strings.Join(cells, separator))
			want.Dates, want.Values = append(want.Dates, date), append(want.Values, float64(whole)+0.5)
			date = date.AddDate(0, step[0], step[1])
		}
		if rapid.Bool().Draw(t, "newest first") {
			slices.Reverse(lines)
		}
		text := "Date" + separator + "Clôture\n" + strings.Join(lines, rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line end"))
		switch rapid.IntRange(0, 3).Draw(t, "encoding") {
		case 1:
			text, _ = charmap.Windows1252.NewEncoder().String(text)
		case 2:
			text, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
		case 3:
			text, _ = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(text)
		}
		var options Options
		got, err := ReadSeries([]byte(text), options)
		if err != nil && strings.HasPrefix(err.Error(), "date_order: is needed") {
			if options.DateOrder = monthFirst; strings.HasPrefix(layout, "02") {
				options.DateOrder = dayFirst
			}
			got, err = ReadSeries([]byte(text), options)
		}
		if err != nil && strings.HasPrefix(err.Error(), "decimal: is needed") {
			options.Decimal = marks[0]
			got, err = ReadSeries([]byte(text), options)
		}
		if err != nil || summary(got) != summary(want) || got.Column != "Clôture" {
			t.Fatalf("%q\ngot  %s in %q (%v)\nwant %s", text, summary(got), got.Column, err, summary(want))
		}
	})
}

func TestReadTable(t *testing.T) {
	text := "Members\nExported;2024\n\nID;Age;Contribution " +
		"rate;Salary\nm1;30;5,5%;\"40.000,50\"\nm2;old;;\nm3;50;6%;50k\nTotal;;;90000\nAll figures are in euros"
	table, err := Read([]byte(text), Options{})
	if err != nil {
		t.Fatal(err)
	}
	rate, _ := table.Number(table.Rows[0].Cell(table.Column("contribution_rate")))
	salary, _ := table.Number(table.Rows[0].Cell(table.Column("salary")))
	if _, ok := table.Number("old"); ok || len(table.Rows) != 3 || table.Rows[1].Number != 6 || rate != 0.055 ||
		salary != 40000.5 || len(table.Warnings) != 2 {
		t.Errorf("got %+v, rate %v, salary %v", table, rate, salary)
	}
}

func zipped(tb testing.TB, namesAndContents ...string) []byte {
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for pair := range slices.Chunk(namesAndContents, 2) {
		part, err := archive.Create(pair[0])
		if err != nil {
			tb.Fatal(err)
		}
		fmt.Fprint(part, pair[1])
	}
	if err := archive.Close(); err != nil {
		tb.Fatal(err)
	}
	return buffer.Bytes()
}

func TestLimits(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: maxUnpacked + 1}); err != nil ||
		archive.Close() != nil {
		t.Fatal(err)
	}
	for limit, data := range map[string][]byte{
		"32 MB":          make([]byte, MaxBytes+1),
		"256 MB":         bomb.Bytes(),
		"1,000,000 rows": bytes.Repeat([]byte("1\n"), maxRows+1),
		"cells":          bytes.Repeat([]byte(strings.Repeat(",", 999)+"\n"), 10_001),
		"columns":        bytes.Repeat([]byte("1,"), 20_000),
	} {
		if _, err := ReadSeries(data, Options{}); err == nil || !strings.Contains(err.Error(), limit) {
			t.Errorf("got %v, want a refusal that names %s", err, limit)
		}
	}
}

func TestInflationAdjustedColumnIsReadOnlyOnRequest(t *testing.T) {
	file := []byte(",Index,Real\nDate,P,Price\n2020-01-31,4.5,88.5\n2020-02-29,4.6,87.5\n")
	if _, err := ReadSeries(file, Options{}); err == nil || !strings.Contains(err.Error(), "adjusted for inflation") {
		t.Errorf("got %v", err)
	}
	if s, err := ReadSeries(file, Options{Column: "Price"}); err != nil || s.Values[0] != 88.5 {
		t.Errorf("when asked for: %+v, %v", s, err)
	}
}
