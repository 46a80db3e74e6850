package garch

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// kernel computes a model's likelihood on one series. Parameters are ordered as a layout describes.
type kernel interface {
	// logLik returns the log-likelihood, or −∞ where it cannot be computed, and fills its gradient.
	logLik(params, gradient []float64) float64
	// outerScores fills a square matrix with Σ score·scoreᵀ over the observations.
	outerScores(params, outer []float64)
	// freezeSigns fixes the signs of the residuals at their values for params, or frees them if params is nil. EGARCH's
	// likelihood has a kink wherever a residual is zero, which would spoil a Hessian computed by finite differences.
	freezeSigns(params []float64)
	// nextVariance is the variance of the period after the last observation.
	nextVariance(params []float64) float64
}

func newKernel(l layout, values []float64) kernel {
	if (l.Kind == GARCH || l.Kind == GJR) && l.ShockLags == 1 && l.VarianceLags == 1 && l.AR+l.MA == 0 {
		return newFirstOrderKernel(l, values)
	}
	return newGeneralKernel(l, values)
}

// maxLogVariance is far beyond any real series. It keeps the exponential finite.
const maxLogVariance = 200

// generalKernel handles every model. A forward pass gives the likelihood, and a backward pass gives the gradient
// (reverse-mode differentiation) at a cost that hardly grows with the number of parameters. Its slices have MaxOrder
// spare entries at each end, so that lags need no range checks.
type generalKernel struct {
	layout
	values              []float64
	deviation, residual []float64
	// Every variance equation has the form level = ω + α·magnitude + γ·sign + β·level. For GARCH and GJR the three
	// terms are e², e²·[e < 0] and h. For EGARCH they are |z| − E|z|, z and ln h.
	magnitude, sign, level []float64
	// scale is 1/√h in EGARCH.
	scale []float64
	// byLevel and byResidual are the likelihood's total derivatives.
	byLevel, byResidual []float64
	frozenSigns         []float64
	meanSquare          float64
	shocks              density
	scores              []float32
}

func newGeneralKernel(l layout, values []float64) *generalKernel {
	k := &generalKernel{layout: l, values: values}
	for _, list := range []*[]float64{&k.deviation, &k.residual, &k.magnitude, &k.sign, &k.level, &k.scale, &k.byLevel, &k.byResidual} {
		*list = make([]float64, len(values)+2*MaxOrder)
	}
	return k
}

func (k *generalKernel) end() int { return MaxOrder + len(k.values) }

// lagged returns the part of a slice that lines up with the observations, shifted back by lag periods.
func (k *generalKernel) lagged(list []float64, lag int) []float64 {
	return list[MaxOrder-lag : k.end()-lag]
}

func (k *generalKernel) freezeSigns(params []float64) {
	k.frozenSigns = nil
	if params == nil || k.Kind != EGARCH {
		return
	}
	k.filterMean(k.model(params))
	k.frozenSigns = make([]float64, len(k.residual))
	for t, e := range k.residual {
		k.frozenSigns[t] = math.Copysign(1, e)
	}
}

func (k *generalKernel) signOf(t int) float64 {
	if k.frozenSigns != nil {
		return k.frozenSigns[t]
	}
	return math.Copysign(1, k.residual[t])
}

// filter fills the residuals and variances, and reports whether they are usable.
func (k *generalKernel) filter(m Model) bool {
	k.shocks = newDensity(m.Nu)
	k.filterMean(m)
	if k.Kind == EGARCH {
		return k.filterLogVariance(m)
	}
	return k.filterVariance(m)
}

func (k *generalKernel) filterMean(m Model) {
	deviation, residual, sum := k.deviation, k.residual, 0.0
	for i, x := range k.values {
		t := i + MaxOrder
		e := x - m.Mu
		deviation[t] = e
		for j, ar := range m.AR {
			e -= ar * deviation[t-1-j]
		}
		for j, ma := range m.MA {
			e -= ma * residual[t-1-j]
		}
		residual[t] = e
		sum += e * e
	}
	k.meanSquare = sum / float64(len(k.values))
}

func (k *generalKernel) filterVariance(m Model) bool {
	magnitude, sign, level := k.magnitude, k.sign, k.level
	for t := range MaxOrder {
		magnitude[t], sign[t], level[t] = k.meanSquare, k.meanSquare/2, k.meanSquare
	}
	for t, end := MaxOrder, k.end(); t <= end; t++ {
		h := m.Omega
		for i, alpha := range m.Alpha {
			h += alpha * magnitude[t-1-i]
		}
		for i, gamma := range m.Gamma {
			h += gamma * sign[t-1-i]
		}
		for j, beta := range m.Beta {
			h += beta * level[t-1-j]
		}
		if !(h > 0) {
			return false
		}
		e := k.residual[t]
		level[t], magnitude[t], sign[t] = h, e*e, e*(e-math.Abs(e))/2
	}
	return true
}

func (k *generalKernel) filterLogVariance(m Model) bool {
	magnitude, sign, level := k.magnitude, k.sign, k.level
	meanAbsolute, _ := k.shocks.meanAbsolute()
	start := math.Log(k.meanSquare)
	for t := range MaxOrder {
		level[t] = start
	}
	for t, end := MaxOrder, k.end(); t <= end; t++ {
		g := m.Omega
		for j, beta := range m.Beta {
			g += beta * level[t-1-j]
		}
		for i, alpha := range m.Alpha {
			g += alpha*magnitude[t-1-i] + m.Gamma[i]*sign[t-1-i]
		}
		if !(math.Abs(g) < maxLogVariance) {
			return false
		}
		scale := math.Exp(-g / 2)
		z := k.residual[t] * scale
		level[t], k.scale[t], magnitude[t], sign[t] = g, scale, z*k.signOf(t)-meanAbsolute, z
	}
	return true
}

func (k *generalKernel) logLik(params, gradient []float64) float64 {
	m := k.model(params)
	if !k.filter(m) {
		return math.Inf(-1)
	}
	total, byNu := k.sumDensities()
	byMeanSquare := k.backpropagateVariance(m)
	k.backpropagateMean(m, byMeanSquare)

	g := k.model(gradient)
	byLevel, byResidual := k.lagged(k.byLevel, 0), k.lagged(k.byResidual, 0)
	dots := func(into, by, list []float64, sign float64) {
		for i := range into {
			into[i] = sign * floats.Dot(by, k.lagged(list, i+1))
		}
	}
	dots(g.AR, byResidual, k.deviation, -1)
	dots(g.MA, byResidual, k.residual, -1)
	dots(g.Alpha, byLevel, k.magnitude, 1)
	dots(g.Gamma, byLevel, k.sign, 1)
	dots(g.Beta, byLevel, k.level, 1)
	gradient[k.omega] = floats.Sum(byLevel)
	gradient[0] = -floats.Sum(byResidual)
	for i, ar := range m.AR {
		gradient[0] += ar * floats.Sum(byResidual[i+1:])
	}
	if k.StudentT {
		if k.Kind == EGARCH {
			_, slope := k.shocks.meanAbsolute()
			for i, alpha := range m.Alpha {
				byNu -= slope * alpha * floats.Sum(byLevel[i+1:])
			}
		}
		gradient[k.nu] = byNu
	}
	return finiteOrMinusInf(total, gradient)
}

// finiteOrMinusInf returns logLik, or −∞ if it or the gradient is not finite.
func finiteOrMinusInf(logLik float64, gradient []float64) float64 {
	if check := logLik + floats.Sum(gradient); math.IsNaN(check) || math.IsInf(check, 0) {
		return math.Inf(-1)
	}
	return logLik
}

// sumDensities returns the log-likelihood and its direct derivative with respect to ν. It also initialises byLevel and
// byResidual with each observation's direct effect.
func (k *generalKernel) sumDensities() (total, byNu float64) {
	nu, n, logarithmic := k.shocks.nu, float64(len(k.values)), k.Kind == EGARCH
	variances, tails, weighted := logSum{product: 1}, logSum{product: 1}, 0.0
	for t, end := MaxOrder, k.end(); t < end; t++ {
		var precision, perLevel float64
		if logarithmic {
			precision, perLevel = k.scale[t]*k.scale[t], 1
			variances.sum += k.level[t]
		} else {
			precision = 1 / k.level[t]
			perLevel = precision
			variances.add(k.level[t])
		}
		e := k.residual[t]
		square, weight := e*e*precision, 1.0
		if nu != 0 {
			weight = (nu + 1) / (nu - 2 + square)
			tails.add(1 + square/(nu-2))
		}
		weighted += weight * square
		k.byLevel[t], k.byResidual[t] = (weight*square-1)/2*perLevel, -weight*e*precision
	}
	total = n*k.shocks.constant - variances.flush()/2
	if nu == 0 {
		return total - weighted/2, 0
	}
	tail := tails.flush()
	return total - (nu+1)/2*tail, n*k.shocks.slope - tail/2 + weighted/(2*(nu-2))
}

// backpropagateVariance adds each observation's effect on later variances to the derivatives. It returns the derivative
// with respect to the mean squared residual, which supplies the values before the sample.
func (k *generalKernel) backpropagateVariance(m Model) (byMeanSquare float64) {
	byLevel, logarithmic := k.byLevel, k.Kind == EGARCH
	for t := k.end() - 1; t >= 0; t-- {
		var bySize, bySign, carried float64
		for i, alpha := range m.Alpha {
			bySize += alpha * byLevel[t+1+i]
		}
		for i, gamma := range m.Gamma {
			bySign += gamma * byLevel[t+1+i]
		}
		for j, beta := range m.Beta {
			carried += beta * byLevel[t+1+j]
		}
		switch e := k.residual[t]; {
		case t < MaxOrder && logarithmic:
			byMeanSquare += carried / k.meanSquare
		case t < MaxOrder:
			byMeanSquare += bySize + bySign/2 + carried
		case logarithmic:
			byShock := bySize*k.signOf(t) + bySign
			byLevel[t] += carried - byShock*k.sign[t]/2
			k.byResidual[t] += byShock * k.scale[t]
		default:
			byLevel[t] += carried
			k.byResidual[t] += 2*e*bySize + (e-math.Abs(e))*bySign
		}
	}
	return byMeanSquare
}

// backpropagateMean adds each residual's effect on later residuals, and on the mean squared residual.
func (k *generalKernel) backpropagateMean(m Model, byMeanSquare float64) {
	byResidual, perResidual := k.byResidual, 2*byMeanSquare/float64(len(k.values))
	for t := k.end() - 1; t >= MaxOrder; t-- {
		total := byResidual[t] + perResidual*k.residual[t]
		for j, ma := range m.MA {
			total -= ma * byResidual[t+1+j]
		}
		byResidual[t] = total
	}
}

func (k *generalKernel) nextVariance(params []float64) float64 {
	k.filter(k.model(params))
	if k.Kind == EGARCH {
		return math.Exp(k.level[k.end()])
	}
	return k.level[k.end()]
}

// terms writes each observation's log-likelihood to into, and reports whether they could be computed.
func (k *generalKernel) terms(params, into []float64) bool {
	if !k.filter(k.model(params)) {
		return false
	}
	for i := range into {
		t := i + MaxOrder
		if k.Kind == EGARCH {
			into[i] = k.shocks.log(k.sign[t]*k.sign[t]) - k.level[t]/2
		} else {
			into[i] = k.shocks.log(k.magnitude[t]/k.level[t]) - math.Log(k.level[t])/2
		}
	}
	return true
}

// outerScores computes the scores by finite differences, because the backward pass gives only their sum. A finite
// difference has about seven correct digits, so single precision halves the memory and loses nothing.
func (k *generalKernel) outerScores(params, outer []float64) {
	n, size := len(k.values), len(params)
	clear(outer)
	base, moved := k.lagged(k.byLevel, 0), k.lagged(k.byResidual, 0)
	if !k.terms(params, base) {
		return
	}
	if k.scores == nil {
		k.scores = make([]float32, n*size)
	}
	for i, value := range params {
		step := 1e-7 * max(math.Abs(value), 0.01)
		params[i] += step
		if !k.terms(params, moved) {
			copy(moved, base)
		}
		params[i] = value
		scores := k.scores[i*n:][:n]
		for t := range scores {
			scores[t] = float32((moved[t] - base[t]) / step)
		}
		for j := range i + 1 {
			sum := 0.0
			for t, other := range k.scores[j*n:][:n] {
				sum += float64(scores[t]) * float64(other)
			}
			outer[i*size+j], outer[j*size+i] = sum, sum
		}
	}
}
