package garch

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// variancesPerLog is how many variances are multiplied together before one logarithm is taken. More could underflow:
// minOmega to this power is 1e-288.
const variancesPerLog = 32

// firstOrderKernel is a faster kernel for the most common fits, GARCH(1, 1) and GJR(1, 1) with a constant mean. A
// forward pass gives the likelihood, and a backward pass gives its gradient.
type firstOrderKernel struct {
	layout
	values         []float64
	mean, variance float64
	// indexes are the positions of μ, ω, α, γ, β and ν in the parameter vector, or −1 for one that is absent.
	indexes [6]int
	// trace holds the latest forward pass's results for each observation.
	trace []tracePoint
}

// tracePoint holds an observation's variance h, and the derivatives of its log density with respect to h and to the
// mean.
type tracePoint struct{ h, byVariance, byMean float64 }

func newFirstOrderKernel(l layout, values []float64) *firstOrderKernel {
	k := &firstOrderKernel{
		layout:  l,
		values:  values,
		indexes: [6]int{0, l.omega, l.alpha, -1, l.beta, -1},
		trace:   make([]tracePoint, len(values)),
	}
	k.mean, k.variance = stat.PopMeanVariance(values, nil)
	if l.Kind == GJR {
		k.indexes[3] = l.gamma
	}
	if l.StudentT {
		k.indexes[5] = l.nu
	}
	return k
}

func (k *firstOrderKernel) freezeSigns([]float64) {}

func (k *firstOrderKernel) nextVariance(params []float64) float64 {
	r := k.start(params)
	k.forward(&r)
	return r.h
}

// recursion holds the parameters of the variance equation and the next variance h. dh holds the derivatives of the
// first variance with respect to μ, ω, α, γ and β.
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

// negativePart returns min(e, 0) without branching.
func negativePart(e float64) float64 { return (e - math.Abs(e)) * 0.5 }

// advance applies the variance equation to a few observations. It returns the sum of their weighted squared shocks, the
// product of their variances, and the product of the terms 1 + z²/(ν − 2) of Student's t. It makes no calls, so its
// state stays in registers.
func (r *recursion) advance(values []float64, trace []tracePoint) (weighted, variances, tails float64) {
	h, studentT, inverseTailScale := r.h, r.nu != 0, 1/(r.nu-2)
	variances, tails, trace = 1, 1, trace[:len(values)]
	for t, x := range values {
		e, precision := x-r.mu, 1/h
		meanScore := e * precision
		if studentT {
			tail := 1 + e*meanScore*inverseTailScale
			tails *= tail
			meanScore *= (r.nu + 1) * inverseTailScale / tail
		}
		variances *= h
		weighted += e * meanScore
		at := &trace[t]
		at.h, at.byVariance, at.byMean = h, (e*meanScore-1)*precision*0.5, meanScore
		h = r.beta*h + (r.omega + (r.alpha*e+r.gamma*negativePart(e))*e)
	}
	r.h = h
	return weighted, variances, tails
}

// forward fills the trace, and returns the log-likelihood and its derivative in ν.
func (k *firstOrderKernel) forward(r *recursion) (total, byNu float64) {
	var logVariances, logTails, weighted float64
	for from := 0; from < len(k.values); from += variancesPerLog {
		part, variances, tails := r.advance(k.values[from:min(from+variancesPerLog, len(k.values))], k.trace[from:])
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
	// byNextVariance is the derivative of the later observations' log-likelihood with respect to the variance that
	// follows observation t.
	var byNextVariance, byMean, byOmega, byResidual, byFall, byAlpha, byGamma, byBeta float64
	values, trace := k.values, k.trace[:len(k.values)]
	for t := len(values) - 1; t >= 0; t-- {
		at, e := &trace[t], values[t]-r.mu
		size, sign := byNextVariance*e, byNextVariance*negativePart(e)
		byMean += at.byMean
		byOmega += byNextVariance
		byResidual += size
		byFall += sign
		byAlpha += size * e
		byGamma += sign * e
		byBeta += byNextVariance * at.h
		byNextVariance = r.beta*byNextVariance + at.byVariance
	}
	full := [6]float64{byMean - 2*(r.alpha*byResidual+r.gamma*byFall), byOmega, byAlpha, byGamma, byBeta, byNu}
	for i, first := range r.dh {
		full[i] += byNextVariance * first
	}
	for i, index := range k.indexes {
		if index >= 0 {
			gradient[index] = full[i]
		}
	}
	return finiteOrMinusInf(total, gradient)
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
			scores[0][t], scores[1][t], scores[2][t] = at.byMean+at.byVariance*hMu, at.byVariance*hOmega, at.byVariance*hAlpha
			scores[3][t], scores[4][t] = at.byVariance*hGamma, at.byVariance*hBeta
			hMu, hOmega, hAlpha = beta*hMu-2*(r.alpha*e+r.gamma*negativePart(e)), beta*hOmega+1, beta*hAlpha+e*e
			hGamma, hBeta = beta*hGamma+e*negativePart(e), beta*hBeta+at.h
		}
		for t := 0; k.StudentT && t < count; t++ {
			at, e := &k.trace[from+t], k.values[from+t]-r.mu
			scores[5][t] = shocks.slope - math.Log(1+e*e/(at.h*(r.nu-2)))/2 + e*at.byMean/(2*(r.nu-2))
		}
		for i, row := range k.indexes {
			for j, column := range k.indexes[:i+1] {
				if row >= 0 && column >= 0 {
					outer[row*k.size+column] += floats.Dot(scores[i][:count], scores[j][:count])
					outer[column*k.size+row] = outer[row*k.size+column]
				}
			}
		}
	}
}
