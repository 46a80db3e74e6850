// Package bellman finds the best equity weight in each period by backward induction (Tawichsri 2016, sections 3 and 4).
// It solves the Bellman equation
//
//	v(k, W, h) = best over y of E[v(k+1, W', h')^p]^(1/p)
//
// where k is the period, W the fund, h the variance of the coming return and y the share of the fund in equity. The
// ledger gives the next fund W' and the market model gives the next variance h', both from the same shock.
//
// The value v is measured in money. It is either the root mean square (RMS) shortfall from a target (p = 2, minimised)
// or the certainty equivalent under risk aversion γ (p = 1 − γ, maximised). Measured this way it is nearly linear in
// the fund, so cubic splines through a few dozen points are accurate enough.
//
// Terms used in this package:
//   - A state is a period, a fund and a variance.
//   - A policy gives the best weight at every state.
//   - A knot is a grid point of the fund or the variance, and a cell is the interval between two knots.
//   - A node is one point of the quadrature rule that computes the expectation.
//   - The defensive holding is whatever is not in equity. It is cash unless the problem says otherwise.
//   - The threshold is the fund at which the defensive holding alone reaches the target, if it earns its median return.
//
// With a risky salary, W is the fund divided by the ratio of the salary to its expected level.
package bellman

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// Problem describes a plan, a market and a loss. It has no opening balance, because a policy covers every fund.
type Problem struct {
	// Steps holds the fees and the payment of each period.
	Steps []ledger.Step
	// Safe is the return on cash in one period.
	Safe float64
	// Defensive replaces Safe with a return for each period, which may be risky. Safe should then be typical of them,
	// since it still guides the choice of grid.
	Defensive []economy.Return
	// MinWeight and MaxWeight limit the share of the fund in equity.
	MinWeight, MaxWeight float64
	// Model describes the return on equity in one period.
	Model market.Model
	// Salary may be risky only under a loss that scales with money, as PowerUtility does.
	Salary market.Salary
	Loss   Loss
	// Refinement multiplies the numbers of knots and nodes, to check convergence. Zero means 1.
	Refinement float64
}

// leastRiskyWeight is the allowed weight that is closest to holding only cash.
func (p *Problem) leastRiskyWeight() float64 { return max(p.MinWeight, 0) }

// defensiveIn is the return on whatever is not in equity.
func (p *Problem) defensiveIn(period int) economy.Return {
	if p.Defensive == nil {
		return economy.Return{Median: p.Safe}
	}
	return p.Defensive[period]
}

// hasRiskyDefensive reports whether no weight is free of risk.
func (p *Problem) hasRiskyDefensive() bool {
	return slices.ContainsFunc(p.Defensive, func(r economy.Return) bool { return r.Deviation > 0 })
}

// minimumVarianceWeight is the allowed weight with the least risk in a period, at equity's long-run variance.
func (p *Problem) minimumVarianceWeight(period int) float64 {
	defensive := p.defensiveIn(period)
	unshared := defensive.Deviation - defensive.EquityLoading
	weight := defensive.Deviation * unshared / (p.Model.LongRun() + unshared*unshared)
	return min(max(weight, p.leastRiskyWeight()), p.MaxWeight)
}

// futurePaymentValues returns the present value of the payments still to be made, at the start of each period and at
// the end of the plan.
func (p *Problem) futurePaymentValues() []float64 {
	values := make([]float64, len(p.Steps)+1)
	for k := len(p.Steps) - 1; k >= 0; k-- {
		values[k] = (values[k+1] + max(p.Steps[k].Pay, 0)) / ((1 + p.defensiveIn(k).Median) * p.Steps[k].Carry)
	}
	return values
}

// ErrOverflow means that the inputs are so extreme that values left the range of a float64.
var ErrOverflow = errors.New("the best strategy cannot be computed at such extremes")

// Solve finds the best policy. It returns the context's error if the context ends first, or ErrOverflow.
func Solve(ctx context.Context, problem Problem) (*Policy, error) {
	p := newPolicy(problem)
	periods := len(problem.Steps)
	transitionsByVariance := make([]transitions, len(p.variances.knots))
	for j, variance := range p.variances.knots {
		transitionsByVariance[j] = p.transitionsFrom(variance)
		for i, fund := range p.funds[periods].knots {
			p.valueRow(periods, j)[i] = problem.Loss.terminalValue(fund)
		}
	}
	solver := p.newPeriodSolver()
	// Each search starts from the weight that was best at the same knot one period later.
	guesses, unconstrainedWeights := make([]float64, len(transitionsByVariance)*p.fundKnots), make([]float64, p.fundKnots)
	tolerance := 0.05 / max(problem.Refinement, 1)
	for period := periods - 1; period >= 0; period-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		solver.setPeriod(period)
		for j, transitions := range transitionsByVariance {
			solver.setTransitions(transitions)
			values, guesses := p.valueRow(period, j), guesses[j*p.fundKnots:]
			for i, fund := range p.funds[period].knots {
				best := solver.bestWeight(fund, guesses[i], tolerance)
				values[i], guesses[i], unconstrainedWeights[i] = best.value, best.weight, best.unconstrained
				if !(math.Abs(best.value) < 1e150) || math.IsNaN(best.unconstrained) {
					return nil, ErrOverflow
				}
			}
			p.storeWeights(period, j, unconstrainedWeights)
		}
	}
	return p, nil
}

// resolution sets the density of the grid and of the quadrature rule.
type resolution struct {
	knotsPerLog, variancesPerLog float64
	nodesPerSide                 int
}

// chooseResolution uses a finer grid where the problem needs one. TestConvergence checks that the resulting value is
// within 0.2% of the value on a much finer grid.
func chooseResolution(p *Problem) resolution {
	r := resolution{knotsPerLog: 9, variancesPerLog: 1.8, nodesPerSide: 4}
	// A high Sharpe ratio often carries the fund past its threshold, where the loss has a kink that needs more nodes.
	sharpe := math.Abs(p.Model.Mu-p.Safe) / math.Sqrt(p.Model.LongRun())
	if sharpe > 0.2 || len(p.Steps) < 60 {
		r.nodesPerSide = 8
	}
	if p.Model.Nu > 0 || sharpe > 0.4 || len(p.Steps) < 20 {
		r.nodesPerSide = 14
	}
	// Every period adds interpolation error, and more so when the variance has a large and lasting effect on the value.
	varianceImportance := float64(len(p.Steps)) * sharpe * sharpe / (1 - p.Model.Persistence())
	r.variancesPerLog *= min(max(math.Pow(varianceImportance/6, 1.0/3), 1), 3)
	// A yearly return can reach its floor of −100%, which is another kink. Yearly plans have few periods, so the extra
	// nodes cost little.
	if p.Model.LongRun() > 0.02 && len(p.Steps) <= 80 {
		r.variancesPerLog, r.nodesPerSide = max(r.variancesPerLog, 3.6), 28
	}
	// A risky defensive holding smooths those kinks, and triples the nodes.
	if p.hasRiskyDefensive() {
		r.nodesPerSide = min(r.nodesPerSide, 6)
	}
	if p.MinWeight > 0 {
		r.knotsPerLog, r.nodesPerSide = 2*r.knotsPerLog, max(r.nodesPerSide, 8)
	}
	if p.Refinement > 0 {
		r.knotsPerLog *= p.Refinement
		r.variancesPerLog *= p.Refinement
		r.nodesPerSide = min(int(float64(r.nodesPerSide)*p.Refinement), 40)
	}
	return r
}
