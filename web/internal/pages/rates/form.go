package rates

import (
	"maps"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// paperPreset sets up the paper's investor. If the user has saved DGS10, it fits the paper's model to the paper's year
// of daily yields. Otherwise it uses the built-in yields, which are monthly and so need a longer span and fewer lags.
func paperPreset(site page.Site) forms.Preset {
	texts := forms.Texts{
		"balance": "100", "volatility": "30", "aversion": "2", "min": "", "max": "", "model": "egarch",
		"paths": "5,000",
		"start": "3.5", "level": "4", "half": "5", "ar": "1", "ma": "1",
	}
	if name := kit.FindSavedSeries(site, "rate", "dgs10"); name != "" {
		maps.Copy(texts, forms.Texts{
			"data": name, "from": "2022", "to": "2022-12-01", "ar": "3", "ma": "4", "size": "2", "memory": "2",
			"paths": "2,000",
		})
	}
	return forms.Preset{Label: "The paper's investor", Texts: texts}
}

func (in *inputs) form(site page.Site) forms.Form {
	r := &in.base
	return forms.Form{
		Presets: []forms.Preset{{Label: "US ten-year yields"}, paperPreset(site)},
		Groups: []forms.Group{
			{Title: "Fund and equity", Fields: slices.Concat(
				[]forms.Field{kit.YearsField(&r.Years, "years", "20"), kit.BalanceField(&r.Balance, "balance", "100,000")},
				kit.EquityFields(&r.ExpectedReturn, &r.Volatility),
				[]forms.Field{kit.RiskAversionField(&r.RiskAversion, "risk_aversion", "3")},
			)},
			in.rateGroup(site),
			{
				Title:  "Limits",
				Folded: true,
				Note:   "Without limits the rule may borrow and sell short, as in the paper.",
				Fields: []forms.Field{
					{
						Name:         "min",
						Label:        "Least in equity",
						Default:      "0",
						WhenEmpty:    "no limit",
						Value:        forms.Percent(&r.MinWeight),
						RequestPaths: []string{"min_weight"},
					},
					{
						Name:         "max",
						Label:        "Most in equity",
						Default:      "100",
						WhenEmpty:    "no limit",
						Value:        forms.Percent(&r.MaxWeight),
						RequestPaths: []string{"max_weight"},
					},
				},
			},
			kit.SimulationGroup(&r.Paths, &r.Seed, "20,000"),
			{Tabs: []string{investorsTab}, Fields: []forms.Field{
				{
					Name:         "markets",
					Label:        "Return; volatility, in % on each line",
					Default:      "7; 30\n7; 40\n9; 10",
					Value:        forms.Rows(&in.markets, 5, forms.AsPercent, forms.AsPercent),
					RequestPaths: []string{"variants"},
				},
				{
					Name:         "aversions",
					Label:        "Risk aversions",
					Default:      "1; 2; 3",
					Value:        forms.List(&in.riskAversions, forms.AsNumber, 5),
					RequestPaths: []string{"variants[].risk_aversion"},
				},
			}},
		},
	}
}

func (in *inputs) rateGroup(site page.Site) forms.Group {
	rate := &in.base.Rate
	const estimatePath, shocksPath, fromHistory = "rate.estimate_from", "rate.shocks", "from history"
	hasHistory := func() bool { return in.history.Dataset != kit.NoDataset }
	lagsField := func(name, label, defaultText, path string, into *int) forms.Field {
		return forms.Field{
			Name:         name,
			Label:        label,
			Default:      defaultText,
			Value:        forms.Whole(into),
			Limits:       forms.Range{0, 5},
			RequestPaths: []string{shocksPath + path},
		}
	}
	return forms.Group{Title: "Interest rate", Fields: slices.Concat(
		[]forms.Field{{
			Name:         "data",
			Label:        "History",
			Default:      "us-10-year",
			Wide:         true,
			RequestPaths: []string{estimatePath, shocksPath + ".series"},
			Hint:         "Whatever is left empty below is estimated from it.",
			Value: forms.Choice(
				&in.history.Dataset,
				append(site.DatasetOptions(core.HoldsSeries, "rate"), kit.Option(kit.NoDataset, "None: type the figures"))...,
			),
		}},
		kit.ShownWhen(hasHistory,
			forms.Field{
				Name:         "from",
				Label:        "From",
				Default:      "1990",
				WhenEmpty:    "the start",
				Value:        forms.FirstDay(&in.history.From),
				RequestPaths: []string{estimatePath + ".from"},
			},
			forms.Field{
				Name:         "to",
				Label:        "To",
				WhenEmpty:    "the end",
				Value:        forms.LastDay(&in.history.To),
				RequestPaths: []string{estimatePath + ".to"},
			}),
		[]forms.Field{
			{
				Name:         "start",
				Label:        "Rate today",
				WhenEmpty:    fromHistory,
				Value:        forms.Percent(&rate.Start),
				Usual:        forms.Range{-0.01, 0.15},
				RequestPaths: []string{"rate.start"},
			},
			{
				Name:         "level",
				Label:        "Long-run level",
				WhenEmpty:    fromHistory,
				Value:        forms.Percent(&rate.LongRun),
				Usual:        forms.Range{0, 0.1},
				RequestPaths: []string{"rate.long_run"},
			},
			{
				Name:         "half",
				Label:        "Half-life, years",
				Default:      "5",
				WhenEmpty:    fromHistory,
				Value:        forms.Number(&rate.HalfLife),
				RequestPaths: []string{"rate.half_life"},
				Hint: "The time in which a gap to the long-run level halves. " +
					"A few decades of history give only a rough estimate.",
			},
			{
				Name:         "model",
				Label:        "Shocks from",
				Default:      "vasicek",
				When:         hasHistory,
				RequestPaths: []string{shocksPath},
				Hint: "Vasicek's shocks are normal and of one size. " +
					"The others are ARMA-GARCH models fitted to the history's changes.",
				Value: forms.Choice(&in.model, append(
					[]forms.Option{kit.Option("vasicek", "Vasicek")},
					kit.ModelOptions("garch", "gjr", "egarch", "constant")...,
				)...),
			},
			{
				Name:         "swing",
				Label:        "Yearly volatility",
				WhenEmpty:    fromHistory,
				Value:        forms.Percent(&rate.Volatility),
				Usual:        forms.Range{0, 0.03},
				RequestPaths: []string{"rate.volatility"},
				When:         func() bool { return !in.fitsShocks() },
			},
		},
		kit.ShownWhen(
			in.fitsShocks,
			lagsField("ar", "AR lags", "0", ".arma[0]", &in.arma[0]),
			lagsField("ma", "MA lags", "0", ".arma[1]", &in.arma[1]),
		),
		kit.ShownWhen(
			func() bool { return in.fitsShocks() && in.model != "constant" },
			lagsField("size", "Shock lags", "1", ".order", &in.order[0]),
			lagsField("memory", "Variance lags", "1", ".order[1]", &in.order[1]),
		),
		kit.ShownWhen(in.fitsShocks, kit.ShocksField(&in.shocks)),
	)}
}
