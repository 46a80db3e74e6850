package core

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
)

// worth is what a nominal unit at a period's start comes to in the result's money.
func (p *projection) worth(plan *terms, period int) float64 {
	if p.Money == "today" {
		return 1 / plan.priceIndex(period)
	}
	return 1
}

func (p *projection) finalWorth(plan *terms) float64 { return p.worth(plan, plan.ledger.Periods()) }

// report describes the plan, its market and its solved strategies.
func (p *projection) report(strategies []built) *ProjectResult {
	plan, worth := p.plan, p.finalWorth(p.plan)
	periods := plan.ledger.Periods()
	result := &ProjectResult{
		Years: plan.Years, PeriodsPerYear: plan.PeriodsPerYear, Money: cmp.Or(p.Money, "nominal"), Equity: p.equity.report(),
		AnnuityFactor: plan.annuityFactor, PaidIn: plan.ledger.Balance, CashFund: plan.ledger.CashFunds(p.safe())[periods] * worth,
		Warnings: p.warnings(),
	}
	if plan.goalFund != nil {
		result.GoalFund = new(*plan.goalFund * worth)
		safe := ledger.Thresholds(plan.ledger.Steps(), p.safe(), *plan.goalFund)
		for period := 0; period <= periods; period += plan.PeriodsPerYear {
			result.SafeFunds = append(result.SafeFunds, max(safe[period], 0)*p.worth(plan, period))
		}
	}
	for period := range periods {
		result.PaidIn += plan.ledger.Payment(period) * p.worth(plan, period+1)
	}
	for i, s := range strategies {
		entry := StrategyResult{Type: p.Strategies[i].Type, Name: p.Strategies[i].Name, Solved: p.reportSolved(s, i), Notes: p.notes(i), Fan: []FanYear{}}
		if p.assumed[i] != p.equity {
			entry.Assumes = new(p.assumed[i].report())
		}
		result.Strategies = append(result.Strategies, entry)
	}
	return result
}

func (p *projection) warnings() []string {
	all := slices.Concat(p.equity.warnings, p.simulated.warnings)
	for _, assumed := range p.assumed {
		all = append(all, assumed.warnings...)
	}
	if p.rate != nil {
		all = append(all, p.rate.warnings...)
	}
	if p.plan.Goal != nil && p.plan.Goal.Replacement != nil && p.plan.SalaryVolatility > 0 {
		all = append(all, "The goal is a share of the expected final salary, not of each path's own.")
	}
	return distinct(all)
}

// distinct leaves out repeats, and is never nil.
func distinct(texts []string) []string {
	kept := []string{}
	for _, text := range texts {
		if !slices.Contains(kept, text) {
			kept = append(kept, text)
		}
	}
	return kept
}

// today is the state from which a plan starts.
func (p *projection) today(plan *terms, i int) strategy.Point {
	point := strategy.Point{Fund: plan.ledger.Balance, Variance: p.assumed[i].model.Start, Salary: 1, Safe: p.safe()}
	if p.rate != nil {
		point.Safe = math.Expm1(p.rate.Start / float64(plan.PeriodsPerYear))
	}
	return point
}

func (p *projection) reportSolved(s built, i int) Solved {
	plan, worth, read := p.plan, p.finalWorth(p.plan), strategy.Reader(s.Strategy, p.plan.ledger)
	today := p.today(plan, i)
	start := read(today)
	solved := Solved{InitialWeight: start.Weight, Weights: make([]float64, len(p.Probes))}
	if s.status != "" {
		solved.Status = new(string(s.status))
	}
	if s.target != nil {
		solved.Target = new(s.target.Fund * worth)
		for period := 0; period <= plan.ledger.Periods(); period += plan.PeriodsPerYear {
			solved.Thresholds = append(solved.Thresholds, max(s.target.Thresholds[period], 0)*p.worth(plan, period))
		}
	}
	if start.Value != nil {
		solved.Values = make([]float64, len(p.Probes))
		if s.target != nil {
			solved.RMSShortfall = new(*start.Value * worth)
		} else {
			solved.CertaintyEquivalent = new(*start.Value * worth)
		}
	}
	model := p.assumed[i].model
	for j, probe := range p.Probes {
		point := strategy.Point{Period: probe.Period, Fund: probe.Fund, Variance: model.LongRun(), Salary: 1, Safe: today.Safe}
		if probe.Variance != nil && model.Kind != market.Constant {
			point.Variance = *probe.Variance
		}
		if probe.Salary != nil {
			point.Salary = *probe.Salary / (plan.Salary * plan.salaryIndex(probe.Period))
		}
		reading := read(point)
		solved.Weights[j] = reading.Weight
		if reading.Value != nil {
			solved.Values[j] = *reading.Value * worth
		}
	}
	return solved
}

func (p *projection) reportSimulation(result *ProjectResult, run simulate.Run, simulated *simulate.Result) {
	result.Paths, result.VarianceCapped = p.paths, simulated.CappedEquity
	for i := range simulated.Outcomes {
		outcome, entry := &simulated.Outcomes[i], &result.Strategies[i]
		entry.Simulated = p.reportFinal(p.plan, run.Players[i], outcome)
		for year := range outcome.Funds {
			fan := FanYear{Year: year, Fund: spreadOf(&outcome.Funds[year], p.worth(p.plan, year*p.plan.PeriodsPerYear))}
			if year < len(outcome.Weights) {
				fan.Weight = new(spreadOf(&outcome.Weights[year], 1))
			}
			entry.Fan = append(entry.Fan, fan)
			if year > 0 && p.plan.ledger.Payment(year*p.plan.PeriodsPerYear-1) < 0 && fan.Fund.P5 < leastMoney {
				entry.Notes = append(entry.Notes, fmt.Sprintf("The withdrawal in year %d empties the fund on at least 1 path in 20. %s", year, unpaidNote))
			}
		}
	}
	for _, year := range p.HistogramYears {
		p.reportHistograms(result, simulated.Outcomes, year)
	}
	result.Warnings = slices.Concat(result.Warnings, cappedWarning("Equity's", simulated.CappedEquity), cappedWarning("The rate's", simulated.CappedRate))
}

const unpaidNote = "Only what the fund holds is paid, and the figures leave out the rest."

func cappedWarning(whose string, times int) []string {
	if times == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s variance was capped at %d times its long-run level in %d simulated steps.", whose, market.VarianceCap, times)}
}

func (p *projection) reportFinal(plan *terms, player simulate.Player, outcome *simulate.Outcome) *Simulated {
	worth, final := p.finalWorth(plan), outcome.Final()
	percentile := func(share float64) (value, standardError float64) {
		return final.Quantile(share) * worth, final.QuantileError(share) * worth
	}
	amount := func(e simulate.Estimate) (value, standardError *float64) {
		return new(e.Value * worth), new(e.Error * worth)
	}
	s := &Simulated{Mean: outcome.Mean.Value * worth, MeanSE: outcome.Mean.Error * worth, SD: outcome.Deviation * worth, Bands: outcome.Bands}
	s.P1, s.P1SE = percentile(0.01)
	s.P5, s.P5SE = percentile(0.05)
	s.P50, s.P50SE = percentile(0.5)
	s.P95, s.P95SE = percentile(0.95)
	if player.Target > 0 {
		s.RMSShortfall, s.RMSShortfallSE = amount(outcome.RMSShortfall)
	}
	if player.RiskAversion > 0 {
		s.CertaintyEquivalent, s.CertaintyEquivalentSE = amount(outcome.CertaintyEquivalent)
	}
	if plan.goalFund != nil {
		chance := goalChance(plan, outcome)
		s.GoalChance, s.GoalChanceSE = &chance.Value, &chance.Error
		if chance.Value < 1 {
			s.MeanMiss = new(outcome.MeanMiss * worth)
		}
	}
	if plan.annuityFactor != nil {
		s.MedianIncome = new(s.P50 / *plan.annuityFactor)
	}
	if rate, ok := plan.ledger.MoneyWeightedReturn(outcome.Mean.Value); ok {
		s.MeanReturn = &rate
	}
	return s
}

func goalChance(plan *terms, outcome *simulate.Outcome) simulate.Estimate {
	if *plan.goalFund == 0 {
		return simulate.Estimate{Value: 1} // other income meets it, even if the fund is lost
	}
	return outcome.GoalChance
}

const fundBins, weightBins = 40, 20

func (p *projection) reportHistograms(result *ProjectResult, outcomes []simulate.Outcome, year int) {
	low, high := math.Inf(1), 0.0
	for i := range outcomes {
		low, high = min(low, outcomes[i].Funds[year].Quantile(0.002)), max(high, outcomes[i].Funds[year].Quantile(0.98))
	}
	if high-low <= 1e-6*high { // every path holds the same fund
		low, high = 0.98*low, 1.02*high+leastMoney
	}
	limits, worth := p.plan.ledger, p.worth(p.plan, year*p.plan.PeriodsPerYear)
	fundEdges := evenly(low, high, fundBins+1)
	weightEdges := evenly(limits.MinWeight, max(limits.MaxWeight, limits.MinWeight+0.01), weightBins+1)
	for i := range outcomes {
		h := YearHistogram{Year: year, Fund: Histogram{floats.ScaleTo(make([]float64, len(fundEdges)), worth, fundEdges), outcomes[i].Funds[year].Shares(fundEdges)}}
		if year < len(outcomes[i].Weights) {
			h.Weight = &Histogram{weightEdges, outcomes[i].Weights[year].Shares(weightEdges)}
		}
		result.Strategies[i].Histograms = append(result.Strategies[i].Histograms, h)
	}
}
