package portfolio

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit/tearsheet"
)

func presets() []forms.Preset {
	return []forms.Preset{
		{Label: "Stocks, bonds and hedge funds"},
		{Label: "Since 1871", Texts: forms.Texts{
			"source": "2", "source1-data": "us-stocks-yearly", "source2-data": "us-bonds-yearly", "rates": kit.NoDataset,
			"window": "30", "rebalance": "yearly", "benchmark": "equal", "strategies": "min_variance,max_sharpe,risk_parity",
		}},
	}
}

func (in *inputs) form(site page.Site) forms.Form {
	in.sources = kit.NewAssetSources(site, 3)
	return forms.Form{Presets: presets(), Groups: []forms.Group{
		{Title: "Assets", Note: "Files that you add on the Data page are offered here.", List: in.sources.List()},
		{
			Title: "Your own figures and limits", Tabs: []string{assetsTab}, AlwaysRead: true, Table: in.assetTable,
			Note: "A typed return or volatility replaces the estimate from history, in the walk too. A typed limit replaces the general " +
				"one under “Limits”. The fixed weights add to 100%; put 100% on one asset to review its own record.",
		},
		in.strategyGroup(),
		in.walkGroup(),
		in.estimateGroup(site),
		{
			Title: "Limits", Folded: true, Fields: []forms.Field{
				{
					Name: "min", Label: "Least in each", Default: "0", Value: forms.Percent(&in.base.MinWeight),
					RequestPaths: []string{"min_weight"}, Hint: "Below 0, assets may be sold short.",
				},
				{
					Name:         "max",
					Label:        "Most in each",
					Default:      "100",
					Value:        forms.Percent(&in.base.MaxWeight),
					RequestPaths: []string{"max_weight"},
				},
			},
		},
		{Title: "Limits on groups", List: &forms.RowList{Name: "group", Noun: "group", Max: 20, Fields: in.groupFields}},
		{Title: "Resampling", Tabs: []string{frontierTab}, AlwaysRead: true, Fields: []forms.Field{{
			Name: "resamples", Label: "Resamples", Default: "30", Value: forms.Whole(&in.resamples), RequestPaths: []string{"resamples"},
			Hint: "How many times the history is drawn again, in blocks of periods, to see how far the frontier moves.",
		}}},
		{Title: "Shown in detail", Tabs: []string{holdingsTab, monthsTab}, AlwaysRead: true, Fields: []forms.Field{{
			Name: tearsheet.FeaturedField, Label: "Strategy", Wide: true,
			Value: forms.ChoiceOf(&in.featuredKey, in.featuredOptions).OrUnset(),
		}}},
	}}
}

func (in *inputs) featuredOptions() []forms.Option {
	options := []forms.Option{kit.Option("", "The one with the highest Sharpe ratio")}
	for _, c := range in.chosen() {
		options = append(options, kit.Option(c.key, c.Name))
	}
	return options
}

func (in *inputs) assetTable() (rows []forms.TableRow) {
	// The example holds 60/40 as its benchmark, and at most a fifth in each hedge fund style.
	defaults := forms.Texts{"w-" + kit.AssetKey("us-stocks", ""): "60", "w-" + kit.AssetKey("us-10-year", ""): "40"}
	for _, style := range kit.ExampleStyles() {
		defaults["hi-"+kit.AssetKey(kit.HedgeFunds, style)] = "20"
	}
	for i, asset := range in.sources.Assets() {
		row := &assetRow{SourcedAsset: asset}
		in.assets = append(in.assets, row)
		cell := func(prefix, label, whenEmpty string, into **float64, path string, usual forms.Range) forms.Field {
			name := prefix + "-" + asset.Key
			return forms.Field{
				Name: name, Label: label, Default: defaults[name], WhenEmpty: whenEmpty, Value: forms.Percent(into), Usual: usual,
				RequestPaths: []string{path},
			}
		}
		path := fmt.Sprintf("assets[%d].", i)
		rows = append(rows, forms.TableRow{Title: asset.Name, Fields: []forms.Field{
			cell("er", "Expected return", "history", &row.ExpectedReturn, path+"expected_return", forms.Range{-0.05, 0.25}),
			cell("vol", "Volatility", "history", &row.Volatility, path+"volatility", forms.Range{0.005, 0.8}),
			cell("lo", "Least", "general", &row.MinWeight, path+"min_weight", forms.Range{}),
			cell("hi", "Most", "general", &row.MaxWeight, path+"max_weight", forms.Range{}),
			cell("w", "Fixed weight", "none", &row.fixedWeight, "strategies[].weights", forms.Range{}),
		}})
	}
	return rows
}

func (in *inputs) assetOptions(prefix string) (options []forms.Option) {
	for _, asset := range in.assets {
		options = append(options, kit.Option(asset.Key, prefix+asset.Name))
	}
	return options
}

func (in *inputs) groupFields(index int) []forms.Field {
	row := &groupRow{}
	in.groups = append(in.groups, row)
	path := fmt.Sprintf("groups[%d].", index)
	return []forms.Field{
		{Name: "name", Label: "Name", Default: fmt.Sprintf("Group %d", index+1), Wide: true, Value: forms.Text(&row.Name, 60)},
		{
			Name: "assets", Label: "Assets", RequestPaths: []string{path + "assets"},
			Value: forms.ChoicesOf(&row.assetKeys, func() []forms.Option { return in.assetOptions("") }),
		},
		{Name: "min", Label: "Least", WhenEmpty: "any", Value: forms.Percent(&row.Min), RequestPaths: []string{path + "min"}},
		{Name: "max", Label: "Most", WhenEmpty: "any", Value: forms.Percent(&row.Max), RequestPaths: []string{path + "max"}},
	}
}

func (in *inputs) strategyGroup() forms.Group {
	var methods []forms.Option
	hint := "A method that knows nothing of limits takes the nearest weights that meet them."
	for _, method := range core.PortfolioMethods() {
		methods = append(methods, kit.Option(method.Name, method.Label))
		hint += "\n\n" + method.Label + ": " + method.Summary
	}
	return forms.Group{Title: "Strategies", Fields: []forms.Field{
		{
			Name: "strategies", Label: "Compare", Default: "min_variance,max_sharpe,risk_parity,equal", Hint: hint, WhenEmpty: "none",
			Value: forms.Choices(&in.chosenKeys, methods...), RequestPaths: []string{"strategies"},
		},
		{
			Name: "benchmark", Label: "Benchmark", Default: "fixed", Wide: true,
			Hint: "The strategy that the others are compared with. Fixed weights and a single asset ignore the limits here, " +
				"so an index can be the benchmark and yet not be held: set its “Most” to 0.",
			Value: forms.ChoiceOf(&in.benchmarkKey, func() []forms.Option { return slices.Concat(methods, in.assetOptions("Only ")) }),
		},
		{
			Name: "volatility", Label: "Target volatility", Default: "8", Value: forms.Percent(&in.targetVolatility),
			Usual: forms.Range{0.01, 0.5}, RequestPaths: []string{"strategies[].volatility"},
			When: func() bool {
				return in.benchmarkKey == "target_volatility" || slices.Contains(in.chosenKeys, "target_volatility")
			},
		},
	}}
}

func (in *inputs) walkGroup() forms.Group {
	w := &in.walk
	estimates := func() bool {
		return in.walks && slices.ContainsFunc(core.PortfolioMethods(), func(m core.PortfolioMethod) bool {
			return m.Estimates && (m.Name == in.benchmarkKey || slices.Contains(in.chosenKeys, m.Name))
		})
	}
	return forms.Group{Title: "Walk", Fields: slices.Concat(
		[]forms.Field{{
			Name: "walk", Label: "Walk forward through history", Default: "yes", Value: forms.Switch(&in.walks),
			Hint: "At each rebalancing, the weights are chosen from earlier returns only.",
		}},
		kit.ShownWhen(estimates,
			forms.Field{
				Name: "window", Label: "Window", Unit: "years", Default: "5", Value: forms.Number(&w.WindowYears),
				RequestPaths: []string{"walk.window_years"},
				Hint:         "The history that each estimate sees. It ends just before the rebalancing.",
			},
			forms.Field{
				Name: "growing", Label: "The window is", Default: "rolling",
				Value: forms.Choice(&w.Window, kit.Option("rolling", "Rolling"), kit.Option("growing", "Growing")),
			}),
		kit.ShownWhen(
			func() bool { return in.walks },
			forms.Field{
				Name: "rebalance", Label: "Rebalance", Default: "quarterly", RequestPaths: []string{"walk.rebalance"},
				Value: forms.Choice(&w.Rebalance, kit.Option("monthly", "Monthly"), kit.Option("quarterly", "Quarterly"),
					kit.Option("yearly", "Yearly"), kit.Option("never", "Never")),
			},
			forms.Field{
				Name: "trading", Label: "Trading cost", Default: "0.1", Value: forms.Percent(&w.TradingCost), Usual: forms.Range{0, 0.01},
				RequestPaths: []string{"walk.trading_cost"}, Hint: "A share of purchases plus sales.",
			},
			forms.Field{
				Name:         "start",
				Label:        "Start",
				WhenEmpty:    "the earliest",
				Value:        forms.FirstDay(&w.Start),
				RequestPaths: []string{"walk.start"},
			},
			forms.Field{
				Name:         "end",
				Label:        "End",
				WhenEmpty:    "the latest",
				Value:        forms.LastDay(&w.End),
				RequestPaths: []string{"walk.end"},
			},
		),
	)}
}

func (in *inputs) estimateGroup(site page.Site) forms.Group {
	r := &in.base
	cash := kit.CashField(&r.RiskFree.Constant, "", "3")
	cash.When, cash.RequestPaths, cash.Limits = func() bool { return in.cashDataset == kit.NoDataset }, nil, forms.Range{-0.5, 1}
	return forms.Group{Title: "History and estimates", Folded: true, Fields: []forms.Field{
		{Name: "from", Label: "From", WhenEmpty: "the earliest", Value: forms.FirstDay(&in.from)},
		{Name: "to", Label: "To", WhenEmpty: "the latest", Value: forms.LastDay(&in.to)},
		{
			Name: "frequency", Label: "Periods", Wide: true, RequestPaths: []string{"frequency"},
			Value: forms.Choice(
				&r.Frequency,
				kit.Option("", "The coarsest of the histories'"),
				kit.Option("daily", "Days"),
				kit.Option("weekly", "Weeks"),
				kit.Option("monthly", "Months"),
				kit.Option("quarterly", "Quarters"),
				kit.Option("yearly", "Years"),
			),
		},
		{
			Name: "covariance", Label: "Covariance", Default: "sample", Wide: true, RequestPaths: []string{"covariance"},
			Hint: "Ledoit–Wolf shrinks the sample toward equal variances and no correlation, which helps with many assets and few " +
				"periods. GARCH forecasts each asset's next variance with a GJR model.",
			Value: forms.Choice(&r.Covariance, kit.Option("sample", "Sample"), kit.Option("ledoit_wolf", "Ledoit–Wolf"),
				kit.Option("garch", "GARCH forecast")),
		},
		{
			Name: "rates", Label: "Cash earns", Default: "us-bills", Wide: true, RequestPaths: []string{"risk_free"},
			Hint: "Sharpe ratios are measured against cash. It is not held unless it is also one of the assets.",
			Value: forms.Choice(&in.cashDataset,
				append(site.DatasetOptions(core.HoldsSeries, "rate", "return"), kit.Option(kit.NoDataset, "A constant rate"))...),
		},
		kit.CashKindField(&in.cashKind, &in.cashDataset, site),
		cash,
	}}
}
