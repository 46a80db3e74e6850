package project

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
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/internal/strategies"
	"github.com/glidepath-dc/glidepath/core/study"
)

// moneyScale converts a nominal amount at a period's start into the money that the request asked for.
func (p *Projection) moneyScale(plan *plans.Plan, period int) float64 {
	if p.Money == "today" {
		return 1 / plan.PriceIndex(period)
	}
	return 1
}

func (p *Projection) FinalMoneyScale(plan *plans.Plan) float64 {
	return p.moneyScale(plan, plan.Ledger.Periods())
}

// report describes the plan, its market and its solved strategies.
func (p *Projection) report(built []strategies.Built) *study.ProjectResult {
	plan, scale := p.Checked, p.FinalMoneyScale(p.Checked)
	periods := plan.Ledger.Periods()
	result := &study.ProjectResult{
		Years: plan.Years, PeriodsPerYear: plan.PeriodsPerYear, Money: cmp.Or(p.Money, "nominal"), Equity: p.equity.Report(),
		AnnuityFactor: plan.AnnuityFactor, PaidIn: plan.Ledger.Balance, CashFund: plan.Ledger.CashFunds(p.cashReturn())[periods] * scale,
		Warnings: p.Warnings(),
	}
	if plan.GoalFund != nil {
		result.GoalFund = new(*plan.GoalFund * scale)
		safe := ledger.Thresholds(plan.Ledger.Steps(), p.cashReturn(), *plan.GoalFund)
		for period := 0; period <= periods; period += plan.PeriodsPerYear {
			result.SafeFunds = append(result.SafeFunds, max(safe[period], 0)*p.moneyScale(plan, period))
		}
	}
	for period := range periods {
		result.PaidIn += plan.Ledger.Payment(period) * p.moneyScale(plan, period+1)
	}
	for i, s := range built {
		entry := study.StrategyResult{
			Type:   p.Strategies[i].Type,
			Name:   p.Strategies[i].Name,
			Solved: p.reportSolved(s, i),
			Notes:  p.Notes(i),
			Fan:    []study.FanYear{},
		}
		if p.assumed[i] != p.equity {
			entry.Assumes = new(p.assumed[i].Report())
		}
		result.Strategies = append(result.Strategies, entry)
	}
	return result
}

func (p *Projection) Warnings() []string {
	all := slices.Concat(p.equity.Warnings, p.simulated.Warnings)
	for _, assumed := range p.assumed {
		all = append(all, assumed.Warnings...)
	}
	if p.rate != nil {
		all = append(all, p.rate.Warnings...)
	}
	if p.Checked.Goal != nil && p.Checked.Goal.Replacement != nil && p.Checked.SalaryVolatility > 0 {
		all = append(all, "The goal is a share of the expected final salary, not of each path's own.")
	}
	return results.Distinct(all)
}

// StartingState is the state from which a plan starts.
func (p *Projection) StartingState(plan *plans.Plan, i int) strategy.Point {
	point := strategy.Point{Fund: plan.Ledger.Balance, Variance: p.assumed[i].Model.Start, Salary: 1, CashReturn: p.cashReturn()}
	if p.rate != nil {
		point.CashReturn = math.Expm1(p.rate.Start / float64(plan.PeriodsPerYear))
	}
	return point
}

func (p *Projection) reportSolved(s strategies.Built, i int) study.Solved {
	plan, scale, read := p.Checked, p.FinalMoneyScale(p.Checked), strategy.Reader(s.Strategy, p.Checked.Ledger)
	today := p.StartingState(plan, i)
	start := read(today)
	solved := study.Solved{InitialWeight: start.Weight, Weights: make([]float64, len(p.Probes))}
	if s.Status != "" {
		solved.Status = new(string(s.Status))
	}
	if s.Target != nil {
		solved.Target = new(s.Target.Fund * scale)
		for period := 0; period <= plan.Ledger.Periods(); period += plan.PeriodsPerYear {
			solved.Thresholds = append(solved.Thresholds, max(s.Target.Thresholds[period], 0)*p.moneyScale(plan, period))
		}
	}
	if start.Value != nil {
		solved.Values = make([]float64, len(p.Probes))
		if s.Target != nil {
			solved.RMSShortfall = new(*start.Value * scale)
		} else {
			solved.CertaintyEquivalent = new(*start.Value * scale)
		}
	}
	model := p.assumed[i].Model
	for j, probe := range p.Probes {
		point := strategy.Point{Period: probe.Period, Fund: probe.Fund, Variance: model.LongRun(), Salary: 1, CashReturn: today.CashReturn}
		if probe.Variance != nil && model.Kind != market.Constant {
			point.Variance = *probe.Variance
		}
		if probe.Salary != nil {
			point.Salary = *probe.Salary / (plan.Salary * plan.SalaryIndex(probe.Period))
		}
		reading := read(point)
		solved.Weights[j] = reading.Weight
		if reading.Value != nil {
			solved.Values[j] = *reading.Value * scale
		}
	}
	return solved
}

func (p *Projection) reportSimulation(result *study.ProjectResult, run simulate.Run, simulated *simulate.Result) {
	result.Paths, result.VarianceCapped = p.pathCount, simulated.CappedEquity
	for i := range simulated.Outcomes {
		outcome, entry := &simulated.Outcomes[i], &result.Strategies[i]
		entry.Simulated = p.reportFinal(p.Checked, run.Strategies[i], outcome)
		for year := range outcome.Funds {
			fan := study.FanYear{
				Year: year,
				Fund: results.Spread(&outcome.Funds[year], p.moneyScale(p.Checked, year*p.Checked.PeriodsPerYear)),
			}
			if year < len(outcome.Weights) {
				fan.Weight = new(results.Spread(&outcome.Weights[year], 1))
			}
			entry.Fan = append(entry.Fan, fan)
			if year > 0 && p.Checked.Ledger.Payment(year*p.Checked.PeriodsPerYear-1) < 0 && fan.Fund.P5 < limits.MinMoney {
				entry.Notes = append(entry.Notes, fmt.Sprintf("The withdrawal in year %d empties the fund on at least 1 path in 20. %s",
					year, results.UnpaidWithdrawalNote))
			}
		}
	}
	for _, year := range p.HistogramYears {
		p.reportHistograms(result, simulated.Outcomes, year)
	}
	result.Warnings = slices.Concat(
		result.Warnings,
		results.CappedVarianceWarning("Equity's", simulated.CappedEquity),
		results.CappedVarianceWarning("The rate's", simulated.CappedRate),
	)
}

func (p *Projection) reportFinal(plan *plans.Plan, entry simulate.Entry, outcome *simulate.Outcome) *study.Simulated {
	scale, final := p.FinalMoneyScale(plan), outcome.Final()
	percentile := func(share float64) (value, standardError float64) {
		return final.Quantile(share) * scale, final.QuantileError(share) * scale
	}
	amount := func(e simulate.Estimate) (value, standardError *float64) {
		return new(e.Value * scale), new(e.Error * scale)
	}
	s := &study.Simulated{
		Mean:   outcome.Mean.Value * scale,
		MeanSE: outcome.Mean.Error * scale,
		SD:     outcome.Deviation * scale,
		Bands:  outcome.Bands,
	}
	s.P1, s.P1SE = percentile(0.01)
	s.P5, s.P5SE = percentile(0.05)
	s.P50, s.P50SE = percentile(0.5)
	s.P95, s.P95SE = percentile(0.95)
	if entry.Target > 0 {
		s.RMSShortfall, s.RMSShortfallSE = amount(outcome.RMSShortfall)
	}
	if entry.RiskAversion > 0 {
		s.CertaintyEquivalent, s.CertaintyEquivalentSE = amount(outcome.CertaintyEquivalent)
	}
	if plan.GoalFund != nil {
		chance := GoalChance(plan, outcome)
		s.GoalChance, s.GoalChanceSE = &chance.Value, &chance.Error
		if chance.Value < 1 {
			s.MeanMiss = new(outcome.MeanMiss * scale)
		}
	}
	if plan.AnnuityFactor != nil {
		s.MedianIncome = new(s.P50 / *plan.AnnuityFactor)
	}
	if rate, ok := plan.Ledger.MoneyWeightedReturn(outcome.Mean.Value); ok {
		s.MeanReturn = &rate
	}
	return s
}

func GoalChance(plan *plans.Plan, outcome *simulate.Outcome) simulate.Estimate {
	if *plan.GoalFund == 0 {
		return simulate.Estimate{Value: 1} // other income meets it, even if the fund is lost
	}
	return outcome.GoalChance
}

const fundBins, weightBins = 40, 20

func (p *Projection) reportHistograms(result *study.ProjectResult, outcomes []simulate.Outcome, year int) {
	low, high := math.Inf(1), 0.0
	for i := range outcomes {
		low, high = min(low, outcomes[i].Funds[year].Quantile(0.002)), max(high, outcomes[i].Funds[year].Quantile(0.98))
	}
	if high-low <= 1e-6*high { // every path holds the same fund
		low, high = 0.98*low, 1.02*high+limits.MinMoney
	}
	bounds, scale := p.Checked.Ledger, p.moneyScale(p.Checked, year*p.Checked.PeriodsPerYear)
	fundEdges := results.EvenlySpaced(low, high, fundBins+1)
	weightEdges := results.EvenlySpaced(bounds.MinWeight, max(bounds.MaxWeight, bounds.MinWeight+0.01), weightBins+1)
	for i := range outcomes {
		h := study.YearHistogram{
			Year: year,
			Fund: study.Histogram{
				Edges:  floats.ScaleTo(make([]float64, len(fundEdges)), scale, fundEdges),
				Shares: outcomes[i].Funds[year].Shares(fundEdges),
			},
		}
		if year < len(outcomes[i].Weights) {
			h.Weight = &study.Histogram{Edges: weightEdges, Shares: outcomes[i].Weights[year].Shares(weightEdges)}
		}
		result.Strategies[i].Histograms = append(result.Strategies[i].Histograms, h)
	}
}
