package project

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

const amountBins, weightBins = 40, 20

// reportHistograms gives every strategy its histograms for one year, all with the same edges.
func (p *Projection) reportHistograms(result *study.ProjectResult, outcomes []simulate.Outcome, year int) {
	plan := p.Checked
	scale := p.moneyScale(plan, year*plan.PeriodsPerYear)
	fundEdges := amountEdges(outcomes, func(o *simulate.Outcome) *simulate.Distribution { return &o.Funds[year] })
	weightEdges := results.EvenlySpaced(plan.MinWeight, max(*plan.MaxWeight, plan.MinWeight+0.01), weightBins+1)
	for i := range outcomes {
		h := study.YearHistogram{Year: year, Fund: histogram(&outcomes[i].Funds[year], fundEdges, scale)}
		if year < plan.Years {
			h.Weight = new(histogram(&outcomes[i].Weights[year], weightEdges, 1))
		} else if plan.AnnuityFactor != nil {
			h.Income = p.incomeHistogram(outcomes, i, fundEdges)
		}
		result.Strategies[i].Histograms = append(result.Strategies[i].Histograms, h)
	}
}

func (p *Projection) incomeHistogram(outcomes []simulate.Outcome, i int, fundEdges []float64) *study.Histogram {
	plan, scale := p.Checked, p.FinalMoneyScale(p.Checked)
	if plan.Priced != nil {
		edges := amountEdges(outcomes, func(o *simulate.Outcome) *simulate.Distribution { return &o.Incomes })
		return new(histogram(&outcomes[i].Incomes, edges, scale))
	}
	// Every path pays the same prices, so the bins are those of the fund above the bridge's cost.
	low := max(fundEdges[0], plan.BridgeCost)
	high := max(fundEdges[amountBins], 1.02*low+limits.MinMoney)
	h := histogram(outcomes[i].Final(), results.EvenlySpaced(low, high, amountBins+1), 1)
	for j, fund := range h.Edges {
		h.Edges[j] = plan.IncomeFrom(fund) * scale
	}
	return &h
}

// amountEdges spans all but the far tails of one distribution from each outcome.
func amountEdges(outcomes []simulate.Outcome, pick func(*simulate.Outcome) *simulate.Distribution) []float64 {
	low, high := math.Inf(1), 0.0
	for i := range outcomes {
		amounts := pick(&outcomes[i])
		low, high = min(low, amounts.Quantile(0.002)), max(high, amounts.Quantile(0.98))
	}
	if high-low <= 1e-6*high { // every path has the same amount
		low, high = 0.98*low, 1.02*high+limits.MinMoney
	}
	return results.EvenlySpaced(low, high, amountBins+1)
}

func histogram(d *simulate.Distribution, edges []float64, scale float64) study.Histogram {
	return study.Histogram{Edges: floats.ScaleTo(make([]float64, len(edges)), scale, edges), Shares: d.Shares(edges)}
}
