package household

import (
	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
)

// priceAnnuity prices the annuity for each set of people who might be alive to buy it.
func (h *Household) priceAnnuity() {
	for alive := Alive(1); alive <= h.Everyone && h.Annuity.Income > 0; alive++ {
		payments := h.Expected(h.SpendingStarts, alive, h.annuityIncome)
		floats.Scale(1+h.Annuity.Loading, payments)
		h.annuityPrices[alive] = h.Forecast.ZeroCurve(h.SpendingStarts, 0, payments)
	}
}

// AnnuityPrice is the price of the whole annuity as spending starts, at a gap in the real rate.
func (h *Household) AnnuityPrice(alive Alive, rateGap float64) float64 {
	if h.annuityPrices[alive] == nil {
		return 0
	}
	return h.annuityPrices[alive].At(rateGap)
}

// priceLadders builds the matched holding for each year and set of living people. It holds each later year's expected
// withdrawal under the goal rule, at long-run inflation. Until the annuity is bought, it holds that annuity's payments too.
func (h *Household) priceLadders() {
	withdrawals := make([][Both + 1]float64, h.Years())
	for year := h.SpendingStarts; year < h.Years(); year++ {
		for alive := Alive(1); alive <= h.Everyone; alive++ {
			s := h.situationAt(year, alive, func(int) float64 { return 1 })
			withdrawals[year][alive] = max(s.Tax.WithdrawalFor(s.Goal), 0)
		}
	}
	for year := range h.years {
		for alive := Alive(1); alive <= h.Everyone; alive++ {
			amounts := h.Expected(year, alive, func(later int, alive Alive) float64 {
				if year < h.SpendingStarts {
					return withdrawals[later][alive] + (1+h.Annuity.Loading)*h.annuityIncome(later, alive)
				}
				return withdrawals[later][alive]
			})[1:]
			if floats.Sum(amounts) > 1e-9*h.Spending {
				plan := &h.years[year][alive]
				plan.ladderBefore, plan.ladderAfter = h.Forecast.ZeroCurve(year, 1, amounts), h.Forecast.ZeroCurve(year+1, 0, amounts)
			}
		}
	}
}

// Defensive is a holding's real return in a year on the central path, with its risk relative to the matched ladder.
func (h *Household) Defensive(holding economy.Holding, year int, alive Alive) economy.Return {
	plan, f := &h.years[year][alive], h.Forecast
	ladderSensitivity := f.RealRate.Sensitivity(f.Duration - 1)
	switch {
	case plan.ladderAfter != nil && holding == economy.Matched:
		return economy.Return{Median: plan.ladderAfter.Central()/plan.ladderBefore.Central() - 1}
	case plan.ladderAfter != nil:
		ladderSensitivity = -plan.ladderAfter.Slope() / plan.ladderAfter.Central()
	case holding == economy.Matched:
		holding = economy.Linked
	}
	return economy.Return{Median: f.Growth(holding, year)/f.TrendGrowth() - 1, Deviation: f.RiskAgainst(holding, ladderSensitivity)}
}

// Duration is the mean years to maturity of a holding in a year.
func (h *Household) Duration(holding economy.Holding, year int, alive Alive) float64 {
	if ladder := h.years[year][alive].ladderBefore; holding == economy.Matched && ladder != nil {
		return 1 + ladder.MeanIndex()
	}
	if holding == economy.Cash {
		return 0
	}
	return h.Forecast.Duration
}
