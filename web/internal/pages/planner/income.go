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
)

func (p *projection) incomeTab() ([]view.Block, error) {
	return []view.Block{p.incomeHistogram().Chart(), p.incomeTable()}, nil
}

func (p *projection) incomeHistogram() charts.Histogram {
	goal := p.goalOutcome()
	if p.aimsAtFund() {
		goal = p.income(goal)
	}
	histogram := charts.Histogram{
		Title: "The income that you may retire on",
		Note:  "The bars at each end also hold the futures beyond them.",
		X:     charts.Axis{Label: "Yearly income, " + p.moneyName(), Unit: charts.Money},
		Y:     charts.Axis{Label: "Share of futures", Unit: charts.Percent},
		Marks: []charts.Mark{{Label: "Goal", At: goal}},
	}
	for _, s := range p.compared[:2] {
		funds := alignBinsToGoal(s.Histograms[0].Fund, *p.GoalFund, 1-*s.Simulated.GoalChance)
		histogram.Edges = charts.Column(funds.Edges, p.income)
		histogram.Series = append(histogram.Series, charts.Series{Name: s.Name, Color: strategyColor(s), Y: funds.Shares})
	}
	return histogram
}

// alignBinsToGoal shifts a histogram's equal bins so that one edge lies on the goal, with exactly missShare of the
// paths below it. Under the goal strategy, funds pile up just above the goal, and a bin that straddled the goal would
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
	s, factor, annuity := p.recommended().Simulated, *p.AnnuityFactor, p.request.Plan.Annuity
	table := view.Table{
		Title: "From a fund to an income for life, in " + p.moneyName(),
		Columns: []string{
			"Outcome",
			"Fund at " + strconv.Itoa(p.in.retirementAge),
			"Annuity a year",
			"Other income",
			"Total a year",
			"Total a month",
		},
		Note: fmt.Sprintf(
			"Each %s of yearly income costs %s, priced from the life table at %s interest with a %s loading. "+
				"It is paid monthly for life and rises by %s a year. All is before tax.",
			p.format.Money(1000), p.format.Money(1000*factor), p.format.Rate(annuity.Rate),
			p.format.Rate(annuity.Loading), p.format.Rate(annuity.Escalation),
		),
	}
	for _, outcome := range []struct {
		name     string
		fund, se float64
	}{
		{name: "Worst 1%", fund: s.P1, se: s.P1SE},
		{name: "Poor", fund: s.P5, se: s.P5SE},
		{name: "Middle", fund: s.P50, se: s.P50SE},
		{name: "Good", fund: s.P95, se: s.P95SE},
	} {
		total, standardError := p.income(outcome.fund), outcome.se/factor
		table.Rows = append(table.Rows, view.Row{Label: outcome.name, Strong: outcome.name == "Middle", Cells: view.Cells(
			p.roundedMoney(outcome.fund, outcome.se),
			p.roundedMoney(outcome.fund/factor, max(standardError, total/200)),
			p.format.Money(p.otherIncome()),
			p.roundedMoney(total, standardError),
			p.roundedMoney(total/12, standardError/12),
		)})
	}
	return table
}
