// Package vector runs the simulator's hot loops four paths at a time, on processors that have AVX2. Each
// function returns how many paths it did, and the caller's plain loop does the rest. That loop is the
// definition: these repeat its operations in its order, so a result does not depend on which one ran.
package vector

import "golang.org/x/sys/cpu"

// Enabled may be turned off by a test, to compare with the plain loops.
var Enabled = cpu.X86.HasAVX2

// covered is how many of a block's paths the vector code takes. It checks what that code will not.
func covered(paths int, columns ...[]float64) int {
	if !Enabled || !assembled {
		return 0
	}
	for _, column := range columns {
		_ = column[:paths]
	}
	return paths &^ 3
}

// Move is ledger.Step.Next, with each weight held from low to high.
func Move(funds, weights, returns, safe, pay []float64, carry, low, high float64) int {
	n := covered(len(funds), weights, returns, safe, pay)
	if n > 0 {
		move(n, &funds[0], &weights[0], &returns[0], &safe[0], &pay[0], carry, low, high)
	}
	return n
}

// Guard lowers each weight so that a fund of at least from risks only its surplus over safe.
func Guard(weights, funds []float64, safe, from float64) int {
	n := covered(len(funds), weights)
	if n > 0 {
		guard(n, &weights[0], &funds[0], safe, from)
	}
	return n
}

// Quadratic is the GJR equation h' = Omega + Beta·h + e(Size·e − Sign·|e|), for a return of Mu + e.
type Quadratic struct{ Mu, Omega, Size, Sign, Beta float64 }

// Draw turns unit shocks into returns, and moves the variances on.
func (q *Quadratic) Draw(shocks, returns, variances []float64) int {
	n := covered(len(shocks), returns, variances)
	if n > 0 {
		draw(n, q, &shocks[0], &returns[0], &variances[0])
	}
	return n
}

// Logarithmic is the EGARCH equation ln h' = Level + Alpha·|z| + Gamma·z + Beta·ln h, held from Floor to Cap.
type Logarithmic struct {
	Mu, Level, Alpha, Gamma, Beta, Floor, Cap float64
	// Powers, Step and its inverse are those of the market's exponential.
	Powers             *[256]uint64
	Step, StepsPerUnit float64
}

// Draw turns unit shocks into returns, and moves on the variances with their logarithms and square roots.
// It also counts the paths that met the cap.
func (e *Logarithmic) Draw(shocks, returns, logs, roots, variances []float64) (done, capped int) {
	if done = covered(len(shocks), returns, logs, roots, variances); done > 0 {
		capped = drawLog(done, e, &shocks[0], &returns[0], &logs[0], &roots[0], &variances[0])
	}
	return done, capped
}

// Clip holds each value from low to high.
func Clip(values []float64, low, high float64) int {
	n := covered(len(values))
	if n > 0 {
		clip(n, &values[0], low, high)
	}
	return n
}

// Extent holds the sum and the extremes of every fourth value.
type Extent struct{ Sums, Least, Most [4]float64 }

// Gather takes values in.
func (e *Extent) Gather(values []float64) int {
	n := covered(len(values))
	if n > 0 {
		gather(n, e, &values[0])
	}
	return n
}

// Line is a stake within one cell of a Table.
type Line struct{ Base, Slope float64 }

// Scale places a positive number: (its bits − Origin) >> 12, times PerStep.
type Scale struct {
	Origin  uint64
	PerStep float64
}

// Table is one period of a solved policy, as bellman.Policy.Weights reads it.
type Table struct {
	// Lines has a row of Size cells for each knot of variance. Stride is Size, or 0 if there is one knot.
	Lines        []Line
	Size, Stride int
	// A fund is multiplied by Unit and raised by Smallest. From Threshold on, it holds LeastRisky.
	Unit, Smallest, Threshold, LeastRisky float64
	// Funds places (fund + Below) / (Beyond − fund), up to the fund Top, from which the cell is the last.
	Funds                        Scale
	Top, Below, Beyond, LastCell float64
	// Variances places a variance that is held from Calmest to Stormiest, which lies below the last knot.
	Variances          Scale
	Calmest, Stormiest float64
}

// Weights reads the table.
func (t *Table) Weights(funds, variances, out []float64) int {
	n := covered(len(funds), variances, out)
	if n > 0 {
		// The highest row whose neighbour is still inside Lines bounds every read, whatever the inputs hold.
		weights(n, t, &funds[0], &variances[0], &out[0], float64(t.Size), float64((len(t.Lines)-t.Stride)/t.Size-1))
	}
	return n
}
