package tax

import (
	"math"
	"slices"
)

// US Social Security is taxed only in part (26 U.S.C. § 86). With B the benefits and Q the other taxable income plus B/2,
// the taxable part is
//
//	min(0.85·B, 0.5·min(B, high − low, (Q − low)₊) + 0.85·(Q − high)₊)
const (
	lowerShare = 0.5
	// MaxBenefitShare is the most of the benefits that is taxed. While that part grows, each unit withdrawn adds up to
	// 1 + MaxBenefitShare to taxable income.
	MaxBenefitShare = 0.85
)

// benefitThresholds gives low and high in today's money.
func (y *Year) benefitThresholds() (low, high float64) {
	if y.People == 2 {
		return 32_000 / y.Prices, 44_000 / y.Prices
	}
	return 25_000 / y.Prices, 34_000 / y.Prices
}

// jointIncome is the household's whole taxable income when a taxable amount comes from the fund, and its slope in that amount.
func (y *Year) jointIncome(fromFund float64) (total, slope float64) {
	other := y.Taxable[0] + y.Taxable[1] + fromFund
	if y.Benefits == 0 {
		return other, 1
	}
	low, high := y.benefitThresholds()
	combined, firstTier := other+y.Benefits/2, high-low
	if y.Benefits < firstTier {
		firstTier = y.Benefits
	}
	switch taxed := lowerShare*firstTier + MaxBenefitShare*(combined-high); {
	case taxed >= MaxBenefitShare*y.Benefits:
		return other + MaxBenefitShare*y.Benefits, 1
	case combined >= high:
		return other + taxed, 1 + MaxBenefitShare
	case combined >= low+firstTier:
		return other + lowerShare*firstTier, 1
	case combined >= low:
		return other + lowerShare*(combined-low), 1 + lowerShare
	}
	return other, 1
}

// jointKinks lists the taxable amounts from the fund at which jointIncome bends or crosses into a band.
func (y *Year) jointKinks() []float64 {
	bends := []float64{0}
	if y.Benefits > 0 {
		low, high := y.benefitThresholds()
		firstTier, already := min(y.Benefits, high-low), y.Taxable[0]+y.Taxable[1]+y.Benefits/2
		for _, combined := range []float64{low, low + firstTier, high, high + y.Benefits - lowerShare*firstTier/MaxBenefitShare} {
			bends = append(bends, max(combined-already, 0))
		}
	}
	kinks := slices.Clone(bends)
	for i, from := range bends {
		// Past the last bend the slope is 1.
		to, slope := math.Inf(1), 1.0
		income, _ := y.jointIncome(from)
		if i+1 < len(bends) {
			to = bends[i+1]
			_, slope = y.jointIncome((from + to) / 2)
		}
		for _, band := range y.Rules.Bands {
			if crossing := from + (band.From*float64(y.People)-income)/slope; crossing > from && crossing < to {
				kinks = append(kinks, crossing)
			}
		}
	}
	return kinks
}
