package project

import (
	"cmp"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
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

// FinalMoneyScale converts an amount at a plan's end into the money that the request asked for.
func (p *Projection) FinalMoneyScale(plan *plans.Plan) float64 {
	return p.moneyScale(plan, plan.Ledger.Periods())
}

// report describes the plan, its market and its solved strategies.
func (p *Projection) report(built []strategies.Built) *study.ProjectResult {
	plan, periods := p.Checked, p.Checked.Ledger.Periods()
	result := &study.ProjectResult{
		Years:          plan.Years,
		PeriodsPerYear: plan.PeriodsPerYear,
		Money:          cmp.Or(p.Money, "nominal"),
		Equity:         p.market.Equity.Report(),
		AnnuityFactor:  plan.AnnuityFactor,
		PaidIn:         plan.Ledger.Balance,
		CashFund:       p.cashFund(),
		SafeFunds:      p.safeFunds(economy.Cash),
		BridgeCost:     plan.BridgeCost * p.centralMoneyScale(periods),
		Warnings:       p.Warnings(),
	}
	if plan.GoalFund != nil {
		result.GoalFund = new(*plan.GoalFund * p.centralMoneyScale(periods))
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
		entry.Defensive = string(p.holding(i))
		if p.assumed[i] != p.market.Equity {
			entry.Assumes = new(p.assumed[i].Report())
		}
		result.Strategies = append(result.Strategies, entry)
	}
	return result
}

// Warnings lists what is doubtful in the request's models and data.
func (p *Projection) Warnings() []string {
	all := slices.Concat(p.market.Warnings(), p.assumptions.Tables.Warnings())
	for _, assumed := range p.assumed {
		all = append(all, assumed.Warnings...)
	}
	if p.Checked.Goal != nil && p.Checked.Goal.Replacement != nil && p.Checked.SalaryVolatility > 0 {
		all = append(all, "The goal is a share of the expected final salary, not of each path's own.")
	}
	return results.Distinct(all)
}

// StartingState is the state from which a plan starts.
func (p *Projection) StartingState(plan *plans.Plan, i int) strategy.Point {
	point := strategy.Point{Fund: plan.Ledger.Balance, Variance: p.assumed[i].Model.Start, Salary: 1, CashReturn: p.market.CashReturn}
	if rate := p.market.Rate; rate != nil {
		point.CashReturn = math.Expm1(rate.Start / float64(plan.PeriodsPerYear))
	}
	if forecast := plan.Forecast; forecast != nil {
		point.CashReturn = forecast.Growth(economy.Cash, 0)*forecast.LevelGrowth(0) - 1
	}
	return point
}

func (p *Projection) reportSolved(s strategies.Built, i int) study.Solved {
	plan, scale, read := p.Checked, p.FinalMoneyScale(p.Checked), strategy.Reader(s.Strategy, p.Checked.Ledger)
	today := p.StartingState(plan, i)
	start := read(today)
	solved := study.Solved{
		InitialWeight: start.Weight, Weights: make([]float64, len(p.Probes)), Margin: s.Margin,
		SafeFunds: p.safeFunds(p.holding(i)), Durations: p.durations(p.holding(i)),
	}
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
