package simulate

import (
	"context"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// EconomyYear is the spread of an economy at the start of a year. Rates are effective and yearly.
type EconomyYear struct {
	// RealRate is the short real rate. Inflation is the rise in prices over the year before, or at the start the rise that
	// is expected.
	RealRate, Inflation []float64
}

// EconomySample holds a value for each path, for the figures of a run that do not depend on any strategy.
type EconomySample struct {
	Years []EconomyYear
	// AnnuityFactors and Goals are prices at the plan's end. Goals are in the run's reported money.
	AnnuityFactors, Goals []float64
}

// SampleEconomy follows the paths of a run whose market has an economy.
func SampleEconomy(ctx context.Context, run Run) (*EconomySample, error) {
	model, plan := run.Market.Economy, run.Ledger
	sample := &EconomySample{Years: make([]EconomyYear, plan.Years()+1)}
	block, lastLevels := run.Market.Open(BlockSize), make([]float64, BlockSize)
	state := &block.Economy
	for first := 0; first < run.Paths && ctx.Err() == nil; first += BlockSize {
		size := min(BlockSize, run.Paths-first)
		block.Reset(run.Seed, first/BlockSize)
		market.Fill(lastLevels, math.Exp(model.Inflation.LongRun-model.Inflation.Start))
		for period := range plan.Periods() + 1 {
			if year := &sample.Years[period/plan.PerYear]; period%plan.PerYear == 0 {
				for i, level := range state.PriceLevel[:size] {
					year.RealRate = append(year.RealRate, math.Expm1(model.RealRates[period]+state.RateGap[i]))
					year.Inflation = append(year.Inflation, level/lastLevels[i]*math.Exp(model.Inflation.LongRun)-1)
				}
				copy(lastLevels, state.PriceLevel)
			}
			if period < plan.Periods() {
				block.Draw(period)
				block.Advance(period)
			}
		}
		for i := range size {
			prices := model.Goal.PricesAt(state.RateGap[i], state.InflationGap[i])
			if run.Nominal {
				prices.Total *= state.PriceLevel[i]
			}
			sample.AnnuityFactors, sample.Goals = append(sample.AnnuityFactors, prices.AnnuityFactor), append(sample.Goals, prices.Total)
		}
	}
	return sample, ctx.Err()
}
