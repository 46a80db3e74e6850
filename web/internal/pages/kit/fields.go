package kit

import (
	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// Option returns one choice of a menu or of a set of tick boxes.
func Option(value, label string) forms.Option { return forms.Option{Value: value, Label: label} }

// ModelOptions returns a choice for each of the named volatility models.
func ModelOptions(models ...string) []forms.Option {
	var options []forms.Option
	for _, model := range models {
		options = append(options, Option(model, ModelLabel(model)))
	}
	return options
}

// HistoryField returns the menu of price and return histories. Here and below, path is the field's JSON path in core's
// request, and defaultText is its default as a user would type it.
func HistoryField(series *core.Series, site page.Site, path string) forms.Field {
	return forms.Field{
		Name:         "data",
		Label:        "History",
		Default:      "us-stocks",
		Wide:         true,
		RequestPaths: []string{path},
		Value:        forms.Choice(&series.Dataset, site.DatasetOptions(core.HoldsSeries, "price", "return")...),
	}
}

// DividendField returns the dividend yield of the series at path. It is shown only for a history of prices.
func DividendField(series *core.Series, site page.Site, path string) forms.Field {
	return forms.Field{
		Name:         "dividends",
		Label:        "Dividend yield",
		Default:      "0",
		Value:        forms.Percent(&series.DividendYield),
		Hint:         "A yearly yield added to prices that leave dividends out.",
		Usual:        forms.Range{0, 0.08},
		RequestPaths: []string{path + ".dividend_yield"},
		When:         func() bool { return site.Dataset(series.Dataset).Kind == "price" },
	}
}

// YearsField returns the number of years to retirement.
func YearsField(into *int, path, defaultText string) forms.Field {
	return forms.Field{
		Name:         "years",
		Label:        "Years to retirement",
		Default:      defaultText,
		Value:        forms.Whole(into),
		RequestPaths: []string{path},
	}
}

// BalanceField returns the fund at the start of the plan.
func BalanceField(into *float64, path, defaultText string) forms.Field {
	return forms.Field{
		Name:         "balance",
		Label:        "Starting fund",
		Default:      defaultText,
		Value:        forms.Money(into),
		RequestPaths: []string{path},
	}
}

// CashField returns the yearly return on cash.
func CashField(into *float64, path, defaultText string) forms.Field {
	return forms.Field{
		Name:         "cash",
		Label:        "Cash rate",
		Default:      defaultText,
		Value:        forms.Percent(into),
		RequestPaths: []string{path},
		Hint:         "What the safe asset earns in a year.",
		Usual:        forms.Range{-0.01, 0.12},
	}
}

// PensionAgeField returns the age at which the state pension starts.
func PensionAgeField(into **int, path string) forms.Field {
	return forms.Field{
		Name:         "pension_age",
		Label:        "Paid from age",
		Default:      "67",
		Value:        forms.Whole(into),
		Usual:        forms.Range{55, 75},
		RequestPaths: []string{path},
		Hint:         "When the state pension starts. After an earlier retirement, the fund has to pay it until then.",
	}
}

// PlanFields returns the length, period, starting fund and contribution of a plan. The strings are their defaults.
func PlanFields(plan *core.Plan, years, balance, contribution string) []forms.Field {
	return []forms.Field{
		YearsField(&plan.Years, "plan.years", years),
		{
			Name:         "periods",
			Label:        "Period",
			Default:      "4",
			RequestPaths: []string{"plan.periods_per_year"},
			Hint:         "How often contributions are paid and the weight is chosen.",
			Value: forms.Choice(
				&plan.PeriodsPerYear, Option("12", "Month"), Option("4", "Quarter"), Option("2", "Half year"),
				Option("1", "Year"),
			),
		},
		BalanceField(&plan.Balance, "plan.balance", balance),
		{
			Name:         "contribution",
			Label:        "Paid in a period",
			Default:      contribution,
			Value:        forms.Money(&plan.Contribution),
			RequestPaths: []string{"plan.contribution"},
		},
	}
}

// CostAndLimitFields returns a plan's fee, the growth of its contributions, and its limits on the share in equity.
func CostAndLimitFields(plan *core.Plan) []forms.Field {
	return []forms.Field{
		{
			Name:         "fee",
			Label:        "Yearly fee",
			Default:      "0",
			Value:        forms.Percent(&plan.Fee),
			Usual:        forms.Range{0, 0.03},
			RequestPaths: []string{"plan.fee"},
		},
		{
			Name:         "growth",
			Label:        "Payments rise by",
			Default:      "0",
			Value:        forms.Percent(&plan.SalaryGrowth),
			Usual:        forms.Range{0, 0.1},
			Hint:         "The yearly growth of the contributions.",
			RequestPaths: []string{"plan.salary_growth"},
		},
		{
			Name:         "min",
			Label:        "Least in equity",
			Default:      "0",
			Value:        forms.Percent(&plan.MinWeight),
			RequestPaths: []string{"plan.min_weight"},
		},
		{
			Name:         "max",
			Label:        "Most in equity",
			Default:      "100",
			Value:        forms.Percent(&plan.MaxWeight),
			Usual:        forms.Range{0.1, 1},
			Hint:         "Above 100%, the fund borrows at the cash rate.",
			RequestPaths: []string{"plan.max_weight"},
		},
	}
}

// UsualTargetReturn is the range outside which a target return gets a warning.
func UsualTargetReturn() forms.Range { return forms.Range{0.01, 0.12} }

// UsualRiskAversion is the range outside which a relative risk aversion gets a warning.
func UsualRiskAversion() forms.Range { return forms.Range{0.5, 15} }

// TargetReturnField returns the yearly return that sets the target of a "target" strategy.
func TargetReturnField(into **float64, defaultText string) forms.Field {
	return forms.Field{
		Name:         "target",
		Label:        "Target return",
		Default:      defaultText,
		Value:        forms.Percent(into),
		Usual:        UsualTargetReturn(),
		Hint:         "The target is the fund that the payments would reach at this yearly return.",
		RequestPaths: []string{"strategies[].target_return"},
	}
}

// SimulationGroup returns the folded group with the number of paths and the seed.
func SimulationGroup(paths **int, seed **int64, defaultText string) forms.Group {
	return forms.Group{Title: "Simulation", Folded: true, Fields: []forms.Field{
		{
			Name:         "paths",
			Label:        "Paths",
			Default:      defaultText,
			Value:        forms.Whole(paths),
			RequestPaths: []string{"paths"},
			Hint:         "How many futures are simulated. Four times as many halve the standard errors.",
		},
		{
			Name:         "seed",
			Label:        "Seed",
			Default:      "1",
			Value:        forms.Whole(seed),
			RequestPaths: []string{"seed"},
			Hint:         "The same seed gives the same paths.",
		},
	}}
}

// ShocksField returns the choice between normal and Student's t shocks.
func ShocksField(into *string) forms.Field {
	return forms.Field{
		Name:    "shocks",
		Label:   "Shocks",
		Default: "normal",
		Hint:    "Student's t makes very large moves more likely.",
		Value:   forms.Choice(into, Option("normal", "Normal"), Option("t", "Student's t")),
	}
}

// RiskAversionField returns a relative risk aversion.
func RiskAversionField(into *float64, path, defaultText string) forms.Field {
	return forms.Field{
		Name:         "aversion",
		Label:        "Risk aversion",
		Default:      defaultText,
		Value:        forms.Number(into),
		RequestPaths: []string{path},
		Usual:        UsualRiskAversion(),
		Hint:         "Relative risk aversion: 1 is bold, 3 to 5 is usual, and 10 is very cautious.",
	}
}

// EquityFields returns equity's expected return and volatility, for the models in continuous time.
func EquityFields(expected, volatility *float64) []forms.Field {
	return []forms.Field{
		{
			Name:         "return",
			Label:        "Expected return",
			Default:      "7",
			Value:        forms.Percent(expected),
			RequestPaths: []string{"expected_return"},
			Usual:        forms.Range{0.02, 0.15},
			Hint:         "Equity's expected return in a year. Like every rate on this page, it is continuously compounded.",
		},
		{
			Name:         "volatility",
			Label:        "Volatility",
			Default:      "18",
			Value:        forms.Percent(volatility),
			RequestPaths: []string{"volatility"},
			Usual:        forms.Range{0.05, 0.5},
			Hint:         "The standard deviation of equity's return in a year.",
		},
	}
}

// ShownWhen makes each of the fields visible only while the condition is true.
func ShownWhen(condition func() bool, fields ...forms.Field) []forms.Field {
	for i := range fields {
		fields[i].When = condition
	}
	return fields
}
