package table

import (
	"bytes"
	"fmt"
	"path"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// workbookFromXML builds an xlsx file with one sheet, whose workbook part is at the given path.
func workbookFromXML(tb testing.TB, part, styles, shared, rows string) []byte {
	const (
		schemas   = "http://schemas.openxmlformats.org/"
		linkTypes = schemas + "officeDocument/2006/relationships"
		namespace = ` xmlns="` + schemas + `spreadsheetml/2006/main" xmlns:r="` + linkTypes + `"`
	)
	link := func(kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%[1]s" Target="%[3]s"/>`, kind, linkTypes, target)
	}
	links := func(list ...string) string {
		return `<Relationships xmlns="` + schemas + `package/2006/relationships">` + strings.Join(list, "") + `</Relationships>`
	}
	folder, name := path.Split(part)
	return zipped(tb,
		"_rels/.rels", links(link("officeDocument", part)),
		part, `<?xml version="1.0"?><workbook`+namespace+`><sheets><sheet name="S" r:id="worksheet"/></sheets></workbook>`,
		folder+"_rels/"+name+".rels",
		links(link("worksheet", "/data/s.xml"), link("styles", "styles.xml"), link("sharedStrings", "sharedStrings.xml")),
		folder+"styles.xml", `<styleSheet`+namespace+`>`+styles+`</styleSheet>`,
		folder+"sharedStrings.xml", `<sst`+namespace+`>`+shared+`</sst>`,
		"data/s.xml", `<worksheet`+namespace+`><sheetData>`+rows+`</sheetData></worksheet>`)
}

func TestXLSXTextAgreesWithExcelize(t *testing.T) {
	inline := func(content string) string { return `<c t="inlineStr">` + content + `</c>` }
	for _, c := range []struct{ name, cell, want string }{
		{name: "an inline string", cell: inline(`<is><t>S&amp;P</t></is>`), want: "S&P"},
		{name: "inline runs", cell: inline(`<is><r><t>Cl</t></r><r><t>ose</t></r><rPh><t>x</t></rPh></is>`), want: "Close"},
		{name: "an inline string after a value", cell: inline(`<v>0</v><is><t>Close</t></is>`), want: "Close"},
		{name: "an inline string before a value", cell: inline(`<is><t>Close</t></is><v>0</v>`), want: "Close"},
		{name: "an escaped character", cell: inline(`<is><t>Adj_x0020_Close_x</t></is>`), want: "Adj Close_x"},
		{name: "CDATA", cell: inline(`<is><t><![CDATA[S&P's <500> &amp;]]></t></is>`), want: "S&P's <500> &amp;"},
		{name: "CDATA within text", cell: inline(`<is><t>a&lt;<![CDATA[b]]>c</t></is>`), want: "a<bc"},
		{name: "CDATA in a number", cell: `<c><v><![CDATA[12.5]]></v></c>`, want: "12.5"},
		{name: "CDATA in a shared string", cell: `<c t="s"><v>0</v></c>`, want: "a>b"},
		{name: "a comment", cell: `<c><v>1<!-- it's <v>7</v> -->2</v></c>`, want: "12"},
	} {
		t.Run(c.name, func(t *testing.T) {
			file := workbookFromXML(t, "xl/workbook.xml", "", `<si><t><![CDATA[a>b]]></t></si>`, `<row r="1">`+c.cell+`</row>`)
			got := must(open(file, Options{}))[0].rows[0].Cell(0)
			reference := must(must(excelize.OpenReader(bytes.NewReader(file))).GetRows("S"))[0][0]
			if got != c.want || reference != c.want {
				t.Errorf("got %q, and excelize has %q; want %q", got, reference, c.want)
			}
		})
	}
}

func TestXLSXPartsAreFoundThroughTheirRelationships(t *testing.T) {
	for _, part := range []string{"xl/workbook.xml", "xl/workbook2.xml", "book/Main.xml", "workbook.xml"} {
		file := workbookFromXML(t, part, `<cellXfs><xf/><xf numFmtId="14"/></cellXfs>`, `<si><t>Close</t></si>`,
			`<row><c r="B1" t="s"><v>0</v></c></row><row><c s="1"><v>45293</v></c><c><v>1.234</v></c></row>`)
		if s, err := ReadSeries(file, Options{}); err != nil || summary(s) != "2024-01-02=1.234" || s.Column != "Close" {
			t.Errorf("%s: got %+v, %v", part, s, err)
		}
	}
}

func TestSmallXLSXFilesCannotFillMemory(t *testing.T) {
	for name, c := range map[string]struct{ styles, rows, want string }{
		"many styles": {styles: "<cellXfs>" + strings.Repeat("<xf/>", maxStyles+2), want: "damaged"},
		"a wide row":  {rows: "<row>" + strings.Repeat("<c><v>1</v></c>", maxColumns+1), want: "16,384 columns"},
		"a long cell": {rows: "<row><c><v>" + strings.Repeat("1", maxTokenBytes) + "</v>", want: "damaged"},
		"long CDATA":  {rows: "<row><c><v>" + strings.Repeat("<![CDATA[12345678]]>", maxTokenBytes/4), want: "damaged"},
	} {
		_, err := ReadSeries(workbookFromXML(t, "xl/workbook.xml", c.styles, "", c.rows), Options{})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want a refusal that says %q", name, err, c.want)
		}
	}
}
