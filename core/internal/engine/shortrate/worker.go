package shortrate

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
)

// integrals holds, for each path, the integrals so far of the fund's expected growth rate and of its variance.
type integrals struct{ growth, variance []float64 }

// worker simulates blocks of paths on one core.
type worker struct {
	*Run
	result *Result
	rates  *market.RatePaths
	sums   []integrals
	// noise is the first investor's ∫uσ dW so far, and simulatedVariance is the variance of that integral.
	noise, simulatedVariance, shocks, scratch []float64
}

func newWorker(run *Run) *worker {
	column := func() []float64 { return make([]float64, simulate.BlockSize) }
	w := &worker{
		Run: run, result: run.newResult(), rates: run.Rate.Open(simulate.BlockSize),
		noise: column(), simulatedVariance: column(), shocks: column(), scratch: column(),
	}
	for range run.Investors {
		w.sums = append(w.sums, integrals{growth: column(), variance: column()})
	}
	return w
}

func (w *worker) runBlock(block, size int, total *chunkSums) {
	const step = 1.0 / StepsPerYear
	w.rates.Reset(random.New(w.Seed, block, 2))
	equity := random.New(w.Seed, block, 0)
	clear(w.noise)
	clear(w.simulatedVariance)
	for _, s := range w.sums {
		clear(s.growth)
		clear(s.variance)
	}
	w.recordYear(0, size, total)
	for year := 1; year <= w.Years; year++ {
		w.integrate(step/2, size)
		for range StepsPerYear - 1 {
			w.rates.Advance(step)
			w.integrate(step, size)
		}
		w.rates.Advance(step)
		w.integrate(step/2, size)
		equity.AntitheticNormals(w.shocks)
		for i, variance := range w.sums[0].variance[:size] {
			w.noise[i] += math.Sqrt(variance-w.simulatedVariance[i]) * w.shocks[i]
			w.simulatedVariance[i] = variance
		}
		w.recordYear(year, size, total)
	}
	w.recordFinal(size, total)
	w.result.Capped += w.rates.Capped
}

// integrate adds the current growth rate and variance, times duration, to every investor's integrals.
func (w *worker) integrate(duration float64, size int) {
	for j, v := range w.Investors {
		growth, variance, equityVariance := w.sums[j].growth[:size], w.sums[j].variance[:size], v.Volatility*v.Volatility
		weightPerPremium := 1 / (v.RiskAversion * equityVariance)
		for i, rate := range w.rates.Level[:size] {
			premium := v.ExpectedReturn - rate
			u := min(max(premium*weightPerPremium, v.MinWeight), v.MaxWeight)
			growth[i] += duration * (rate + u*premium)
			variance[i] += duration * u * u * equityVariance
		}
	}
}

// fill evaluates a function for each path, into scratch memory that the next call overwrites.
func (w *worker) fill(size int, of func(path int) float64) []float64 {
	for i := range size {
		w.scratch[i] = of(i)
	}
	return w.scratch[:size]
}

func (w *worker) simulatedFund(path int) float64 {
	return math.Exp(w.sums[0].growth[path] - w.sums[0].variance[path]/2 + w.noise[path])
}

func (w *worker) recordYear(year, size int, total *chunkSums) {
	levels := w.rates.Level[:size]
	total.rates[year] += w.result.Rates[year].Add(levels)
	w.result.Weights[year].Add(w.fill(size, func(i int) float64 { return w.Investors[0].Weight(levels[i]) }))
	w.result.Funds[year].Add(w.fill(size, w.simulatedFund))
	for j, v := range w.Investors {
		for i, rate := range levels {
			total.funds[j][year] += math.Exp(w.sums[j].growth[i])
			total.weights[j][year] += v.Weight(rate)
		}
	}
}

func (w *worker) recordFinal(size int, total *chunkSums) {
	record := func(into *growthSums, v Investor, expected, certain func(path int) float64) {
		unit := w.utilityUnit(v)
		into.fund.Add(w.fill(size, expected))
		into.utility.Add(w.fill(size, func(i int) float64 { return simulate.Utility(certain(i), unit, v.RiskAversion) }))
	}
	for j, v := range w.Investors {
		s := w.sums[j]
		record(&total.growths[j], v,
			func(i int) float64 { return math.Exp(s.growth[i]) },
			func(i int) float64 { return math.Exp(s.growth[i] - v.RiskAversion*s.variance[i]/2) })
	}
	record(&total.growths[len(w.Investors)], w.Investors[0], w.simulatedFund, w.simulatedFund)
}
