package project

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

func (p *Projection) reportSimulation(result *study.ProjectResult, run simulate.Run, simulated *simulate.Result) {
	result.Paths, result.VarianceCapped = run.Paths, simulated.CappedEquity
	for i := range simulated.Outcomes {
		outcome, entry := &simulated.Outcomes[i], &result.Strategies[i]
		entry.Simulated = p.reportFinal(p.Checked, run.Strategies[i], outcome)
		if run.KeepPaths {
			p.reportStarts(entry, outcome.Paths)
		}
		for year := 0; run.Yearly && year < len(outcome.Funds); year++ {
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
	// With no warnings this is nil, and so null in JSON, as programs written against the first release expect.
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
		s.Income = p.IncomePercentiles(plan, outcome)
		s.MedianIncome = &s.Income.P50
	}
	if p.market.History.HasStarts() {
		dropStandardErrors(s)
	}
	if rate, ok := plan.Ledger.MoneyWeightedReturn(outcome.Mean.Value); ok {
		s.MeanReturn = &rate
	}
	return s
}

// IncomePercentiles describes the annuity that a plan's final fund buys.
func (p *Projection) IncomePercentiles(plan *plans.Plan, outcome *simulate.Outcome) *study.Percentiles {
	scale := p.FinalMoneyScale(plan)
	percentile := func(share float64) (value float64, standardError *float64) {
		if plan.Priced != nil {
			return outcome.Incomes.Quantile(share) * scale, new(outcome.Incomes.QuantileError(share) * scale)
		}
		funds := outcome.Final()
		return plan.IncomeFrom(funds.Quantile(share)) * scale, new(funds.QuantileError(share) * scale / *plan.AnnuityFactor)
	}
	income := &study.Percentiles{}
	income.P1, income.P1SE = percentile(0.01)
	income.P5, income.P5SE = percentile(0.05)
	income.P50, income.P50SE = percentile(0.5)
	income.P95, income.P95SE = percentile(0.95)
	return income
}

// dropStandardErrors is for overlapping starts in history, which are not independent trials.
func dropStandardErrors(s *study.Simulated) {
	s.Overlapping = true
	s.MeanSE, s.P1SE, s.P5SE, s.P50SE, s.P95SE = 0, 0, 0, 0, 0
	s.RMSShortfallSE, s.CertaintyEquivalentSE, s.GoalChanceSE = nil, nil, nil
	if income := s.Income; income != nil {
		income.P1SE, income.P5SE, income.P50SE, income.P95SE = nil, nil, nil, nil
	}
}

// GoalChance is the chance of reaching the goal of a plan that has one.
func GoalChance(plan *plans.Plan, outcome *simulate.Outcome) simulate.Estimate {
	if *plan.GoalFund == 0 {
		return simulate.Estimate{Value: 1} // other income meets it, even if the fund is lost
	}
	return outcome.GoalChance
}
