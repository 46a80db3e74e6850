package rates

import (
	"maps"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// ratesPaper fits the paper's model to its year of daily yields, if the user has saved DGS10. The
// built-in yields are monthly, so they need a longer span.
func ratesPaper(site page.Site) forms.Preset {
	texts := forms.Texts{"balance": "100", "volatility": "30", "aversion": "2", "min": "", "max": "", "model": "egarch", "paths": "5,000",
		"start": "3.5", "level": "4", "half": "5", "ar": "1", "ma": "1"}
	if name := kit.FindSavedSeries(site, "rate", "dgs10"); name != "" {
		maps.Copy(texts, forms.Texts{"data": name, "from": "2022", "to": "2022-12-01", "ar": "3", "ma": "4", "size": "2", "memory": "2", "paths": "2,000"})
	}
	return forms.Preset{Label: "The paper's investor", Texts: texts}
}

func (in *inputs) form(site page.Site) forms.Form {
	r := &in.base
	return forms.Form{
		Presets: []forms.Preset{{Label: "US ten-year yields"}, ratesPaper(site)},
		Groups: []forms.Group{
			{Title: "Fund and equity", Fields: slices.Concat(
				[]forms.Field{kit.YearsField(&r.Years, "years", "20"), kit.BalanceField(&r.Balance, "balance", "100,000")},
				kit.EquityFields(&r.ExpectedReturn, &r.Volatility), []forms.Field{kit.RiskAversionField(&r.RiskAversion, "risk_aversion", "3")})},
			in.rateGroup(site),
			{Title: "Limits", Folded: true, Note: "Without limits the rule may borrow and sell short, as in the paper.", Fields: []forms.Field{
				{Name: "min", Label: "Least in equity", Default: "0", Blank: "no limit", Value: forms.Percent(&r.MinWeight), Paths: []string{"min_weight"}},
				{Name: "max", Label: "Most in equity", Default: "100", Blank: "no limit", Value: forms.Percent(&r.MaxWeight), Paths: []string{"max_weight"}},
			}},
			kit.SimulationGroup(&r.Paths, &r.Seed, "20,000"),
			{Tabs: []string{gridTab}, Fields: []forms.Field{
				{Name: "markets", Label: "Return; volatility, in % on each line", Default: "7; 30\n7; 40\n9; 10",
					Value: forms.Rows(&in.markets, 5, forms.AsPercent, forms.AsPercent), Paths: []string{"variants"}},
				{Name: "aversions", Label: "Risk aversions", Default: "1; 2; 3", Value: forms.List(&in.aversions, forms.AsNumber, 5), Paths: []string{"variants[].risk_aversion"}},
			}},
		},
	}
}

func (in *inputs) rateGroup(site page.Site) forms.Group {
	rate := &in.base.Rate
	const estimate, shocks, estimated = "rate.estimate_from", "rate.shocks", "from history"
	hasHistory := func() bool { return in.history.Dataset != kit.NoDataset }
	lags := func(name, label, usual, path string, into *int) forms.Field {
		return forms.Field{Name: name, Label: label, Default: usual, Value: forms.Whole(into), Limits: forms.Range{0, 5}, Paths: []string{shocks + path}}
	}
	return forms.Group{Title: "Interest rate", Fields: slices.Concat(
		[]forms.Field{{Name: "data", Label: "History", Default: "us-10-year", Wide: true, Paths: []string{estimate, shocks + ".series"},
			Hint:  "Whatever is left empty below is estimated from it.",
			Value: forms.Choice(&in.history.Dataset, append(site.Offer(core.HoldsSeries, "rate"), kit.Option(kit.NoDataset, "None: type the figures"))...)}},
		kit.ShownWhen(hasHistory,
			forms.Field{Name: "from", Label: "From", Default: "1990", Blank: "the start", Value: forms.FirstDay(&in.history.From), Paths: []string{estimate + ".from"}},
			forms.Field{Name: "to", Label: "To", Blank: "the end", Value: forms.LastDay(&in.history.To), Paths: []string{estimate + ".to"}}),
		[]forms.Field{
			{Name: "start", Label: "Rate today", Blank: estimated, Value: forms.Percent(&rate.Start), Usual: forms.Range{-0.01, 0.15}, Paths: []string{"rate.start"}},
			{Name: "level", Label: "Long-run level", Blank: estimated, Value: forms.Percent(&rate.LongRun), Usual: forms.Range{0, 0.1}, Paths: []string{"rate.long_run"}},
			{Name: "half", Label: "Half-life, years", Default: "5", Blank: estimated, Value: forms.Number(&rate.HalfLife), Paths: []string{"rate.half_life"},
				Hint: "The time in which a gap to the long-run level halves. A few decades of history give only a rough estimate."},
			{Name: "model", Label: "Shocks from", Default: "vasicek", When: hasHistory, Paths: []string{shocks},
				Hint:  "Vasicek's shocks are normal and of one size. The others are ARMA-GARCH models fitted to the history's changes.",
				Value: forms.Choice(&in.model, append([]forms.Option{kit.Option("vasicek", "Vasicek")}, kit.ModelOptions("garch", "gjr", "egarch", "constant")...)...)},
			{Name: "swing", Label: "Yearly volatility", Blank: estimated, Value: forms.Percent(&rate.Volatility), Usual: forms.Range{0, 0.03},
				Paths: []string{"rate.volatility"}, When: func() bool { return !in.fitsShocks() }},
		},
		kit.ShownWhen(in.fitsShocks, lags("ar", "AR lags", "0", ".arma[0]", &in.arma[0]), lags("ma", "MA lags", "0", ".arma[1]", &in.arma[1])),
		kit.ShownWhen(func() bool { return in.fitsShocks() && in.model != "constant" },
			lags("size", "Shock lags", "1", ".order", &in.order[0]), lags("memory", "Variance lags", "1", ".order[1]", &in.order[1])),
		kit.ShownWhen(in.fitsShocks, kit.ShocksField(&in.shocks)),
	)}
}
