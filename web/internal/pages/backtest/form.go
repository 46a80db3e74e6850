package backtest

import (
	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit/tearsheet"
)

// thesisPreset sets up the thesis's backtest. It uses a saved data set if its name suggests that it holds S&P 500
// prices.
func thesisPreset(site page.Site) forms.Preset {
	texts := forms.Texts{
		"start": "1996", "balance": "300", "contribution": "300", "target": "4", "rates": kit.NoDataset, "cash": "1",
		"window": "35", "benchmark": "buy_and_hold", "defensive": "cash",
	}
	if name := kit.FindSavedSeries(site, "price", "500", "gspc", "spx"); name != "" {
		texts["data"] = name
	}
	return forms.Preset{Label: "The thesis's run", Texts: texts}
}

func (in *inputs) isThesis(run *page.Run) bool {
	return run.Form.Matches(thesisPreset(run.Site), "data", "strategies", "benchmark", "prices", "mix")
}

func (in *inputs) form(site page.Site) forms.Form {
	r := &in.base
	in.site = site
	cash := kit.CashField(&r.RiskFree.Constant, "", "3")
	cash.When = func() bool {
		return in.cashDataset == kit.NoDataset
	}
	cash.RequestPaths = nil
	cash.Limits = forms.Range{-0.5, 1}
	return forms.Form{
		Presets: []forms.Preset{{Label: "US stocks, 2000 to 2019"}, thesisPreset(site)},
		Groups: []forms.Group{
			{Title: "Market", Fields: []forms.Field{
				kit.HistoryField(&r.Series, site, "series"),
				in.addColumnField(site),
				{Name: "start", Label: "Start", Default: "2000", WhenEmpty: "the earliest", Value: forms.FirstDay(&r.Start)},
				kit.DividendField(&r.Series, site, "series"),
				{
					Name:         "rates",
					Label:        "Cash earns",
					Default:      "us-bills",
					Wide:         true,
					RequestPaths: []string{"risk_free"},
					Hint:         "A history of yearly rates, or of the return on cash in each period.",
					Value: forms.Choice(
						&in.cashDataset,
						append(site.DatasetOptions(core.HoldsSeries, "rate", "return"), kit.Option(kit.NoDataset, "A constant rate"))...,
					),
				},
				kit.CashKindField(&in.cashKind, &in.cashDataset, site),
				cash,
				{
					Name:           "defensive",
					Label:          "The rest of the fund is in",
					Default:        "bonds",
					FormerDefaults: map[int]string{2: "cash"},
					Wide:           true,
					Hint:           "What every strategy holds besides equity. Sharpe ratios are still measured against cash.",
					Value:          forms.Choice(&in.defensive, kit.Option("bonds", "Bonds"), kit.Option("cash", "Cash")),
				},
				{
					Name:         "bonds",
					Label:        "Bonds",
					Default:      "us-10-year",
					Wide:         true,
					RequestPaths: []string{"bonds"},
					Hint:         "Ten-year yields, from which the bonds' returns are worked out, or a bond fund's prices or returns.",
					When:         in.holdsBonds,
					Value:        forms.Choice(&in.bondsDataset, site.DatasetOptions(core.HoldsSeries)...),
				},
				{
					Name:         "prices",
					Label:        "Inflation",
					Default:      "us-cpi",
					Wide:         true,
					RequestPaths: []string{"prices"},
					Hint:         "A consumer price index, for results after inflation.",
					Value: forms.Choice(
						&in.pricesDataset,
						append(site.DatasetOptions(core.HoldsSeries, "price"), kit.Option(kit.NoDataset, "Leave it out"))...,
					),
				},
			}},
			{Title: "Plan", Fields: in.planFields()},
			in.strategyGroup(),
			{Title: "Fitting", Folded: true, When: in.needsFitting, Fields: []forms.Field{
				{
					Name:         "window",
					Label:        "Window",
					Unit:         "years",
					Default:      "30",
					Value:        forms.Number(&r.WindowYears),
					RequestPaths: []string{"window_years"},
					Hint:         "The history that each model is fitted on. It ends just before the refit.",
				},
				{
					Name:    "growing",
					Label:   "The window is",
					Default: "rolling",
					Value:   forms.Choice(&r.Window, kit.Option("rolling", "Rolling"), kit.Option("growing", "Growing")),
				},
				{
					Name:         "refit",
					Label:        "Refit every",
					Unit:         "years",
					Default:      "5",
					Value:        forms.Number(&r.RefitYears),
					RequestPaths: []string{"refit_years"},
				},
				kit.ShocksField(&in.shocks),
			}},
			{Title: "Costs and limits", Folded: true, Fields: append(kit.CostAndLimitFields(&r.Plan), forms.Field{
				Name:         "trading",
				Label:        "Trading cost",
				Default:      "0",
				Value:        forms.Percent(&r.TradingCost),
				RequestPaths: []string{"trading_cost"},
				Hint:         "A share of the equity bought or sold.",
				Usual:        forms.Range{0, 0.01},
			})},
			{Title: "Shown in detail", Tabs: []string{yearsTab}, AlwaysRead: true, Fields: []forms.Field{{
				Name: tearsheet.FeaturedField, Label: "Strategy", Wide: true,
				Value: forms.ChoiceOf(&in.featuredKey, in.featuredOptions).OrUnset(),
			}}},
		},
	}
}

func (in *inputs) planFields() []forms.Field {
	fields := kit.PlanFields(&in.base.Plan, "20", "50,000", "1,500")
	fields[0].When = func() bool { return in.until == "years" }
	return append([]forms.Field{
		{
			Name: "until", Label: "Run", Default: "years", Wide: true,
			Value: forms.Choice(
				&in.until,
				kit.Option(
					"years",
					"For a number of years",
				),
				kit.Option("date", "To an end date"),
				kit.Option("all", "Through all the data"),
			),
			Hint: "All the data runs from the start to where the history ends. Leave the start empty to begin as early as possible.",
		},
		{Name: "end", Label: "End", Default: "2019", Value: forms.LastDay(&in.base.End), When: func() bool { return in.until == "date" }},
	}, fields...)
}

// featuredOptions gives the first strategy an empty value, which is the default whatever strategies are chosen.
func (in *inputs) featuredOptions() (options []forms.Option) {
	for i, c := range in.chosen() {
		options = append(options, kit.Option(kit.Either(i == 0, "", c.key), c.label))
	}
	return options
}
