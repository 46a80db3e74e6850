package garch

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// block is how many variances are multiplied for each log. It is as many as cannot underflow:
// minOmega^block is 1e-288.
const block = 32

// firstOrderKernel serves GARCH(1, 1) and GJR(1, 1) with a constant mean, which are most fits. It
// makes one pass, carries the variance's derivatives along, and stores nothing.
type firstOrderKernel struct {
	layout
	values         []float64
	mean, variance float64
	// places are where μ, ω, α, γ, β and ν sit among the parameters, or −1.
	places [6]int
}

func newFirstOrderKernel(l layout, values []float64) *firstOrderKernel {
	k := &firstOrderKernel{layout: l, values: values, places: [6]int{0, l.omega, l.alpha, -1, l.beta, -1}}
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
	r.advance(k.values, new(sums))
	return r.h
}

// recursion is the variance equation in flight: its parameters, the coming variance, and that
// variance's derivatives in μ, ω, α, γ and β.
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

// sums are a block's totals: its gradient in μ, ω, α, γ and β, its weighted squared shocks, and the
// products of its variances and of its t tails.
type sums struct {
	gradient                   [5]float64
	weighted, variances, tails float64
}

// advance runs through a few observations. It calls nothing, so its state stays in registers.
func (r *recursion) advance(values []float64, into *sums) {
	h, hMu, hOmega, hAlpha, hGamma, hBeta := r.h, r.dh[0], r.dh[1], r.dh[2], r.dh[3], r.dh[4]
	var gMu, gOmega, gAlpha, gGamma, gBeta, weighted float64
	variances, tails, studentT, perTail := 1.0, 1.0, r.nu != 0, 1/(r.nu-2)
	for _, x := range values {
		e, precision := x-r.mu, 1/h
		pull := e * precision
		if studentT {
			tail := 1 + e*pull*perTail
			tails *= tail
			pull *= (r.nu + 1) * perTail / tail
		}
		variances *= h
		weighted += e * pull
		byH := (e*pull - 1) * precision * 0.5
		gMu += pull + byH*hMu
		gOmega += byH * hOmega
		gAlpha += byH * hAlpha
		gGamma += byH * hGamma
		gBeta += byH * hBeta

		fall := (e - math.Abs(e)) * 0.5
		response := r.alpha*e + r.gamma*fall
		hMu = r.beta*hMu - 2*response
		hOmega = r.beta*hOmega + 1
		hAlpha = r.beta*hAlpha + e*e
		hGamma = r.beta*hGamma + e*fall
		hBeta = r.beta*hBeta + h
		h = r.beta*h + (r.omega + response*e)
	}
	r.h, r.dh = h, [5]float64{hMu, hOmega, hAlpha, hGamma, hBeta}
	*into = sums{[5]float64{gMu, gOmega, gAlpha, gGamma, gBeta}, weighted, variances, tails}
}

func (k *firstOrderKernel) logLik(params, gradient []float64) float64 {
	r, n := k.start(params), float64(len(k.values))
	var full [6]float64
	var part sums
	var logVariances, logTails, weighted float64
	for from := 0; from < len(k.values); from += block {
		r.advance(k.values[from:min(from+block, len(k.values))], &part)
		for i, g := range part.gradient {
			full[i] += g
		}
		weighted += part.weighted
		logVariances += math.Log(part.variances)
		if k.StudentT {
			logTails += math.Log(part.tails)
		}
	}
	shocks := newDensity(r.nu)
	total := n*shocks.constant - logVariances/2
	if k.StudentT {
		total -= (r.nu + 1) / 2 * logTails
		full[5] = n*shocks.slope - logTails/2 + weighted/(2*(r.nu-2))
	} else {
		total -= weighted / 2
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
	shocks := newDensity(r.nu)
	clear(outer)
	const batch = 256
	var scores [6][batch]float64
	var one sums
	for from := 0; from < len(k.values); from += batch {
		count := min(batch, len(k.values)-from)
		for t := range count {
			r.advance(k.values[from+t:from+t+1], &one)
			for i := range one.gradient {
				scores[i][t] = one.gradient[i]
			}
			if k.StudentT {
				scores[5][t] = shocks.slope - math.Log(one.tails)/2 + one.weighted/(2*(r.nu-2))
			}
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
