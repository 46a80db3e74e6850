package bellman

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// Policy is a solved problem. It is safe for concurrent use.
type Policy struct {
	problem Problem
	gridLayout
	power     float64
	nodes     []quadratureNode
	variances varianceAxis
	// funds has an axis for each period and one for the end of the plan. Each has fundKnots knots.
	funds     []fundAxis
	fundKnots int
	// values and exposures are indexed by period, then variance knot, then fund knot. An exposure is the unconstrained
	// amount in equity times the variance. It is stored instead of the weight because it interpolates better: the
	// weight falls like 1/fund and 1/variance, while the exposure is nearly linear in the fund and nearly constant in
	// the variance.
	values    []float64
	exposures []vector.Line
}

// maxStates limits a policy to about 36 MB.
const maxStates = 1.5e6

func newPolicy(problem Problem) *Policy {
	resolution := chooseResolution(&problem)
	p := &Policy{
		problem: problem, gridLayout: problem.Loss.gridLayout(&problem), power: problem.Loss.power(),
		nodes:     nodes(resolution.nodesPerSide, problem.Model.Nu, problem.Salary, problem.hasRiskyDefensive()),
		variances: newVarianceAxis(problem.Model, resolution.variancesPerLog),
	}
	widest := 0.0
	for _, fundRange := range p.ranges {
		widest = max(widest, fundRange.width())
	}
	p.fundKnots = int(math.Ceil(min(max(widest, 2.5), 12) * resolution.knotsPerLog))
	// Coarsen the grid if it would pass the memory limit. Only monthly plans of many decades do.
	if excess := float64(len(p.ranges)*len(p.variances.knots)*p.fundKnots) / maxStates; excess > 1 && problem.Refinement == 0 {
		p.fundKnots = int(float64(p.fundKnots) / math.Sqrt(excess))
		p.variances = newVarianceAxis(problem.Model, resolution.variancesPerLog/math.Sqrt(excess))
	}
	for _, fundRange := range p.ranges {
		p.funds = append(p.funds, newFundAxis(fundRange, p.fundKnots))
	}
	p.values = make([]float64, len(p.funds)*len(p.variances.knots)*p.fundKnots)
	p.exposures = make([]vector.Line, len(p.values))
	return p
}

// bytes is roughly the memory that the policy holds.
func (p *Policy) bytes() int { return 24*len(p.values) + (8*p.fundKnots+128)*len(p.funds) }

// Threshold is the fund at which the defensive holding alone reaches the target.
func (p *Policy) Threshold(period int) float64 { return p.thresholds[period] }

// Cutoff is the fund from which the policy holds its least risky weight.
func (p *Policy) Cutoff(period int) (fund, weight float64) {
	return p.cutoffs[period], p.problem.minimumVarianceWeight(period)
}

// row returns where the entries for one period and variance knot start in values and exposures.
func (p *Policy) row(period, variance int) int {
	return (period*len(p.variances.knots) + variance) * p.fundKnots
}

func (p *Policy) valueRow(period, variance int) []float64 {
	return p.values[p.row(period, variance):][:p.fundKnots]
}

// storeWeights records the unconstrained weights of one period and variance knot as piecewise linear exposures, which
// Weights reads.
func (p *Policy) storeWeights(period, variance int, unconstrainedWeights []float64) {
	axis, lines := &p.funds[period], p.exposures[p.row(period, variance):][:p.fundKnots]
	exposure := func(i int) float64 {
		fund := max(axis.knots[i], 1e-9*axis.lowOffset)
		// A weight far outside the limits is clamped anyway, and would distort the interpolation towards the next knot.
		limit := 4 * (1 + p.problem.MaxWeight - p.problem.MinWeight) * (fund + axis.knots[1])
		return min(max(unconstrainedWeights[i]*fund, -limit), limit) * p.variances.knots[variance]
	}
	left := exposure(0)
	for i := range p.fundKnots - 1 {
		right := exposure(i + 1)
		slope := (right - left) / (axis.knots[i+1] - axis.knots[i])
		lines[i], left = vector.Line{Base: left - slope*axis.knots[i], Slope: slope}, right
	}
	lines[p.fundKnots-1] = vector.Line{Slope: left / axis.top}
}

// Weights interpolates the best weight for each pair of fund and variance, and writes it to out. Each fund is first
// multiplied by unit, to convert it to the problem's money. The caller must clamp the weights to the limits.
func (p *Policy) Weights(period int, unit float64, funds, variances, out []float64) {
	axis, knots := &p.funds[period], p.variances.knots
	t := vector.Table{
		Lines: p.exposures[p.row(period, 0):p.row(period+1, 0)], Size: p.fundKnots, Stride: min(len(knots)-1, 1) * p.fundKnots,
		Unit: unit, Smallest: 1e-9 * axis.lowOffset, Threshold: p.cutoffs[period], LeastRisky: p.problem.minimumVarianceWeight(period),
		Funds: vector.Scale(axis.logScale), Top: axis.top, Below: axis.lowOffset, Beyond: axis.top + axis.highOffset,
		LastCell:  float64(p.fundKnots - 1),
		Variances: vector.Scale(p.variances.logScale), MinVariance: knots[0], MaxVariance: knots[len(knots)-1] * (1 - 1e-9),
	}
	// The vector kernel does as many entries as it can, and this loop does the rest in the same way.
	for i := t.Weights(funds, variances, out); i < len(funds); i++ {
		fund := funds[i]*unit + t.Smallest
		if fund >= t.Threshold {
			out[i] = t.LeastRisky
			continue
		}
		variance := variances[i]
		if !(variance > t.MinVariance) {
			variance = t.MinVariance
		}
		if variance > t.MaxVariance {
			variance = t.MaxVariance
		}
		position := p.variances.position(variance)
		level := int(position)
		cell := level*t.Size + axis.cell(fund)
		atLowerVariance, atHigherVariance := exposureAt(t.Lines[cell], fund), exposureAt(t.Lines[cell+t.Stride], fund)
		out[i] = (atLowerVariance + (position-float64(level))*(atHigherVariance-atLowerVariance)) / (fund * variances[i])
	}
}

func exposureAt(l vector.Line, fund float64) float64 { return l.Base + l.Slope*fund }

// Prober optimises single states directly from the next period's values. It is slower than Policy.Weights, but avoids
// the error of interpolating weights. It is not safe for concurrent use.
type Prober struct {
	solver   *periodSolver
	variance float64
}

// Prober returns a new Prober for this policy.
func (p *Policy) Prober() *Prober { return &Prober{solver: p.newPeriodSolver()} }

// At returns the best weight and the value at a state.
func (p *Prober) At(period int, fund, variance float64) (weight, value float64) {
	s := p.solver
	if len(s.variances.knots) == 1 {
		variance = s.variances.knots[0]
	}
	if period != s.period {
		s.setPeriod(period)
		p.variance = 0
	}
	if variance != p.variance {
		s.setTransitions(s.transitionsFrom(variance))
		p.variance = variance
	}
	best := s.bestWeight(fund, s.leastRisky, 1e-4)
	return best.weight, best.value
}
