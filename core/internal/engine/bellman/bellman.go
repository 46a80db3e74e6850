// Package bellman solves for the best equity weight by backward induction (Tawichsri 2016, sections 3 and 4):
//
//	v(k, W, h) = best over y of E[v(k+1, W', h')^p]^(1/p)
//
// where the ledger gives W' and the model gives h', both from one shock. The value v is in money: the RMS
// shortfall (p = 2, minimised) or the certainty equivalent (p = 1 − γ, maximised). In money it is nearly
// linear in the fund, so cubic splines on a few dozen knots are enough.
//
// With a risky salary, W is the fund divided by the salary's multiple of its expected level.
package bellman

import (
	"context"
	"errors"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// Problem is a plan, a market and a loss. The balance is no part of it: a policy covers every fund.
type Problem struct {
	Steps                []ledger.Step
	Safe                 float64
	MinWeight, MaxWeight float64
	Model                market.Model
	// Salary may be risky only under a loss that scales with money, as PowerUtility does.
	Salary market.Salary
	Loss   Loss
	// Refinement multiplies the knots and nodes, for checking convergence. Zero means 1.
	Refinement float64
}

func (p *Problem) leastRisky() float64 { return max(p.MinWeight, 0) }

// paymentsToCome is the present value, at each period and at the end, of the payments still to be made.
func (p *Problem) paymentsToCome() []float64 {
	values := make([]float64, len(p.Steps)+1)
	for k := len(p.Steps) - 1; k >= 0; k-- {
		values[k] = (values[k+1] + max(p.Steps[k].Pay, 0)) / ((1 + p.Safe) * p.Steps[k].Carry)
	}
	return values
}

// ErrOverflow means that the inputs are so extreme that values left the range of a float64.
var ErrOverflow = errors.New("the best strategy cannot be computed at such extremes")

// Solve finds the best policy. It fails when the context ends, or with ErrOverflow.
func Solve(ctx context.Context, problem Problem) (*Policy, error) {
	p := newPolicy(problem)
	periods := len(problem.Steps)
	outlooks := make([]outlook, len(p.variances.knots))
	for j, variance := range p.variances.knots {
		outlooks[j] = p.outlook(variance)
		for i, fund := range p.funds[periods].knots {
			p.valueRow(periods, j)[i] = problem.Loss.final(fund)
		}
	}
	stage := p.newStage()
	guesses, wishes := make([]float64, len(outlooks)*p.size), make([]float64, p.size)
	tolerance := 0.05 / max(problem.Refinement, 1)
	for period := periods - 1; period >= 0; period-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		stage.setPeriod(period)
		for j, outlook := range outlooks {
			stage.setOutlook(outlook)
			values, guesses := p.valueRow(period, j), guesses[j*p.size:]
			for i, fund := range p.funds[period].knots {
				best := stage.choose(fund, guesses[i], tolerance)
				values[i], guesses[i], wishes[i] = best.value, best.weight, best.wish
				if !(math.Abs(best.value) < 1e150) || math.IsNaN(best.wish) {
					return nil, ErrOverflow
				}
			}
			p.tabulate(period, j, wishes)
		}
	}
	return p, nil
}

// resolution is how finely a problem is solved. TestConvergence holds these choices to 0.2%.
type resolution struct {
	knotsPerLog, variancesPerLog float64
	nodesPerSide                 int
}

func chooseResolution(p *Problem) resolution {
	r := resolution{knotsPerLog: 9, variancesPerLog: 1.8, nodesPerSide: 4}
	// A strong market often carries the fund past its threshold, where the loss has a kink.
	sharpe := math.Abs(p.Model.Mu-p.Safe) / math.Sqrt(p.Model.LongRun())
	if sharpe > 0.2 || len(p.Steps) < 60 {
		r.nodesPerSide = 8
	}
	if p.Model.Nu > 0 || sharpe > 0.4 || len(p.Steps) < 20 {
		r.nodesPerSide = 14
	}
	// Each period adds its interpolation error, in proportion to how much the variance matters and how long it lasts.
	weight := float64(len(p.Steps)) * sharpe * sharpe / (1 - p.Model.Persistence())
	r.variancesPerLog *= min(max(math.Pow(weight/6, 1.0/3), 1), 3)
	// A year's return can reach the floor of −100%, which is one more kink. Such plans have few periods to solve.
	if p.Model.LongRun() > 0.02 && len(p.Steps) <= 80 {
		r.variancesPerLog, r.nodesPerSide = max(r.variancesPerLog, 3.6), 28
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
