// Package random makes repeatable random numbers for simulation. A seed and a list of labels identify a stream, so each
// block of paths has its own numbers whichever core runs it.
//
// Math/rand is not used because its normal variates, called through an interface, would take a third of a simulation's
// time.
package random

import (
	"math"
	"math/bits"
	"sort"
	"sync"
)

// Stream is one sequence of random numbers, from the wyrand generator, which passes the BigCrush tests.
type Stream struct{ state uint64 }

// New gives the stream for a seed and a list of labels, such as a block of paths and a purpose.
func New(seed int64, labels ...int) Stream {
	state := scramble(uint64(seed))
	for _, label := range labels {
		state = scramble(state + uint64(label))
	}
	return Stream{state: state}
}

// scramble is one step of SplitMix64. It maps similar seeds to unrelated states.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func advance(state uint64) (next, word uint64) {
	state += 0xa0761d6478bd642f
	high, low := bits.Mul64(state, state^0xe7037ed1a0b428db)
	return state, high ^ low
}

// Uniform returns a uniform number in the open interval (0, 1).
func (s *Stream) Uniform() float64 {
	var word uint64
	s.state, word = advance(s.state)
	return (float64(word>>12) + 0.5) / (1 << 52)
}

// Index returns a uniform integer from 0 to n − 1.
func (s *Stream) Index(n int) int { return int(s.Uniform() * float64(n)) }

// Normals come from the ziggurat method of Marsaglia and Tsang (2000). It covers the curve exp(−x²/2) with 256
// horizontal layers of equal area, and draws a point in a random layer.
const (
	layers    = 256
	tailStart = 3.6541528853610088
	layerArea = 0.00492867323399
)

type ziggurat struct {
	edge, height [layers + 1]float64
	// A point of a layer is a signed 53-bit integer times its step. Integers from −inside to inside are under the curve.
	step   [layers]float64
	inside [layers]int64
}

var zigguratTables = sync.OnceValue(func() *ziggurat {
	z := new(ziggurat)
	z.edge[1], z.height[1] = tailStart, math.Exp(-tailStart*tailStart/2)
	z.edge[0] = layerArea / z.height[1]
	for i := 2; i < layers; i++ {
		z.height[i] = z.height[i-1] + layerArea/z.edge[i-1]
		z.edge[i] = math.Sqrt(-2 * math.Log(z.height[i]))
	}
	z.height[layers] = 1
	for i := range z.step {
		z.step[i] = z.edge[i] / (1 << 52)
		z.inside[i] = int64(sort.Search(1<<52, func(n int) bool { return float64(n)*z.step[i] >= z.edge[i+1] })) - 1
	}
	return z
})

// AntitheticNormals fills out with standard normals in antithetic pairs: out[2i+1] is −out[2i].
// Its length must be even.
func (s *Stream) AntitheticNormals(out []float64) {
	for z := zigguratTables(); len(out) >= 2; out = out[2:] {
		var layer uint64
		if out, layer = s.fillWhileInside(z, out); len(out) < 2 {
			return
		}
		x := s.sampleWedgeOrTail(z, layer, out[0])
		out[0], out[1] = x, -x
	}
}

// fillWhileInside stops at the first point that may be outside the curve, and returns its layer and the part of out that starts
// with it. It calls nothing, so that its variables stay in registers.
func (s *Stream) fillWhileInside(z *ziggurat, out []float64) (rest []float64, layer uint64) {
	state, i := s.state, 0
	for ; i < len(out)-1; i += 2 {
		var word uint64
		state, word = advance(state)
		layer = word % layers
		n := int64(word) >> 11
		x := float64(n) * z.step[layer]
		out[i], out[i+1] = x, -x
		if inside := z.inside[layer]; n > inside || n < -inside {
			break
		}
	}
	s.state = state
	return out[i:], layer
}

// sampleWedgeOrTail handles the one draw in a hundred that is not certain to be under the curve, because it fell at the
// outer end of a layer or in the tail.
func (s *Stream) sampleWedgeOrTail(z *ziggurat, layer uint64, x float64) float64 {
	for layer == 0 {
		beyond := -math.Log(s.Uniform()) / tailStart
		if -2*math.Log(s.Uniform()) > beyond*beyond {
			return math.Copysign(tailStart+beyond, x)
		}
	}
	if z.isUnderCurve(layer, x, z.height[layer]+s.Uniform()*(z.height[layer+1]-z.height[layer])) {
		return x
	}
	var again [2]float64
	s.AntitheticNormals(again[:])
	return again[0]
}

// isUnderCurve nearly always spares the exponential. The curve is the layer's top times exp(−d), which lies between 1 − d and
// 1 − d + d²/2.
func (z *ziggurat) isUnderCurve(layer uint64, x, y float64) bool {
	const roundingError = 1e-12
	top, inner := z.height[layer+1], z.edge[layer+1]
	d := (x*x - inner*inner) / 2
	if aboveLine := y - top*(1-d); math.Abs(aboveLine) > top*(d*d/2+roundingError) {
		return aboveLine < 0
	}
	return y < math.Exp(-x*x/2)
}
