package drawdown

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// OutlookTab shows the ranges of spending, the fund and the share in equity by age.
func (p *Plan) OutlookTab() ([]view.Block, error) {
	return []view.Block{
		view.Columns{p.spendingFan().Chart(), p.fundFan().Chart(), p.weightFan().Chart(), p.aliveChart().Chart()},
		p.outlookTable(), view.Notice{Level: view.Info, Text: p.in.TaxNote() + p.in.LifeTableNote()},
	}, nil
}

// fan draws one measure of the long life, from a year onward.
func (p *Plan) fan(title string, y charts.Axis, first int, measure func(core.LifetimeYear) core.Spread) charts.Lines {
	var ages []float64
	var spreads []core.Spread
	for _, year := range p.long.Fan[first:] {
		ages, spreads = append(ages, float64(p.age(year.Year))), append(spreads, measure(year))
	}
	return charts.Lines{Title: title, X: p.ageAxis(), Y: y, Series: present.Fan(color(p.flexible), ages, spreads)}
}

func spendingAxis() charts.Axis {
	return charts.Axis{Label: "A year, today's money", Unit: charts.Money}
}

func fundAxis() charts.Axis { return charts.Axis{Label: "Fund, today's money", Unit: charts.Money} }

// longLifeText says whose lives the figures by age describe.
func (p *Plan) longLifeText() string {
	return fmt.Sprintf("if %s to %d", kit.Either(p.in.IsCouple(), "you each live", "you live"), p.longestAge())
}

// longLifeNote is longLifeText as a sentence. It also explains the step where the older partner's life ends.
func (p *Plan) longLifeNote() string {
	note := "This is " + p.longLifeText() + "."
	if year := slices.IndexFunc(p.long.CashFlows, func(f core.CashFlow) bool { return slices.Contains(f.Alive, false) }); year >= 0 {
		survivor := kit.Either(p.long.CashFlows[year].Alive[0], "client", "partner")
		note += " From " + p.ageText(year) + " the " + survivor + " is alone."
	}
	return note
}

// longestAge is planningAge, unless the client is near or past it, or their life table ends sooner.
func (p *Plan) longestAge() int { return *p.withLongLives().Stress.LivesTo[0] }

func (p *Plan) goalSeries() charts.Series {
	flows := p.long.CashFlows[p.SpendingStarts:]
	return charts.Series{
		Name: "Goal", Color: view.Ink, Style: charts.Dashed,
		X: charts.Column(flows, func(f core.CashFlow) float64 { return float64(p.age(f.Year)) }),
		Y: charts.Column(flows, func(f core.CashFlow) float64 { return f.Goal }),
	}
}

func (p *Plan) spendingFan() charts.Lines {
	chart := p.fan("What you may spend, after tax", spendingAxis(), p.SpendingStarts,
		func(y core.LifetimeYear) core.Spread { return y.Spending })
	chart.Series = append(chart.Series, p.goalSeries())
	chart.Note = p.longLifeNote() + " The plan spends less at ages that few people reach."
	return chart
}

func (p *Plan) fundFan() charts.Lines {
	chart := p.fan("How your fund may go", fundAxis(), 0, func(y core.LifetimeYear) core.Spread { return y.Fund })
	chart.Note = kit.Either(p.in.legacyValue > 0,
		"Part of it is kept for your estate.", "The plan uses it up, since an estate is not an aim.")
	return chart
}

func (p *Plan) weightFan() charts.Lines {
	chart := p.fan("How much you may hold in equity", present.EquityAxis(), 0, func(y core.LifetimeYear) core.Spread { return y.Weight })
	chart.Note = "Pay and pensions still to come are safe, so the smaller the fund is beside them, the more of it can be in equity."
	return chart
}

func (p *Plan) aliveChart() charts.Lines {
	series := charts.Series{Name: kit.Either(p.in.IsCouple(), "At least one of you", "You"), Color: view.Green}
	for year := range p.lastYear() + 1 {
		series.X, series.Y = append(series.X, float64(p.age(year))), append(series.Y, p.aliveChance(year))
	}
	return charts.Lines{
		Title: "The chance of being alive", X: p.ageAxis(), Series: []charts.Series{series},
		Y:    charts.Axis{Label: "Chance", Unit: charts.Percent, Min: new(0.0), Max: new(1.0)},
		Note: "Every chance on this page allows for it.",
	}
}

func (p *Plan) outlookTable() view.Table {
	table := view.Table{
		Title:   "Yearly spending in poor, middle and good markets, in today's money",
		Columns: []string{p.ageHeading(), "Poor", "Middle", "Good", "Goal", "Middle fund", "Chance of being alive"},
		Note:    "1 future in 20 is below the poor figure, and 1 in 20 above the good. " + p.longLifeNote(),
	}
	for _, year := range p.tableYears(p.SpendingStarts) {
		fan, alive := p.long.Fan[year], p.chance(new(p.aliveChance(year)))
		table.Rows = append(table.Rows, view.Row{Label: p.ageText(year), Strong: year == p.sampleYear(), Cells: view.Cells(
			p.money(fan.Spending.P5), p.money(fan.Spending.P50), p.money(fan.Spending.P95),
			p.format.Money(p.long.CashFlows[year].Goal), p.roughMoney(fan.Fund.P50), kit.Either(year == 0, "Now", alive),
		)})
	}
	return table
}
