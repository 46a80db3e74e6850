package studies

import (
	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// The fields that several pages share.

func paths(each ...string) []string { return each }

func option(value, label string) forms.Option { return forms.Option{Value: value, Label: label} }

func modelOptions(models ...string) []forms.Option {
	var options []forms.Option
	for _, model := range models {
		options = append(options, option(model, modelLabel(model)))
	}
	return options
}

func historyField(series *core.Series, site page.Site, path string) forms.Field {
	return forms.Field{Name: "data", Label: "History", Default: "us-stocks", Wide: true, Paths: paths(path),
		Value: forms.Choice(&series.Dataset, site.Offer(core.HoldsSeries, "price", "return")...)}
}

func dividendField(series *core.Series, site page.Site, path string) forms.Field {
	return forms.Field{Name: "dividends", Label: "Dividend yield", Default: "0", Value: forms.Percent(&series.DividendYield),
		Hint: "A yearly yield added to prices that leave dividends out.", Usual: forms.Range{0, 0.08}, Paths: paths(path + ".dividend_yield"),
		When: func() bool { return site.Dataset(series.Dataset).Kind == "price" }}
}

func yearsField(into *int, path, usual string) forms.Field {
	return forms.Field{Name: "years", Label: "Years to retirement", Default: usual, Value: forms.Whole(into), Paths: paths(path)}
}

func balanceField(into *float64, path, usual string) forms.Field {
	return forms.Field{Name: "balance", Label: "Starting fund", Default: usual, Value: forms.Money(into), Paths: paths(path)}
}

func cashField(into *float64, path, usual string) forms.Field {
	return forms.Field{Name: "cash", Label: "Cash rate", Default: usual, Value: forms.Percent(into), Paths: paths(path),
		Hint: "What the safe asset earns in a year.", Usual: forms.Range{-0.01, 0.12}}
}

func planFields(plan *core.Plan, years, balance, contribution string) []forms.Field {
	return []forms.Field{
		yearsField(&plan.Years, "plan.years", years),
		{Name: "periods", Label: "Period", Default: "4", Paths: paths("plan.periods_per_year"),
			Hint:  "How often contributions are paid and the weight is chosen.",
			Value: forms.Choice(&plan.PeriodsPerYear, option("12", "Month"), option("4", "Quarter"), option("2", "Half year"), option("1", "Year"))},
		balanceField(&plan.Balance, "plan.balance", balance),
		{Name: "contribution", Label: "Paid in a period", Default: contribution, Value: forms.Money(&plan.Contribution), Paths: paths("plan.contribution")},
	}
}

func costAndLimitFields(plan *core.Plan) []forms.Field {
	return []forms.Field{
		{Name: "fee", Label: "Yearly fee", Default: "0", Value: forms.Percent(&plan.Fee), Usual: forms.Range{0, 0.03}, Paths: paths("plan.fee")},
		{Name: "growth", Label: "Payments rise by", Default: "0", Value: forms.Percent(&plan.SalaryGrowth), Usual: forms.Range{0, 0.1},
			Hint: "The yearly growth of the contributions.", Paths: paths("plan.salary_growth")},
		{Name: "min", Label: "Least in equity", Default: "0", Value: forms.Percent(&plan.MinWeight), Paths: paths("plan.min_weight")},
		{Name: "max", Label: "Most in equity", Default: "100", Value: forms.Percent(&plan.MaxWeight), Usual: forms.Range{0.1, 1},
			Hint: "Above 100%, the fund borrows at the cash rate.", Paths: paths("plan.max_weight")},
	}
}

func targetReturnField(into **float64, usual string) forms.Field {
	return forms.Field{Name: "target", Label: "Target return", Default: usual, Value: forms.Percent(into), Usual: forms.Range{0.01, 0.12},
		Hint: "The target is the fund that the payments would reach at this yearly return.", Paths: paths("strategies[].target_return")}
}

func simulationGroup(count **int, seed **int64, usual string) forms.Group {
	return forms.Group{Title: "Simulation", Folded: true, Fields: []forms.Field{
		{Name: "paths", Label: "Paths", Default: usual, Value: forms.Whole(count), Paths: paths("paths"),
			Hint: "How many futures are simulated. Four times as many halve the standard errors."},
		{Name: "seed", Label: "Seed", Default: "1", Value: forms.Whole(seed), Paths: paths("seed"), Hint: "The same seed gives the same paths."},
	}}
}

// none is the choice of no data set. It has a space, so no data set is named so.
const none = "no data"

func shocksField(into *string) forms.Field {
	return forms.Field{Name: "shocks", Label: "Shocks", Default: "normal", Hint: "Student's t makes very large moves more likely.",
		Value: forms.Choice(into, option("normal", "Normal"), option("t", "Student's t"))}
}

func aversionField(into *float64, path, usual string) forms.Field {
	return forms.Field{Name: "aversion", Label: "Risk aversion", Default: usual, Value: forms.Number(into), Paths: paths(path), Usual: forms.Range{0.5, 15},
		Hint: "Relative risk aversion: 1 is bold, 3 to 5 is usual, and 10 is very cautious."}
}

// equityFields are for the models in continuous time.
func equityFields(expected, volatility *float64) []forms.Field {
	return []forms.Field{
		{Name: "return", Label: "Expected return", Default: "7", Value: forms.Percent(expected), Paths: paths("expected_return"), Usual: forms.Range{0.02, 0.15},
			Hint: "Equity's, a year. Like every rate on this page, it is continuously compounded."},
		{Name: "volatility", Label: "Volatility", Default: "18", Value: forms.Percent(volatility), Paths: paths("volatility"), Usual: forms.Range{0.05, 0.5}, Hint: "Equity's, a year."},
	}
}

// only shows fields while a condition holds.
func only(when func() bool, fields ...forms.Field) []forms.Field {
	for i := range fields {
		fields[i].When = when
	}
	return fields
}
