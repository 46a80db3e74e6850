package series

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// maxSize keeps sums of squares far from overflow.
const maxSize = 1e100

// where names value i for a reader who has the file open.
func (raw Raw) where(i int) string {
	place := fmt.Sprintf("value %d", i+1)
	if raw.Rows != nil {
		place = fmt.Sprintf("row %d", raw.Rows[i])
	}
	if raw.Dates != nil {
		place += " (" + raw.Dates[i].Format(time.DateOnly) + ")"
	}
	return place
}

// Check refuses values that cannot be of their kind. Returns and rates are decimals.
func (raw Raw) Check(kind Kind) error {
	if kind == Return && raw.LooksLikePrices() {
		return invalid.Field("kind", `these look like prices or levels, not returns: from %s on, all are above zero and each is close to the one before; use kind "price" or "rate"`, raw.where(0))
	}
	for i, value := range raw.Values {
		switch {
		case kind == Price && value <= 0:
			return invalid.Field("kind", `%s has a price of %s, and a price must be above zero; mend that row, or use kind "return" or "rate" if these are not prices`,
				raw.where(i), invalid.Number(value))
		case kind == Return && value < -1:
			return invalid.Field("unit", `%s has a return of %s%%, a loss of more than everything; mend that row, or use unit "percent" if these are percentages`,
				raw.where(i), invalid.Number(100*value))
		}
	}
	if kind == Rate && len(raw.Values) > 0 && median(slices.Clone(raw.Values)) > 1 {
		return invalid.Field("unit", `most of these rates are above 100%% a year, from %s on; use unit "percent" if they are percentages, or kind "price" if they are prices`, raw.where(0))
	}
	return nil
}

// LooksLikePrices is true of positive values that wander. Cash returns do too, so it also asks that
// they be too large for a period's interest.
func (raw Raw) LooksLikePrices() bool {
	if len(raw.Values) < 8 || slices.Min(raw.Values) <= 0 {
		return false
	}
	moves := make([]float64, len(raw.Values)-1)
	for i := range moves {
		moves[i] = math.Abs(raw.Values[i+1]/raw.Values[i] - 1)
	}
	perYear := max(Detect(raw.Dates).PerYear(), 1)
	return median(moves) < 0.25 && median(slices.Clone(raw.Values)) > 0.3/float64(perYear)
}

// Doubts warns of what looks wrong in values whose unit is unknown, and whose kind is at best a hint.
func (raw Raw) Doubts(hint Kind) []string {
	var low []string
	positive := Raw{Dates: raw.Dates}
	for i, value := range raw.Values {
		if value > 0 {
			positive.Values = append(positive.Values, value)
		} else if len(low) < listed {
			low = append(low, raw.where(i)+" is "+invalid.Number(value))
		}
	}
	lowCount := len(raw.Values) - len(positive.Values)
	wanders := positive.LooksLikePrices() && lowCount <= 1+len(raw.Values)/50
	switch {
	case hint == Return && raw.LooksLikePrices():
		return []string{"The heading says returns, but the values look like prices: all are above zero, and each is close to the one before."}
	case lowCount > 0 && (hint == Price || hint == "" && wanders):
		return append(raw.jumps(Price), "If these are prices, they must be above zero, but "+list(low, lowCount)+".")
	case hint == Price || hint == "" && wanders:
		return raw.jumps(Price)
	}
	return raw.jumps(hint)
}

// Oddities warns of values that are possible but look like mistakes.
func (raw Raw) Oddities(kind Kind) []string {
	warnings := raw.jumps(kind)
	if kind != Return || len(raw.Values) < 8 {
		return warnings
	}
	sizes := make([]float64, len(raw.Values))
	for i, value := range raw.Values {
		sizes[i] = math.Abs(value)
	}
	if usual := median(sizes); usual > 0.3 {
		warnings = append(warnings, fmt.Sprintf(`The usual return here is %.0f%% a period. If these are percentages, use unit "percent".`, 100*usual))
	}
	return warnings
}

func (raw Raw) jumps(kind Kind) []string {
	if len(raw.Values) < 8 {
		return nil
	}
	moves := make([]float64, len(raw.Values))
	for i, value := range raw.Values {
		switch {
		case kind == Return, kind == "":
			moves[i] = value
		case i > 0 && kind == Price:
			moves[i] = math.Log(value / raw.Values[i-1])
		case i > 0:
			moves[i] = value - raw.Values[i-1]
		}
	}
	sizes := make([]float64, 0, len(moves))
	for _, move := range moves {
		if move != 0 && !math.IsNaN(move) {
			sizes = append(sizes, math.Abs(move))
		}
	}
	if len(sizes) == 0 {
		return nil
	}
	usual := median(sizes)
	// Real crashes reach 23% in a day, which is 45 usual moves; a 3-for-2 split is 33%.
	limit := max(10*usual, 0.3)
	if kind != Price {
		limit = 60 * usual
	}
	var found []string
	count := 0
	for i := 0; i < len(moves); i++ {
		if !(math.Abs(moves[i]) > limit) {
			continue
		}
		undone := (kind == Price || kind == Rate) && i+1 < len(moves) && math.Abs(moves[i]+moves[i+1]) < math.Abs(moves[i])/4
		if count++; count <= listed {
			found = append(found, raw.describeJump(i, kind, undone))
		}
		if undone {
			i++
		}
	}
	if count == 0 {
		return nil
	}
	return []string{"Check these jumps, which are used as they stand: " + list(found, count) + "."}
}

func (raw Raw) describeJump(i int, kind Kind, undone bool) string {
	if kind != Price && kind != Rate {
		return fmt.Sprintf("%s is far larger than the rest and may be a typo", raw.where(i))
	}
	cause := "may be a typo or a change of unit"
	if undone {
		cause = "comes straight back, like a typo"
	} else if kind == Price {
		cause = "may be a split or a typo"
	}
	return fmt.Sprintf("%s goes from %s to %s and %s", raw.where(i), invalid.Number(raw.Values[i-1]), invalid.Number(raw.Values[i]), cause)
}

// GapWarnings names the rows after which dates are skipped.
func (raw Raw) GapWarnings() []string {
	gaps := Gaps(raw.Dates)
	if len(gaps) == 0 {
		return nil
	}
	var places []string
	for _, gap := range gaps[:min(len(gaps), listed)] {
		places = append(places, "between "+raw.where(gap.Index-1)+" and "+raw.where(gap.Index))
	}
	return []string{"There is a gap in the dates " + list(places, len(gaps)) + "."}
}

func describeGaps(gaps []Gap) string {
	var places []string
	for _, gap := range gaps[:min(len(gaps), listed)] {
		places = append(places, "between "+gap.After.Format(time.DateOnly)+" and "+gap.Before.Format(time.DateOnly))
	}
	return list(places, len(gaps))
}

// listed is how many cases a warning spells out.
const listed = 3

func list(items []string, total int) string {
	text := strings.Join(items[:min(len(items), listed)], "; ")
	if total > listed {
		text += fmt.Sprintf("; and %d more", total-listed)
	}
	return text
}

// median is the upper middle value, by Hoare's selection, and reorders its argument. A full sort
// would take a fifth of the time of a fit.
func median(values []float64) float64 {
	middle, low, high := len(values)/2, 0, len(values)-1
	for rounds := 0; low < high; rounds++ {
		if rounds == 64 { // an unlucky order must not take quadratic time
			slices.Sort(values[low : high+1])
			break
		}
		pivot, i, j := values[middle], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < middle {
			low = i
		}
		if middle < i {
			high = j
		}
	}
	return values[middle]
}
