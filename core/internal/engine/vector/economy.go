package vector

// This file has the loops that move an economy, and that adapt a policy to it.

// Combination is the function X·x + Y·y + Constant.
type Combination struct{ X, Y, Constant float64 }

// At writes the function's value at each pair of x and y to out, which may be either of them.
func (c *Combination) At(x, y, out []float64) int {
	n := vectorPaths(len(out), x, y)
	if n > 0 && Wide {
		combinationAVX512(n, c, &x[0], &y[0], &out[0])
	} else if n > 0 {
		combinationAVX2(n, c, &x[0], &y[0], &out[0])
	}
	return n
}

// Growth is the function Scale·exp(X·x + Y·y) + Offset.
type Growth struct {
	Scale, Offset, X, Y float64
	ExpTable
}

// At writes the function's value at each pair of x and y to out, which may be either of them.
func (g *Growth) At(x, y, out []float64) int {
	n := vectorPaths(len(out), x, y)
	if n > 0 && Wide {
		growthAVX512(n, g, &x[0], &y[0], &out[0])
	} else if n > 0 {
		growthAVX2(n, g, &x[0], &y[0], &out[0])
	}
	return n
}

// Funding is one period of strategy.InEconomy on a block of paths.
type Funding struct {
	// Equivalents are the funds that would be equally well placed on the central path.
	Funds, GoalRatios, Payments, Equivalents []float64
	// CentralPayments is the value of the payments to come on the central path. Lock and Safe are an economy.Levels.
	CentralPayments, Lock, Safe float64
	// A fund counts as locked from Tolerance times its level. A NaN locks none.
	Tolerance float64
}

// FindEquivalents fills in the Equivalents.
func (f *Funding) FindEquivalents() int {
	n := vectorPaths(len(f.Funds), f.GoalRatios, f.Payments, f.Equivalents)
	if n > 0 && Wide {
		equivalentsAVX512(n, f)
	} else if n > 0 {
		equivalentsAVX2(n, f)
	}
	return n
}

// Adapt turns the weights of the Equivalents into those of the Funds, and applies the lock.
func (f *Funding) Adapt(weights []float64) int {
	n := vectorPaths(len(f.Funds), f.GoalRatios, f.Payments, f.Equivalents, weights)
	if n > 0 && Wide {
		adaptAVX512(n, f, &weights[0])
	} else if n > 0 {
		adaptAVX2(n, f, &weights[0])
	}
	return n
}
