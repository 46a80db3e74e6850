package main

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"
	"time"
)

// zipped packs files, which are given by name.
func zipped(parts map[string]string) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for name, text := range parts {
		part, err := archive.Create(name)
		if err == nil {
			_, err = part.Write([]byte(text))
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}

func oversizedFiles() ([]oversizedRequest, error) {
	var failures error
	pack := func(parts map[string]string) []byte {
		packed, err := zipped(parts)
		failures = errors.Join(failures, err)
		return packed
	}
	ods := func(tables string) []byte {
		return pack(map[string]string{
			"mimetype":    "application/vnd.oasis.opendocument.spreadsheet",
			"content.xml": "<document-content><spreadsheet>" + tables + "</spreadsheet></document-content>",
		})
	}
	odsOfOnes := func(rows, columns int) []byte {
		return ods(fmt.Sprintf(`<table><table-row number-rows-repeated="%d">`+
			`<table-cell number-columns-repeated="%d" value-type="float" value="1"/></table-row></table>`, rows, columns))
	}
	fit := func(limit, says, request string) oversizedRequest {
		return oversizedRequest{limit: limit, says: says, kind: "fit", request: request}
	}
	series := func(limit, says string, data []byte) oversizedRequest {
		const request = `{"model": "garch", "series": {"file": FILE, "kind": "price"}}`
		return oversizedRequest{limit: limit, says: says, kind: "fit", request: request, data: data}
	}
	members := func(limit, says, text string) oversizedRequest {
		const request = `{"members": {"file": FILE, "valuation_date": "2026-01-01"}}`
		return oversizedRequest{limit: limit, says: says, kind: "scheme", request: request, data: []byte(text)}
	}
	days, stacked := []byte("date,price\n"), []byte("date,name,price\n")
	for i := range 1_002_000 {
		day := func(offset int) string {
			return time.Date(1800, 1, 1+offset, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		}
		days = fmt.Appendf(days, "%s,%d\n", day(i), 100+i%7)
		stacked = fmt.Appendf(stacked, "%s,Fund %d,100\n", day(i/100), i%100)
	}
	const payroll = "Employee No,Surname,Date of Birth,Pensionable Salary,Fund Value,EE %,ER %\n"
	const excel2003 = `<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet><Table>%s` +
		`</Table></Worksheet></Workbook>`
	spaces := strings.Repeat(" ", 257<<20)
	return []oversizedRequest{
		fit("Orders of 5", "order", `{"model": "garch", "order": [6, 1], "series": {"dataset": "us-stocks"}}`),
		fit("1,000,000 values", "1,000,000", `{"model": "garch", "series": {"values": [`+repeated("1", 1_000_001)+`]}}`),
		fit("A 32 MB request", "32 MB", spaces[:32<<20]+"{}"),
		series("1,000,000 rows", "1,000,000", days),
		series("1,000,000 stacked rows", "1,000,000", stacked),
		series("A 32 MB file", "32 MB", bytes.Repeat([]byte("1\n"), 17<<20)),
		series("10,000,000 cells", "10,000,000", []byte(strings.Repeat(repeated("1", 100)+"\n", 100_001))),
		series("256 MB unpacked", "256 MB", pack(map[string]string{"xl/workbook.xml": " ", "xl/worksheets/sheet1.xml": spaces})),
		series("256 MB unpacked, in an ods", "256 MB", ods(spaces)),
		series("1,000,000 rows, repeated in an ods", "1,000,000", odsOfOnes(2_000_000_000, 2)),
		series("10,000,000 cells, repeated in an ods", "10,000,000", odsOfOnes(1_000_000, 16_000)),
		series("1,000 sheets in an ods", "sheets", ods(strings.Repeat("<table></table>", 1001))),
		series("10,000,000 cells in Excel 2003 XML", "10,000,000", fmt.Appendf(nil, excel2003,
			strings.Repeat(`<Row><Cell Index="16000"><Data Type="Number">1</Data></Cell></Row>`, 100_000))),
		{
			limit: "A life table of 1,000,000 rows", says: "repeats age", kind: "lifetime",
			request: lifetimeRequest(`{"file": FILE, "column": "qx"}`, "", "", 1),
			data:    []byte("year,sex,age,qx\n" + strings.Repeat("2020,male,60,0.01\n", 1_000_000)),
		},
		members("200,000 members", "200,000", "id,age,balance,salary\n"+strings.Repeat("a,40,1,1\n", 200_001)),
		members("200,000 members, given 900,000 from a payroll", "200,000",
			payroll+strings.Repeat("a,Ash,23/04/1980,40000,100,4,6\n", 900_000)),
	}, failures
}
