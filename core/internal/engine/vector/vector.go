// Package vector runs the simulator's inner loops on several paths at a time: four with AVX2, and eight with AVX-512.
//
// Each function handles the longest leading part of its slices that is a multiple of eight, and returns that length.
// Without AVX2 it returns 0. The caller then finishes with a plain Go loop, which is the definition of the operation.
// The assembly performs the same operations in the same order, so results do not depend on which of the two ran.
package vector

import "golang.org/x/sys/cpu"

// Enabled says whether the assembly is used. A test may turn it off, to compare with the plain loops.
var Enabled = cpu.X86.HasAVX2

// Wide says whether the assembly uses AVX-512, in the kernels that have that form. It changes no result.
var Wide = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ

// vectorPaths returns how many of the paths the assembly will handle. It also checks the lengths of the columns,
// because the assembly has no bounds checks.
func vectorPaths(paths int, columns ...[]float64) int {
	if !Enabled || !hasAssembly {
		return 0
	}
	for _, column := range columns {
		_ = column[:paths]
	}
	return paths &^ 7
}

// Move advances each fund by one period, as ledger.Step.Next does, after clamping its weight between low and high.
func Move(funds, weights, returns, safe, pay []float64, carry, low, high float64) int {
	n := vectorPaths(len(funds), weights, returns, safe, pay)
	if n > 0 && Wide {
		moveAVX512(n, &funds[0], &weights[0], &returns[0], &safe[0], &pay[0], carry, low, high)
	} else if n > 0 {
		moveAVX2(n, &funds[0], &weights[0], &returns[0], &safe[0], &pay[0], carry, low, high)
	}
	return n
}

// Guard lowers the weight of each fund that is at least from, so that only its surplus over the amount safe is in
// equity.
func Guard(weights, funds []float64, safe, from float64) int {
	n := vectorPaths(len(funds), weights)
	if n > 0 {
		guardAVX2(n, &weights[0], &funds[0], safe, from)
	}
	return n
}

// Quadratic is the GJR variance equation h' = Omega + Beta·h + e(Size·e − Sign·|e|), where the return is Mu + e.
type Quadratic struct{ Mu, Omega, Size, Sign, Beta float64 }

// Draw turns standardised shocks into returns, and updates the variances for the next period.
func (q *Quadratic) Draw(shocks, returns, variances []float64) int {
	n := vectorPaths(len(shocks), returns, variances)
	if n > 0 && Wide {
		drawAVX512(n, q, &shocks[0], &returns[0], &variances[0])
	} else if n > 0 {
		drawAVX2(n, q, &shocks[0], &returns[0], &variances[0])
	}
	return n
}

// ExpTable holds the table and constants of package market's fast exponential. StepsPerUnit is 1/Step.
type ExpTable struct {
	Powers             *[256]uint64
	Step, StepsPerUnit float64
}

// Logarithmic is the EGARCH variance equation ln h' = Level + Alpha·|z| + Gamma·z + Beta·ln h, clamped between Floor
// and Cap.
type Logarithmic struct {
	Mu, Level, Alpha, Gamma, Beta, Floor, Cap float64
	ExpTable
}

// Draw turns standardised shocks into returns, and updates the variances, their logarithms and their square roots. It
// also counts the paths whose variance reached the cap.
func (e *Logarithmic) Draw(shocks, returns, logs, roots, variances []float64) (done, capped int) {
	if done = vectorPaths(len(shocks), returns, logs, roots, variances); done > 0 {
		capped = drawLogAVX2(done, e, &shocks[0], &returns[0], &logs[0], &roots[0], &variances[0])
	}
	return done, capped
}

// Clip clamps each value between low and high.
func Clip(values []float64, low, high float64) int {
	n := vectorPaths(len(values))
	if n > 0 {
		clipAVX2(n, &values[0], low, high)
	}
	return n
}

// Extent accumulates sums, minimums and maximums in four lanes. Lane i takes values i, i+4, i+8 and so on.
type Extent struct{ Sums, Least, Most [4]float64 }

// Gather adds values to the sums, minimums and maximums.
func (e *Extent) Gather(values []float64) int {
	n := vectorPaths(len(values))
	if n > 0 {
		gatherAVX2(n, e, &values[0])
	}
	return n
}

// Line gives the exposure within one cell of a Table, as Base + Slope·fund. An exposure is the amount in equity times
// the variance.
type Line struct{ Base, Slope float64 }

// Scale maps a positive number to its position on a nearly logarithmic grid: ((its bits − Origin) >> 12) · PerStep.
type Scale struct {
	Origin  uint64
	PerStep float64
}

// Table is one period of a solved policy, as bellman.Policy.Weights reads it.
type Table struct {
	// Lines has a row of Size cells for each variance knot. Stride is the distance to the next row: Size, or 0 if there
	// is only one row.
	Lines        []Line
	Size, Stride int
	// Unit converts a fund to the policy's money, and Smallest is added to keep it above zero. At and above Threshold
	// the weight is LeastRisky.
	Unit, Smallest, Threshold, LeastRisky float64
	// Funds gives a fund's cell from (fund + Below) / (Beyond − fund). A fund of Top or more is in LastCell.
	Funds                        Scale
	Top, Below, Beyond, LastCell float64
	// Variances gives a variance's row, after clamping it between MinVariance and MaxVariance. MaxVariance is just below the
	// last knot.
	Variances                Scale
	MinVariance, MaxVariance float64
}

// Weights interpolates the weight for each pair of fund and variance, and writes it to out. It handles a multiple of 16.
func (t *Table) Weights(funds, variances, out []float64) int {
	n := vectorPaths(len(funds), variances, out) &^ 15
	if n == 0 {
		return 0
	}
	// lastRow is the highest row that has a next row in Lines. It keeps every read in bounds, even for NaN inputs.
	size, lastRow := float64(t.Size), float64((len(t.Lines)-t.Stride)/t.Size-1)
	if n%32 == 0 && Wide {
		weightsAVX512(n, t, &funds[0], &variances[0], &out[0], size, lastRow)
	} else {
		weightsAVX2(n, t, &funds[0], &variances[0], &out[0], size, lastRow)
	}
	return n
}
