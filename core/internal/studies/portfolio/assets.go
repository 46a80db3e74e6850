package portfolio

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

// asset is a column of the table, or an entry of the request's assets, or both.
type asset struct {
	study.PortfolioAsset
	// place is its index in the result.
	place int
	// field is its entry in the request's assets, if it has one, and seriesField is the field that gave its history.
	field, seriesField string
}

func (p *portfolio) loadAssets(ctx context.Context, env study.Env) error {
	reader := &data.Reader{Env: env, ColumnsAlike: true}
	if p.Table != nil {
		if err := p.addColumns(ctx, reader); err != nil {
			return invalid.Under("table", err)
		}
	}
	if err := invalid.Each("assets", p.Assets, maxAssets, p.addAsset); err != nil {
		return err
	}
	switch count := len(p.assets); {
	case count == 0:
		return invalid.Missing("assets", "is missing; give assets, or a table whose columns are assets")
	case count > maxAssets:
		return invalid.OutOfRange("assets", "makes %d assets with the table's columns; use at most %d", count, maxAssets)
	}
	slices.SortFunc(p.assets, func(a, b asset) int { return cmp.Compare(a.Name, b.Name) })
	withHistory := slices.IndexFunc(p.assets, func(a asset) bool { return a.Series != nil })
	if withHistory < 0 {
		return p.checkTypedMarket()
	}
	for _, a := range p.assets {
		if a.Series == nil {
			return invalid.Missing(a.field+".series", "is missing for %.60q, which is not a column of a table either, but %.60q has one; "+
				"give every asset a history, or none", a.Name, p.assets[withHistory].Name)
		}
	}
	if p.Correlation != nil {
		return invalid.Conflict("correlation", "comes from the assets' histories; leave it out")
	}
	return p.loadHistory(ctx, reader)
}

func (p *portfolio) addColumns(ctx context.Context, reader *data.Reader) (err error) {
	switch {
	case p.Table.Column != "":
		return invalid.Conflict("column", "names one column, but a table has an asset in each; list them in columns, or leave it out")
	case p.Table.Values != nil:
		return invalid.Conflict("values", "has no columns; give a file or a dataset, or give each asset its own series")
	}
	columns := p.Table.Columns
	if len(columns) == 0 {
		if columns, err = reader.Columns(ctx, p.Table.Series); err != nil {
			return err
		}
	}
	if len(columns) > maxAssets {
		return invalid.OutOfRange("columns", "would make %d assets; list at most %d", len(columns), maxAssets)
	}
	for i, column := range columns {
		if column == "" || slices.Contains(columns[:i], column) {
			return invalid.Field("columns", "%.60q is empty or is there twice; give each asset its own heading", column)
		}
		series := p.Table.Series
		series.Column = column
		p.assets = append(
			p.assets,
			asset{PortfolioAsset: study.PortfolioAsset{Name: column, Series: &series}, place: i, seriesField: "table"},
		)
	}
	return nil
}

func (p *portfolio) addAsset(i int, entry study.PortfolioAsset) error {
	err := invalid.First(
		invalid.OptionalOneOf("rate_as", entry.RateAs, "bonds", "cash"),
		invalid.Optional(entry.ExpectedReturn, func(mean float64) error { return invalid.YearlyRate("expected_return", mean) }),
		invalid.Optional(entry.Volatility, func(v float64) error { return invalid.Share("volatility", v, 0, limits.MaxYearlyVolatility) }),
		checkWeight("min_weight", entry.MinWeight), checkWeight("max_weight", entry.MaxWeight),
	)
	if err != nil {
		return err
	}
	field := fmt.Sprintf("assets[%d]", i)
	switch same := slices.IndexFunc(p.assets, func(a asset) bool { return a.Name == entry.Name }); {
	case strings.TrimSpace(entry.Name) == "":
		return invalid.Missing("name", "is missing; give each asset a name")
	case same < 0:
		p.assets = append(p.assets, asset{PortfolioAsset: entry, place: len(p.assets), field: field, seriesField: field + ".series"})
	case entry.Series != nil || p.assets[same].field != "":
		return invalid.Conflict("name", "%.60q is there twice; give each asset its own name", entry.Name)
	default:
		column := &p.assets[same]
		entry.Series = column.Series
		column.PortfolioAsset, column.field = entry, field
	}
	return nil
}

// findAsset returns the index of the asset with a name, whatever its case unless that leaves a choice.
func (p *portfolio) findAsset(field, name string) (int, error) {
	var alike []int
	for i, a := range p.assets {
		if a.Name == name {
			return i, nil
		}
		if strings.EqualFold(a.Name, name) {
			alike = append(alike, i)
		}
	}
	if len(alike) == 1 {
		return alike[0], nil
	}
	return 0, invalid.UnknownChoice(field, "%.60q is not an asset; the assets are %s", name, p.listAssets(func(int) bool { return true }))
}

// listAssets names the assets that meet a condition. It is empty if none does.
func (p *portfolio) listAssets(include func(i int) bool) string {
	var names []string
	for i, a := range p.assets {
		if include(i) {
			names = append(names, a.Name)
		}
	}
	return data.ListNames(names)
}
