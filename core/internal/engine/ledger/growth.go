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
	low, high := -1.0, 100.0
	least, most := l.GrownAt(low), l.GrownAt(high)
	if least == most || final < least || final > most {
		return 0, false
	}
	for range 64 {
		if middle := (low + high) / 2; l.GrownAt(middle) < final {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2, true
}
