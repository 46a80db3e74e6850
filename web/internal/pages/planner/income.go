package planner

import (
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (p *projection) incomeTab() ([]view.Block, error) {
	return []view.Block{p.incomeHistogram().Chart(), p.incomeTable()}, nil
}

func (p *projection) incomeHistogram() charts.Histogram {
	histogram := charts.Histogram{
		Title: "The income that you may retire on",
		Note:  "The bars at each end also hold the futures beyond them.",
		X:     charts.Axis{Label: "Yearly income, " + p.moneyName(), Unit: charts.Money},
		Y:     charts.Axis{Label: "Share of futures", Unit: charts.Percent},
	}
	for _, s := range p.compared[:2] {
		annuities := *s.Histograms[0].Income
		if !p.aimsAtFund() {
			annuities = alignBinsToGoal(annuities, p.goalOutcome()-p.otherIncome(), 1-*s.Simulated.GoalChance)
			histogram.Marks = []charts.Mark{{Label: "Goal", At: p.goalOutcome()}}
		}
		histogram.Edges = charts.Column(annuities.Edges, func(annuity float64) float64 { return annuity + p.otherIncome() })
		histogram.Series = append(histogram.Series, charts.Series{Name: p.label(s), Color: strategyColor(s), Y: annuities.Shares})
	}
	return histogram
}

// alignBinsToGoal shifts a histogram's equal bins so that one edge lies on the goal, with exactly missShare of the
// paths below it. Under the goal strategy, outcomes pile up just above the goal, and a bin that straddled the goal would
// make many of them look like misses.
func alignBinsToGoal(h core.Histogram, goal, missShare float64) core.Histogram {
	at, onEdge := slices.BinarySearch(h.Edges, goal)
	if onEdge || at == 0 || at == len(h.Edges) {
		return h
	}
	cumulativeShares := floats.CumSum(make([]float64, len(h.Edges)), append([]float64{0}, h.Shares...))
	var cumulative interp.PiecewiseLinear
	// The share below the goal is known exactly, so the goal becomes a point of the cumulative distribution.
	missShare = min(max(missShare, cumulativeShares[at-1]), cumulativeShares[at])
	edges := slices.Insert(slices.Clone(h.Edges), at, goal)
	shares := slices.Insert(cumulativeShares, at, missShare)
	_ = cumulative.Fit(edges, shares) // Fit returns no error
	var shifted core.Histogram
	for i := range len(h.Edges) + 1 {
		shifted.Edges = append(shifted.Edges, max(goal+float64(i-at)*(h.Edges[1]-h.Edges[0]), 0))
		if i > 0 {
			shifted.Shares = append(shifted.Shares, cumulative.Predict(shifted.Edges[i])-cumulative.Predict(shifted.Edges[i-1]))
		}
	}
	return shifted
}

func (p *projection) incomeTable() view.Table {
	fund, income, annuity := funds(p.recommended()), p.incomes(p.recommended()), p.request.Plan.Annuity
	table := view.Table{
		Title: "From a fund to an income for life, in " + p.moneyName(),
		Columns: []string{
			"Outcome",
			"Fund at " + strconv.Itoa(p.in.Client().RetirementAge),
			"Annuity a year",
			"Other income",
			"Total a year",
			"Total a month",
		},
		Note: fmt.Sprintf(
			"Each %s of yearly income costs %s, priced from the life table at middling interest rates with a %s loading. "+
				"Each future pays its own price, so a row's fund and income need not come from the same one. "+
				"It is paid monthly for life and rises %s. All is before tax.",
			p.format.Money(1000), p.format.Money(1000**p.AnnuityFactor), p.format.Rate(annuity.Loading),
			kit.Either(annuity.Indexed, "with prices", "by "+p.format.Rate(annuity.Escalation)+" a year"),
		),
	}
	if pensionAge := *p.request.Plan.OtherIncomeAge; pensionAge > p.in.Client().RetirementAge && p.otherIncome() > 0 {
		table.Note += fmt.Sprintf(" The other income starts at %d.", pensionAge)
		if p.bridgeYears() > 0 {
			table.Note += " About " + p.roundedMoney(p.BridgeCost, 0) + " of the fund stands in for it until then, and buys no annuity."
		}
	}
	for _, outcome := range []struct {
		name         string
		fund, income percentile
	}{
		{name: "Worst 1%", fund: fund.worst, income: income.worst},
		{name: "Poor", fund: fund.poor, income: income.poor},
		{name: "Middle", fund: fund.middle, income: income.middle},
		{name: "Good", fund: fund.good, income: income.good},
	} {
		total, standardError := outcome.income.amount, outcome.income.standardError
		table.Rows = append(table.Rows, view.Row{Label: outcome.name, Strong: outcome.name == "Middle", Cells: view.Cells(
			p.outcomeText(outcome.fund),
			p.roundedMoney(total-p.otherIncome(), max(standardError, total/200)),
			p.format.Money(p.otherIncome()),
			p.roundedMoney(total, standardError),
			p.roundedMoney(total/12, standardError/12),
		)})
	}
	return table
}
