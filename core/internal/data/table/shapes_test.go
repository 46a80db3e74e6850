package table

import (
	"slices"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

const (
	odsRows = `<table:table table:name="a"><table:table-row><table:table-cell><text:p>Date</text:p></table:table-cell>
		<table:table-cell table:number-columns-repeated="2"/><table:table-cell><office:annotation><text:p>9</text:p></office:annotation>
		<text:p><text:span>Ret</text:span>urn</text:p></table:table-cell></table:table-row>
		<table:table-row><table:table-cell office:value-type="date" office:date-value="2024-01-31"><text:p>Jan</text:p></table:table-cell>
		<table:covered-table-cell/><table:table-cell/><table:table-cell office:value-type="percentage" office:value="0.01234"/>
		<table:table-cell table:number-columns-repeated="16000"/></table:table-row>
		<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>
		</table:table>`
	xmlSpreadsheetStart = `<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">`
	xmlSpreadsheetRows  = `<Styles><Style ss:ID="p"><NumberFormat ss:Format="0.00%"/></Style></Styles><Worksheet ss:Name="a"><Table>
		<Row><Cell ss:MergeAcross="1"><Data ss:Type="String">Date</Data></Cell>
		<Cell><Data ss:Type="String"><B>Ret</B>urn</Data></Cell></Row>
		<Row ss:Index="3"><Cell><Data ss:Type="DateTime">2024-01-31T00:00:00.000</Data><Comment><Data>note</Data></Comment></Cell>
		<Cell ss:Index="3" ss:StyleID="p"><Data ss:Type="Number">0.01234</Data></Cell></Row></Table></Worksheet></Workbook>`
)

type shapeCase struct {
	name, text    string
	options       Options
	want, refusal string
}

func shapeCases() []shapeCase {
	const months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
	const stacked = "id,date,open,close\n7,2024-01-31,1,2\n8,2024-01-31,3,4\n7,2024-02-29,5,6\n8,2024-02-29,7,8\n"
	const twoTables = "Monthly\nDate,A\n2024-01-31,1\n2024-02-29,2\n\nYearly\nDate,B\n2022-12-31,3\n2023-12-31,4\n"
	return []shapeCase{
		{name: "a grid, newest first", text: "Fund returns\nYear," + months + ",Year\n2024,3,4,,,,,,,,,,,7\n2023,,,,,,,,,,,1,2,3\n",
			want: "2023-11-01=1 2023-12-01=2 2024-01-01=3 2024-02-01=4"},
		{name: "a German grid", text: "Jahr;Jan;Feb;Mär;Apr;Mai;Jun;Jul;Aug;Sep;Okt;Nov;Dez\n2024;1,5;;2,5;;;;;;;;;\n",
			want: "2024-01-01=1.5 2024-03-01=2.5"},
		{name: "quarters", text: "Year,Q1,Q2,Q3,Q4,Total\n2023,1,2,3,4,10\nAverage,1,2,3,4,10\n",
			want: "2023-01-01=1 2023-04-01=2 2023-07-01=3 2023-10-01=4"},
		{name: "a fund and its index", text: "Year,," + months + "\n2024,Fund,1,2\n,Index,3,4\n", options: Options{Column: "index"},
			want: "2024-01-01=3 2024-02-01=4"},
		{name: "months down the side", text: "Month,2022,2023,2024\n" + strings.ReplaceAll(months, ",", ",,,\n") + ",1,2,3\n",
			want: "2022-12-01=1 2023-12-01=2 2024-12-01=3"},
		{name: "dates across", text: "Date,2024-01-31,2024-02-29,2024-03-31\nClose,1.5,2.5,3.5\n",
			want: "2024-01-31=1.5 2024-02-29=2.5 2024-03-31=3.5"},
		{name: "tagged years across", options: Options{Column: "South"}, want: "2019-01-01=4 2021-01-01=6",
			text: "Series,Country,2019 [YR2019],2020 [YR2020],2021 [YR2021]\nCPI,North,1,2,3\nCPI,South,4,..,6\n"},
		{
			name:    "prices that look like years",
			text:    "A,B,C\n2001,2001,2003\n2002,2004,2001\n",
			options: Options{Column: "C"},
			want:    "2001-01-01=2003 2002-01-01=2001",
		},
		{name: "stacked, by name", text: stacked, options: Options{Column: "8"}, want: "2024-01-31=4 2024-02-29=8"},
		{name: "stacked, by name and heading", text: stacked, options: Options{Column: "7 open"}, want: "2024-01-31=1 2024-02-29=5"},
		{name: "stacked, with no choice", text: stacked, refusal: `"7 close", "8 open"`},
		{name: "averages under the data", text: "Year,A\n2020,1\n2021,2\n2020-2021,1.5\n10 years,3\n", want: "2020-01-01=1 2021-01-01=2"},
		{name: "the first of two tables", text: twoTables, want: "2024-01-31=1 2024-02-29=2"},
		{name: "a table by its name", text: twoTables, options: Options{Sheet: "table 2"}, want: "2022-12-31=3 2023-12-31=4"},
		{name: "a table by its column", text: twoTables, options: Options{Column: "B"}, want: "2022-12-31=3 2023-12-31=4"},
		{name: "no such table", text: twoTables, options: Options{Sheet: "Daily"}, refusal: `"Table 1: Monthly", "Table 2: Yearly"`},
		{name: "Excel 2003 XML", text: xmlSpreadsheetStart + xmlSpreadsheetRows, want: "2024-01-31=1.234"},
		{name: "Excel 2003 XML cut short", text: xmlSpreadsheetStart + xmlSpreadsheetRows[:400], refusal: "damaged"},
		{name: "flat ods", text: `<office:document xmlns:office="urn:oasis:names:tc:opendocument">` + odsRows, want: "2024-01-31=1.234"},
	}
}

func TestOtherShapesOfFile(t *testing.T) {
	for _, c := range shapeCases() {
		s, err := ReadSeries([]byte(c.text), c.options)
		got := summary(s)
		if got != c.want || (err != nil) != (c.refusal != "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%s: got %q, %v", c.name, got, err)
		}
	}
}

func TestASmallODSCannotRepeatItsWayPastTheLimits(t *testing.T) {
	if s := must(ReadSeries(zipped(t, "content.xml", odsRows), Options{})); summary(s) != "2024-01-31=1.234" || !s.PercentSigns {
		t.Errorf("got %s", summary(s))
	}
	for columns, cause := range map[string]string{"2": "1,000,000 rows", "16000": "10,000,000 cells", "99999999": "16,384 columns"} {
		_, err := ReadSeries(zipped(t, "content.xml", `<table><table-row number-rows-repeated="999999999999"><table-cell
			number-columns-repeated="`+columns+`" value-type="float" value="1"/></table-row></table>`), Options{})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s columns: got %v", columns, err)
		}
	}
}

func TestMonthNamesAndEarlyDatesAreDates(t *testing.T) {
	book := styles{formats: []int{164, 165}, codes: map[int]string{164: "mmm", 165: "mm:ss"}}
	got := []string{book.text(-728, 0), book.text(0.5, 1)}
	book.from1904 = true
	if got = append(got, book.text(38717, 0)); !slices.Equal(got, []string{"1898-01-01", "0.5", "2010-01-01"}) {
		t.Errorf("got %q", got)
	}
}

func TestAFormulaThatGivesNothingIsBlank(t *testing.T) {
	for kind, want := range map[byte]string{0: "", 1: "true", 2: "#N/A", 3: ""} {
		formula := record{kind: recordFormula, data: []byte{0, 0, kind, 0, 1, 0, 0, 0, 0xff, 0xff}}
		if got := new(xls).cellText(&formula); got != want {
			t.Errorf("a result of kind %d gives %q", kind, got)
		}
	}
}

func FuzzShapes(f *testing.F) {
	for _, c := range shapeCases() {
		f.Add([]byte(c.text), c.options.Column, c.options.Sheet)
	}
	f.Fuzz(func(t *testing.T, data []byte, column, sheet string) {
		checkReadsOrRefuses(t, data)
		s, err := ReadSeries(data, Options{Column: column, Sheet: sheet})
		if err == nil && len(s.Values) == 0 || err != nil && !invalid.IsRefusal(err) {
			t.Fatalf("got %s, %v", summary(s), err)
		}
	})
}

func TestAMemberListsAmountsHaveNoThirdDecimalPlace(t *testing.T) {
	for _, list := range []string{
		"id,age,salary,balance\na,40,\"£30,000\",500\n", "id;age;salary;balance\na;40;30.000;500\n",
		"id\tage\tsalary\tbalance\na\t40\t30,000\t500\n",
	} {
		table, err := Read([]byte(list), Options{})
		if err != nil {
			t.Fatalf("%q: %v", list, err)
		}
		if salary, _ := table.Number(table.Rows[0].Cell(2)); salary != 30000 {
			t.Errorf("%q has a salary of %g", list, salary)
		}
	}
}
