package bellman

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
)

// Loss is the objective that a policy is solved for: Shortfall or PowerUtility.
type Loss interface {
	// power is the exponent p of the mean that combines values. Above 1 the mean is minimised, and below
	// 1 it is maximised.
	power() float64
	// terminalValue is the value of ending the plan with this fund.
	terminalValue(fund float64) float64
	// gridLayout says which funds the grid must cover, in each period and at the end.
	gridLayout(p *Problem) gridLayout
}

// gridLayout describes the fund grid. Its slices have an entry for each period and one for the end of the plan.
type gridLayout struct {
	ranges []fundRange
	// thresholds are defined in the package's comment. At and above the cutoffs, the policy holds the least risky weight.
	// The two are the same unless the defensive holding is risky.
	thresholds, cutoffs []float64
	// zeroBeyondGrid says that the value is zero above the grid. Otherwise it is extended as a straight line.
	zeroBeyondGrid bool
}

// These count standard deviations of a risky defensive holding's growth to the plan's end.
const (
	cutoffDeviations = 2
	gridDeviations   = 3.5
)

// Shortfall is the loss E[max(Target − W, 0)²] for the final fund W. Its value is the square root of that, the RMS
// shortfall.
type Shortfall struct{ Target float64 }

func (Shortfall) power() float64 { return 2 }

func (s Shortfall) terminalValue(fund float64) float64 { return max(s.Target-fund, 0) }

func (s Shortfall) gridLayout(p *Problem) gridLayout {
	periods := len(p.Steps)
	thresholds := ledger.ThresholdsAt(p.Steps, func(k int) float64 { return p.defensiveIn(k).Median }, s.Target)
	l := gridLayout{ranges: make([]fundRange, periods+1), thresholds: thresholds, cutoffs: slices.Clone(thresholds), zeroBeyondGrid: true}
	premium, deviation := math.Abs(p.Model.Mu-p.Safe), math.Sqrt(p.Model.LongRun())
	largestWeight := max(p.MaxWeight, -p.MinWeight)
	// The best weight falls below its limit once the gap to the threshold is about this share of the fund.
	unconstrainedGap := min(max(largestWeight*deviation*deviation/(premium+1e-12), 0.02), 1)
	futurePayments, top, defensiveVariance := p.futurePaymentValues(), s.Target, 0.0
	for k := periods; k >= 0; k-- {
		periodsLeft := float64(periods - k)
		if k < periods {
			// A minimum equity weight can lose money even above the threshold, so the grid extends to a fund that still
			// reaches the target after a fall of seven standard deviations.
			addedDeviation := deviation * (math.Sqrt(periodsLeft) - math.Sqrt(periodsLeft-1))
			worstFall := 7 * p.leastRiskyWeight() * (addedDeviation + max(p.Safe-p.Model.Mu, 0)/7)
			top = p.Steps[k].Before(top, (1+p.defensiveIn(k).Median)*math.Exp(-min(worstFall, 5))-1)
			top = min(top, 1e4*max(s.Target, l.thresholds[k]))
			defensiveVariance += p.defensiveIn(k).Deviation * p.defensiveIn(k).Deviation
		}
		threshold := max(l.thresholds[k], 0)
		// A risky defensive holding can fall short from above the threshold too. Beyond the cutoff that is so unlikely that
		// the best weight would be lost in rounding.
		wealth, defensiveDeviation := max(l.thresholds[k]+futurePayments[k], 0), min(math.Sqrt(defensiveVariance), 1)
		l.cutoffs[k] += wealth * math.Expm1(cutoffDeviations*defensiveDeviation)
		gridTop := max(top, threshold, l.thresholds[k]+wealth*math.Expm1(gridDeviations*defensiveDeviation), 1e-9*s.Target)
		// Well below this fund even the largest weight is unlikely to reach the target, so the value is nearly linear
		// and needs few knots.
		unreachableBelow := threshold * math.Exp(-largestWeight*(premium*periodsLeft+deviation*math.Sqrt(periodsLeft)))
		l.ranges[k] = fundRange{
			top:        gridTop,
			lowOffset:  min(max(0.5*unreachableBelow, 0.25*futurePayments[k], 1e-3*threshold, 1e-6*gridTop), gridTop),
			highOffset: 0.5*unconstrainedGap*gridTop + 2*(gridTop-threshold),
		}
		// A small minimum weight bends the value sharply at the threshold, so more knots go there.
		if p.leastRiskyWeight() > 0 {
			l.ranges[k].highOffset = min(l.ranges[k].highOffset, 0.01*gridTop+2*(gridTop-threshold))
		}
	}
	return l
}

// PowerUtility maximises E[W^(1−γ)] / (1 − γ) for the final fund W and risk aversion γ, or E[ln W] at γ = 1. Its value
// is the certainty equivalent: the certain fund that has the same utility.
type PowerUtility struct {
	RiskAversion float64
	// Largest is the largest fund on the grid.
	Largest float64
}

func (u PowerUtility) power() float64 { return 1 - u.RiskAversion }

func (PowerUtility) terminalValue(fund float64) float64 { return fund }

func (u PowerUtility) gridLayout(p *Problem) gridLayout {
	var l gridLayout
	for _, futurePayments := range p.futurePaymentValues() {
		l.ranges = append(l.ranges, fundRange{
			top: u.Largest, lowOffset: max(0.1*futurePayments, 1e-3*u.Largest), highOffset: 10 * u.Largest,
		})
		l.thresholds = append(l.thresholds, math.Inf(1))
	}
	l.cutoffs = l.thresholds
	return l
}
