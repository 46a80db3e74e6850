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

// Run describes a simulation of a fund of 1. All investors face the same rates. Distributions are recorded only for the
// first.
type Run struct {
	Rate      *market.Rate
	Investors []Investor
	Years     int
	Paths     int
	Seed      int64
	Progress  func(done, total int)
}

// Growth is a final fund's mean and certainty equivalent.
type Growth struct{ Expected, CertaintyEquivalent simulate.Estimate }

// InvestorResult is the result for one investor. Equity's risk is integrated exactly along each simulated path of the rate.
type InvestorResult struct {
	Growth
	// Funds and Weights are the means at the start of each year, and at the end.
	Funds, Weights []float64
}

// Result is the outcome of a Run.
type Result struct {
	Investors []InvestorResult
	// Drawn is the first investor's growth with equity's shocks simulated as well, as a check on the exact integration.
	Drawn Growth
	// Rates, and the first investor's Weights and Funds, are at the start of each year and at the end.
	Rates, Weights, Funds []simulate.Distribution
	Capped                int
}

// growthSums accumulates the final fund and its utility.
type growthSums struct{ fund, utility simulate.Average }

func (s *growthSums) merge(other growthSums) {
	s.fund.Merge(other.fund)
	s.utility.Merge(other.utility)
}

// chunkSums holds the totals of one chunk of paths. Chunks are added in order, so that rounding is the same on any
// number of cores.
type chunkSums struct {
	// growths has an entry for each investor, and a last one for Result.Drawn. The other fields are indexed by year,
	// after the investor where there is one.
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

// Simulate runs the simulation. It returns the context's error if the context ends first, or simulate.ErrRunaway.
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
	return result, run.summarize(result, sums)
}

// summarize adds up the chunks, and fills in the result's means and estimates.
func (run *Run) summarize(result *Result, chunks []*chunkSums) error {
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
		return Growth{
			Expected:            simulate.Estimate{Value: s.fund.Mean(), Error: s.fund.Error()},
			CertaintyEquivalent: simulate.CertaintyEquivalent(s.utility, run.utilityUnit(v), v.RiskAversion),
		}
	}
	for i, v := range run.Investors {
		if !(total.growths[i].fund.Mean() < 1e100) {
			return simulate.ErrRunaway
		}
		result.Investors = append(result.Investors, InvestorResult{
			Growth: growth(total.growths[i], v), Funds: total.funds[i], Weights: total.weights[i],
		})
	}
	result.Drawn = growth(total.growths[len(run.Investors)], run.Investors[0])
	for year, sum := range total.rates {
		result.Rates[year].Settle(sum)
		result.Weights[year].Settle(total.weights[0][year] * paths)
		result.Funds[year].Settle(total.funds[0][year] * paths)
	}
	return nil
}

// utilityUnit is roughly an investor's certainty equivalent. Dividing the fund by it keeps powers of the fund from
// overflowing.
func (run *Run) utilityUnit(v Investor) float64 {
	log := 0.0
	for year := range run.Years {
		rate := run.Rate.LongRun + (run.Rate.Start-run.Rate.LongRun)*math.Exp(-run.Rate.Reversion*float64(year))
		u := v.Weight(rate)
		log += rate + u*(v.ExpectedReturn-rate) - v.RiskAversion*u*u*v.Volatility*v.Volatility/2
	}
	return math.Exp(min(max(log, -300), 300))
}
