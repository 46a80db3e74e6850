package drawdown

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
)

// YearsTab shows where each year's spending comes from, and what tax takes.
func (p *Plan) YearsTab() ([]view.Block, error) {
	return []view.Block{p.sourcesChart().Chart(), p.yearsTable(), view.Notice{Level: view.Info, Text: p.in.TaxNote()}}, nil
}

// flowColumn is one item of a year's accounts.
type flowColumn struct {
	name   string
	color  view.Color
	amount func(core.CashFlow) float64
}

// incomesWhere sums the incomes whose names match.
func (p *Plan) incomesWhere(matches func(name string) bool) func(core.CashFlow) float64 {
	return func(flow core.CashFlow) (total float64) {
		for i, income := range p.request.Plan.Incomes {
			if matches(income.Name) {
				total += flow.Incomes[i]
			}
		}
		return total
	}
}

// sources lists the items that add up to spending. Tax is among them, below zero.
func (p *Plan) sources() []flowColumn {
	isPension := func(name string) bool { return name == household.StatePensionName }
	isPay := func(name string) bool { return name == household.PayName }
	return p.withoutEmpty(
		flowColumn{name: household.StatePensionName, color: view.Green, amount: p.incomesWhere(isPension)},
		flowColumn{name: household.PayName, color: view.Indigo, amount: p.incomesWhere(isPay)},
		flowColumn{
			name: "Other incomes", color: view.Amber, amount: p.incomesWhere(func(n string) bool { return !isPension(n) && !isPay(n) }),
		},
		flowColumn{name: "Annuity", color: view.Pink, amount: func(f core.CashFlow) float64 { return f.Annuity }},
		flowColumn{name: "From the fund", color: view.Blue, amount: func(f core.CashFlow) float64 { return f.Withdrawal }},
		flowColumn{name: "Tax", color: view.Orange, amount: func(f core.CashFlow) float64 { return -f.Tax }},
	)
}

// accounts lists every item: those of spending, and then those of the fund.
func (p *Plan) accounts() []flowColumn {
	return append(p.sources(), p.withoutEmpty(
		flowColumn{name: "Spending", amount: func(f core.CashFlow) float64 { return f.Spending }},
		flowColumn{name: "Paid in", amount: func(f core.CashFlow) float64 { return f.Contributions }},
		flowColumn{name: "Lump sums", amount: func(f core.CashFlow) float64 { return f.LumpSums }},
		flowColumn{name: "Annuity bought", amount: func(f core.CashFlow) float64 { return -f.AnnuityCost }},
		flowColumn{name: "Growth", amount: func(f core.CashFlow) float64 { return f.Growth }},
		flowColumn{name: "Fund at the end", amount: func(f core.CashFlow) float64 { return f.Closing }},
	)...)
}

func isNothing(amount float64) bool { return math.Abs(amount) < 0.5 }

func (p *Plan) withoutEmpty(columns ...flowColumn) []flowColumn {
	return slices.DeleteFunc(columns, func(c flowColumn) bool {
		return !slices.ContainsFunc(p.long.CashFlows, func(flow core.CashFlow) bool { return !isNothing(c.amount(flow)) })
	})
}

func (p *Plan) sourcesChart() charts.Bars {
	flows := p.long.CashFlows[p.SpendingStarts:]
	chart := charts.Bars{
		Title: "Where spending comes from, and what tax takes", X: p.ageAxis(), Y: spendingAxis(), Stacked: true,
		Note: p.longLifeNote() + " Every year has a middle return. Tax, and any income that is saved, are below zero.",
	}
	for _, flow := range flows {
		chart.Categories = append(chart.Categories, p.ageText(flow.Year))
	}
	for _, source := range p.sources() {
		chart.Series = append(chart.Series, charts.Series{Name: source.name, Color: source.color, Y: charts.Column(flows, source.amount)})
	}
	chart.Series = append(chart.Series, charts.Series{
		Name: "Spending", Color: view.Ink, Style: charts.Dashed,
		Y: charts.Column(flows, func(f core.CashFlow) float64 { return f.Spending }),
	})
	return chart
}

// sourcesLines is sourcesChart in a form that the report can draw.
func (p *Plan) sourcesLines() charts.Lines {
	bars, ages := p.sourcesChart(), p.goalSeries().X
	for i := range bars.Series {
		bars.Series[i].X = ages
	}
	last := len(bars.Series) - 1
	return charts.Lines{
		Title: bars.Title, Note: bars.Note, X: bars.X, Y: bars.Y, Series: append(charts.Stacked(bars.Series[:last]), bars.Series[last]),
	}
}

// agesText writes the ages of those who are alive in a year.
func (p *Plan) agesText(flow core.CashFlow) string {
	var ages []string
	for i, person := range p.in.People() {
		ages = append(ages, kit.Either(flow.Alive[i], strconv.Itoa(person.Age+flow.Year), format.Undefined))
	}
	return strings.Join(ages, ", ")
}

func (p *Plan) yearsTable() view.Table {
	table, accounts := view.Table{
		Title:   "Year by year, in today's money",
		Columns: []string{kit.Either(p.in.IsCouple(), "Ages", "Age")},
		Note: "This is with a middle return every year, which no real future has. It leaves out what rebalancing gains from swings, " +
			"so it can fall below the figures for middle markets. Incomes are before tax, and growth is after fees and inflation.",
	}, p.accounts()
	if slices.ContainsFunc(p.request.Plan.Incomes, func(income core.Income) bool { return income.Pay }) {
		table.Note += " Pay is after the earner's own contributions, and is held level at that of its middle year."
	}
	if slices.ContainsFunc(p.request.Plan.LumpSums, func(lump core.LumpSum) bool { return lump.Year > 0 }) {
		table.Note += " A lump sum falls at the end of the year before its age."
	}
	for _, column := range accounts {
		table.Columns = append(table.Columns, column.name)
	}
	for _, flow := range p.long.CashFlows {
		row := view.Row{Label: p.agesText(flow), Strong: flow.Year == p.SpendingStarts}
		for _, column := range accounts {
			amount := column.amount(flow)
			row.Cells = append(row.Cells, view.Cell{Text: kit.Either(isNothing(amount), "", p.format.MoneyWithin(amount, 5))})
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}
