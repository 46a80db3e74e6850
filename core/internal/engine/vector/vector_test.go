package vector

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
)

// Each test has 99 paths, of which the assembly must handle the first 96 and leave the rest alone.
const paths, handled = 99, 96

// TestMain runs every test with both forms of the kernels, if the processor has both.
func TestMain(m *testing.M) {
	if status := m.Run(); status != 0 || !Wide {
		os.Exit(status)
	}
	Wide = false
	m.Run()
}

// needAssembly skips a test on a processor without AVX2, and otherwise returns a source of random columns.
func needAssembly(t *testing.T) func(low, high float64) []float64 {
	if !Enabled || !hasAssembly {
		t.Skip("this processor has no AVX2")
	}
	random := rand.New(rand.NewPCG(1, 2))
	return func(low, high float64) []float64 {
		column := make([]float64, paths)
		for i := range column {
			column[i] = low + (high-low)*random.Float64()
		}
		return column
	}
}

func checkColumn(t *testing.T, done int, got, before []float64, formula func(i int) float64) {
	t.Helper()
	if done != handled || !slices.Equal(got[handled:], before[handled:]) {
		t.Fatalf("handled %d paths, and changed the last from %v to %v", done, before[handled:], got[handled:])
	}
	for i := range handled {
		if want := formula(i); !(math.Abs(got[i]-want) <= 1e-9) {
			t.Errorf("path %d is %v, want %v", i, got[i], want)
		}
	}
}

func expTable() ExpTable {
	table := ExpTable{Powers: new([256]uint64), Step: math.Ln2 / 256, StepsPerUnit: 256 / math.Ln2}
	for i := range table.Powers {
		table.Powers[i] = math.Float64bits(math.Exp2(float64(i)/256)) - uint64(i)<<44
	}
	return table
}

func TestMove(t *testing.T) {
	column := needAssembly(t)
	before, weights, returns, safe, pay := column(0, 2), column(-0.5, 1.5), column(-0.5, 0.5), column(0, 0.1), column(-1, 1)
	funds := slices.Clone(before)
	checkColumn(t, Move(funds, slices.Clone(weights), returns, safe, pay, 0.99, 0.1, 0.9), funds, before, func(i int) float64 {
		weight := min(max(weights[i], 0.1), 0.9)
		return max(before[i]*(1+safe[i]+weight*(returns[i]-safe[i]))*0.99+pay[i], 0)
	})
}

func TestGuardAndClip(t *testing.T) {
	column := needAssembly(t)
	before, funds := column(0, 1), column(0.5, 3)
	weights := slices.Clone(before)
	checkColumn(t, Guard(weights, funds, 1, 1), weights, before, func(i int) float64 {
		if funds[i] < 1 {
			return before[i]
		}
		return min(before[i], (funds[i]-1)/funds[i])
	})
	weights = slices.Clone(before)
	checkColumn(t, Clip(weights, 0.3, 0.6), weights, before, func(i int) float64 { return min(max(before[i], 0.3), 0.6) })
}

func TestQuadraticDraw(t *testing.T) {
	column := needAssembly(t)
	shocks, before, returns := column(-3, 3), column(0.01, 0.5), make([]float64, paths)
	variances, equation := slices.Clone(before), Quadratic{Mu: 0.01, Omega: 0.002, Size: 0.1, Sign: 0.04, Beta: 0.8}
	done := equation.Draw(shocks, returns, variances)
	checkColumn(t, done, returns, make([]float64, paths), func(i int) float64 { return max(0.01+math.Sqrt(before[i])*shocks[i], -1) })
	checkColumn(t, done, variances, before, func(i int) float64 {
		alpha := 0.06
		if shocks[i] < 0 {
			alpha = 0.14
		}
		return 0.002 + (0.8+alpha*shocks[i]*shocks[i])*before[i]
	})
}

func TestLogarithmicDraw(t *testing.T) {
	column := needAssembly(t)
	shocks, before, roots := column(-3, 3), column(-7, -3), column(0.05, 0.2)
	equation := Logarithmic{
		Level: -0.6, Alpha: 0.2, Gamma: -0.1, Beta: 0.9, Floor: -6, Cap: -4,
		ExpTable: expTable(),
	}
	logs, variances, wantCapped := slices.Clone(before), make([]float64, paths), 0
	done, capped := equation.Draw(shocks, make([]float64, paths), logs, roots, variances)
	checkColumn(t, done, logs, before, func(i int) float64 {
		next := -0.6 + 0.2*math.Abs(shocks[i]) - 0.1*shocks[i] + 0.9*before[i]
		if next > -4 {
			wantCapped++
		}
		return min(max(next, -6), -4)
	})
	checkColumn(t, done, variances, make([]float64, paths), func(i int) float64 { return math.Exp(logs[i]) })
	if capped != wantCapped {
		t.Errorf("%d paths were capped, want %d", capped, wantCapped)
	}
}

func TestGather(t *testing.T) {
	needAssembly(t)
	got := Extent{Least: [4]float64{9, 9, 9, 0}}
	done := got.Gather([]float64{1, 2, 3, 4, 8, 1, 6, 5, 100})
	want := Extent{Sums: [4]float64{9, 3, 9, 9}, Least: [4]float64{1, 1, 3, 0}, Most: [4]float64{8, 2, 6, 5}}
	if done != 8 || got != want {
		t.Errorf("handled %d values and got %+v, want %+v", done, got, want)
	}
}

// The table has one fund cell and two variance knots, at 1 and 2, between which the scale is linear.
func TestTableWeights(t *testing.T) {
	column := needAssembly(t)
	table := Table{
		Lines: []Line{{Base: 1, Slope: 2}, {Base: 3, Slope: 2}}, Size: 1, Stride: 1,
		Unit: 2, Smallest: 0.01, Threshold: 5, LeastRisky: 0.1,
		Variances: Scale{Origin: math.Float64bits(1), PerStep: 0x1p-40}, MinVariance: 1, MaxVariance: 2 - 1e-10,
	}
	funds, variances, weights := column(1, 3), column(0.7, 2.3), make([]float64, paths)
	checkColumn(t, table.Weights(funds, variances, weights), weights, make([]float64, paths), func(i int) float64 {
		fund := 2*funds[i] + 0.01
		if fund >= 5 {
			return 0.1
		}
		return (1 + 2*fund + 2*(min(max(variances[i], 1), 2)-1)) / (fund * variances[i])
	})
}

func TestNothingIsHandledWhenDisabledOrTooShort(t *testing.T) {
	if done := Clip([]float64{1, 2, 3}, 0, 1); done != 0 {
		t.Errorf("handled %d of three values", done)
	}
	defer func(enabled bool) { Enabled = enabled }(Enabled)
	Enabled = false
	if done := Clip(make([]float64, paths), 0, 1); done != 0 {
		t.Errorf("handled %d values while disabled", done)
	}
}
