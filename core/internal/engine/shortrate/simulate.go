package shortrate

import (
	"context"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
)

// StepsPerYear is how often the rate is read. Integrals over a step use the trapezium rule.
const StepsPerYear = 12

// Run is a simulation of a fund of 1. All investors meet the same rates, and the first is followed in full.
type Run struct {
	Rate      *market.Rate
	Investors []Investor
	Years     int
	Paths     int
	Seed      int64
	Progress  func(done, total int)
}

// Growth is a final fund's mean and certainty equivalent.
type Growth struct{ Expected, Certain simulate.Estimate }

// Outlook is what came of one investor, with equity's risk integrated exactly along each path of the rate.
type Outlook struct {
	Growth
	// Funds and Weights are the means at the start of each year, and at the end.
	Funds, Weights []float64
}

// Result is what came of a Run.
type Result struct {
	Outlooks []Outlook
	// Drawn is the first investor's growth with equity's shocks drawn too, as a check.
	Drawn Growth
	// Rates, and the first investor's Weights and Funds, are at the start of each year and at the end.
	Rates, Weights, Funds []simulate.Distribution
	Capped                int
}

// growthSums gathers a final fund and its utility.
type growthSums struct{ fund, utility simulate.Average }

func (s *growthSums) merge(other growthSums) {
	s.fund.Merge(other.fund)
	s.utility.Merge(other.utility)
}

// chunkSums are totals that must be added in order to come out the same on any number of cores.
type chunkSums struct {
	// growths has an entry for each investor, and a last for the drawn fund. The rest run over years.
	growths        []growthSums
	funds, weights [][]float64
	rates          []float64
}

func (run *Run) newSums() *chunkSums {
	s := &chunkSums{growths: make([]growthSums, len(run.Investors)+1), rates: make([]float64, run.Years+1)}
	for range run.Investors {
		s.funds, s.weights = append(s.funds, make([]float64, run.Years+1)), append(s.weights, make([]float64, run.Years+1))
	}
	return s
}

func (run *Run) newResult() *Result {
	result, first := &Result{}, run.Investors[0]
	for range run.Years + 1 {
		result.Rates = append(result.Rates, simulate.NewSigned(0.01))
		result.Weights = append(result.Weights, simulate.NewSigned(0.1+math.Abs(first.Weight(run.Rate.LongRun))))
		result.Funds = append(result.Funds, simulate.NewAmounts(1, simulate.YearlyDetail))
	}
	return result
}

// Simulate fails when the context ends, or with simulate.ErrRunaway.
func Simulate(ctx context.Context, run Run) (*Result, error) {
	chunks := simulate.Chunks{Paths: run.Paths}
	workers, sums := make([]*worker, parallel.Workers(chunks.Count())), make([]*chunkSums, chunks.Count())
	for w := range workers {
		workers[w] = newWorker(&run)
	}
	err := parallel.Each(ctx, chunks.Count(), run.Progress, func(w, chunk int) error {
		sums[chunk] = run.newSums()
		return chunks.EachBlock(ctx, chunk, func(block, paths int) { workers[w].runBlock(block, paths, sums[chunk]) })
	})
	if err != nil {
		return nil, err
	}
	result := run.newResult()
	for _, w := range workers {
		result.Capped += w.result.Capped
		for year := range result.Funds {
			result.Rates[year].Merge(&w.result.Rates[year])
			result.Weights[year].Merge(&w.result.Weights[year])
			result.Funds[year].Merge(&w.result.Funds[year])
			if result.Funds[year].Runaway() || result.Weights[year].Runaway() {
				return nil, simulate.ErrRunaway
			}
		}
	}
	return result, run.settle(result, sums)
}

func (run *Run) settle(result *Result, chunks []*chunkSums) error {
	total, paths := run.newSums(), float64(run.Paths)
	for _, chunk := range chunks {
		for i := range total.growths {
			total.growths[i].merge(chunk.growths[i])
		}
		for year, sum := range chunk.rates {
			total.rates[year] += sum
			for i := range run.Investors {
				total.funds[i][year] += chunk.funds[i][year] / paths
				total.weights[i][year] += chunk.weights[i][year] / paths
			}
		}
	}
	growth := func(s growthSums, v Investor) Growth {
		return Growth{simulate.Estimate{Value: s.fund.Mean(), Error: s.fund.Error()}, simulate.CertaintyEquivalent(s.utility, run.unit(v), v.RiskAversion)}
	}
	for i, v := range run.Investors {
		if !(total.growths[i].fund.Mean() < 1e100) {
			return simulate.ErrRunaway
		}
		result.Outlooks = append(result.Outlooks, Outlook{growth(total.growths[i], v), total.funds[i], total.weights[i]})
	}
	result.Drawn = growth(total.growths[len(run.Investors)], run.Investors[0])
	for year, sum := range total.rates {
		result.Rates[year].Settle(sum)
		result.Weights[year].Settle(total.weights[0][year] * paths)
		result.Funds[year].Settle(total.funds[0][year] * paths)
	}
	return nil
}

// unit is roughly an investor's certainty equivalent, which keeps powers of the fund near 1.
func (run *Run) unit(v Investor) float64 {
	log := 0.0
	for year := range run.Years {
		rate := run.Rate.LongRun + (run.Rate.Start-run.Rate.LongRun)*math.Exp(-run.Rate.Reversion*float64(year))
		u := v.Weight(rate)
		log += rate + u*(v.ExpectedReturn-rate) - v.RiskAversion*u*u*v.Volatility*v.Volatility/2
	}
	return math.Exp(min(max(log, -300), 300))
}
