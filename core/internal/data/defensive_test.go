package data

import (
	"math"
	"testing"
)

// A yearly step leaves a whole number of coupons, so the bond can be priced by discounting each of them.
func TestAParBondsReturnIsItsCouponsAndItsNewPrice(t *testing.T) {
	for _, yields := range [][2]float64{{0.04, 0.06}, {0.05, 0.05}, {0.01, 0}, {-0.002, -0.006}} {
		price := math.Pow(1+yields[1]/2, -18)
		for coupon := 1.0; coupon <= 18; coupon++ {
			price += yields[0] / 2 * math.Pow(1+yields[1]/2, -coupon)
		}
		if got, want := ParBondReturn(yields[0], yields[1], 1), yields[0]+price-1; math.Abs(got-want) > 1e-12 {
			t.Errorf("from %g to %g the return is %g, want %g", yields[0], yields[1], got, want)
		}
	}
}
