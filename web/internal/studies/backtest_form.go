package studies

import (
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// thesisBacktest runs on the user's S&P 500 prices, if a saved data set's name says that it is those.
func thesisBacktest(site page.Site) forms.Preset {
	texts := forms.Texts{"start": "1996", "balance": "300", "contribution": "300", "target": "4", "rates": none, "cash": "1", "window": "35", "benchmark": "buy_and_hold"}
	if name := savedNamed(site, "price", "500", "gspc", "spx"); name != "" {
		texts["data"] = name
	}
	return forms.Preset{Label: "The thesis's run", Texts: texts}
}

// savedNamed is the first of the user's series of a kind whose name or title has one of the words.
func savedNamed(site page.Site, kind string, words ...string) string {
	for _, offer := range site.Offer(core.HoldsSeries, kind) {
		about := strings.ToLower(offer.Value + " " + offer.Label)
		if !isBuiltIn(offer.Value) && slices.ContainsFunc(words, func(word string) bool { return strings.Contains(about, word) }) {
			return offer.Value
		}
	}
	return ""
}

func (in *backtestInputs) isThesis(run *page.Run) bool {
	return run.Form.Matches(thesisBacktest(run.Site), "data", "strategies", "benchmark", "prices", "mix")
}

func (in *backtestInputs) form(site page.Site) forms.Form {
	r := &in.base
	cash := cashField(&r.RiskFree.Constant, "", "3")
	cash.When, cash.Paths, cash.Limits = func() bool { return in.cash == none }, nil, forms.Range{-0.5, 1}
	return forms.Form{
		Presets: []forms.Preset{{Label: "US stocks, 2000 to 2019"}, thesisBacktest(site)},
		Groups: []forms.Group{
			{Title: "Market", Fields: []forms.Field{
				historyField(&r.Series, site, "series"),
				{Name: "start", Label: "Start", Default: "2000", Blank: "the earliest", Value: forms.FirstDay(&r.Start)},
				dividendField(&r.Series, site, "series"),
				{Name: "rates", Label: "Cash earns", Default: "us-bills", Wide: true, Paths: paths("risk_free"),
					Value: forms.Choice(&in.cash, append(site.Offer(core.HoldsSeries, "rate"), option(none, "A constant rate"))...)},
				cash,
				{Name: "prices", Label: "Inflation", Default: "us-cpi", Wide: true, Paths: paths("prices"), Hint: "A consumer price index, for results after inflation.",
					Value: forms.Choice(&in.prices, append(site.Offer(core.HoldsSeries, "price"), option(none, "Leave it out"))...)},
			}},
			{Title: "Plan", Fields: planFields(&r.Plan, "20", "50,000", "1,500")},
			in.strategyGroup(),
			{Title: "Fitting", Folded: true, When: in.uses("garch", "gjr", "egarch", "constant", "utility", "merton", "salary", "mean_variance"), Fields: []forms.Field{
				{Name: "window", Label: "Window", Unit: "years", Default: "30", Value: forms.Number(&r.WindowYears), Paths: paths("window_years"),
					Hint: "The history that each model is fitted on. It ends just before the refit."},
				{Name: "growing", Label: "The window is", Default: "rolling", Value: forms.Choice(&r.Window, option("rolling", "Rolling"), option("growing", "Growing"))},
				{Name: "refit", Label: "Refit every", Unit: "years", Default: "5", Value: forms.Number(&r.RefitYears), Paths: paths("refit_years")},
				shocksField(&in.shocks),
			}},
			{Title: "Costs and limits", Folded: true, Fields: append(costAndLimitFields(&r.Plan), forms.Field{
				Name: "trading", Label: "Trading cost", Default: "0", Value: forms.Percent(&r.TradingCost), Paths: paths("trading_cost"),
				Hint: "A share of the equity bought or sold.", Usual: forms.Range{0, 0.01},
			})},
		},
	}
}

func backtestOptions() []forms.Option {
	return append(modelOptions("garch", "gjr", "egarch"), option("constant", "Constant"), option("buy_and_hold", "Buy and hold"),
		option("mix", "Fixed mix"), option("glide", "Target-date path"), option("utility", "Power utility"), option("merton", "Merton's rule"),
		option("salary", "Salary rule"), option("mean_variance", "Mean–variance"))
}

func (in *backtestInputs) uses(keys ...string) func() bool {
	return func() bool {
		return slices.ContainsFunc(in.keys(), func(key string) bool { return slices.Contains(keys, key) })
	}
}

func (in *backtestInputs) strategyGroup() forms.Group {
	target := targetReturnField(&in.targetReturn, "6")
	target.When = in.uses("garch", "gjr", "egarch", "constant")
	aversion := aversionField(&in.riskAversion, "strategies[].risk_aversion", "4")
	aversion.When = in.uses("utility", "merton", "salary", "mean_variance")
	return forms.Group{Title: "Strategies", Fields: []forms.Field{
		{Name: "strategies", Label: "Compare", Default: "garch,gjr,egarch,constant,buy_and_hold,mix", Value: forms.Choices(&in.chosen, backtestOptions()...),
			Hint: "The first four steer to the target, each with its own model of volatility. The salary rule is Merton's on the fund plus the contributions to come. " +
				"Mean–variance holds an amount in equity that does not depend on the fund."},
		{Name: "benchmark", Label: "Benchmark", Default: "mix", Value: forms.Choice(&in.benchmark, backtestOptions()...), Hint: "The strategy that the others are set against. It always runs."},
		target,
		{Name: "mix", Label: "Equity in the mix", Default: "60", Value: forms.Percent(&in.mix), When: in.uses("mix"), Usual: forms.Range{0.05, 1}, Paths: paths("strategies[].weight")},
		aversion,
		{Name: "model", Label: "Volatility model", Default: "gjr", When: aversion.When, Hint: "For the strategies that have a risk aversion.",
			Value: forms.Choice(&in.utilityModel, modelOptions("garch", "gjr", "egarch", "constant")...)},
	}}
}
