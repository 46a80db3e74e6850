package planner

import (
	"slices"

	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
)

// The keys of the fields that other code refers to.
const (
	dateField     = kit.DateField
	targetField   = "target"
	approachField = "approach"
	moneyField    = "money"
	keptField     = "kept"
	ownPathField  = "path"
)

// exampleOwnPath is the own path that older addresses hold without naming it.
const exampleOwnPath = "50; 80\n65; 30"

func (in *inputs) form(site page.Site) forms.Form {
	in.env, in.draw.Inputs = site.Env, &in.Inputs
	return forms.Form{
		Presets: household.Examples(),
		Groups: slices.Concat(
			[]forms.Group{
				in.PayGroup(), in.PlanGroup(), in.CountryGroup(), in.PersonGroup(0), in.PersonGroup(1), in.FundGroup(), in.goalGroup(),
				in.IncomesGroup(), in.ExpensesGroup(), in.LumpSumsGroup(), in.investingGroup(),
			},
			in.MarketGroups(site),
			[]forms.Group{in.TaxGroup(), in.LifespanGroup(site, in.escalationField()), in.ReportGroup(), in.settingsGroup(site)},
		),
	}
}

func (in *inputs) goalGroup() forms.Group {
	goal := func(field forms.Field, example string) forms.Field {
		field.When = func() bool { return in.aim == field.Name }
		field.RequestPaths = []string{"plan.goal"}
		return in.FromExample(field, example)
	}
	const beforeTax = "Before tax, with the state pension included."
	return forms.Group{Title: "Goal, in today's money", Fields: append(in.draw.GoalFields(),
		forms.Field{
			Name: "aim", Label: "Aim for", Default: "income", When: in.BuysAnnuity,
			Value: forms.Choice(&in.aim,
				kit.Option("income", "An income"), kit.Option("share", "Share of salary"), kit.Option("fund", "A fund")),
		},
		goal(forms.Field{
			Name: "income", Label: "Yearly income", Value: forms.Money(&in.goal.Income),
			Hint: beforeTax, Question: household.QuestionYearly,
		}, "44,000"),
		goal(forms.Field{
			Name: "share", Label: "Of final salary", Value: forms.Percent(&in.goal.Replacement),
			Hint: beforeTax, Usual: forms.Range{0.2, 1.2},
		}, "55"),
		goal(forms.Field{Name: "fund", Label: "Fund to retire on", Value: forms.Money(&in.goal.Fund)}, "500,000"),
		in.ChanceField(),
	)}
}

func (in *inputs) investingGroup() forms.Group {
	priority := forms.Field{
		Name: approachField, Label: "Priority", Default: "goal", When: in.BuysAnnuity, Wide: true,
		Value: forms.Choice(&in.preferredType, kit.Option("goal", "Reach the goal"), kit.Option("utility", "Keep the upside")),
		Hint: "Reaching the goal takes only the risk that the goal needs. " +
			"Keeping the upside stays invested beyond it, for a lower chance of the goal.",
	}
	ownPath := forms.Field{
		Name: ownPathField, Label: "Own path: age; % in equity", WhenEmpty: "none", FormerDefaults: household.Former(exampleOwnPath),
		Value:     forms.Rows(&in.ownPath, 20, forms.AsWhole, forms.AsPercent),
		IsExample: func(text string) bool { return text == exampleOwnPath && !in.HasOwnFigures() },
		Hint: "What the client would do otherwise, for comparison, such as 50; 80 and then 65; 30. " +
			"The share moves in a straight line between the ages, and stays flat outside them.",
	}
	return forms.Group{Title: "Preferences and investing", Fields: slices.Concat(
		[]forms.Field{priority},
		in.draw.PreferenceFields(),
		in.InvestingFields(func() bool { return in.Draws() || in.preferredType == "utility" }),
		kit.ShownWhen(in.BuysAnnuity, kit.ReviewField(&in.base.Plan.PeriodsPerYear, "plan.periods_per_year"), ownPath),
		[]forms.Field{in.targetField()},
	)}
}

func (in *inputs) escalationField() forms.Field {
	return forms.Field{
		Name: "rises", Label: "Income rises by", WhenEmpty: "inflation", Value: forms.Percent(&in.escalation), When: in.BuysAnnuity,
		Usual: forms.Range{0, 0.1}, RequestPaths: []string{"plan.annuity.escalation"},
		Hint: "Leave it empty for an income that follows prices. One that rises more slowly than prices starts higher, " +
			"and buys less each year.",
	}
}

func (in *inputs) settingsGroup(site page.Site) forms.Group {
	group := kit.SimulationGroup(&in.base.Paths, &in.Seed, "20,000")
	group.Title, group.Fields[0].When = "Date, money and simulation", in.BuysAnnuity
	group.Fields = append([]forms.Field{
		kit.PlanDateField(&in.PlanDate, site),
		{
			Name: moneyField, Label: "Show amounts in", Default: "today", When: in.BuysAnnuity,
			Value: forms.Choice(&in.base.Money, kit.Option("today", "Today's money"), kit.Option("nominal", "Future money")),
		},
		{Name: keptField, Label: "Kept version", WhenEmpty: "none", SetByLinks: true, Value: forms.Text(&in.keptQuery, 4000)},
		in.draw.LivesField(),
	}, group.Fields...)
	return group
}
