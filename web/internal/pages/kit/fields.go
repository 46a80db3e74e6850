package kit

import (
	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

func Option(value, label string) forms.Option { return forms.Option{Value: value, Label: label} }

func ModelOptions(models ...string) []forms.Option {
	var options []forms.Option
	for _, model := range models {
		options = append(options, Option(model, ModelLabel(model)))
	}
	return options
}

func HistoryField(series *core.Series, site page.Site, path string) forms.Field {
	return forms.Field{Name: "data", Label: "History", Default: "us-stocks", Wide: true, Paths: []string{path},
		Value: forms.Choice(&series.Dataset, site.Offer(core.HoldsSeries, "price", "return")...)}
}

func DividendField(series *core.Series, site page.Site, path string) forms.Field {
	return forms.Field{Name: "dividends", Label: "Dividend yield", Default: "0", Value: forms.Percent(&series.DividendYield),
		Hint: "A yearly yield added to prices that leave dividends out.", Usual: forms.Range{0, 0.08}, Paths: []string{path + ".dividend_yield"},
		When: func() bool { return site.Dataset(series.Dataset).Kind == "price" }}
}

func YearsField(into *int, path, usual string) forms.Field {
	return forms.Field{Name: "years", Label: "Years to retirement", Default: usual, Value: forms.Whole(into), Paths: []string{path}}
}

func BalanceField(into *float64, path, usual string) forms.Field {
	return forms.Field{Name: "balance", Label: "Starting fund", Default: usual, Value: forms.Money(into), Paths: []string{path}}
}

func CashField(into *float64, path, usual string) forms.Field {
	return forms.Field{Name: "cash", Label: "Cash rate", Default: usual, Value: forms.Percent(into), Paths: []string{path},
		Hint: "What the safe asset earns in a year.", Usual: forms.Range{-0.01, 0.12}}
}

func PlanFields(plan *core.Plan, years, balance, contribution string) []forms.Field {
	return []forms.Field{
		YearsField(&plan.Years, "plan.years", years),
		{Name: "periods", Label: "Period", Default: "4", Paths: []string{"plan.periods_per_year"},
			Hint:  "How often contributions are paid and the weight is chosen.",
			Value: forms.Choice(&plan.PeriodsPerYear, Option("12", "Month"), Option("4", "Quarter"), Option("2", "Half year"), Option("1", "Year"))},
		BalanceField(&plan.Balance, "plan.balance", balance),
		{Name: "contribution", Label: "Paid in a period", Default: contribution, Value: forms.Money(&plan.Contribution), Paths: []string{"plan.contribution"}},
	}
}

func CostAndLimitFields(plan *core.Plan) []forms.Field {
	return []forms.Field{
		{Name: "fee", Label: "Yearly fee", Default: "0", Value: forms.Percent(&plan.Fee), Usual: forms.Range{0, 0.03}, Paths: []string{"plan.fee"}},
		{Name: "growth", Label: "Payments rise by", Default: "0", Value: forms.Percent(&plan.SalaryGrowth), Usual: forms.Range{0, 0.1},
			Hint: "The yearly growth of the contributions.", Paths: []string{"plan.salary_growth"}},
		{Name: "min", Label: "Least in equity", Default: "0", Value: forms.Percent(&plan.MinWeight), Paths: []string{"plan.min_weight"}},
		{Name: "max", Label: "Most in equity", Default: "100", Value: forms.Percent(&plan.MaxWeight), Usual: forms.Range{0.1, 1},
			Hint: "Above 100%, the fund borrows at the cash rate.", Paths: []string{"plan.max_weight"}},
	}
}

func TargetReturnField(into **float64, usual string) forms.Field {
	return forms.Field{Name: "target", Label: "Target return", Default: usual, Value: forms.Percent(into), Usual: forms.Range{0.01, 0.12},
		Hint: "The target is the fund that the payments would reach at this yearly return.", Paths: []string{"strategies[].target_return"}}
}

func SimulationGroup(count **int, seed **int64, usual string) forms.Group {
	return forms.Group{Title: "Simulation", Folded: true, Fields: []forms.Field{
		{Name: "paths", Label: "Paths", Default: usual, Value: forms.Whole(count), Paths: []string{"paths"},
			Hint: "How many futures are simulated. Four times as many halve the standard errors."},
		{Name: "seed", Label: "Seed", Default: "1", Value: forms.Whole(seed), Paths: []string{"seed"}, Hint: "The same seed gives the same paths."},
	}}
}

func ShocksField(into *string) forms.Field {
	return forms.Field{Name: "shocks", Label: "Shocks", Default: "normal", Hint: "Student's t makes very large moves more likely.",
		Value: forms.Choice(into, Option("normal", "Normal"), Option("t", "Student's t"))}
}

func RiskAversionField(into *float64, path, usual string) forms.Field {
	return forms.Field{Name: "aversion", Label: "Risk aversion", Default: usual, Value: forms.Number(into), Paths: []string{path}, Usual: forms.Range{0.5, 15},
		Hint: "Relative risk aversion: 1 is bold, 3 to 5 is usual, and 10 is very cautious."}
}

// EquityFields are for the models in continuous time.
func EquityFields(expected, volatility *float64) []forms.Field {
	return []forms.Field{
		{Name: "return", Label: "Expected return", Default: "7", Value: forms.Percent(expected), Paths: []string{"expected_return"}, Usual: forms.Range{0.02, 0.15},
			Hint: "Equity's, a year. Like every rate on this page, it is continuously compounded."},
		{Name: "volatility", Label: "Volatility", Default: "18", Value: forms.Percent(volatility), Paths: []string{"volatility"}, Usual: forms.Range{0.05, 0.5}, Hint: "Equity's, a year."},
	}
}

// ShownWhen shows fields while a condition holds.
func ShownWhen(when func() bool, fields ...forms.Field) []forms.Field {
	for i := range fields {
		fields[i].When = when
	}
	return fields
}
