package garch

import (
	"math"
	"math/rand/v2"
	"slices"
)

// isBasic reports whether the model has a constant mean and at most one lag of each kind.
func (s Spec) isBasic() bool { return s.AR+s.MA == 0 && s.ShockLags <= 1 && s.VarianceLags <= 1 }

const startNu = 8

// starts lists the starting points for the search, the most promising first.
func (s *searcher) starts(spec Spec) []Model {
	if spec.isBasic() {
		return basicStarts(spec, len(s.values))
	}
	var starts []Model
	for _, simpler := range spec.nested(len(s.values)) {
		starts = append(starts, s.best(simpler))
	}
	base, n := starts[0], len(s.values)
	if spec.AR+spec.MA > 0 && spec.Kind != Constant {
		// Combine the mean fitted under a constant variance with variance equations scaled to its residuals.
		mean := s.best(Spec{Kind: Constant, AR: spec.AR, MA: spec.MA, StudentT: spec.StudentT})
		for _, start := range basicStarts(spec, n)[:2] {
			starts = append(starts, withMean(start.rescaled(0, math.Sqrt(mean.Omega)), mean))
		}
		starts = append(starts, withMean(base, mean))
	}
	// Short samples have many local maxima and are cheap to search, so they get more random starting points.
	random := rand.New(rand.NewPCG(1, uint64(spec.Size())))
	for i := range min(max(20_000/n, 3), 8+4*(spec.AR+spec.MA)+2*(spec.ShockLags+spec.VarianceLags)) {
		start := starts[i%2*(len(starts)-1)]
		if spec.AR+spec.MA > 0 && (i%4 != 3 || spec.Kind == Constant) {
			start = withRandomMean(start, spec, random)
		} else {
			start = withRandomVariance(start, spec, random)
		}
		starts = append(starts, start)
	}
	return starts
}

// nested lists simpler models that are special cases of this one. Long samples have few local maxima and are slow to
// search, so they skip the intermediate orders.
func (s Spec) nested(n int) []Spec {
	basic := Spec{Kind: s.Kind, ShockLags: min(s.ShockLags, 1), VarianceLags: min(s.VarianceLags, 1), StudentT: s.StudentT}
	flatMean, firstOrder := s, basic
	flatMean.AR, flatMean.MA = 0, 0
	firstOrder.AR, firstOrder.MA = s.AR, s.MA
	candidates := []Spec{flatMean, firstOrder}
	if n <= 5000 {
		fewerShocks, fewerVariances, shorterMean := s, s, s
		fewerShocks.ShockLags = max(s.ShockLags-1, basic.ShockLags)
		fewerVariances.VarianceLags = max(s.VarianceLags-1, basic.VarianceLags)
		shorterMean.AR, shorterMean.MA = max(s.AR-1, 0), max(s.MA-1, 0)
		switch {
		case s.AR+s.MA == 0 && s.ShockLags+s.VarianceLags <= 5:
			candidates = []Spec{fewerShocks, fewerVariances}
		case s.Kind == Constant:
			candidates = []Spec{shorterMean}
		}
	}
	return slices.DeleteFunc(candidates, func(candidate Spec) bool { return candidate == s })
}

// basicStarts returns starting points near the maxima that real samples have: the usual slow decay, a short memory, no
// memory, and a nearly constant variance that drifts from its initial value.
func basicStarts(spec Spec, n int) []Model {
	type shape struct{ alpha, gamma, beta float64 }
	shapes := []shape{
		{alpha: 0.08, gamma: 0.06, beta: 0.9},
		{alpha: 0.15, gamma: 0.15, beta: 0.55},
		{alpha: 0.25, gamma: 0.1, beta: 0.05},
		{alpha: 0.02, gamma: 0.02, beta: 0.97},
		{alpha: 0, gamma: 0, beta: 0.999},
		{alpha: 0.05, gamma: 0.08, beta: 0.75},
		{alpha: 0.6, gamma: 0, beta: 0.35},
	}
	if spec.Kind == Constant {
		shapes = []shape{{}}
	} else if n > 5000 {
		shapes = shapes[:4]
	}
	var starts []Model
	for _, s := range shapes {
		m := Model{Kind: spec.Kind, Nu: startNu, Alpha: []float64{s.alpha}, Beta: []float64{s.beta}}
		if spec.VarianceLags == 0 {
			m.Beta = nil
		}
		switch spec.Kind {
		case EGARCH:
			m.Alpha[0], m.Gamma = 1.5*s.alpha, []float64{-s.gamma}
			if m.Beta != nil {
				m.Beta[0] = s.alpha/2 + s.beta
			}
		case GJR:
			m.Alpha[0], m.Gamma = s.alpha-s.gamma/2, []float64{s.gamma}
		}
		starts = append(starts, withUnitVariance(m))
	}
	return starts
}

func withUnitVariance(m Model) Model {
	m.Omega = 1 - m.Persistence()
	if m.Kind == EGARCH {
		m.Omega = 0
	}
	return m
}

func withMean(m, mean Model) Model {
	m.Mu, m.AR, m.MA = mean.Mu, mean.AR, mean.MA
	return m
}

// withRandomMean draws AR and MA polynomials that nearly cancel, so that the residuals stay close to the data. Most
// local maxima of an ARMA likelihood are of that kind.
func withRandomMean(m Model, spec Spec, random *rand.Rand) Model {
	shared := min(spec.AR, spec.MA)
	ar, ma := make([]float64, spec.AR), make([]float64, spec.MA)
	for i := range ar {
		ar[i] = 0.2 * (random.Float64() - 0.5)
	}
	for i := range ma {
		ma[i] = 0.2 * (random.Float64() - 0.5)
	}
	for i := range shared {
		ar[i] = 0.98 * math.Cos(math.Pi*random.Float64())
		ma[i] = ar[i]
	}
	if shared == 0 && spec.MA > 0 {
		ma[0] = 1.9 * (random.Float64() - 0.5)
	}
	arCoefficients, _ := fromPartials(ar)
	maCoefficients, _ := fromPartials(ma)
	m.AR, m.MA = arCoefficients[:spec.AR], maCoefficients[:spec.MA]
	for i := range m.MA {
		m.MA[i] = -m.MA[i]
	}
	return m
}

// withRandomVariance spreads a random persistence unevenly over the lags.
func withRandomVariance(m Model, spec Spec, random *rand.Rand) Model {
	distribute := func(total float64, lags int) []float64 {
		shares, sum := make([]float64, lags), 0.0
		for i := range shares {
			shares[i] = math.Pow(random.Float64(), 4) + 1e-9
			sum += shares[i]
		}
		for i := range shares {
			shares[i] *= total / sum
		}
		return shares
	}
	persistence := 0.995 - 0.8*math.Pow(random.Float64(), 2)
	shock := persistence * (0.02 + 0.4*random.Float64())
	m.Alpha, m.Gamma, m.Beta = distribute(shock, spec.ShockLags), nil, distribute(persistence-shock, spec.VarianceLags)
	switch spec.Kind {
	case GJR:
		m.Alpha, m.Gamma = distribute(shock/2, spec.ShockLags), distribute(shock, spec.ShockLags)
	case EGARCH:
		m.Gamma, m.Beta = distribute(-shock/2, spec.ShockLags), distribute(persistence, spec.VarianceLags)
	}
	return withUnitVariance(m)
}
