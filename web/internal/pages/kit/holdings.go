package kit

import (
	"math"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// The defensive holdings, as core names them.
const (
	Matched = "matched"
	Linked  = "linked"
	Bonds   = "bonds"
	Cash    = "cash"
)

// HoldingField is the key of the field that chooses the defensive holding.
const HoldingField = "holding"

// HoldingOptions lists the defensive holdings, with the safest for a goal first.
func HoldingOptions() []forms.Option {
	return []forms.Option{
		Option(Matched, "Matched index-linked bonds"),
		Option(Linked, "An index-linked bond fund"),
		Option(Bonds, "Ordinary bonds"),
		Option(Cash, "Cash"),
	}
}

// HoldingChoice returns the field that chooses what holds the part of a fund that is not in equity.
func HoldingChoice(into *string, defaultHolding string) forms.Field {
	return forms.Field{
		Name: HoldingField, Label: "Hold the rest in", Default: defaultHolding, Wide: true,
		Value: forms.Choice(into, HoldingOptions()...),
		Hint: "Matched bonds rise with prices and fall due when the goal needs the money, so neither inflation nor a change in " +
			"interest rates moves the goal away. The others leave some of that risk with the saver.",
	}
}

// HoldingName names a holding in the middle of a sentence.
func HoldingName(holding string) string {
	switch holding {
	case Matched:
		return "matched bonds"
	case Linked:
		return "an index-linked bond fund"
	case Bonds:
		return "ordinary bonds"
	}
	return "cash"
}

// HoldingToday is BondsToBuy for a projection's strategy.
func HoldingToday(s core.StrategyResult) string {
	if len(s.Solved.Durations) == 0 {
		return HoldingName(s.Defensive)
	}
	return BondsToBuy(s.Defensive, s.Solved.Durations[0])
}

// longestBonds is the duration, in years, beyond which index-linked bonds are hard to buy.
const longestBonds = 30

// BondsToBuy says what to buy today besides equity, as in "index-linked bonds of about 20 years' duration".
func BondsToBuy(holding string, duration float64) string {
	years := max(int(math.Round(duration)), 1)
	switch {
	case holding == Cash || duration == 0:
		return HoldingName(holding)
	case holding == Matched && years > longestBonds:
		return "the longest index-linked bonds on sale"
	}
	return Either(holding == Bonds, "ordinary", "index-linked") + " bonds of about " + YearsText(years) +
		Either(years == 1, "’s", "’") + " duration"
}

// LongBondsNote returns a sentence, after a space, if the plan counts on bonds that are too long to buy. Otherwise it is empty.
func LongBondsNote(duration float64) string {
	years := int(math.Round(duration))
	if years <= longestBonds {
		return ""
	}
	return " Bonds of " + YearsText(years) + "’ duration would match the plan; shorter ones leave some risk that it does not count."
}

// RestOfFund says what a share in equity, rounded to whole points, leaves in a defensive holding.
func RestOfFund(weight float64, defensive string) string {
	holding := HoldingName(defensive)
	switch points := math.Round(100 * weight); {
	case points > 100:
		return "Partly with borrowed money"
	case points == 100:
		return "Nothing is in " + holding
	case points == 0:
		return "All is in " + holding
	case points < 0:
		return "Sold short, to hold more in " + holding
	}
	return "The rest is in " + holding
}

// ReviewField returns the choice of how often the share in equity is reset.
func ReviewField(periodsPerYear *int, path string) forms.Field {
	return forms.Field{
		Name: "reviews", Label: "Review every", Default: "1", RequestPaths: []string{path},
		Value: forms.Choice(periodsPerYear, Option("1", "Year"), Option("2", "Half year"), Option("4", "Quarter"), Option("12", "Month")),
		Hint:  "How often the share in equity is reset and payments are invested. The chances assume that this is kept to.",
	}
}

// ReviewInterval names the time between reviews, to follow the word "every".
func ReviewInterval(periodsPerYear int) string {
	return map[int]string{1: "year", 2: "half year", 4: "quarter", 12: "month"}[periodsPerYear]
}

// ClusteringMatters reports whether reviews are frequent enough to follow volatility. Over longer periods little clustering
// is left, and a history has too few of them to estimate it.
func ClusteringMatters(periodsPerYear int) bool { return periodsPerYear >= 4 }
