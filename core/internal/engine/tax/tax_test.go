package tax

import (
	"math"
	"math/rand/v2"
	"testing"
)

func ukRules() *Rules {
	return &Rules{Bands: []Band{
		{From: 12_570, Rate: 0.2},
		{From: 50_270, Rate: 0.4},
		{From: 100_000, Rate: 0.6},
		{From: 125_140, Rate: 0.45},
	}}
}

func TestTaxByHand(t *testing.T) {
	separate := ukRules()
	separate.Separate, separate.TaxFreeShare = true, 0.25
	flat := &Rules{Bands: []Band{{Rate: 0.1}}}
	for name, c := range map[string]struct {
		year             Year
		withdrawal, want float64
	}{
		"through the taper": {Year{Rules: ukRules(), People: 1}, 130_000, 7540 + 19_892 + 15_084 + 2187},
		"split between two": {Year{Rules: ukRules(), People: 2, Taxable: [2]float64{60_000}}, 0, 2 * 0.2 * 17_430},
		"on its owner": {
			Year{Rules: separate, People: 2, Taxable: [2]float64{60_000}, Annuity: 8000},
			32_000,
			7540 + 0.4*24_730 + 0.2*2430,
		},
		"saving changes no tax": {Year{Rules: ukRules(), People: 1, Taxable: [2]float64{22_570}}, -5000, 2000},
		// With benefits of 20,000 the combined income is 40,000, so 4,500 + 0.85 × 6,000 of them is taxable.
		"part of the benefits": {Year{Rules: flat, People: 1, Benefits: 20_000, Prices: 1}, 30_000, 3000 + 960},
		"most of the benefits": {Year{Rules: flat, People: 2, Benefits: 20_000, Prices: 1}, 90_000, 9000 + 1700},
		"thresholds that fall": {Year{Rules: flat, People: 2, Benefits: 20_000, Prices: 2}, 10_000, 1000 + 200},
	} {
		if got, _ := c.year.Tax(c.withdrawal); math.Abs(got-c.want) > 1e-8 {
			t.Errorf("%s: the tax is %g, want %g", name, got, c.want)
		}
	}
}

func TestSpendingIsLinearBetweenKinksAndHasAnInverse(t *testing.T) {
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		rules := &Rules{TaxFreeShare: 0.5 * r.Float64(), Separate: seed%3 == 0}
		for from := 20_000 * r.Float64(); len(rules.Bands) < 5; from += 40_000 * r.Float64() {
			rules.Bands = append(rules.Bands, Band{From: from, Rate: 0.53 * r.Float64()})
		}
		year := Year{Rules: rules, People: 1 + r.IntN(2), Annuity: 5000 * r.Float64(), Prices: 1 + r.Float64()}
		year.Taxable[0] = 30_000 * r.Float64()
		if !rules.Separate {
			year.Benefits = 50_000 * r.Float64() * float64(seed%2)
		}
		year.Income = year.Taxable[0] + year.Benefits
		kinks := append([]float64{-1000}, append(year.Kinks(), 1e6)...)
		for i := 1; i < len(kinks); i++ {
			inside := kinks[i-1] + r.Float64()*(kinks[i]-kinks[i-1])
			_, marginal := year.Tax(inside)
			if rise := year.Spending(kinks[i]) - year.Spending(kinks[i-1]); math.Abs(rise-(1-marginal)*(kinks[i]-kinks[i-1])) > 1e-6 {
				t.Fatalf("seed %d: spending bends between %g and %g", seed, kinks[i-1], kinks[i])
			}
			if got := year.WithdrawalFor(year.Spending(inside)); math.Abs(got-inside) > 1e-6 {
				t.Fatalf("seed %d: got back %g from %g", seed, got, inside)
			}
		}
	}
}
