package series

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// maxMagnitude is the largest observation allowed. It keeps sums of squares far from overflow.
const maxMagnitude = 1e100

// describe names value i by its row and date, so that a user can find it in the file.
func (raw Raw) describe(i int) string {
	place := fmt.Sprintf("value %d", i+1)
	if raw.Rows != nil {
		place = fmt.Sprintf("row %d", raw.Rows[i])
	}
	if raw.Dates != nil {
		place += " (" + raw.Dates[i].Format(time.DateOnly) + ")"
	}
	return place
}

// Check refuses values that are impossible for their kind. Returns and rates must be decimals.
func (raw Raw) Check(kind Kind) error {
	if kind == Return && raw.LooksLikePrices() {
		return invalid.Field("kind", `these look like prices or levels, not returns: from %s on, `+
			`all are above zero and each is close to the one before; use kind "price" or "rate"`, raw.describe(0))
	}
	for i, value := range raw.Values {
		switch {
		case kind == Price && value <= 0:
			return invalid.Field("kind", `%s has a price of %s, and a price must be above zero; correct that row, `+
				`or use kind "return" or "rate" if these are not prices`,
				raw.describe(i), invalid.Number(value))
		case kind == Return && value < -1:
			return invalid.Field("unit", `%s has a return of %s%%, a loss of more than 100%%; correct that row, `+
				`or use unit "percent" if these are percentages`,
				raw.describe(i), invalid.Number(100*value))
		}
	}
	if kind == Rate && len(raw.Values) > 0 && median(slices.Clone(raw.Values)) > 1 {
		return invalid.Field("unit", `most of these rates are above 100%% a year, `+
			`from %s on; use unit "percent" if they are percentages, or kind "price" if they are prices`, raw.describe(0))
	}
	return nil
}

// LooksLikePrices reports whether the values are all positive and each is close to the one before. Returns on cash are
// like that too, so the values must also be too large to be one period's interest.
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

// WarningsForGuessedKind returns warnings about suspicious values when their unit is unknown and their kind is only a guess.
func (raw Raw) WarningsForGuessedKind(hint Kind) []string {
	var notPositive []string
	positive := Raw{Dates: raw.Dates}
	for i, value := range raw.Values {
		if value > 0 {
			positive.Values = append(positive.Values, value)
		} else if len(notPositive) < maxExamples {
			notPositive = append(notPositive, raw.describe(i)+" is "+invalid.Number(value))
		}
	}
	notPositiveCount := len(raw.Values) - len(positive.Values)
	priceLike := positive.LooksLikePrices() && notPositiveCount <= 1+len(raw.Values)/50
	switch {
	case hint == Return && raw.LooksLikePrices():
		return []string{
			"The heading says returns, but the values look like prices: all are above zero, and each is close to the one before.",
		}
	case notPositiveCount > 0 && (hint == Price || hint == "" && priceLike):
		return append(raw.jumpWarnings(Price),
			"If these are prices, they must be above zero, but "+joinExamples(notPositive, notPositiveCount)+".")
	case hint == Price || hint == "" && priceLike:
		return raw.jumpWarnings(Price)
	}
	return raw.jumpWarnings(hint)
}

// WarningsForKind returns warnings about values that are possible for their kind but look like mistakes.
func (raw Raw) WarningsForKind(kind Kind) []string {
	warnings := raw.jumpWarnings(kind)
	if kind != Return || len(raw.Values) < 8 {
		return warnings
	}
	sizes := make([]float64, len(raw.Values))
	for i, value := range raw.Values {
		sizes[i] = math.Abs(value)
	}
	if usual := median(sizes); usual > 0.3 {
		warnings = append(warnings, fmt.Sprintf(`The usual return here is %.0f%% a period. If these are percentages, use unit "percent".`,
			100*usual))
	}
	return warnings
}

// jumpWarnings warns of moves that are far larger than the median move.
func (raw Raw) jumpWarnings(kind Kind) []string {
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
	// The limits lie above real crashes, which reach 23% in a day (45 median moves), and below a 3-for-2 split (33%).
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
		reversed := (kind == Price || kind == Rate) && i+1 < len(moves) && math.Abs(moves[i]+moves[i+1]) < math.Abs(moves[i])/4
		if count++; count <= maxExamples {
			found = append(found, raw.describeJump(i, kind, reversed))
		}
		if reversed {
			i++
		}
	}
	if count == 0 {
		return nil
	}
	return []string{"Check these jumps, which are used unchanged: " + joinExamples(found, count) + "."}
}

func (raw Raw) describeJump(i int, kind Kind, reversed bool) string {
	if kind != Price && kind != Rate {
		return fmt.Sprintf("%s is far larger than the rest and may be a typo", raw.describe(i))
	}
	cause := "may be a typo or a change of unit"
	if reversed {
		cause = "then returns at once, which suggests a typo"
	} else if kind == Price {
		cause = "may be a split or a typo"
	}
	return fmt.Sprintf("%s goes from %s to %s and %s",
		raw.describe(i), invalid.Number(raw.Values[i-1]), invalid.Number(raw.Values[i]), cause)
}

// GapWarnings names the rows between which dates are missing.
func (raw Raw) GapWarnings() []string {
	gaps := Gaps(raw.Dates)
	if len(gaps) == 0 {
		return nil
	}
	var places []string
	for _, gap := range gaps[:min(len(gaps), maxExamples)] {
		places = append(places, "between "+raw.describe(gap.Index-1)+" and "+raw.describe(gap.Index))
	}
	return []string{"There is a gap in the dates " + joinExamples(places, len(gaps)) + "."}
}

func describeGaps(gaps []Gap) string {
	var places []string
	for _, gap := range gaps[:min(len(gaps), maxExamples)] {
		places = append(places, "between "+gap.After.Format(time.DateOnly)+" and "+gap.Before.Format(time.DateOnly))
	}
	return joinExamples(places, len(gaps))
}

// maxExamples is how many cases a warning lists before it says "and n more".
const maxExamples = 3

func joinExamples(items []string, total int) string {
	text := strings.Join(items[:min(len(items), maxExamples)], "; ")
	if total > maxExamples {
		text += fmt.Sprintf("; and %d more", total-maxExamples)
	}
	return text
}

// median returns the upper middle value, and reorders its argument. It uses Hoare's selection, because a full sort
// would take a fifth of the time of a fit.
func median(values []float64) float64 {
	middle, low, high := len(values)/2, 0, len(values)-1
	for rounds := 0; low < high; rounds++ {
		if rounds == 64 { // Fall back on sorting, so that an unlucky order cannot take quadratic time.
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
