package scheme

import (
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// exampleList is the menu's value for the example members. Names of data sets have no spaces, so it cannot be one.
const exampleList = "an example"

const tableAgeField = "table_age"

const ownFiguresNote = "A retirement age or a contribution rate in a member's own row comes before the one below."

type inputs struct {
	members, aim string
	// base holds the parts of the request that the form sets directly.
	base      core.ProjectRequest
	goal      core.Goal
	annuity   core.Annuity
	history   core.Series
	mortality kit.LifeTable
	// fixedTableAge, if it is set, stops the life table's age from following the date.
	fixedTableAge *float64
	date          string
	economy       kit.Economy
	// choices holds the scheme's strategy, and then any that it is compared with.
	choices [maxStrategies]strategyChoice

	bySex, findContributions bool
	// find and pageNumber choose the rows that a tab shows.
	find       string
	pageNumber int

	// result is nil until the scheme has been run.
	result *core.SchemeResult
}

func (in *inputs) form(site page.Site) forms.Form {
	const tablePath, fitPath = "project.plan.annuity.mortality", "project.market.equity.fit"
	plan, market := &in.base.Plan, &in.base.Market
	aims := func(aim string) func() bool { return func() bool { return in.aim == aim } }
	lifeTable, tableYear := in.mortality.Fields(site, tablePath)
	tableYear.When = func() bool { return in.fixedTableAge == nil }
	simulation := kit.SimulationGroup(&in.base.Paths, &in.base.Seed, "10,000")
	for i, field := range simulation.Fields {
		simulation.Fields[i].RequestPaths = []string{"project." + field.Name}
	}
	return forms.Form{Groups: []forms.Group{
		{Title: "Members", Note: ownFiguresNote, Fields: []forms.Field{
			{
				Name:         "members",
				Label:        "Member list",
				Default:      exampleList,
				Wide:         true,
				RequestPaths: []string{"members"},
				Hint: "One row for each member, with an ID, an age or a date of birth, a fund and a salary, " +
					"as payroll exports it. Add one on the Data page.",
				Value: forms.Choice(&in.members, append(
					[]forms.Option{kit.Option(exampleList, "An example of made-up members")},
					site.DatasetOptions(core.HoldsMembers)...,
				)...),
			},
			{
				Name:         "retire",
				Label:        "Retirement age",
				Default:      "67",
				Value:        forms.Whole(&plan.RetirementAge),
				Usual:        forms.Range{50, 80},
				Hint:         "For members whose row has none.",
				RequestPaths: []string{"project.plan.retirement_age", "project.plan.age"},
			},
			{
				Name:         "rate",
				Label:        "Paid in",
				Default:      "12",
				Value:        forms.Percent(&plan.ContributionRate),
				Usual:        forms.Range{0, 0.4},
				Hint:         "A share of the salary, from member and employer together, for members whose row has none.",
				RequestPaths: []string{"project.plan.contribution_rate"},
			},
			{
				Name:         "growth",
				Label:        "Salary growth",
				Default:      "3.5",
				Value:        forms.Percent(&plan.SalaryGrowth),
				Usual:        forms.Range{0, 0.1},
				Hint:         "The yearly growth, with inflation included.",
				RequestPaths: []string{"project.plan.salary_growth"},
			},
			{
				Name:         "fee",
				Label:        "Yearly fee",
				Default:      "0.5",
				Value:        forms.Percent(&plan.Fee),
				Usual:        forms.Range{0, 0.03},
				RequestPaths: []string{"project.plan.fee"},
			},
		}},
		{Title: "Goal", Fields: []forms.Field{
			{
				Name:    "aim",
				Label:   "Aim for",
				Default: "share",
				Value:   forms.Choice(&in.aim, kit.Option("share", "Share of salary"), kit.Option("income", "An income")),
				Hint:    "A member with no salary can aim only for an income.",
			},
			{
				Name:         "income",
				Label:        "Yearly income",
				Default:      "30,000",
				When:         aims("income"),
				Value:        forms.Money(&in.goal.Income),
				Hint:         "The same for every member, in today's money, with the state pension included.",
				RequestPaths: []string{"project.plan.goal"},
			},
			{
				Name:         "share",
				Label:        "Of final salary",
				Default:      "55",
				When:         aims("share"),
				Value:        forms.Percent(&in.goal.Replacement),
				Usual:        forms.Range{0.2, 1.2},
				Hint:         "Each member's income in retirement, with the state pension included.",
				RequestPaths: []string{"project.plan.goal"},
			},
			{
				Name:         "other",
				Label:        "State pension",
				Default:      "15,000",
				Value:        forms.Money(&plan.OtherIncome),
				Hint:         "The yearly amount, in today's money.",
				RequestPaths: []string{"project.plan.other_income"},
			},
			kit.PensionAgeField(&plan.OtherIncomeAge, "project.plan.other_income_age"),
			{
				Name:         "chance",
				Label:        "Off track below",
				Default:      "60",
				Value:        forms.Percent(&in.base.RequiredChance),
				RequestPaths: []string{"project.required_chance"},
				Hint:         "A member whose chance of the goal is below this is off track.",
			},
			{
				Name:         "contributions",
				Label:        "Find what would put each member back on track",
				Default:      "yes",
				Wide:         true,
				Value:        forms.Switch(&in.findContributions),
				RequestPaths: []string{"find_contributions"},
				Hint:         "Finds the least contribution that does. A member who is off track then takes about four times as long.",
			},
		}},
		in.investingGroup(),
		in.comparisonGroup(),
		{Title: "Market assumptions", Folded: true, Fields: slices.Concat([]forms.Field{
			{
				Name:         "return",
				Label:        "Equity return",
				Default:      "7",
				Value:        forms.Percent(&market.Equity.ExpectedReturn),
				Usual:        forms.Range{0.02, 0.12},
				Hint:         "The return in an average year, before inflation and fees.",
				RequestPaths: []string{"project.market.equity.expected_return"},
			},
		}, in.economy.FieldsWithFixedRates("project.market", "annuity"), []forms.Field{
			{
				Name:    "model",
				Label:   "Volatility model",
				Default: "gjr",
				Value:   forms.Choice(&market.Equity.Model, kit.ModelOptions("gjr", "garch", "egarch", "constant")...),
				When:    func() bool { return kit.ClusteringMatters(plan.PeriodsPerYear) },
			},
			kit.HistoryField(&in.history, site, fitPath),
			kit.DividendField(&in.history, site, fitPath),
		})},
		in.economy.MovementGroup("project.market"),
		{Title: "Annuity", Folded: true, Note: "Incomes rise with prices.", Fields: []forms.Field{
			{
				Name:         "loading",
				Label:        "Insurer's loading",
				Default:      "5",
				Value:        forms.Percent(&in.annuity.Loading),
				Usual:        forms.Range{0, 0.25},
				RequestPaths: []string{"project.plan.annuity.loading"},
			},
			{
				Name:         "improvement",
				Label:        "Death rates fall by",
				Default:      "1",
				Value:        forms.Percent(&in.mortality.Improvement),
				Usual:        forms.Range{0, 0.03},
				RequestPaths: []string{tablePath + ".improvement"},
			},
			{
				Name:           tableAgeField,
				Label:          "Age of the table",
				FormerDefaults: kit.Former("12"),
				WhenEmpty:      "by the date",
				Unit:           "years",
				Value:          forms.Number(&in.fixedTableAge),
				RequestPaths:   []string{tablePath + ".table_age"},
				Hint: "The years for which death rates have fallen since the table was made. Leave it empty to " +
					"follow the date.",
			},
			lifeTable,
			tableYear,
			kit.PlanDateField(&in.date, site),
			{
				Name:         "by_sex",
				Label:        "Price by each member's sex",
				Default:      "no",
				Wide:         true,
				Value:        forms.Switch(&in.bySex),
				RequestPaths: []string{"by_sex"},
				Hint: "Uses the table's male or female rates where the list gives a sex. " +
					"Leave it off where annuities must be priced alike for both.",
			},
			{
				Name:         "column",
				Label:        "Column",
				Default:      "unisex",
				Wide:         true,
				Value:        forms.Text(&in.mortality.Column, 100),
				RequestPaths: []string{tablePath + ".column"},
				Hint:         "The heading of the death rates. “unisex” mixes a male and a female column.",
			},
		}},
		simulation,
		in.searchGroup(),
	}}
}

// tableAge returns the years for which death rates have fallen since the life table's own year.
func (in *inputs) tableAge() (float64, error) {
	if in.fixedTableAge != nil {
		return *in.fixedTableAge, nil
	}
	return in.mortality.AgeOn(in.date)
}

func (in *inputs) request() core.SchemeRequest {
	project, annuity, mortality := in.base, in.annuity, in.mortality.Mortality
	mortality.TableAge, _ = in.tableAge() // loadResult reports the error
	annuity.Mortality, annuity.Indexed = &mortality, true
	in.economy.AddTo(&project.Market)
	if !kit.ClusteringMatters(project.Plan.PeriodsPerYear) {
		project.Market.Equity.Model = "constant"
	}
	project.Plan.Goal, project.Plan.Annuity, project.Market.Equity.Fit = &in.goal, &annuity, &in.history
	project.Money = "today"
	for _, choice := range in.chosen() {
		project.Strategies = append(project.Strategies, choice.strategy())
	}
	request := core.SchemeRequest{Project: project, Compare: len(project.Strategies) > 1, FindContributions: in.findContributions}
	if in.members == exampleList {
		request.Members.List = exampleMembers()
	} else {
		request.Members.Dataset, request.BySex = in.members, in.bySex
	}
	return request
}

// exampleMembers returns made-up members. They are few enough, and of few enough ages, to be run while the page loads.
func exampleMembers() []core.Member {
	var members []core.Member
	for age := 35; age <= 60; age += 5 {
		for i, saved := range []float64{0.09, 0.2, 0.12, 0.24, 0.16} {
			salary := float64(38_000 + 7_000*i + 400*(age-35))
			balance := 1000 * math.Round(salary*saved*float64(age-25)/1000)
			members = append(members, core.Member{
				ID:      fmt.Sprintf("M%03d", len(members)+1),
				Age:     age,
				Balance: balance,
				Salary:  salary,
			})
		}
	}
	return members
}
