package strategy

import (
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func thesisPreset(label, target string) forms.Preset {
	return forms.Preset{Label: label, Texts: forms.Texts{
		"source": "typed", "years": "20", "balance": "300", "contribution": "300", "cash": "1", "target": target,
		"paths": "100,000",
	}}
}

func (in *inputs) form(site page.Site) forms.Form {
	plan := &in.base.Plan
	targetReturn := kit.TargetReturnField(&in.target.TargetReturn, "5")
	targetReturn.When = func() bool { return in.aim == "return" }
	inEconomy := func() bool { return in.risks.inEconomy }
	cash := kit.CashField(&in.base.Market.RiskFree, "market.risk_free", "3")
	cash.When = func() bool { return !inEconomy() }
	movement := in.economy.MovementGroup("market")
	movement.When = inEconomy
	groups := []forms.Group{
		{Title: "Plan and target", Fields: append(kit.PlanFields(plan, "20", "150,000", "1,500"),
			forms.Field{
				Name:    "aim",
				Label:   "Target as",
				Default: "return",
				Value:   forms.Choice(&in.aim, kit.Option("return", "A return"), kit.Option("amount", "An amount")),
			},
			targetReturn,
			forms.Field{
				Name:         "amount",
				Label:        "Target fund",
				Default:      "500,000",
				Value:        forms.Money(&in.target.Target),
				Hint:         "In future money.",
				RequestPaths: []string{"strategies[].target"},
				When:         func() bool { return in.aim == "amount" },
			},
			forms.Field{
				Name: "economy", Label: "Bonds, moving rates and inflation", Default: "no", Value: forms.Switch(&in.risks.inEconomy),
				Hint: "Replaces the certain cash rate with the Planner's economy, in which the rest of the fund may be in bonds.",
			},
			cash,
		)},
		{
			Title: "Economy", When: inEconomy,
			Fields: append(in.economy.Fields("market"), kit.HoldingChoice(&in.target.Defensive, kit.Bonds)),
		},
		movement,
		in.marketGroup(site),
	}
	// The defaults are the thesis's Table 4.1. Here α weights the last shock and β the last variance, as is usual.
	in.typed = map[string]*core.Equity{}
	groups = append(groups,
		in.typedGroup("garch", "0.01461", "0.002208", "0.1272", "", "0.5248"),
		in.typedGroup("gjr", "0.01385", "0.002987", "0.01317", "0.4024", "0.3367"),
		in.typedGroup("egarch", "0.01291", "-1.4468", "0.3104", "-0.1293", "0.7163"),
		in.typedGroup("constant", "0.01461", "0.0063", "", "", ""),
		forms.Group{Title: "Fees and limits", Folded: true, Fields: kit.CostAndLimitFields(plan)},
		in.risks.group(),
		kit.SimulationGroup(&in.base.Paths, &in.base.Seed, "20,000"),
	)
	return forms.Form{
		Presets: []forms.Preset{
			{Label: "US stocks at 7%"}, {Label: "At their past return", Texts: forms.Texts{"return": ""}},
			thesisPreset("Thesis, 4% target", "4"), thesisPreset("Thesis, 5% target", "5"),
		},
		Groups: append(groups, in.tabControls()...),
	}
}

func (in *inputs) marketGroup(site page.Site) forms.Group {
	const fit = "market.equity.fit"
	fitting := func() bool { return in.source == "history" }
	history, shocks := kit.HistoryField(&in.history, site, fit), kit.ShocksField(&in.fitted.Shocks)
	history.When, shocks.When = fitting, fitting
	return forms.Group{Title: "Market", Fields: []forms.Field{
		{
			Name:    "source",
			Label:   "Parameters",
			Default: "history",
			Wide:    true,
			Value:   forms.Choice(&in.source, kit.Option("history", "Fitted to a history"), kit.Option("typed", "Typed in")),
		},
		history,
		{
			Name:         "from",
			Label:        "From",
			WhenEmpty:    "the start",
			Value:        forms.FirstDay(&in.history.From),
			When:         fitting,
			RequestPaths: []string{fit + ".from"},
		},
		{
			Name:         "to",
			Label:        "To",
			WhenEmpty:    "the end",
			Value:        forms.LastDay(&in.history.To),
			When:         fitting,
			RequestPaths: []string{fit + ".to"},
		},
		{
			Name:      "return",
			Label:     "Expected return",
			Default:   "7",
			WhenEmpty: "as fitted",
			Value:     forms.Percent(&in.fitted.ExpectedReturn),
			When:      fitting,
			Hint: "Equity's mean return in a year. Leave it empty for the history's own, " +
				"which may be more than the future will give.",
			Usual:        forms.Range{0.02, 0.15},
			RequestPaths: []string{"market.equity.expected_return"},
		},
		shocks,
		kit.DividendField(&in.history, site, fit),
		{
			Name:    "models",
			Label:   "Models to compare",
			Default: "garch,gjr,egarch",
			Value:   forms.Choices(&in.models, kit.ModelOptions("garch", "gjr", "egarch")...),
			Hint: "In GARCH a large move raises volatility. " +
				"In GJR and EGARCH a fall raises it more than a rise. Constant variance is always the benchmark.",
			WhenEmpty: "none",
		},
		{
			Name:    "model",
			Label:   "Answer with",
			Default: "gjr",
			Value:   forms.ChoiceOf(&in.mainModel, func() []forms.Option { return kit.ModelOptions(in.comparedModels()...) }),
		},
		{
			Name:         "today",
			Label:        "Volatility today",
			WhenEmpty:    "long run",
			Value:        forms.Percent(&in.volatilityToday),
			Hint:         "Equity's yearly volatility in the coming period.",
			Limits:       volatilityLimits(),
			RequestPaths: []string{"market.equity.variance"},
		},
	}}
}

func volatilityLimits() forms.Range { return forms.Range{0.01, 2} }

// typedGroup returns the group of one model's typed parameters. The strings are their defaults, and an empty one means
// that the model lacks that parameter.
func (in *inputs) typedGroup(model, mu, omega, alpha, gamma, beta string) forms.Group {
	equity := &core.Equity{}
	in.typed[model] = equity
	group := forms.Group{
		Title:  kit.ModelLabel(model) + ", for one period",
		Folded: true,
		When:   func() bool { return in.source == "typed" && slices.Contains(in.comparedModels(), model) },
	}
	for i, parameter := range []struct {
		name, usual, hint string
		into              *float64
	}{
		{name: "mu", usual: mu, hint: "The mean return of one period, as a decimal.", into: &equity.Mu},
		{name: "omega", usual: omega, hint: "The constant in the variance equation.", into: &equity.Omega},
		{name: "alpha", usual: alpha, hint: "The weight of the last shock's size.", into: &equity.Alpha},
		{name: "gamma", usual: gamma, hint: "The weight of the last shock's sign.", into: &equity.Gamma},
		{name: "beta", usual: beta, hint: "The weight of the last variance.", into: &equity.Beta},
	} {
		if parameter.usual != "" {
			group.Fields = append(group.Fields, forms.Field{
				Name:    model + "_" + parameter.name,
				Label:   kit.ParameterColumns()[i],
				Default: parameter.usual,
				Hint:    parameter.hint,
				Limits:  forms.Range{-100, 100},
				Value:   forms.Number(parameter.into),
			})
		}
	}
	return group
}

func (in *inputs) tabControls() []forms.Group {
	return []forms.Group{
		{Tabs: []string{"policy", "sections", "parameters"}, Fields: []forms.Field{
			{
				Name:    "year",
				Label:   "Year of the plan",
				Default: "15",
				Wide:    true,
				Value:   forms.Slider(&in.year, 0, func() int { return in.base.Plan.Years - 1 }),
			},
		}},
		{Tabs: []string{"sections", "parameters"}, Fields: []forms.Field{
			{
				Name:         "fund",
				Label:        "Cut at a fund of",
				WhenEmpty:    "¾ of threshold",
				Value:        forms.Money(&in.fund),
				RequestPaths: []string{"probes[].fund"},
			},
			{
				Name:      "volatility",
				Label:     "Cut at a volatility of",
				WhenEmpty: "long run",
				Value:     forms.Percent(&in.volatility),
				Limits:    volatilityLimits(),
			},
		}},
		in.sweepGroup(),
		{
			Tabs:   []string{"frontier"},
			Note:   "Power utility has no target: it keeps the upside, and weighs it against risk.",
			Fields: []forms.Field{kit.RiskAversionField(&in.riskAversion, "strategies[].risk_aversion", "4")},
		},
		{Tabs: []string{"outcomes"}, Fields: []forms.Field{
			{
				Name:         "at",
				Label:        "Histograms at years",
				WhenEmpty:    "middle and last",
				Value:        forms.List(&in.histogramYears, forms.AsWhole, 6),
				RequestPaths: []string{"histogram_years"},
			},
			{
				Name:         "bands",
				Label:        "Edges of the return bands",
				WhenEmpty:    "up to the target",
				Wide:         true,
				Value:        forms.List(&in.bands, forms.AsPercent, 8),
				RequestPaths: []string{"bands"},
			},
		}},
	}
}
