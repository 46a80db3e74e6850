package main

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// oversizedRequest is a request just beyond one limit. FILE in the request is replaced by the path of a file that holds
// data.
type oversizedRequest struct {
	limit, kind, request string
	data                 []byte
}

func oversizedRequests() ([]oversizedRequest, error) {
	project := func(plan, paths string, strategies int) string {
		const market = `{"risk_free": 0, "equity": {"model": "constant", "omega": 0.01}}`
		return fmt.Sprintf(`{"plan": {"balance": 1, %s}, "market": `+market+`, "paths": %s, "strategies": [%s]}`,
			plan, paths, strings.Repeat(`,{"type": "target", "target": 2}`, strategies)[1:])
	}
	const fitFile = `{"model": "garch", "series": {"file": FILE, "kind": "price"}}`
	days := []byte("date,price\n")
	for day := range 1_000_001 {
		days = fmt.Appendf(days, "%s,%d\n", time.Date(1800, 1, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly), 100+day%7)
	}
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	for name, size := range map[string]int{"xl/workbook.xml": 1, "xl/worksheets/sheet1.xml": 257 << 20} {
		part, err := archive.Create(name)
		if err == nil {
			_, err = part.Write(bytes.Repeat([]byte(" "), size))
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return []oversizedRequest{
		{limit: "80 years", kind: "project", request: project(`"years": 81`, "100", 1), data: nil},
		{limit: "2,000,000 paths", kind: "project", request: project(`"years": 1`, "2000001", 1), data: nil},
		{limit: "12 strategies", kind: "project", request: project(`"years": 80`, "100", 13), data: nil},
		{limit: "2 × 10⁹ steps", kind: "project", request: project(`"years": 80, "periods_per_year": 12`, "2000000", 2), data: nil},
		{limit: "Orders of 5", kind: "fit", request: `{"model": "garch", "order": [6, 1], "series": {"dataset": "us-stocks"}}`, data: nil},
		{
			limit:   "1,000,000 values",
			kind:    "fit",
			request: `{"model": "garch", "series": {"values": [` + strings.Repeat("1,", 1_000_000) + `2]}}`,
			data:    nil,
		},
		{limit: "1,000,000 rows", kind: "fit", request: fitFile, data: days},
		{limit: "A 32 MB request", kind: "fit", request: strings.Repeat(" ", 32<<20) + "{}", data: nil},
		{limit: "A 32 MB file", kind: "fit", request: fitFile, data: bytes.Repeat([]byte("1\n"), 17<<20)},
		{limit: "256 MB unpacked", kind: "fit", request: fitFile, data: bomb.Bytes()},
		{
			limit:   "200,000 members",
			kind:    "scheme",
			request: `{"members": {"file": FILE}}`,
			data:    []byte("id,age,balance,salary\n" + strings.Repeat("a,40,1,1\n", 200_001)),
		},
	}, err
}

// measureRefusals exceeds each limit in turn, with the process's memory capped at 1 GB, and prints what the refusal
// costs.
func (b *bench) measureRefusals() error {
	all, err := oversizedRequests()
	if err != nil {
		return err
	}
	request, data := filepath.Join(b.dir, "request.json"), filepath.Join(b.dir, "data")
	fmt.Println("\n| Limit | Refused in | Peak memory |\n| --- | --- | --- |")
	for _, e := range all {
		text := strings.Replace(e.request, "FILE", fmt.Sprintf("%q", data), 1)
		if err := cmp.Or(os.WriteFile(request, []byte(text), 0o600), os.WriteFile(data, e.data, 0o600)); err != nil {
			return err
		}
		// It is meant to fail. The status is checked below.
		u, _ := execute(".", "prlimit", "--data=1000000000", b.program("dashboard"), "run", e.kind, request)
		if u.status != 2 || !strings.HasPrefix(u.stderr, "dashboard: ") {
			return fmt.Errorf("%s: exit status %d: %.300s", e.limit, u.status, u.stderr)
		}
		fmt.Fprint(os.Stderr, u.stderr)
		fmt.Printf("| %s | %s | %.0f MB |\n", e.limit, duration(u.seconds), u.megabytes)
	}
	return nil
}
