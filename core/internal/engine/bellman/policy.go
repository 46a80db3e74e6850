package bellman

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// Policy is a solved problem. It is safe for concurrent use.
type Policy struct {
	problem Problem
	layout
	power     float64
	nodes     []node
	variances varianceAxis
	// funds has an axis of size knots for each period and for the end.
	funds []fundAxis
	size  int
	// values and stakes run over periods, then variances, then funds. A stake is the amount wished for in
	// equity, times the variance. The weight itself falls like 1/fund and 1/variance, but the stake is nearly
	// flat in one and straight in the other.
	values []float64
	stakes []vector.Line
}

// maxStates holds a policy to about 36 MB.
const maxStates = 1.5e6

func newPolicy(problem Problem) *Policy {
	resolution := chooseResolution(&problem)
	p := &Policy{
		problem: problem, layout: problem.Loss.layout(&problem), power: problem.Loss.power(),
		nodes:     nodes(resolution.nodesPerSide, problem.Model.Nu, problem.Salary),
		variances: newVarianceAxis(problem.Model, resolution.variancesPerLog),
	}
	widest := 0.0
	for _, span := range p.spans {
		widest = max(widest, span.width())
	}
	p.size = int(math.Ceil(min(max(widest, 2.5), 12) * resolution.knotsPerLog))
	// Only plans of many decades, month by month, come near the limit on memory.
	if excess := float64(len(p.spans)*len(p.variances.knots)*p.size) / maxStates; excess > 1 && problem.Refinement == 0 {
		p.size = int(float64(p.size) / math.Sqrt(excess))
		p.variances = newVarianceAxis(problem.Model, resolution.variancesPerLog/math.Sqrt(excess))
	}
	for _, span := range p.spans {
		p.funds = append(p.funds, newFundAxis(span, p.size))
	}
	p.values = make([]float64, len(p.funds)*len(p.variances.knots)*p.size)
	p.stakes = make([]vector.Line, len(p.values))
	return p
}

// bytes is roughly the memory that the policy holds.
func (p *Policy) bytes() int { return 24*len(p.values) + (8*p.size+128)*len(p.funds) }

// Threshold is the fund from which the policy holds its least risky weight.
func (p *Policy) Threshold(period int) float64 { return p.thresholds[period] }

func (p *Policy) row(period, variance int) int {
	return (period*len(p.variances.knots) + variance) * p.size
}

func (p *Policy) valueRow(period, variance int) []float64 {
	return p.values[p.row(period, variance):][:p.size]
}

// tabulate records the wished weights at one period and variance, for Weights.
func (p *Policy) tabulate(period, variance int, wishes []float64) {
	axis, lines := &p.funds[period], p.stakes[p.row(period, variance):][:p.size]
	stake := func(i int) float64 {
		fund := max(axis.knots[i], 1e-9*axis.below)
		// A wish far beyond the limits says nothing more, and would swamp its neighbour.
		most := 4 * (1 + p.problem.MaxWeight - p.problem.MinWeight) * (fund + axis.knots[1])
		return min(max(wishes[i]*fund, -most), most) * p.variances.knots[variance]
	}
	left := stake(0)
	for i := range p.size - 1 {
		right := stake(i + 1)
		slope := (right - left) / (axis.knots[i+1] - axis.knots[i])
		lines[i], left = vector.Line{Base: left - slope*axis.knots[i], Slope: slope}, right
	}
	lines[p.size-1] = vector.Line{Slope: left / axis.top}
}

// Weights reads from the table the weight for each fund, once multiplied by unit, and variance. The weights
// are not yet held within the limits.
func (p *Policy) Weights(period int, unit float64, funds, variances, out []float64) {
	axis, knots := &p.funds[period], p.variances.knots
	t := vector.Table{
		Lines: p.stakes[p.row(period, 0):p.row(period+1, 0)], Size: p.size, Stride: min(len(knots)-1, 1) * p.size,
		Unit: unit, Smallest: 1e-9 * axis.below, Threshold: p.thresholds[period], LeastRisky: p.problem.leastRisky(),
		Funds: vector.Scale(axis.scale), Top: axis.top, Below: axis.below, Beyond: axis.top + axis.above, LastCell: float64(p.size - 1),
		Variances: vector.Scale(p.variances.scale), Calmest: knots[0], Stormiest: knots[len(knots)-1] * (1 - 1e-9),
	}
	for i := t.Weights(funds, variances, out); i < len(funds); i++ {
		fund := funds[i]*unit + t.Smallest
		if fund >= t.Threshold {
			out[i] = t.LeastRisky
			continue
		}
		variance := variances[i]
		if !(variance > t.Calmest) {
			variance = t.Calmest
		}
		if variance > t.Stormiest {
			variance = t.Stormiest
		}
		position := p.variances.position(variance)
		level := int(position)
		cell := level*t.Size + axis.cell(fund)
		calm, stormy := stakeAt(t.Lines[cell], fund), stakeAt(t.Lines[cell+t.Stride], fund)
		out[i] = (calm + (position-float64(level))*(stormy-calm)) / (fund * variances[i])
	}
}

func stakeAt(l vector.Line, fund float64) float64 { return l.Base + l.Slope*fund }

// Prober solves single states afresh from the next period's values. It is slower than Weights and has no
// interpolation error of its own. It is not safe for concurrent use.
type Prober struct {
	stage    *stage
	variance float64
}

// Prober makes a Prober.
func (p *Policy) Prober() *Prober { return &Prober{stage: p.newStage()} }

// At gives the best weight and the value at a state.
func (p *Prober) At(period int, fund, variance float64) (weight, value float64) {
	s := p.stage
	if len(s.variances.knots) == 1 {
		variance = s.variances.knots[0]
	}
	if period != s.period {
		s.setPeriod(period)
		p.variance = 0
	}
	if variance != p.variance {
		s.setOutlook(s.Policy.outlook(variance))
		p.variance = variance
	}
	best := s.choose(fund, s.problem.leastRisky(), 1e-4)
	return best.weight, best.value
}
