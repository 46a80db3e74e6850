package garch

import (
	"fmt"
	"math/cmplx"
	"strings"
)

// warnings says what a reader of the estimate m, made from n observations, should know.
func (best *estimate) warnings(m Model, n int, singular bool) (warnings []string, onBound string) {
	warn := func(when bool, format string, args ...any) {
		if when {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	p := best.problem
	warn(!best.Converged,
		"The search did not converge: these estimates are the best point found, and may not be a maximum. Try a lower order.")
	warn(best.rejectedLogLik != nil, "The likelihood is higher at parameters where the variance equation is unstable and no search "+
		"converges. This is the best proper maximum.")
	if bounds := p.boundsReached(best.X); len(bounds) > 0 {
		onBound = fmt.Sprintf("A bound was reached: %s. A parameter on its bound has no standard error.", strings.Join(bounds, "; "))
		warnings = append(warnings, onBound)
	}
	warn(singular, "The Hessian is singular, so some standard errors cannot be had: the data do not tell these parameters apart.")
	warn(m.Persistence() > 0.999,
		"Persistence is %.6f, a near-unit root: shocks to the variance hardly fade, and its long-run level is poorly determined.",
		m.Persistence())

	ar, ma := inverseRoots(m.AR, 1), inverseRoots(m.MA, -1)
	warn(largestModulus(ar) > 0.98,
		"The AR part has a near-unit root (modulus %.3f): the series may not be stationary, or the order may be too high.",
		largestModulus(ar))
	overDifferenced := distance(ma, []complex128{1}) < 0.1 && distance(ar, []complex128{1}) > 0.1
	warn(overDifferenced, "The MA part has a root near 1, the mark of over-differencing: try one difference fewer.")
	warn(!overDifferenced && largestModulus(ma) > 0.98, "The MA part has a near-unit root (modulus %.3f): "+
		"it is barely invertible, as after too much differencing or with too high an order.", largestModulus(ma))
	warn(distance(ar, ma) < 0.1, "An AR root and an MA root nearly cancel, so their estimates mean little: try lower ARMA orders.")

	enough := 10 * p.size
	if p.Kind != Constant {
		enough = max(250, 25*p.size)
	}
	warn(n < enough, "%d observations is a short sample for this model; "+
		"with fewer than about %d the estimates are loose and their standard errors only a guide.", n, enough)
	return warnings, onBound
}

// distance is the least distance between a root of one list and a root of the other.
func distance(these, those []complex128) float64 {
	least := 2.0
	for _, a := range these {
		for _, b := range those {
			least = min(least, cmplx.Abs(a-b))
		}
	}
	return least
}

func (p *problem) boundsReached(x []float64) []string {
	var bounds []string
	note := func(when bool, format string, args ...any) {
		if when {
			bounds = append(bounds, fmt.Sprintf(format, args...))
		}
	}
	note(p.AR > 0 && p.isConstrained(x, p.ar), "the AR part is at the edge of stationarity")
	note(p.MA > 0 && p.isConstrained(x, p.ma), "the MA part is at the edge of invertibility")
	note(p.region.OnBound(x, p.omega), "omega is 0")
	for i := range p.ShockLags {
		note(p.region.OnBound(x, p.alpha+i), "alpha[%d] is 0", i+1)
		note(p.Kind == GJR && p.region.OnBound(x, p.gamma+i), "alpha[%d] + gamma[%[1]d] is 0", i+1)
	}
	atUnitRoot := p.region.OnLimit(x)
	for j := range p.VarianceLags {
		onBound, zero := p.region.OnBound(x, p.beta+j), x[p.beta+j] == 0
		note(onBound && zero, "beta[%d] is 0", j+1)
		atUnitRoot = atUnitRoot || onBound && !zero
	}
	note(atUnitRoot, "the variance is at the edge of stationarity")
	if p.StudentT {
		note(x[p.nu] <= 1/maxNu, "nu is %g, so the shocks are as good as normal", maxNu)
		note(x[p.nu] >= 1/minNu, "nu is %g, so the shocks barely have a variance", minNu)
	}
	return bounds
}
