package garch

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// density is the distribution of a shock, with unit variance. It is normal when nu is 0, and otherwise Student's t.
type density struct {
	nu float64
	// constant is the log density at zero, and slope is its derivative with respect to nu.
	constant, slope float64
}

func newDensity(nu float64) density {
	if nu == 0 {
		return density{constant: -0.5 * math.Log(2*math.Pi)}
	}
	upper, _ := math.Lgamma((nu + 1) / 2)
	lower, _ := math.Lgamma(nu / 2)
	return density{
		nu:       nu,
		constant: upper - lower - 0.5*math.Log(math.Pi*(nu-2)),
		slope:    0.5 * (mathext.Digamma((nu+1)/2) - mathext.Digamma(nu/2) - 1/(nu-2)),
	}
}

// meanAbsolute returns E|z| and its derivative with respect to nu.
func (d density) meanAbsolute() (size, slope float64) {
	if d.nu == 0 {
		return math.Sqrt(2 / math.Pi), 0
	}
	size = 2 * math.Exp(d.constant) * (d.nu - 2) / (d.nu - 1)
	return size, size * (d.slope + 1/(d.nu-2) - 1/(d.nu-1))
}

// log is the log density of a shock, given its square.
func (d density) log(square float64) float64 {
	if d.nu == 0 {
		return d.constant - square/2
	}
	return d.constant - (d.nu+1)/2*math.Log1p(square/(d.nu-2))
}

// logSum adds logarithms cheaply. It multiplies their arguments, and takes a logarithm only when the product becomes
// very large or very small.
type logSum struct{ sum, product float64 }

func (s *logSum) add(x float64) {
	s.product *= x
	if s.product > 1e100 || s.product < 1e-100 {
		s.flush()
	}
}

func (s *logSum) flush() float64 {
	s.sum += math.Log(s.product)
	s.product = 1
	return s.sum
}
