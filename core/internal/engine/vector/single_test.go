package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func singleColumns(paths int) func(low, high float32) []float32 {
	random := rand.New(rand.NewPCG(1, 2))
	return func(low, high float32) []float32 {
		column := make([]float32, paths)
		for i := range column {
			column[i] = low + (high-low)*random.Float32()
		}
		return column
	}
}

func exampleRule(paths int) (*Rule, *Market, []float32) {
	column := singleColumns(paths)
	rule := &Rule{LinesPerUnit: 7, Offset: 0.1, LeastRisky: 0.05, Lock: 0.8, Safe: 0.95, Low: 0.02, High: 0.9, Carry: 0.99, Pay: 0.01}
	for i := range Lines - 1 {
		rule.Bases[i], rule.Slopes[i] = 1+0.01*float32(i), -1
	}
	return rule, &Market{
		Precision: column(0.3, 2), Equity: column(0.7, 1.4), Defensive: column(0.95, 1.05), Payment: column(0.9, 1.1),
		PerGoal: column(0.8, 1.2), Shift: column(-0.2, 0.2),
	}, column(0, 1.5)
}

// withAndWithoutAssembly runs a check on the plain loop too, even where the processor has AVX2.
func withAndWithoutAssembly(t *testing.T, check func()) {
	t.Helper()
	check()
	defer func(was bool) { Enabled = was }(Enabled)
	Enabled = false
	check()
}

func TestRuleMovesFunds(t *testing.T) {
	for _, kind := range []string{"economy", "no economy", "fixed weight"} {
		rule, m, before := exampleRule(299) // not a multiple of 64, so the plain loop finishes
		if kind == "no economy" {
			m.PerGoal, m.Shift = nil, nil
		}
		if kind == "fixed weight" {
			rule.Low = rule.High
		}
		withAndWithoutAssembly(t, func() {
			funds := slices.Clone(before)
			rule.Move(m, funds)
			for i, fund := range before {
				weight := min(max(exampleAmount(m, i, fund)/fund, rule.Low), 0.9)
				want := fund*(m.Defensive[i]+weight*(m.Equity[i]-m.Defensive[i]))*0.99 + 0.01*m.Payment[i]
				if !(math.Abs(float64(funds[i]-want)) < 1e-6) {
					t.Fatalf("%s, with assembly %v: path %d is %v, want %v", kind, Enabled, i, funds[i], want)
				}
			}
		})
	}
}

// exampleAmount is what exampleRule holds in equity, before its limits.
func exampleAmount(m *Market, i int, fund float32) float32 {
	perGoal, shift, safe := float32(1), float32(0), float32(Unlimited)
	if m.PerGoal != nil {
		perGoal, shift, safe = m.PerGoal[i], m.Shift[i], 0.95
	}
	position := fund*perGoal + shift
	read := max(position, fund*perGoal/4)
	amount := 0.05 * read
	if read < 1 {
		amount = max(amount, (1+0.01*float32(int(7*read))-read)*(m.Precision[i]+0.1))
	}
	if position >= 0.8 {
		amount = max(min(amount, position-0.8), position-safe)
	}
	return amount / perGoal
}

func TestExponential(t *testing.T) {
	column := singleColumns(139)
	x, y, e := column(-0.1, 0.1), column(-0.1, 0.1), Exponential{Scale: 3, Offset: -1, X: 5, XX: -4, Y: -3, YY: 2}
	withAndWithoutAssembly(t, func() {
		out := make([]float32, len(x))
		e.At(x, y, out)
		for i, got := range out {
			want := 3*math.Exp(float64(5*x[i]-4*x[i]*x[i]-3*y[i]+2*y[i]*y[i])) - 1
			if !(math.Abs(float64(got)-want) < 3e-5) {
				t.Fatalf("with assembly %v, path %d is %v, want %v", Enabled, i, got, want)
			}
		}
	})
}

func BenchmarkRule(b *testing.B) {
	rule, market, start := exampleRule(512)
	funds := slices.Clone(start)
	for b.Loop() {
		copy(funds, start)
		rule.Move(market, funds)
	}
}

func BenchmarkExponential(b *testing.B) {
	column := singleColumns(512)
	x, y, out, e := column(-0.1, 0.1), column(-0.1, 0.1), column(0, 0), Exponential{Scale: 3, X: 5, Y: -3}
	for b.Loop() {
		e.At(x, y, out)
	}
}
