package household

import (
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// MarketsTitle heads the first group of fields that describes the model, and not the household.
const MarketsTitle = "Market assumptions"

// MarketGroups returns the assumptions about markets, and the history that the plan is tested on.
func (in *Inputs) MarketGroups(site page.Site) []forms.Group {
	const fit = "market.equity.fit"
	history := kit.HistoryField(&in.equityHistory, site, fit)
	history.Hint = "It gives the size of equity's swings and, for frequent reviews, how they cluster. It is read up to the plan's date."
	return []forms.Group{
		{Title: "Markets", Note: "Equity returns 5.5%, 7% or 8.5% a year.", Presets: []forms.Preset{
			{Label: "Cautious", Texts: forms.Texts{"return": "5.5"}},
			{Label: "Central", Texts: forms.Texts{"return": "7"}},
			{Label: "Hopeful", Texts: forms.Texts{"return": "8.5"}},
		}},
		{Title: MarketsTitle, Folded: true, Fields: slices.Concat([]forms.Field{{
			Name: "return", Label: "Equity return", Default: "7", Value: forms.Percent(&in.equityReturn),
			Usual: forms.Range{0.02, 0.12}, Limits: forms.Range{-0.1, 0.5}, RequestPaths: []string{"market.equity.expected_return"},
			Hint: "The return in an average year, before inflation and fees. Swings make compound growth lower.",
		}}, in.Economy.FieldsWithFixedRates("market", "rate"), []forms.Field{history, kit.DividendField(&in.equityHistory, site, fit)})},
		in.Economy.MovementGroup("market"),
		in.Past.group(site),
	}
}

// LifespanGroup returns the life table and the price of annuities, after the given fields.
func (in *Inputs) LifespanGroup(site page.Site, first ...forms.Field) forms.Group {
	paths := func(field string) []string {
		return []string{"plan.annuity.mortality" + field, "plan.people[].mortality" + field}
	}
	lifeTable, tableYear := in.LifeTable.Fields(site, "")
	lifeTable.RequestPaths, tableYear.FormerDefaults = paths(""), kit.Former("2014")
	return forms.Group{Title: "Lifespans and annuities", Folded: true, Fields: append(first,
		forms.Field{
			Name: "loading", Label: "Insurer's loading", Default: "5", Value: forms.Percent(&in.AnnuityLoading),
			Usual: forms.Range{0, 0.25}, Limits: forms.Range{-0.5, 1}, Hint: "What the insurer adds to the fair price.",
		},
		forms.Field{
			Name: "improvement", Label: "Death rates fall by", Default: "1", Value: forms.Percent(&in.LifeTable.Improvement),
			Usual: forms.Range{0, 0.03}, RequestPaths: paths(".improvement"),
			Hint: "The yearly fall, counted from the year of the life table.",
		},
		lifeTable,
		tableYear,
		forms.Field{
			Name: "column", Label: "Column", WhenEmpty: "by sex", Value: forms.Text(&in.LifeTable.Column, 100),
			RequestPaths: paths(".column"),
			Hint:         "The heading of the death rates to use.", When: func() bool { return !in.LifeTable.IsBuiltIn() },
		},
	)}
}

// builtInHistory is the menus' value for the built-in series. Names of data sets have no spaces, so it cannot be one.
const builtInHistory = "built in"

// History holds the names of the data sets that the strategies are tested on.
type History struct{ equity, bonds, prices, cash string }

func (h *History) group(site page.Site) forms.Group {
	field := func(name, label, hint string, into *string, kinds ...string) forms.Field {
		options := append([]forms.Option{kit.Option(builtInHistory, "United States")}, site.DatasetOptions(core.HoldsSeries, kinds...)...)
		return forms.Field{Name: name, Label: label, Hint: hint, Default: builtInHistory, Wide: true, Value: forms.Choice(into, options...)}
	}
	return forms.Group{Title: "History to test on", Folded: true, Note: "Add your own country's on the Data page.", Fields: []forms.Field{
		field("past_equity", "Past equity", "Returns or prices, with dividends included.", &h.equity, "return", "price"),
		field("past_bonds", "Past bonds", "Returns, or the yields of ten-year bonds.", &h.bonds, "return", "rate"),
		field("past_prices", "Past inflation", "A price index, or each period's inflation as returns.", &h.prices, "price", "return"),
		field("past_cash", "Past cash", "Rates or returns. It is used only if the plan holds cash.", &h.cash, "rate", "return"),
	}}
}

// HistoryRequest returns the chosen series. The long built-in ones are yearly, so shorter periods get the monthly ones.
func (in *Inputs) HistoryRequest(site page.Site, periodsPerYear int) core.History {
	series := func(chosen, yearly, monthly string) *core.Series {
		if chosen == builtInHistory {
			chosen = kit.Either(periodsPerYear == 1 && page.IsBuiltIn(site.Dataset(yearly)), yearly, monthly)
		}
		return &core.Series{Dataset: chosen}
	}
	history := core.History{
		Equity: *series(in.Past.equity, "us-stocks-yearly", "us-stocks"),
		Prices: *series(in.Past.prices, "us-inflation-yearly", "us-cpi"),
		Bonds:  series(in.Past.bonds, "us-bonds-yearly", "us-10-year"),
		To:     in.PlanDate,
	}
	if in.Holding == kit.Cash {
		history.Cash = series(in.Past.cash, "us-bills", "us-bills")
	}
	return history
}

// HistoryProblem words core's refusal of a history for the page.
func HistoryProblem(refusal *core.InputError) string {
	series := strings.Split(strings.TrimPrefix(refusal.Field, "market.history")+".history", ".")[1]
	reason, _, _ := strings.Cut(refusal.Message, ", or set ") // the rest names options that the page does not have
	return "The plan cannot be tested on the chosen " + series + ": " + reason + "."
}
