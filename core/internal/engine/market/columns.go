package market

import "github.com/glidepath-dc/glidepath/core/internal/engine/vector"

// combine sets out to c.X·x + c.Y·y + c.Constant. It may be x or y.
func combine(c vector.Combination, x, y, out []float64) {
	for i := c.At(x, y, out); i < len(out); i++ {
		out[i] = c.X*x[i] + c.Y*y[i] + c.Constant
	}
}

// grow sets out to g.Scale·exp(g.X·x + g.Y·y) + g.Offset. It may be x or y.
func grow(g vector.Growth, x, y, out []float64) {
	powers := powersOfTwo()
	g.ExpTable = powers.forKernels()
	for i := g.At(x, y, out); i < len(out); i++ {
		out[i] = g.Scale*powers.exp(g.X*x[i]+g.Y*y[i]) + g.Offset
	}
}
