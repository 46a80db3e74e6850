package kit

import (
	"cmp"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// HedgeFunds is the name of the built-in data set of hedge fund styles.
const HedgeFunds = "hedge-funds"

// ExampleStyles lists the columns of HedgeFunds that the examples use.
func ExampleStyles() []string { return []string{"CTA Global", "Global Macro", "Merger Arbitrage"} }

// AssetKey is a short, lasting key for a column of a data set. Inputs that belong to an asset are keyed by it, so that they stay
// with the asset when others are added or removed. The column is empty for a data set that has only one.
func AssetKey(dataset, column string) string {
	hash := fnv.New32a()
	hash.Write([]byte(dataset + "\n" + column))
	return strconv.FormatUint(uint64(hash.Sum32()), 36)
}

// AssetSources is a list of data sets on a form, each of which gives one asset or several.
type AssetSources struct {
	site page.Site
	list *forms.RowList
	rows []*assetSource
}

type assetSource struct {
	dataset, rateAs string
	// columnKeys are the keys of the ticked columns.
	columnKeys    []string
	dividendYield float64
	addsCash      bool
}

// SourcedAsset is an asset with its AssetKey.
type SourcedAsset struct {
	core.PortfolioAsset
	Key string
	row int
}

// NewAssetSources returns a list that opens on some rows: stocks, then bonds, and then a few hedge fund styles.
func NewAssetSources(site page.Site, rows int) *AssetSources {
	s := &AssetSources{site: site}
	s.list = &forms.RowList{Name: "source", Noun: "data set", Default: rows, Min: 1, Max: 30, Fields: s.fields}
	return s
}

// List returns the rows of fields, for a form's group.
func (s *AssetSources) List() *forms.RowList { return s.list }

func (s *AssetSources) fields(index int) []forms.Field {
	row := &assetSource{}
	s.rows = append(s.rows, row)
	var styles []string
	for _, style := range ExampleStyles() {
		styles = append(styles, AssetKey(HedgeFunds, style))
	}
	kindIs := func(kind string) func() bool { return func() bool { return s.site.Dataset(row.dataset).Kind == kind } }
	return []forms.Field{
		{
			Name: "data", Label: "History", Wide: true,
			Default: cmp.Or(map[int]string{0: "us-stocks", 1: "us-10-year", 2: HedgeFunds}[index], "us-bills"),
			Value:   forms.Choice(&row.dataset, s.site.DatasetOptions(core.HoldsSeries)...),
		},
		{
			Name: "columns", Label: "Use only these columns", Default: strings.Join(styles, ","), WhenEmpty: "all",
			Hint: "Each ticked column is an asset. With none ticked all are used, or only the close if the file holds one share's prices.",
			When: func() bool { return len(s.columns(row)) > 1 },
			Value: forms.ChoicesOf(&row.columnKeys, func() (options []forms.Option) {
				for _, column := range s.columns(row) {
					options = append(options, Option(AssetKey(row.dataset, column), column))
				}
				return options
			}),
		},
		{
			Name: "add", Label: "Add RF to the other columns", Default: "no", Value: forms.Switch(&row.addsCash),
			Hint: "A return in excess of cash, such as Mkt-RF, becomes the whole return when the return on cash is added.",
			When: func() bool { return kindIs("return")() && s.cashColumn(row) != "" },
		},
		{
			Name: "as", Label: "The rates are", Default: Either(index == 1, "bonds", "cash"), Wide: true, When: kindIs("rate"),
			Value: forms.Choice(&row.rateAs, Option("bonds", "Yields of 10-year bonds"), Option("cash", "Interest on cash")),
		},
		{
			Name: "dividends", Label: "Dividend yield", Default: "0", When: kindIs("price"), Usual: forms.Range{0, 0.08},
			Hint: "A yearly yield added to prices that leave dividends out.", Value: forms.Percent(&row.dividendYield),
		},
	}
}

// columns is empty for a built-in data set that shares its file with other series.
func (s *AssetSources) columns(row *assetSource) []string {
	if dataset := s.site.Dataset(row.dataset); dataset.Name == "" || page.IsBuiltIn(dataset) && dataset.Name != HedgeFunds {
		return nil
	}
	return s.site.Columns(row.dataset)
}

// chosenColumns has one empty heading if the data set is a single asset.
func (s *AssetSources) chosenColumns(row *assetSource) []string {
	all := s.columns(row)
	switch {
	case row.columnKeys != nil:
		return slices.DeleteFunc(slices.Clone(all), func(column string) bool {
			return !slices.Contains(row.columnKeys, AssetKey(row.dataset, column))
		})
	case len(all) <= 1, s.holdsOneShare(row):
		return []string{""}
	}
	return all
}

// holdsOneShare reports whether the other columns are a share's open, high, low and so on, rather than other assets.
func (s *AssetSources) holdsOneShare(row *assetSource) bool {
	dataset := s.site.Dataset(row.dataset)
	return strings.Contains(strings.ToLower(dataset.Column), "close") ||
		dataset.Kind == "price" && s.site.DefaultColumn(row.dataset) != ""
}

// cashColumn is the heading of a factor file's return on cash, or empty.
func (s *AssetSources) cashColumn(row *assetSource) string {
	columns := s.columns(row)
	if at := slices.IndexFunc(columns, IsCashColumn); at >= 0 && len(columns) > 1 {
		return columns[at]
	}
	return ""
}

// Assets lists the assets of the rows that have been read. One that is chosen twice is listed once.
func (s *AssetSources) Assets() (assets []SourcedAsset) {
	keys, names := map[string]bool{}, map[string]bool{}
	for index, row := range s.rows {
		for _, column := range s.chosenColumns(row) {
			key, name := AssetKey(row.dataset, column), cmp.Or(column, s.shortTitle(row.dataset))
			if keys[key] || row.dataset == "" {
				continue
			}
			if names[name] {
				name += " (" + row.dataset + ")"
			}
			keys[key], names[name] = true, true
			series := &core.Series{Dataset: row.dataset, Column: column, DividendYield: row.dividendYield}
			if row.addsCash && !IsCashColumn(column) {
				series.AddColumn = s.cashColumn(row)
			}
			assets = append(assets, SourcedAsset{
				PortfolioAsset: core.PortfolioAsset{Name: name, Series: series, RateAs: row.rateAs}, Key: key, row: index,
			})
		}
	}
	return assets
}

func (s *AssetSources) shortTitle(name string) string {
	builtIn := map[string]string{"us-stocks": "US stocks", "us-10-year": "US 10-year bonds", "us-bills": "US bills"}
	return cmp.Or(builtIn[name], s.site.Dataset(name).Title, name)
}

// AtField points an error about an asset's history at the row that chose it. The request must list Assets in their order.
func (s *AssetSources) AtField(err error) error {
	refusal, refused := errors.AsType[*core.InputError](err)
	if !refused {
		return err
	}
	for i, asset := range s.Assets() {
		if strings.HasPrefix(refusal.Field, fmt.Sprintf("assets[%d].series", i)) || refusal.Field == "assets" {
			return AtField(refusal, s.list.Key(asset.row, "data"))
		}
	}
	return err
}

// Caveats returns a notice on how hedge fund indices flatter, if they are among the assets.
func (s *AssetSources) Caveats() []view.Block {
	if !slices.ContainsFunc(s.rows, func(row *assetSource) bool { return row.dataset == HedgeFunds }) ||
		!page.IsBuiltIn(s.site.Dataset(HedgeFunds)) {
		return nil
	}
	return []view.Block{view.Notice{
		Level: view.Info,
		Text: "Hedge fund indices flatter. Funds choose whether to report, failed ones drop out, and holdings that seldom trade are " +
			"priced smoothly. Returns look higher, and risk lower, than an investor could have had.",
	}}
}
