package bellman

import "math"

// transitions lists next period's returns and their probabilities, given the current variance. The list is the same in
// every period.
type transitions []transition

// transition is one outcome of a period: equity's return, the salary's unexpected growth and the next variance.
type transition struct {
	probability, equity float64
	// defensiveNode is the index of the defensive holding's shock in defensiveScores.
	defensiveNode         int
	salary, inverseSalary float64
	variance              varianceWeights
}

func (p *Policy) transitionsFrom(variance float64) transitions {
	model, all := p.problem.Model, make(transitions, len(p.nodes))
	for q, node := range p.nodes {
		surprise := math.Sqrt(variance) * node.shock
		all[q] = transition{
			probability:   node.probability,
			equity:        model.Return(surprise),
			defensiveNode: node.defensive,
			salary:        node.salary,
			inverseSalary: 1 / node.salary,
			variance:      p.variances.weightsAt(model.Next(variance, surprise)),
		}
	}
	return all
}

// periodSolver finds the best weights in one period, given the values of the next.
type periodSolver struct {
	*Policy
	period int
	// defensive holds the period's defensive return at each of defensiveScores, and equityFactors the share that the same
	// shock adds to equity's gross return.
	defensive, equityFactors [3]float64
	leastRisky               float64
	fitter                   splineFitter
	// splines holds the next period's value as a row of cubics for each variance knot.
	splines []cubic
	// transitions are the outcomes from the current variance. For each of them, rows holds the spline of the next
	// period's value at that outcome's variance.
	transitions transitions
	rows        []cubic
}

func (p *Policy) newPeriodSolver() *periodSolver {
	return &periodSolver{
		Policy: p, period: -1, fitter: newSplineFitter(p.fundKnots),
		splines: make([]cubic, len(p.variances.knots)*p.fundKnots), rows: make([]cubic, len(p.nodes)*p.fundKnots),
	}
}

// setPeriod fits splines to the values of the following period.
func (s *periodSolver) setPeriod(period int) {
	s.period, s.leastRisky = period, s.problem.minimumVarianceWeight(period)
	defensive := s.problem.defensiveIn(period)
	for i, score := range defensiveScores {
		s.defensive[i] = defensive.Median + (1+defensive.Median)*math.Expm1(defensive.Deviation*score)
		s.equityFactors[i] = math.Expm1(defensive.EquityLoading * score)
	}
	s.fitter.factor(s.funds[period+1].knots)
	for j := range s.variances.knots {
		row := s.splines[j*s.fundKnots:][:s.fundKnots]
		s.fitter.fit(s.valueRow(period+1, j), row)
		if s.zeroBeyondGrid {
			row[s.fundKnots-1] = cubic{}
		}
	}
}

// setTransitions selects the current variance, and interpolates the splines to each outcome's next variance.
func (s *periodSolver) setTransitions(transitions transitions) {
	s.transitions = transitions
	for q := range transitions {
		row, mix := s.rows[q*s.fundKnots:][:s.fundKnots], &transitions[q].variance
		if len(s.variances.knots) == 1 {
			copy(row, s.splines)
			continue
		}
		from := s.splines[mix.first*s.fundKnots:]
		r0, r1, r2, r3 := from[:len(row)], from[s.fundKnots:][:len(row)], from[2*s.fundKnots:][:len(row)], from[3*s.fundKnots:][:len(row)]
		w0, w1, w2, w3 := mix.shares[0], mix.shares[1], mix.shares[2], mix.shares[3]
		for i := range row {
			a, b, c, d := &r0[i], &r1[i], &r2[i], &r3[i]
			row[i] = cubic{
				value:  w0*a.value + w1*b.value + w2*c.value + w3*d.value,
				slope:  w0*a.slope + w1*b.slope + w2*c.slope + w3*d.slope,
				square: w0*a.square + w1*b.square + w2*c.square + w3*d.square,
				cube:   w0*a.cube + w1*b.cube + w2*c.cube + w3*d.cube,
			}
		}
	}
}

// expectedLoss returns the loss of holding a weight, and its first two derivatives with respect to the weight. With v
// the next period's value, the loss is E[v²]/2 at power 2, and otherwise −E[(v/unit)^p]/p. Dividing by unit keeps a
// large power from overflowing.
func (s *periodSolver) expectedLoss(fund, weight, unit float64) (loss, slope, curvature float64) {
	step, axis, power := s.problem.Steps[s.period], &s.funds[s.period+1], s.power
	rows, knots, fundKnots := s.rows, axis.knots, s.fundKnots
	for q := range s.transitions {
		outcome := &s.transitions[q]
		safe := s.defensive[outcome.defensiveNode]
		equity := outcome.equity + (1+outcome.equity)*s.equityFactors[outcome.defensiveNode]
		next := step.Next(fund, weight, equity, safe) * outcome.inverseSalary
		cell := axis.cell(next)
		c, t := &rows[q*fundKnots+cell], next-knots[cell]
		cubeTerm := t * c.cube
		v := outcome.salary * (c.value + t*(c.slope+t*(c.square+cubeTerm)))
		excessReturn := equity - safe
		if next == 0 && s.zeroBeyondGrid {
			// A fund that a withdrawal has emptied cannot lose more. A debt from borrowing does count as a loss here,
			// although the ledger forgives it. Otherwise a large bet whose losses go unpaid would be a second optimum.
			if grown := fund * (1 + safe + weight*excessReturn) * step.Carry; grown < 0 {
				v += c.slope * (grown + max(step.Pay, 0))
			} else {
				excessReturn = 0
			}
		}
		valueSlope := (c.slope + t*(2*c.square+3*cubeTerm)) * excessReturn
		valueCurvature := (2*c.square + 6*cubeTerm) * excessReturn * excessReturn * outcome.inverseSalary
		if power == 2 {
			if next == 0 {
				valueCurvature = 0
			}
			loss += outcome.probability * v * v
			slope += outcome.probability * v * valueSlope
			curvature += outcome.probability * (valueSlope*valueSlope + v*valueCurvature)
			continue
		}
		v = max(v, ruinFloor*unit)
		raised, utility := powerAndUtility(v/unit, power)
		loss -= 2 * outcome.probability * utility
		slope -= outcome.probability * raised * valueSlope / v
		curvature -= outcome.probability * raised * (valueCurvature + (power-1)*valueSlope*valueSlope/v) / v
	}
	invested := fund * step.Carry
	return loss / 2, slope * invested, curvature * invested * invested
}

// ruinFloor is the lowest value that an outcome can have, as a share of the value of holding cash. A floor is needed
// because power utility is −∞ at zero, and a normal return has a small chance of reaching −100%.
const ruinFloor = 1e-4

// powerAndUtility returns x^p and the utility x^p / p, which is ln x at p = 0. Small negative whole powers use
// multiplication, which is faster than exp and log.
func powerAndUtility(x, power float64) (raised, utility float64) {
	switch whole := int(-power); {
	case power == 0:
		return 1, math.Log(x)
	case float64(whole) == -power && whole > 0 && whole < 12:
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

// lossToValue converts the result of expectedLoss back into money.
func (s *periodSolver) lossToValue(loss, unit float64) float64 {
	switch s.power {
	case 2:
		return math.Sqrt(2 * max(loss, 0))
	case 0:
		return unit * math.Exp(-loss)
	}
	return unit * math.Pow(max(-loss*s.power, 0), 1/s.power)
}

// valueUnit returns the unit for expectedLoss, which is roughly the value of holding cash.
func (s *periodSolver) valueUnit(fund float64) float64 {
	if s.power == 2 {
		return 1
	}
	axis := &s.funds[s.period+1]
	next := s.problem.Steps[s.period].Next(fund, 0, 0, s.defensive[0])
	cell := axis.cell(next)
	c := &s.rows[cell]
	return max(c.value+(next-axis.knots[cell])*c.slope, fund/100)
}

// choice is the best weight at a state, and the resulting value.
type choice struct {
	weight, value float64
	// unconstrained is Newton's estimate of the best weight if there were no limits. It stays smooth where the limited
	// weight has a kink, so it interpolates better.
	unconstrained float64
}

// bestWeight minimises the loss by Newton's method, and bisects when a step leaves the bracket or converges slowly.
// From a good guess one step is nearly always enough, and the parabola fitted for that step gives the value.
func (s *periodSolver) bestWeight(fund, guess, tolerance float64) choice {
	low, high := s.problem.MinWeight, s.problem.MaxWeight
	if fund >= s.cutoffs[s.period] {
		if s.leastRisky == 0 && s.cutoffs[s.period] == s.thresholds[s.period] {
			return choice{}
		}
		low, high = s.leastRisky, s.leastRisky
	}
	fund = max(fund, 1e-9*s.funds[s.period].lowOffset) // An empty fund has no best weight, so use a tiny one.
	unit, weight := s.valueUnit(fund), min(max(guess, low), high)
	bracketLow, bracketHigh, lastMove := low, high, math.Inf(1)
	for iteration := 0; ; iteration++ {
		loss, slope, curvature := s.expectedLoss(fund, weight, unit)
		unconstrained := weight
		switch {
		case curvature > 0:
			unconstrained -= slope / curvature
		case slope != 0:
			unconstrained -= math.Copysign(high-low+1, slope)
		default:
			unconstrained = s.leastRisky
		}
		next := min(max(unconstrained, low), high)
		move := next - weight
		if math.Abs(move) <= tolerance*(0.1+math.Abs(weight)) && s.isSmallStep(move, slope, loss) {
			return choice{weight: next, value: s.lossToValue(loss+move*(slope+move*curvature/2), unit), unconstrained: unconstrained}
		}
		if move > 0 {
			bracketLow = weight
		} else {
			bracketHigh = weight
		}
		if bracketHigh-bracketLow < 1e-6 || iteration == 60 {
			return choice{weight: weight, value: s.lossToValue(loss, unit), unconstrained: weight}
		}
		if next < bracketLow || next > bracketHigh || (iteration > 1 && math.Abs(move) > 0.7*lastMove) {
			next = (bracketLow + bracketHigh) / 2
		}
		lastMove, weight = math.Abs(next-weight), next
	}
}

// isSmallStep reports whether a step changes the loss so little that its parabola can be trusted. A short step is not
// enough: near ruin, Newton's steps are short while the loss still falls by orders of magnitude.
func (s *periodSolver) isSmallStep(move, slope, loss float64) bool {
	if s.power == 0 {
		loss = 1
	}
	return math.Abs(move*slope) <= 1e-3*math.Abs(loss)
}
