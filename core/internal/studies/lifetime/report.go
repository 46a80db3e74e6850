package lifetime

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
	"github.com/glidepath-dc/glidepath/core/internal/engine/lifecycle"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

// report describes everything that needs no random paths.
func (l *lifetime) report(ctx context.Context, built []household.Strategy) (*study.LifetimeResult, error) {
	h := l.household
	result := &study.LifetimeResult{
		Years: h.Years(), SpendingStarts: h.SpendingStarts, Equity: l.market.Equity.Report(),
		Warnings: results.Distinct(slices.Concat(l.market.Warnings(), l.tables.Warnings(), l.warnings)),
	}
	if h.Annuity.Income > 0 {
		result.AnnuityPrice = new(h.AnnuityPrice(h.MostAlive(h.SpendingStarts), 0))
	}
	traces, err := l.traceLongestLives(ctx, household.Run{Household: h, Market: l.medianMarket(), Strategies: built, Paths: 1})
	if err != nil {
		return nil, err
	}
	for i, request := range l.Strategies {
		today := traces[i][0][0]
		result.Strategies = append(result.Strategies, study.LifetimeStrategyResult{
			Type: request.Type, Name: request.Name, Rule: ruleOf(request).Rule, Defensive: string(built[i].Holding),
			Today: study.LifetimeToday{
				Weight: today.Weight, Withdrawal: today.Withdrawal, Spending: today.Spending, Tax: today.Tax,
				Duration: h.Duration(built[i].Holding, 0, h.Everyone),
			},
			Solved: l.reportSolved(&built[i]), Fan: []study.LifetimeYear{}, CashFlows: l.cashFlows(traces[i][0]), Notes: l.notes(i),
		})
	}
	return result, nil
}

func (l *lifetime) reportSolved(built *household.Strategy) study.LifetimeSolved {
	h, solved := l.household, study.LifetimeSolved{Weights: []float64{}, Spending: []float64{}, Withdrawals: []float64{}}
	for _, probe := range l.Probes {
		situation := h.CentralSituation(probe.Year, h.MostAlive(probe.Year))
		situation.Fund = probe.Fund
		decision := h.Decide(built, &situation)
		solved.Weights, solved.Spending = append(solved.Weights, decision.Weight), append(solved.Spending, decision.Spending)
		solved.Withdrawals = append(solved.Withdrawals, decision.Withdrawal)
	}
	if policy, isSolved := built.Spender.(*lifecycle.Policy); isSolved {
		if share, _, ok := l.preferences.SteadyShare(policy.Score() / floats.Sum(h.Expected(0, h.Everyone, h.Goal))); ok {
			solved.SteadySpending = new(share * h.Spending)
		}
	}
	return solved
}

// medianMarket has one path, on which equity earns its compound return and the economy follows its central path.
func (l *lifetime) medianMarket() *market.Market {
	forecast, history := l.household.Forecast, &market.History{}
	equityGrowth := 1 + l.market.Equity.Report().CompoundReturn
	for year := range forecast.Periods() {
		level := forecast.LevelGrowth(year)
		history.Inflation = append(history.Inflation, forecast.TrendGrowth()*level-1)
		history.Equity = append(history.Equity, equityGrowth*level-1)
		history.Cash = append(history.Cash, forecast.Growth(economy.Cash, year)*level-1)
		history.Bonds = append(history.Bonds, forecast.Growth(economy.Bonds, year)*level-1)
	}
	return &market.Market{PerYear: 1, Economy: &market.Economy{Forecast: forecast}, History: history}
}

// traceLongestLives follows each of a run's paths with everyone living as long as they can, or as long as a stress says.
func (l *lifetime) traceLongestLives(ctx context.Context, run household.Run) ([][][]household.Record, error) {
	run.Preferences = l.preferences
	for i, person := range l.household.People {
		run.Lifespans[i] = cmp.Or(l.lifespans[i], len(person.Survival))
	}
	traces, err := household.Trace(ctx, run)
	for _, lives := range traces {
		for _, life := range lives {
			if !(life[len(life)-1].Closing < 1e100) {
				return nil, simulate.ErrRunaway
			}
		}
	}
	return traces, err
}

func (l *lifetime) cashFlows(life []household.Record) []study.CashFlow {
	h, flows := l.household, make([]study.CashFlow, len(life))
	for year, r := range life {
		flow := study.CashFlow{
			Year: year, Fund: r.Fund, Goal: r.Goal, Incomes: r.Incomes, Annuity: r.Annuity, AnnuityCost: r.AnnuityCost,
			Withdrawal: r.Withdrawal, Tax: r.Tax, Spending: r.Spending, Weight: r.Weight, Growth: r.Grown - r.Savings,
			Contributions: h.Contributions(year, r.Alive), LumpSums: h.Ledger.LumpSums[year], Closing: r.Closing,
		}
		if r.Closing == 0 {
			flow.LumpSums = -r.Grown - flow.Contributions
		}
		for person := range h.People {
			flow.Alive = append(flow.Alive, r.Alive.Has(person))
		}
		flows[year] = flow
	}
	return flows
}

func (l *lifetime) reportSimulation(
	ctx context.Context, result *study.LifetimeResult, run household.Run, simulated *household.Result,
) error {
	result.Paths = run.Paths
	for i := range simulated.Outcomes {
		outcome, entry := &simulated.Outcomes[i], &result.Strategies[i]
		entry.Simulated = l.reportLives(outcome)
		for year := 0; year < len(simulated.Alive) && simulated.Alive[year] > 0; year++ {
			entry.Fan = append(entry.Fan, study.LifetimeYear{
				Year: year, Alive: simulated.Alive[year], Fund: results.Spread(&outcome.Funds[year], 1),
				Spending: l.spendingSpread(&outcome.Spending[year], year), Weight: results.Spread(&outcome.Weights[year], 1),
			})
		}
	}
	if l.market.History == nil {
		return nil
	}
	result.History = l.market.History.Report(run.Starts)
	if run.Starts == 0 {
		return nil
	}
	run.Paths = run.Starts
	traces, err := l.traceLongestLives(ctx, run)
	for i, lives := range traces {
		for start, life := range lives {
			entry := study.LifetimeStart{
				Start:      l.market.History.StartDate(start),
				Period:     start,
				GoalChance: results.FiniteOrNil(simulated.Outcomes[i].StartChances[start]),
			}
			for _, year := range life {
				entry.Funds, entry.Spending = append(entry.Funds, year.Fund), append(entry.Spending, year.Spending)
				entry.Goals = append(entry.Goals, year.Goal)
			}
			result.Strategies[i].Starts = append(result.Strategies[i].Starts, entry)
		}
	}
	return err
}

// spendingSpread reads a percentile that lies within its histogram's bin of a goal as that goal, since so many lives spend
// exactly that.
func (l *lifetime) spendingSpread(spending *simulate.Distribution, year int) study.Spread {
	spread := results.Spread(spending, 1)
	for _, percentile := range []*float64{&spread.P5, &spread.P25, &spread.P50, &spread.P75, &spread.P95} {
		for alive := household.Alive(1); alive <= l.household.Everyone; alive++ {
			if goal := l.household.Goal(year, alive); spending.InSameBin(*percentile, goal) {
				*percentile = goal
			}
		}
	}
	return spread
}

func (l *lifetime) reportLives(o *household.Outcome) *study.LifetimeSimulated {
	split := func(estimate *simulate.Estimate, scale float64) (value, standardError *float64) {
		switch {
		case estimate == nil:
			return nil, nil
		case l.market.History.HasStarts():
			return new(estimate.Value * scale), nil
		}
		return new(estimate.Value * scale), results.FiniteOrNil(estimate.Error * scale)
	}
	s := &study.LifetimeSimulated{
		Score: o.Score.Value, TaxPaid: o.TaxPaid.Value, AnnuityCost: o.AnnuityCost.Value,
		Estate: study.Estate{Spread: results.Spread(&o.Estates, 1)},
	}
	s.GoalChance, s.GoalChanceSE = split(o.GoalChance, 1)
	s.CutChance, s.CutChanceSE = split(o.CutChance, 1)
	s.FloorChance, s.FloorChanceSE = split(o.FloorChance, 1)
	s.SteadySpending, s.SteadySpendingSE = split(o.SteadyShare, l.household.Spending)
	_, s.ScoreSE = split(&o.Score, 1)
	_, s.TaxPaidSE = split(&o.TaxPaid, 1)
	_, s.AnnuityCostSE = split(&o.AnnuityCost, 1)
	_, s.Estate.MeanSE = split(&o.Estate, 1)
	if o.GoalChance != nil {
		s.LowestShare = new(results.Spread(&o.LowestShares, 1))
	}
	return s
}
