package project

import (
	"cmp"
	"context"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

// economyPaths is how many paths the figures of the economy itself are measured on. They are medians and fans, which
// settle sooner than a strategy's tails.
const economyPaths = 4096

// reportEconomy adds the fans of the economy, and replaces the central path's prices with their medians over paths.
func (p *Projection) reportEconomy(ctx context.Context, result *study.ProjectResult, run simulate.Run) error {
	if p.market.Economy == nil {
		return nil
	}
	if p.market.History != nil {
		result.History = p.market.History.Report(run.Paths)
	}
	if p.NoFans {
		return nil
	}
	run.Paths = min(run.Paths, economyPaths)
	sample, err := simulate.SampleEconomy(ctx, run)
	if err != nil {
		return err
	}
	for year, values := range sample.Years {
		result.Economy = append(result.Economy, study.EconomyYear{
			Year: year, RealRate: results.QuickSpread(values.RealRate), Inflation: results.QuickSpread(values.Inflation),
		})
	}
	scale := p.FinalMoneyScale(p.Checked)
	if result.AnnuityFactor != nil {
		result.AnnuityFactor = &results.SampleSpread(sample.AnnuityFactors).P50
	}
	if result.GoalFund != nil {
		result.GoalFund = new(results.SampleSpread(sample.Goals).P50 * scale)
	}
	if p.market.History.Lacks(economy.Cash) {
		return nil // the central path's figure stands
	}
	allCash := *run.Ledger
	allCash.MinWeight = 0
	cash, err := simulate.Simulate(ctx, simulate.Run{
		Ledger: &allCash, Market: run.Market, Paths: run.Paths, Seed: run.Seed, Nominal: run.Nominal,
		Strategies: []simulate.Entry{{Strategy: strategy.Mix(&allCash, 0), Holding: economy.Cash}},
	})
	if err == nil {
		result.CashFund = cash.Outcomes[0].Final().Quantile(0.5) * scale
	}
	return err
}

// centralMoneyScale converts an amount on the central path into the money that the request asked for.
func (p *Projection) centralMoneyScale(period int) float64 {
	if forecast := p.Checked.Forecast; forecast != nil && p.Money != "today" {
		return forecast.PriceLevels[period]
	}
	return p.moneyScale(p.Checked, period)
}

// safeFunds has, for each year, the fund from which a holding alone reaches the goal. It is nil without a goal.
func (p *Projection) safeFunds(holding economy.Holding) (funds []float64) {
	plan := p.Checked
	if plan.GoalFund == nil {
		return nil
	}
	thresholds := ledger.Thresholds(plan.Ledger.Steps(), p.market.CashReturn, *plan.GoalFund)
	for period := 0; period <= plan.Ledger.Periods(); period += plan.PeriodsPerYear {
		if plan.Priced != nil {
			thresholds[period] = plan.Funding(holding).CentralPosition(period).SafeFund
		}
		funds = append(funds, max(thresholds[period], 0)*p.centralMoneyScale(period))
	}
	return funds
}

// cashFund is the final fund on the central path if everything stays in cash.
func (p *Projection) cashFund() float64 {
	plan, periods := p.Checked, p.Checked.Ledger.Periods()
	if plan.Forecast == nil {
		return plan.Ledger.CashFunds(p.market.CashReturn)[periods] * p.centralMoneyScale(periods)
	}
	fund := plan.Ledger.Balance
	for period, step := range plan.Forecast.Steps(plan.Ledger) {
		fund = step.Next(fund, 0, 0, plan.Forecast.Growth(economy.Cash, period)-1)
	}
	return fund * p.centralMoneyScale(periods)
}

// durations has, for the start of each year, the mean years to maturity of a holding. It is nil for cash.
func (p *Projection) durations(holding economy.Holding) (years []float64) {
	plan := p.Checked
	for period := 0; holding != economy.Cash && period < plan.Ledger.Periods(); period += plan.PeriodsPerYear {
		if holding == economy.Matched {
			years = append(years, plan.Priced.Duration(period))
		} else {
			years = append(years, plan.Forecast.Duration)
		}
	}
	return years
}

// reportStarts lists how a strategy fared from each start in history, and picks the worst.
func (p *Projection) reportStarts(entry *study.StrategyResult, paths []simulate.PathResult) {
	plan, scale := p.Checked, p.FinalMoneyScale(p.Checked)
	costsNothing := plan.GoalFund != nil && *plan.GoalFund == 0
	for i, path := range paths {
		start := study.HistoryStart{
			Start:   p.market.History.StartDate(i),
			Period:  i,
			Fund:    path.Fund * scale,
			Reached: path.Reached || costsNothing,
		}
		if plan.AnnuityFactor != nil {
			start.Income = new(path.Income * scale)
		}
		if plan.GoalFund != nil && !costsNothing {
			start.GoalShare = &path.GoalShare
		}
		entry.Starts = append(entry.Starts, start)
	}
	// The worst is judged after inflation, whatever money the result is in.
	worst := slices.MinFunc(paths, func(a, b simulate.PathResult) int { return cmp.Compare(a.TrendFund, b.TrendFund) })
	entry.WorstStart = &entry.Starts[slices.Index(paths, worst)]
}
