package bellman

import "math"

// outlook is what a period can bring from one variance. It is the same in every period.
type outlook []outcome

type outcome struct {
	mass, equity          float64
	salary, inverseSalary float64
	variance              blend
}

func (p *Policy) outlook(variance float64) outlook {
	model, all := p.problem.Model, make(outlook, len(p.nodes))
	for q, node := range p.nodes {
		surprise := math.Sqrt(variance) * node.shock
		all[q] = outcome{node.mass, model.Return(surprise), node.salary, 1 / node.salary, p.variances.blend(model.Next(variance, surprise))}
	}
	return all
}

// stage chooses weights in one period, given the values of the next.
type stage struct {
	*Policy
	period int
	fitter splineFitter
	// splines holds the next period's value: a row of cubics for each knot of variance.
	splines []cubic
	// outlook is the variance in hand, and rows has the next value for each of its outcomes.
	outlook outlook
	rows    []cubic
}

func (p *Policy) newStage() *stage {
	return &stage{
		Policy: p, period: -1, fitter: newSplineFitter(p.size),
		splines: make([]cubic, len(p.variances.knots)*p.size), rows: make([]cubic, len(p.nodes)*p.size),
	}
}

func (s *stage) setPeriod(period int) {
	s.period = period
	s.fitter.factor(s.funds[period+1].knots)
	for j := range s.variances.knots {
		row := s.splines[j*s.size:][:s.size]
		s.fitter.fit(s.valueRow(period+1, j), row)
		if s.vanishes {
			row[s.size-1] = cubic{}
		}
	}
}

func (s *stage) setOutlook(outlook outlook) {
	s.outlook = outlook
	for q := range outlook {
		row, mix := s.rows[q*s.size:][:s.size], &outlook[q].variance
		if len(s.variances.knots) == 1 {
			copy(row, s.splines)
			continue
		}
		from := s.splines[mix.first*s.size:]
		r0, r1, r2, r3 := from[:len(row)], from[s.size:][:len(row)], from[2*s.size:][:len(row)], from[3*s.size:][:len(row)]
		w0, w1, w2, w3 := mix.shares[0], mix.shares[1], mix.shares[2], mix.shares[3]
		for i := range row {
			a, b, c, d := &r0[i], &r1[i], &r2[i], &r3[i]
			row[i] = cubic{
				w0*a.value + w1*b.value + w2*c.value + w3*d.value,
				w0*a.slope + w1*b.slope + w2*c.slope + w3*d.slope,
				w0*a.square + w1*b.square + w2*c.square + w3*d.square,
				w0*a.cube + w1*b.cube + w2*c.cube + w3*d.cube,
			}
		}
	}
}

// expected gives the loss of holding a weight, and its first two derivatives in the weight. The loss is
// E[v²]/2 at power 2, and otherwise −E[(v/unit)^p]/p, where unit keeps a large power from overflowing.
func (s *stage) expected(fund, weight, unit float64) (loss, slope, curve float64) {
	step, safe, axis, power := s.problem.Steps[s.period], s.problem.Safe, &s.funds[s.period+1], s.power
	rows, knots, size := s.rows, axis.knots, s.size
	for q := range s.outlook {
		o := &s.outlook[q]
		next := step.Next(fund, weight, o.equity, safe) * o.inverseSalary
		cell := axis.cell(next)
		c, t := &rows[q*size+cell], next-knots[cell]
		cubeTerm := t * c.cube
		v := o.salary * (c.value + t*(c.slope+t*(c.square+cubeTerm)))
		lever := o.equity - safe
		if next == 0 && s.vanishes {
			// A fund that a withdrawal empties cannot lose more. A debt from borrowing does count here, though the
			// ledger forgives it: otherwise a bet that leaves its losses unpaid would be a second optimum.
			if grown := fund * (1 + safe + weight*lever) * step.Carry; grown < 0 {
				v += c.slope * (grown + max(step.Pay, 0))
			} else {
				lever = 0
			}
		}
		v1 := (c.slope + t*(2*c.square+3*cubeTerm)) * lever
		v2 := (2*c.square + 6*cubeTerm) * lever * lever * o.inverseSalary
		if power == 2 {
			if next == 0 {
				v2 = 0
			}
			loss += o.mass * v * v
			slope += o.mass * v * v1
			curve += o.mass * (v1*v1 + v*v2)
			continue
		}
		v = max(v, ruin*unit)
		raised, utility := raise(v/unit, power)
		loss -= 2 * o.mass * utility
		slope -= o.mass * raised * v1 / v
		curve -= o.mass * raised * (v2 + (power-1)*v1*v1/v) / v
	}
	exposure := fund * step.Carry
	return loss / 2, slope * exposure, curve * exposure * exposure
}

// ruin is the least share of its safe value that an outcome counts for. Power utility is −∞ at zero, and a
// normal return reaches −100% with some chance, however small.
const ruin = 1e-4

// raise gives x^p, and the utility x^p / p, which is ln x at p = 0.
func raise(x, power float64) (raised, utility float64) {
	switch whole := int(-power); {
	case power == 0:
		return 1, math.Log(x)
	case float64(whole) == -power && whole < 12:
		raised = x
		for range whole - 1 {
			raised *= x
		}
		raised = 1 / raised
	default:
		raised = math.Exp(power * math.Log(x))
	}
	return raised, raised / power
}

// value turns a loss back into money.
func (s *stage) value(loss, unit float64) float64 {
	switch s.power {
	case 2:
		return math.Sqrt(2 * max(loss, 0))
	case 0:
		return unit * math.Exp(-loss)
	}
	return unit * math.Pow(max(-loss*s.power, 0), 1/s.power)
}

// unit is roughly the value of holding cash.
func (s *stage) unit(fund float64) float64 {
	if s.power == 2 {
		return 1
	}
	axis := &s.funds[s.period+1]
	next := s.problem.Steps[s.period].Next(fund, 0, 0, s.problem.Safe)
	cell := axis.cell(next)
	c := &s.rows[cell]
	return max(c.value+(next-axis.knots[cell])*c.slope, fund/100)
}

// choice is the best weight at a state, and the value that it brings.
type choice struct {
	weight, value float64
	// wish is the weight that would be chosen without limits, to first order. It interpolates well where
	// the weight itself has a kink.
	wish float64
}

// choose minimises the loss by Newton's method, kept within a bracket. From a neighbour's weight one step
// is nearly always enough, and the parabola of that step gives the value.
func (s *stage) choose(fund, guess, tolerance float64) choice {
	low, high := s.problem.MinWeight, s.problem.MaxWeight
	if fund >= s.thresholds[s.period] {
		if s.problem.leastRisky() == 0 {
			return choice{}
		}
		high = low
	}
	fund = max(fund, 1e-9*s.funds[s.period].below) // at zero every weight is as good as any other
	unit, weight := s.unit(fund), min(max(guess, low), high)
	floor, ceiling, lastMove := low, high, math.Inf(1)
	for tries := 0; ; tries++ {
		loss, slope, curve := s.expected(fund, weight, unit)
		wish := weight
		switch {
		case curve > 0:
			wish -= slope / curve
		case slope != 0:
			wish -= math.Copysign(high-low+1, slope)
		default:
			wish = s.problem.leastRisky()
		}
		next := min(max(wish, low), high)
		move := next - weight
		if math.Abs(move) <= tolerance*(0.1+math.Abs(weight)) && s.gentle(move, slope, loss) {
			return choice{next, s.value(loss+move*(slope+move*curve/2), unit), wish}
		}
		if move > 0 {
			floor = weight
		} else {
			ceiling = weight
		}
		if ceiling-floor < 1e-6 || tries == 60 {
			return choice{weight, s.value(loss, unit), weight}
		}
		if next < floor || next > ceiling || (tries > 1 && math.Abs(move) > 0.7*lastMove) {
			next = (floor + ceiling) / 2
		}
		lastMove, weight = math.Abs(next-weight), next
	}
}

// gentle says that a step changes the loss by so little that its parabola can be trusted. Near ruin,
// Newton's steps are short but the loss is falling by orders of magnitude.
func (s *stage) gentle(move, slope, loss float64) bool {
	if s.power == 0 {
		loss = 1
	}
	return math.Abs(move*slope) <= 1e-3*math.Abs(loss)
}
