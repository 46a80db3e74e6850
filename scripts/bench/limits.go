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

// excess is a request just beyond one limit. FILE in it stands for a file of data.
type excess struct {
	limit, kind, request string
	data                 []byte
}

func excesses() ([]excess, error) {
	project := func(plan, paths string, strategies int) string {
		return fmt.Sprintf(`{"plan": {"balance": 1, %s}, "market": {"risk_free": 0, "equity": {"model": "constant", "omega": 0.01}}, "paths": %s, "strategies": [%s]}`,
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
	return []excess{
		{"80 years", "project", project(`"years": 81`, "100", 1), nil},
		{"2,000,000 paths", "project", project(`"years": 1`, "2000001", 1), nil},
		{"12 strategies", "project", project(`"years": 80`, "100", 13), nil},
		{"2 × 10⁹ steps", "project", project(`"years": 80, "periods_per_year": 12`, "2000000", 2), nil},
		{"Orders of 5", "fit", `{"model": "garch", "order": [6, 1], "series": {"dataset": "us-stocks"}}`, nil},
		{"1,000,000 values", "fit", `{"model": "garch", "series": {"values": [` + strings.Repeat("1,", 1_000_000) + `2]}}`, nil},
		{"1,000,000 rows", "fit", fitFile, days},
		{"A 32 MB request", "fit", strings.Repeat(" ", 32<<20) + "{}", nil},
		{"A 32 MB file", "fit", fitFile, bytes.Repeat([]byte("1\n"), 17<<20)},
		{"256 MB unpacked", "fit", fitFile, bomb.Bytes()},
		{"200,000 members", "scheme", `{"members": {"file": FILE}}`, []byte("id,age,balance,salary\n" + strings.Repeat("a,40,1,1\n", 200_001))},
	}, err
}

// refuseLimits passes each limit in turn, with the process's memory capped at 1 GB.
func (b *bench) refuseLimits() error {
	all, err := excesses()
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
		u, _ := execute(".", "prlimit", "--data=1000000000", b.program("dashboard"), "run", e.kind, request) // it must fail
		if u.status != 2 || !strings.HasPrefix(u.complaints, "dashboard: ") {
			return fmt.Errorf("%s: exit status %d: %.300s", e.limit, u.status, u.complaints)
		}
		fmt.Fprint(os.Stderr, u.complaints)
		fmt.Printf("| %s | %s | %.0f MB |\n", e.limit, duration(u.seconds), u.megabytes)
	}
	return nil
}
