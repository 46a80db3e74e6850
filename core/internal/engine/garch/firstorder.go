package garch

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// block is how many variances are multiplied for each log. It is as many as cannot underflow:
// minOmega^block is 1e-288.
const block = 32

// firstOrderKernel serves GARCH(1, 1) and GJR(1, 1) with a constant mean, which are most fits. One pass
// forward gives the likelihood, and one back its whole gradient.
type firstOrderKernel struct {
	layout
	values         []float64
	mean, variance float64
	// places are where μ, ω, α, γ, β and ν sit among the parameters, or −1.
	places [6]int
	// trace is what the last pass forward found at each observation.
	trace []traced
}

// traced is an observation's variance, and the derivatives of its log-density in that variance and in the mean.
type traced struct{ h, byH, byMean float64 }

func newFirstOrderKernel(l layout, values []float64) *firstOrderKernel {
	k := &firstOrderKernel{layout: l, values: values, places: [6]int{0, l.omega, l.alpha, -1, l.beta, -1}, trace: make([]traced, len(values))}
	k.mean, k.variance = stat.PopMeanVariance(values, nil)
	if l.Kind == GJR {
		k.places[3] = l.gamma
	}
	if l.StudentT {
		k.places[5] = l.nu
	}
	return k
}

func (k *firstOrderKernel) holdSigns([]float64) {}

func (k *firstOrderKernel) nextVariance(params []float64) float64 {
	r := k.start(params)
	k.forward(&r)
	return r.h
}

// recursion is the variance equation in flight: its parameters and the coming variance. It starts with
// that variance's derivatives in μ, ω, α, γ and β.
type recursion struct {
	mu, omega, alpha, gamma, beta, nu float64
	h                                 float64
	dh                                [5]float64
}

func (k *firstOrderKernel) start(params []float64) recursion {
	m := k.model(params)
	r := recursion{mu: m.Mu, omega: m.Omega, alpha: m.Alpha[0], beta: m.Beta[0], nu: m.Nu}
	if k.Kind == GJR {
		r.gamma = m.Gamma[0]
	}
	offset, persistence := k.mean-m.Mu, m.Persistence()
	s := k.variance + offset*offset
	r.h, r.dh = r.omega+persistence*s, [5]float64{-2 * offset * persistence, 1, s, s / 2, s}
	return r
}

// fall is the part of a residual below zero, without a branch on its sign.
func fall(e float64) float64 { return (e - math.Abs(e)) * 0.5 }

// advance runs through a few observations. It returns the sum of their weighted squared shocks, and the
// products of their variances and of their t tails. It calls nothing, so its state stays in registers.
func (r *recursion) advance(values []float64, trace []traced) (weighted, variances, tails float64) {
	h, studentT, perTail := r.h, r.nu != 0, 1/(r.nu-2)
	variances, tails, trace = 1, 1, trace[:len(values)]
	for t, x := range values {
		e, precision := x-r.mu, 1/h
		pull := e * precision
		if studentT {
			tail := 1 + e*pull*perTail
			tails *= tail
			pull *= (r.nu + 1) * perTail / tail
		}
		variances *= h
		weighted += e * pull
		at := &trace[t]
		at.h, at.byH, at.byMean = h, (e*pull-1)*precision*0.5, pull
		h = r.beta*h + (r.omega + (r.alpha*e+r.gamma*fall(e))*e)
	}
	r.h = h
	return weighted, variances, tails
}

// forward fills the trace, and returns the log-likelihood and its derivative in ν.
func (k *firstOrderKernel) forward(r *recursion) (total, byNu float64) {
	var logVariances, logTails, weighted float64
	for from := 0; from < len(k.values); from += block {
		part, variances, tails := r.advance(k.values[from:min(from+block, len(k.values))], k.trace[from:])
		weighted += part
		logVariances += math.Log(variances)
		if k.StudentT {
			logTails += math.Log(tails)
		}
	}
	shocks, n := newDensity(r.nu), float64(len(k.values))
	total = n*shocks.constant - logVariances/2
	if !k.StudentT {
		return total - weighted/2, 0
	}
	return total - (r.nu+1)/2*logTails, n*shocks.slope - logTails/2 + weighted/(2*(r.nu-2))
}

func (k *firstOrderKernel) logLik(params, gradient []float64) float64 {
	r := k.start(params)
	total, byNu := k.forward(&r)
	// later is the derivative of all that follows an observation in the variance that it leads to.
	var later, byMean, byOmega, byResidual, byFall, byAlpha, byGamma, byBeta float64
	values, trace := k.values, k.trace[:len(k.values)]
	for t := len(values) - 1; t >= 0; t-- {
		at, e := &trace[t], values[t]-r.mu
		size, sign := later*e, later*fall(e)
		byMean += at.byMean
		byOmega += later
		byResidual += size
		byFall += sign
		byAlpha += size * e
		byGamma += sign * e
		byBeta += later * at.h
		later = r.beta*later + at.byH
	}
	full := [6]float64{byMean - 2*(r.alpha*byResidual+r.gamma*byFall), byOmega, byAlpha, byGamma, byBeta, byNu}
	for i, first := range r.dh {
		full[i] += later * first
	}
	for i, place := range k.places {
		if place >= 0 {
			gradient[place] = full[i]
		}
	}
	return finite(total, gradient)
}

func (k *firstOrderKernel) outerScores(params, outer []float64) {
	r := k.start(params)
	k.forward(&r)
	shocks, beta := newDensity(r.nu), r.beta
	hMu, hOmega, hAlpha, hGamma, hBeta := r.dh[0], r.dh[1], r.dh[2], r.dh[3], r.dh[4]
	clear(outer)
	const batch = 256
	var scores [6][batch]float64
	for from := 0; from < len(k.values); from += batch {
		count := min(batch, len(k.values)-from)
		for t := range count {
			at, e := &k.trace[from+t], k.values[from+t]-r.mu
			scores[0][t], scores[1][t], scores[2][t] = at.byMean+at.byH*hMu, at.byH*hOmega, at.byH*hAlpha
			scores[3][t], scores[4][t] = at.byH*hGamma, at.byH*hBeta
			hMu, hOmega, hAlpha = beta*hMu-2*(r.alpha*e+r.gamma*fall(e)), beta*hOmega+1, beta*hAlpha+e*e
			hGamma, hBeta = beta*hGamma+e*fall(e), beta*hBeta+at.h
		}
		for t := 0; k.StudentT && t < count; t++ {
			at, e := &k.trace[from+t], k.values[from+t]-r.mu
			scores[5][t] = shocks.slope - math.Log(1+e*e/(at.h*(r.nu-2)))/2 + e*at.byMean/(2*(r.nu-2))
		}
		for i, row := range k.places {
			for j, column := range k.places[:i+1] {
				if row >= 0 && column >= 0 {
					outer[row*k.size+column] += floats.Dot(scores[i][:count], scores[j][:count])
					outer[column*k.size+row] = outer[row*k.size+column]
				}
			}
		}
	}
}
