package household

import (
	"math"
	"slices"
)

// MeetGoal withdraws whatever makes spending equal the goal.
type MeetGoal struct{}

// Withdrawal implements Spender.
func (MeetGoal) Withdrawal(s *Situation) float64 { return s.WithdrawalFor(s.Goal) }

// Percent withdraws a fixed share of the fund.
type Percent float64

// Withdrawal implements Spender.
func (rate Percent) Withdrawal(s *Situation) float64 { return float64(rate) * s.Fund }

// Amortized spreads the fund and all later incomes over the years to a last age, in proportion to each year's goal. It
// borrows nothing from a later income: the share of the goal that it pays is the least that any span of years, starting now,
// could afford. Incomes are counted before tax, as if nobody died and inflation stayed at its long run.
type Amortized struct {
	// spans is indexed by the year and then by who is alive.
	spans [][Both + 1][]presentValues
}

// presentValues are the discounted sums over one span of years.
type presentValues struct {
	goals, indexedIncomes, annuity float64
	// levelIncomes has an entry for each of the household's incomes, or none if no income is level.
	levelIncomes []float64
}

// minAmortizedYears keeps the rule from emptying the fund as the last age nears.
const minAmortizedYears = 5

// NewAmortized discounts at a real yearly rate.
func NewAmortized(h *Household, rate float64, lastAge int) *Amortized {
	a := &Amortized{spans: make([][Both + 1][]presentValues, h.Years())}
	for year := h.SpendingStarts; year < h.Years(); year++ {
		for alive := Alive(1); alive <= h.Everyone; alive++ {
			youngest := math.MaxInt
			for i, person := range h.People {
				if alive.Has(i) {
					youngest = min(youngest, person.Age+year)
				}
			}
			a.spans[year][alive] = h.bindingSpans(year, year+max(lastAge-youngest, minAmortizedYears), alive, rate)
		}
	}
	return a
}

// bindingSpans keeps only the spans that could afford the least: the longest, and those that end just before income rises
// against the goal.
func (h *Household) bindingSpans(from, to int, alive Alive, rate float64) (spans []presentValues) {
	var sums presentValues
	if slices.ContainsFunc(h.Incomes, func(income Income) bool { return income.Level }) {
		sums.levelIncomes = make([]float64, len(h.Incomes))
	}
	for year, discount := from, 1.0; year < to; year, discount = year+1, discount/(1+rate) {
		sums.goals += discount * h.Goal(year, alive)
		sums.annuity += discount * h.annuityIncome(year, alive)
		binds := year+1 == to || h.Goal(year+1, alive) < h.Goal(year, alive)
		for i, income := range h.Incomes {
			if value := discount * h.IncomeAtTrend(i, year, alive); income.Level {
				sums.levelIncomes[i] += value
			} else {
				sums.indexedIncomes += value
			}
			binds = binds || h.IncomeAtTrend(i, year+1, alive) > h.IncomeAtTrend(i, year, alive)
		}
		if binds {
			spans = append(spans, sums)
			sums.levelIncomes = slices.Clone(sums.levelIncomes)
		}
	}
	return spans
}

// Withdrawal implements Spender.
func (a *Amortized) Withdrawal(s *Situation) float64 {
	share := math.Inf(1)
	for i := range a.spans[s.Year][s.Alive] {
		span := &a.spans[s.Year][s.Alive][i]
		resources := s.Fund + span.indexedIncomes + s.AnnuityShare*span.annuity
		for income, value := range span.levelIncomes {
			resources += value * s.LevelFactors[income]
		}
		share = min(share, resources/span.goals)
	}
	return max(share*s.Goal-s.Tax.Income-s.Tax.Annuity, 0)
}

// Guardrails spends a multiple of the goal, and moves that multiple by a step whenever Amortized would pay much more or
// less. Unlike Guyton and Klinger's test of the withdrawal rate, this allows for a pension that starts later.
type Guardrails struct {
	Amortized *Amortized
	// FirstYear is the first year of spending, in which the multiple stays at 1.
	FirstYear  int
	Step, Band float64
}

// Withdrawal implements Spender.
func (g Guardrails) Withdrawal(s *Situation) float64 {
	if s.Year > g.FirstYear {
		switch affordable := s.Tax.Spending(min(g.Amortized.Withdrawal(s), s.Fund)) / s.Goal; {
		case affordable < (1-g.Band)*s.Multiplier:
			s.Multiplier *= 1 - g.Step
		case affordable > (1+g.Band)*s.Multiplier:
			s.Multiplier *= 1 + g.Step
		}
	}
	return s.WithdrawalFor(s.Multiplier * s.Goal)
}
