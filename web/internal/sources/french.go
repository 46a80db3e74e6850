package sources

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core"
)

const frenchSite = "Kenneth French's data library"

// FrenchMarket downloads the monthly total return of the US market. The library gives it in two
// parts: the excess return Mkt-RF, and the bill's return RF.
func (s Sites) FrenchMarket(ctx context.Context) (core.Dataset, error) {
	archive, err := get(ctx, frenchSite, s.FrenchAddress+"/pages/faculty/ken.french/ftp/F-F_Research_Data_Factors_CSV.zip",
		frenchSite+" no longer has the file of factors at its usual address.")
	if err != nil {
		return core.Dataset{}, err
	}
	factors, err := unzipTable(archive)
	if err != nil {
		return core.Dataset{}, failed("%s sent something other than the expected zip file (%v). Nothing was saved.", frenchSite, err)
	}
	excess, err := inspect(ctx, frenchSite, core.Dataset{Data: factors, Column: "Mkt-RF"})
	if err != nil {
		return core.Dataset{}, err
	}
	bills, err := inspect(ctx, frenchSite, core.Dataset{Data: factors, Column: "RF"})
	if err != nil {
		return core.Dataset{}, err
	}
	data := []byte("date,market return (%)\n")
	for i, date := range excess.Dates {
		if j, found := slices.BinarySearchFunc(bills.Dates, date, time.Time.Compare); found {
			data = fmt.Appendf(data, "%s,%.4f\n", date.Format(time.DateOnly), excess.Values[i]+bills.Values[j])
		}
	}
	dataset := core.Dataset{
		Name:      "french-market",
		Title:     "US market, monthly total returns (Fama and French)",
		Holds:     core.HoldsSeries,
		Data:      data,
		Source:    "Mkt-RF plus RF, from Eugene Fama and Kenneth French's research factors",
		Kind:      "return",
		Unit:      "percent",
		Dividends: new(true),
	}
	_, err = inspect(ctx, frenchSite, dataset)
	return dataset, err
}

// unzipTable extracts the CSV file from an archive. It reads at most one byte more than the limit, which is enough for
// the file to be refused later.
func unzipTable(archive []byte) ([]byte, error) {
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(reader.File, func(file *zip.File) bool { return strings.HasSuffix(strings.ToLower(file.Name), ".csv") })
	if i < 0 {
		return nil, Failure("it holds no CSV file")
	}
	file, err := reader.File[i].Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // Closing after a read cannot lose data.
	return io.ReadAll(io.LimitReader(file, core.MaxFileBytes+1))
}
