package ledger

// GrownAt is the fund that the balance and the expected payments reach at a yearly rate, with no fee or pooling.
func (l *Ledger) GrownAt(yearly float64) float64 {
	growth, fund := PerPeriod(yearly, l.PerYear), l.Balance
	for period := range l.Periods() {
		fund = Step{Carry: 1, Pay: l.Payment(period)}.Next(fund, 0, 0, growth)
	}
	return fund
}

// MoneyWeightedReturn is the yearly rate at which the balance and the payments grow to the final fund.
// There is none when no money was ever invested, or no rate from −100% to 10,000% gets there.
func (l *Ledger) MoneyWeightedReturn(final float64) (rate float64, ok bool) {
	// Unlike a fund, this sum may fall below zero. Otherwise every rate too low to pay a withdrawal would explain an empty fund.
	excess := func(yearly float64) float64 {
		growth, sum := 1+PerPeriod(yearly, l.PerYear), l.Balance
		for period := range l.Periods() {
			sum = sum*growth + l.Payment(period)
		}
		return sum - final
	}
	low, high := -1.0, 100.0
	if excess(high) < 0 || excess(high) == excess(low) {
		return 0, false
	}
	for range 64 {
		if middle := (low + high) / 2; excess(middle) <= 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2, excess(low) <= 0
}
