package bellman

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
)

// Loss is what a policy is solved for.
type Loss interface {
	// power is the exponent p of the mean that combines values. Above 1 the mean is minimised, and below
	// 1 it is maximised.
	power() float64
	// final is the value of ending with a fund.
	final(fund float64) float64
	// layout says where, in each period and at the end, the value needs knots.
	layout(p *Problem) layout
}

type layout struct {
	spans []span
	// thresholds are the funds from which the least risky weight is held.
	thresholds []float64
	// vanishes says that the value is zero beyond the grid; otherwise it carries on in a straight line.
	vanishes bool
}

// Shortfall is E[(Target − W)₊²]. Its value is the root of that, the RMS shortfall.
type Shortfall struct{ Target float64 }

func (Shortfall) power() float64 { return 2 }

func (s Shortfall) final(fund float64) float64 { return max(s.Target-fund, 0) }

func (s Shortfall) layout(p *Problem) layout {
	periods := len(p.Steps)
	l := layout{make([]span, periods+1), ledger.Thresholds(p.Steps, p.Safe, s.Target), true}
	premium, deviation := math.Abs(p.Model.Mu-p.Safe), math.Sqrt(p.Model.LongRun())
	boldest := max(p.MaxWeight, -p.MinWeight)
	// The weight leaves its limit when the gap to the threshold is about this share of the fund.
	freed := min(max(boldest*deviation*deviation/(premium+1e-12), 0.02), 1)
	toCome, top := p.paymentsToCome(), s.Target
	for k := periods; k >= 0; k-- {
		left := float64(periods - k)
		if k < periods {
			// Equity that must be held can lose, so the grid reaches the fund that survives a very bad run.
			fall := 7 * p.leastRisky() * (deviation*(math.Sqrt(left)-math.Sqrt(left-1)) + max(p.Safe-p.Model.Mu, 0)/7)
			top = p.Steps[k].Before(top, (1+p.Safe)*math.Exp(-min(fall, 5))-1)
			top = min(top, 1e4*max(s.Target, l.thresholds[k]))
		}
		threshold := max(l.thresholds[k], 0)
		reach := max(top, threshold, 1e-9*s.Target)
		// From much below this fund, even the boldest weight has no hope, and the value is nearly straight.
		hopeless := threshold * math.Exp(-boldest*(premium*left+deviation*math.Sqrt(left)))
		l.spans[k] = span{
			top:   reach,
			below: min(max(0.5*hopeless, 0.25*toCome[k], 1e-3*threshold, 1e-6*reach), reach),
			above: 0.5*freed*reach + 2*(reach-threshold),
		}
		if p.leastRisky() > 0 { // a little equity that must be held bends the value sharply at the threshold
			l.spans[k].above = min(l.spans[k].above, 0.01*reach+2*(reach-threshold))
		}
	}
	return l
}

// PowerUtility is E[W^(1−γ)] / (1 − γ), or E[ln W] at γ = 1. Its value is the certainty equivalent.
type PowerUtility struct {
	RiskAversion float64
	// Largest is the fund up to which the grid reaches.
	Largest float64
}

func (u PowerUtility) power() float64 { return 1 - u.RiskAversion }

func (PowerUtility) final(fund float64) float64 { return fund }

func (u PowerUtility) layout(p *Problem) layout {
	var l layout
	for _, toCome := range p.paymentsToCome() {
		l.spans = append(l.spans, span{top: u.Largest, below: max(0.1*toCome, 1e-3*u.Largest), above: 10 * u.Largest})
		l.thresholds = append(l.thresholds, math.Inf(1))
	}
	return l
}
