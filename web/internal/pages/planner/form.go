package planner

import (
	"slices"

	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// The keys of the fields that other code refers to.
const (
	clientField     = "client"
	dateField       = kit.DateField
	targetField     = "target"
	retirementField = "retire"
	ownShareField   = "own"
	approachField   = "approach"
	moneyField      = "money"
	keptField       = "kept"
	lumpSumsField   = "lumps"
	ownPathField    = "path"
)

func (in *inputs) form(site page.Site) forms.Form {
	in.env = site.Env
	return forms.Form{
		Presets: []forms.Preset{
			{Label: "Midlife"},
			{
				Label: "Young",
				Texts: forms.Texts{
					"age":           "30",
					retirementField: "65",
					"salary":        "48,000",
					"balance":       "15,000",
					"aim":           "share",
					"share":         "50",
				},
			},
			{Label: "Behind", Texts: forms.Texts{"age": "55", "balance": "90,000"}},
			{Label: "Safe", Texts: forms.Texts{"age": "60", "balance": "560,000"}},
		},
		Groups: []forms.Group{
			in.clientGroup(), in.savingGroup(), in.goalGroup(), in.investingGroup(),
			{Title: "Markets", Note: "Equity returns 5.5%, 7% or 8.5% a year.", Presets: []forms.Preset{
				{Label: "Cautious", Texts: forms.Texts{"return": "5.5"}},
				{Label: "Central", Texts: forms.Texts{"return": "7"}},
				{Label: "Hopeful", Texts: forms.Texts{"return": "8.5"}},
			}},
			in.marketGroup(site), in.economy.MovementGroup("market"), in.past.group(site), in.annuityGroup(site), in.settingsGroup(site),
		},
	}
}

func (in *inputs) clientGroup() forms.Group {
	return forms.Group{Title: "Client", Fields: []forms.Field{
		{
			Name:      clientField,
			Label:     "Name",
			WhenEmpty: "for the report",
			Private:   true,
			Value:     forms.Text(&in.client, 80),
			Hint: "It goes into the files that you download and the plans that you save, " +
				"never into the address or the server's logs.",
		},
		{
			Name:    "sex",
			Label:   "Sex",
			Default: "unisex",
			Hint:    "It chooses the life table that prices the income.",
			Value: forms.Choice(
				&in.sex,
				kit.Option("unisex", "Unisex"),
				kit.Option("female", "Female"),
				kit.Option("male", "Male"),
			),
		},
		{
			Name:         "age",
			Label:        "Age or birth year",
			Default:      "45",
			Value:        forms.Whole(&in.ageOrBirthYear),
			RequestPaths: []string{"plan.age"},
			Hint:         "45, or a year such as 1981. A birth year gives the age reached in the year of the plan's date.",
		},
		{
			Name:         retirementField,
			Label:        "Retirement age",
			Default:      "67",
			Value:        forms.Whole(&in.retirementAge),
			Usual:        forms.Range{50, 80},
			RequestPaths: []string{"plan.retirement_age"},
		},
	}}
}

func (in *inputs) savingGroup() forms.Group {
	plan := &in.base.Plan
	return forms.Group{Title: "Saving", Fields: []forms.Field{
		{
			Name:         "balance",
			Label:        "Fund today",
			Default:      "210,000",
			Value:        forms.Money(&plan.Balance),
			RequestPaths: []string{"plan.balance"},
		},
		{
			Name:         "salary",
			Label:        "Yearly salary",
			Default:      "70,000",
			Value:        forms.Money(&plan.Salary),
			RequestPaths: []string{"plan.salary"},
		},
		{
			Name:         ownShareField,
			Label:        "Client pays in",
			Default:      "6",
			Value:        forms.Percent(&in.ownShare),
			RequestPaths: []string{"plan.contribution_rate"},
			Hint:         "A share of the salary.",
			Limits:       forms.Range{0, 1},
			Usual:        forms.Range{0, 0.4},
		},
		{
			Name:    "employer",
			Label:   "Employer pays in",
			Default: "5",
			Value:   forms.Percent(&in.employerShare),
			Limits:  forms.Range{0, 1},
			Usual:   forms.Range{0, 0.4},
		},
		{
			Name:         "growth",
			Label:        "Salary growth",
			Default:      "3.5",
			Value:        forms.Percent(&plan.SalaryGrowth),
			RequestPaths: []string{"plan.salary_growth"},
			Hint:         "The yearly growth, with inflation included.",
			Usual:        forms.Range{0, 0.1},
		},
		{
			Name:         "fee",
			Label:        "Yearly fee",
			Default:      "0.5",
			Value:        forms.Percent(&plan.Fee),
			Usual:        forms.Range{0, 0.03},
			Limits:       forms.Range{0, 0.05},
			RequestPaths: []string{"plan.fee"},
		},
		{
			Name:         lumpSumsField,
			Label:        "Lump sums: age; amount",
			WhenEmpty:    "none",
			Value:        forms.Rows(&in.lumpSums, 20, forms.AsWhole, forms.AsMoney),
			RequestPaths: []string{"plan.lump_sums"},
			Hint:         "One on each line, in today's money, such as 55; 20,000. A minus sign takes money out.",
		},
	}}
}

func (in *inputs) goalGroup() forms.Group {
	aims := func(aim string) func() bool { return func() bool { return in.aim == aim } }
	return forms.Group{Title: "Goal, in today's money", Fields: []forms.Field{
		{
			Name:    "aim",
			Label:   "Aim for",
			Default: "income",
			Value: forms.Choice(
				&in.aim,
				kit.Option("income", "An income"),
				kit.Option("share", "Share of salary"),
				kit.Option("fund", "A fund"),
			),
		},
		{
			Name:         "income",
			Label:        "Yearly income",
			Default:      "44,000",
			When:         aims("income"),
			Value:        forms.Money(&in.goal.Income),
			RequestPaths: []string{"plan.goal"},
			Hint:         "Before tax, with the state pension and other income included.",
		},
		{
			Name:         "share",
			Label:        "Of final salary",
			Default:      "55",
			When:         aims("share"),
			Value:        forms.Percent(&in.goal.Replacement),
			RequestPaths: []string{"plan.goal"},
			Hint:         "Before tax, with the state pension and other income included.",
			Usual:        forms.Range{0.2, 1.2},
		},
		{
			Name:         "fund",
			Label:        "Fund to retire on",
			Default:      "500,000",
			When:         aims("fund"),
			Value:        forms.Money(&in.goal.Fund),
			RequestPaths: []string{"plan.goal"},
		},
		{
			Name:         "other",
			Label:        "State pension",
			Default:      "18,000",
			Value:        forms.Money(&in.base.Plan.OtherIncome),
			RequestPaths: []string{"plan.other_income"},
			Hint: "The yearly amount, with any other income. " +
				"It is taken to rise with prices.",
		},
		kit.PensionAgeField(&in.base.Plan.OtherIncomeAge, "plan.other_income_age"),
		{
			Name:    "chance",
			Label:   "Chance wanted",
			Default: "90",
			Value:   forms.Percent(&in.wantedChance),
			Limits:  forms.Range{0.5, 0.99},
			Hint:    "Closing the gap finds the contribution, the retirement age and the goal that give this chance.",
		},
	}}
}

func (in *inputs) investingGroup() forms.Group {
	aversion := kit.RiskAversionField(&in.riskAversion, "strategies[].risk_aversion", "4")
	aversion.When = func() bool { return in.preferredType == "utility" }
	return forms.Group{Title: "Investing", Fields: []forms.Field{
		{
			Name:    approachField,
			Label:   "Priority",
			Default: "goal",
			Value: forms.Choice(
				&in.preferredType,
				kit.Option("goal", "Reach the goal"),
				kit.Option("utility", "Keep the upside"),
			),
			Hint: "Reaching the goal takes only the risk that the goal needs. " +
				"Keeping the upside stays invested beyond it, for a lower chance of the goal.",
		},
		{
			Name:    "max",
			Label:   "Most in equity",
			Default: "100",
			Value:   forms.Percent(&in.base.Plan.MaxWeight),
			Limits:  forms.Range{0, 1},
			Usual:   forms.Range{0.1, 1},
			Hint:    "The most that the client will hold. Every strategy keeps to it.",
		},
		kit.HoldingChoice(&in.holding, kit.Matched),
		kit.ReviewField(&in.base.Plan.PeriodsPerYear, "plan.periods_per_year"),
		in.targetField(),
		aversion,
		{
			Name:      ownPathField,
			Label:     "Own path: age; % in equity",
			Default:   "50; 80\n65; 30",
			WhenEmpty: "none",
			Value:     forms.Rows(&in.ownPath, 20, forms.AsWhole, forms.AsPercent),
			Hint: "What the client would do otherwise, for comparison. The share moves in a straight line between the ages, " +
				"and stays flat outside them. Empty the box to leave it out.",
		},
	}}
}

func (in *inputs) marketGroup(site page.Site) forms.Group {
	const fit = "market.equity.fit"
	market := &in.base.Market
	history := kit.HistoryField(&in.history, site, fit)
	history.Hint = "It gives the size of equity's swings and, for frequent reviews, how they cluster. It is read up to the plan's date."
	return forms.Group{Title: "Market assumptions", Folded: true, Fields: slices.Concat([]forms.Field{
		{
			Name:         "return",
			Label:        "Equity return",
			Default:      "7",
			Value:        forms.Percent(&market.Equity.ExpectedReturn),
			Usual:        forms.Range{0.02, 0.12},
			Hint:         "The return in an average year, before inflation and fees. Swings make compound growth lower.",
			Limits:       forms.Range{-0.1, 0.5},
			RequestPaths: []string{"market.equity.expected_return"},
		},
	}, in.economy.FieldsWithFixedRates("market", "rate"), []forms.Field{history, kit.DividendField(&in.history, site, fit)})}
}

func (in *inputs) annuityGroup(site page.Site) forms.Group {
	const table = "plan.annuity.mortality"
	lifeTable, tableYear := in.mortality.Fields(site, table)
	tableYear.FormerDefaults = kit.Former("2014")
	return forms.Group{Title: "Annuity", Folded: true, Fields: []forms.Field{
		{
			Name:         "rises",
			Label:        "Income rises by",
			WhenEmpty:    "inflation",
			Value:        forms.Percent(&in.escalation),
			Usual:        forms.Range{0, 0.1},
			RequestPaths: []string{"plan.annuity.escalation"},
			Hint: "Leave it empty for an income that follows prices. One that rises more slowly than prices starts higher, " +
				"and buys less each year.",
		},
		{
			Name:         "loading",
			Label:        "Insurer's loading",
			Default:      "5",
			Value:        forms.Percent(&in.annuity.Loading),
			Usual:        forms.Range{0, 0.25},
			RequestPaths: []string{"plan.annuity.loading"},
			Hint:         "What the insurer adds to the fair price.",
		},
		{
			Name:         "improvement",
			Label:        "Death rates fall by",
			Default:      "1",
			Value:        forms.Percent(&in.mortality.Improvement),
			Usual:        forms.Range{0, 0.03},
			Hint:         "The yearly fall, counted from the year of the life table.",
			RequestPaths: []string{table + ".improvement"},
		},
		lifeTable,
		tableYear,
		{
			Name:         "column",
			Label:        "Column",
			WhenEmpty:    "by sex",
			Value:        forms.Text(&in.mortality.Column, 100),
			RequestPaths: []string{table + ".column"},
			Hint:         "The heading of the death rates to use.",
			When:         func() bool { return !in.mortality.IsBuiltIn() },
		},
	}}
}

func (in *inputs) settingsGroup(site page.Site) forms.Group {
	group := kit.SimulationGroup(&in.base.Paths, &in.base.Seed, "20,000")
	group.Title = "Date, money and simulation"
	group.Fields = append([]forms.Field{
		kit.PlanDateField(&in.planDate, site),
		{
			Name:    moneyField,
			Label:   "Show amounts in",
			Default: "today",
			Value:   forms.Choice(&in.base.Money, kit.Option("today", "Today's money"), kit.Option("nominal", "Future money")),
		},
		{Name: keptField, Label: "Kept version", WhenEmpty: "none", SetByLinks: true, Value: forms.Text(&in.keptQuery, 4000)},
	}, group.Fields...)
	return group
}
