package market

import (
	"math"
	"sync"

	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

const expSteps = 256

// powerTable holds the bits of 2^(i/256), less i shifted into the exponent's bits, so that adding back a
// whole count of steps supplies the exponent too.
type powerTable [expSteps]uint64

var powersOfTwo = sync.OnceValue(func() *powerTable {
	table := new(powerTable)
	for i := range table {
		table[i] = math.Float64bits(math.Exp2(float64(i)/expSteps)) - uint64(i)<<44
	}
	return table
})

// exp is e^x to a relative 5e-10 for |x| < 700. Unlike math.Exp it inlines, which makes it several times
// quicker in a loop over paths.
func (t *powerTable) exp(x float64) float64 {
	const rounder = 3 << 51 // adding it leaves the nearest whole number in the low bits
	rounded := x*(expSteps/math.Ln2) + rounder
	steps := math.Float64bits(rounded)
	rest := x - (rounded-rounder)*(math.Ln2/expSteps)
	return math.Float64frombits(t[steps%expSteps]+steps<<44) * (1 + rest*(1+rest/2))
}

// forKernels gives the assembly what it needs to repeat exp.
func (t *powerTable) forKernels() vector.ExpTable {
	return vector.ExpTable{Powers: (*[expSteps]uint64)(t), Step: math.Ln2 / expSteps, StepsPerUnit: expSteps / math.Ln2}
}
