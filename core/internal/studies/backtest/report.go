package backtest

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/performance"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/records"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

const riskLevel = 0.05

func (b *backtester) report(ctx context.Context, start int, walks []*walk) (*study.BacktestResult, error) {
	h := b.history
	result := &study.BacktestResult{
		Start: h.Start(start), End: h.End(start + b.periods - 1), PeriodsPerYear: h.PerYear, PaidIn: b.plan.Ledger.Balance,
		Dividends: h.Dividends, Strategies: make([]study.BacktestStrategy, len(walks)), Warnings: slices.Clone(h.Warnings),
	}
	prices := b.prices(start)
	for k := range b.periods {
		period := study.BacktestPeriod{
			Start:  h.Start(start + k),
			End:    h.End(start + k),
			Equity: h.Equity.Values[start+k],
			Cash:   h.cashReturn(start + k),
		}
		if bonds := h.bonds.Returns; bonds != nil {
			period.Bonds = new(bonds.Values[start+k])
		}
		if prices != nil {
			period.PriceIndex = &prices[k]
		}
		result.Periods = append(result.Periods, period)
		result.PaidIn += b.plan.Ledger.Payment(k)
	}
	comparison := records.Comparison{Benchmark: walks[len(walks)-1].record, Seed: limits.Seed(b.Seed)}
	for period := start; h.Dated && period < start+b.periods; period++ {
		comparison.Starts = append(comparison.Starts, data.PeriodStart(period, h.PerYear))
		comparison.Ends = append(comparison.Ends, data.PeriodStart(period+1, h.PerYear).AddDate(0, 0, -1))
	}
	var finest [][]float64
	result.FinestFrequency, finest = h.FinestEquity(start, start+b.periods)
	err := parallel.Each(ctx, len(walks), nil, func(_, i int) (err error) {
		if result.Strategies[i], err = b.reportStrategy(start, i, walks[i], comparison); err == nil && finest != nil {
			result.Strategies[i].FinestMaxDrawdown = new(b.finestDrawdown(start, walks[i], finest))
		}
		return err
	})
	for i, w := range walks {
		for _, refit := range w.refits {
			if refit.Fit == nil {
				result.Warnings = append(
					result.Warnings,
					fmt.Sprintf(
						"The %s refit %s failed. %s", b.Strategies[i].Assumes.Model, b.describePeriod(start, refit.Period), refit.Failure,
					),
				)
			} else if !refit.Fit.Converged {
				result.Warnings = append(result.Warnings, fmt.Sprintf(
					"The first %s fit did not converge, and was used because there was no earlier one.", refit.Fit.Model))
			}
		}
	}
	result.Warnings = results.Distinct(result.Warnings)
	return result, err
}

func (b *backtester) describePeriod(start, period int) string {
	if b.history.Dated {
		return "on " + b.history.Start(start+period)
	}
	return fmt.Sprintf("in period %d", period)
}

// prices is their level at each period's end as a multiple of that at the start, or nil if they are unknown.
func (b *backtester) prices(start int) []float64 {
	if b.history.inflation == nil {
		return nil
	}
	levels, level := b.history.inflation.Between(start, start+b.periods), 1.0
	for k, rise := range levels {
		level *= 1 + rise
		levels[k] = level
	}
	return levels
}

// outcome is the figures by which walks from different starts are compared.
func (b *backtester) outcome(start int, w *walk) (study.Cohort, error) {
	c := study.Cohort{Start: b.history.Start(start), Period: start - b.history.Equity.First, FinalFund: w.rows[b.periods-1].Closing}
	if !(c.FinalFund < 1e100) {
		return c, invalid.Field("series", "compounds to a fund above 10^100; check its kind and unit, and the weight limits")
	}
	depths, _ := w.record.Drawdowns()
	c.MaxDrawdown = slices.Max(depths)
	// What was really paid differs from the plan when a withdrawal empties the fund.
	paid := *b.plan.Ledger
	paid.Contributions, paid.LumpSums = make([]float64, b.periods), make([]float64, b.periods)
	for k, row := range w.rows {
		paid.Contributions[k] = row.Payment
	}
	if rate, ok := paid.MoneyWeightedReturn(c.FinalFund); ok {
		c.MoneyWeightedReturn = &rate
	}
	if prices := b.prices(start); prices != nil {
		for k, level := range prices {
			paid.Contributions[k] /= level
		}
		if c.RealFinalFund = results.FiniteOrNil(c.FinalFund / prices[b.periods-1]); c.RealFinalFund == nil {
			return c, invalid.Field("prices", "falls almost to nothing; use a consumer price index")
		}
		if rate, ok := paid.MoneyWeightedReturn(*c.RealFinalFund); ok {
			c.RealReturn = &rate
		}
	}
	return c, nil
}

func (b *backtester) reportStrategy(start, i int, w *walk, comparison records.Comparison) (study.BacktestStrategy, error) {
	outcome, err := b.outcome(start, w)
	record, traded := w.record, make([]float64, len(w.rows))
	for k, row := range w.rows {
		traded[k] = row.Traded
	}
	measured := comparison.Measure(record, traded, i == len(b.types)-1)
	s := study.BacktestStrategy{
		Type:                b.Strategies[i].Type,
		Name:                b.Strategies[i].Name,
		Defensive:           string(b.holding(i)),
		FinalFund:           outcome.FinalFund,
		MoneyWeightedReturn: outcome.MoneyWeightedReturn,
		RealFinalFund:       outcome.RealFinalFund,
		RealReturn:          outcome.RealReturn,
		TimeWeightedReturn:  measured.TimeWeightedReturn,
		Volatility:          measured.Volatility,
		Sharpe:              measured.Sharpe,
		Sortino:             measured.Sortino,
		MaxDrawdown:         measured.MaxDrawdown,
		Calmar:              measured.Calmar,
		Turnover:            measured.Turnover,
		Drawdowns:           measured.Drawdowns,
		ByYear:              measured.ByYear,
		SharpeDifference:    measured.SharpeDifference,
		RecordDetail:        measured.RecordDetail,
		Refits:              w.refits,
		Notes:               []string{},
	}
	depths, _ := record.Drawdowns()
	var breaches []bool
	var shockAtRisk float64
	for k, row := range w.rows {
		entry := study.LedgerRow{
			Opening: row.Opening, Weight: row.Weight, Traded: row.Traded, Cost: row.Cost, Growth: row.Growth, Fee: row.Fee,
			Pooling: row.Pooling, Payment: row.Payment, Closing: row.Closing, Return: row.Return, Drawdown: depths[k],
		}
		solved := w.inForce[k]
		if solved.Target != nil {
			s.Target, entry.Threshold = &solved.Target.Fund, new(max(solved.Target.Thresholds[k], 0))
		}
		if solved.equity != nil {
			if k == 0 || solved != w.inForce[k-1] {
				shockAtRisk = shockQuantile(riskLevel, solved.equity.Model.Nu)
			}
			entry.ForecastVolatility = new(math.Sqrt(row.Variance * record.PerYear))
			entry.ReturnAtRisk = new(solved.equity.Model.Return(math.Sqrt(row.Variance) * shockAtRisk))
			entry.Breach = b.history.Equity.Values[start+k] < *entry.ReturnAtRisk
			breaches = append(breaches, entry.Breach)
		}
		if row.Closing == 0 && b.plan.Ledger.Payment(k) < 0 {
			s.Notes = append(s.Notes, fmt.Sprintf("The withdrawal in year %d empties the fund. %s",
				(k+1)/b.history.PerYear, results.UnpaidWithdrawalNote))
		}
		s.Ledger, s.Weights = append(s.Ledger, entry), append(s.Weights, row.Weight)
	}
	if breaches != nil {
		s.ValueAtRisk = testBreaches(breaches)
	}
	if b.plan.SalaryVolatility > 0 {
		s.Notes = append(s.Notes, "History holds no salary, so it grows as expected.")
	}
	if b.types[i].Ignores.Pooling && b.plan.Pooling != nil {
		s.Notes = append(s.Notes, "Solved without pooling, and only run with it.")
	}
	return s, err
}

// shockQuantile is that of a unit-variance shock: Student's t, or normal if nu is 0.
func shockQuantile(share, nu float64) float64 {
	if nu == 0 {
		return distuv.UnitNormal.Quantile(share)
	}
	return distuv.StudentsT{Sigma: math.Sqrt((nu - 2) / nu), Nu: nu}.Quantile(share)
}

func testBreaches(breaches []bool) *study.ValueAtRisk {
	v := &study.ValueAtRisk{
		Level: riskLevel, Expected: riskLevel * float64(len(breaches)),
		Kupiec: performance.Kupiec(breaches, riskLevel), Independence: performance.Independence(breaches),
	}
	for _, breach := range breaches {
		if breach {
			v.Breaches++
		}
	}
	v.Coverage = v.Kupiec + v.Independence
	one, two := distuv.ChiSquared{K: 1}, distuv.ChiSquared{K: 2}
	v.KupiecP, v.IndependenceP, v.CoverageP = one.Survival(v.Kupiec), one.Survival(v.Independence), two.Survival(v.Coverage)
	return v
}
