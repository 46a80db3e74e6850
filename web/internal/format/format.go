// Package format writes numbers for people, in the currency and the locale that they chose.
package format

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// Undefined stands in for a figure that has no value.
const Undefined = "–"

const noBreakSpace = "\u00a0"

// Locale is a way of writing numbers.
type Locale struct {
	// Tag is the BCP 47 tag with which a browser writes numbers the same way.
	Tag            string
	Group, Decimal string
	symbolAfter    bool
	// lakh groups the digits above the thousands in pairs.
	lakh bool
}

// Locales lists the locales on offer, the default first.
func Locales() []Locale {
	return []Locale{
		{Tag: "en", Group: ",", Decimal: "."},
		{Tag: "de", Group: ".", Decimal: ",", symbolAfter: true},
		{Tag: "fr", Group: noBreakSpace, Decimal: ",", symbolAfter: true},
		{Tag: "de-CH", Group: "’", Decimal: "."},
		{Tag: "en-IN", Group: ",", Decimal: ".", lakh: true},
	}
}

// Currency is a label for money. Nothing is ever converted.
type Currency struct{ Code, Symbol string }

// Currencies lists the currencies on offer, the default first.
func Currencies() []Currency {
	return []Currency{
		{Code: "USD", Symbol: "$"}, {Code: "EUR", Symbol: "€"}, {Code: "GBP", Symbol: "£"}, {Code: "CHF", Symbol: "CHF"}, {Code: "JPY", Symbol: "¥"}, {Code: "CAD", Symbol: "C$"}, {Code: "AUD", Symbol: "A$"},
		{Code: "INR", Symbol: "₹"}, {Code: "NGN", Symbol: "₦"}, {Code: "THB", Symbol: "฿"}, {Code: "SEK", Symbol: "kr"}, {Code: "PLN", Symbol: "zł"}, {Code: "BRL", Symbol: "R$"}, {Code: "ZAR", Symbol: "R"},
	}
}

// Style is a user's locale and currency.
type Style struct {
	Locale   Locale
	Currency Currency
}

// New finds a style by its locale's tag and its currency's code. What is not known takes the default.
func New(tag, code string) Style {
	style := Style{Locale: Locales()[0], Currency: Currencies()[0]}
	for _, locale := range Locales() {
		if locale.Tag == tag {
			style.Locale = locale
		}
	}
	for _, currency := range Currencies() {
		if currency.Code == code {
			style.Currency = currency
		}
	}
	return style
}

// Value is the number that a result's optional figure holds. A missing one is NaN, which every
// method here writes as Undefined and every chart leaves out.
func Value(figure *float64) float64 {
	if figure == nil {
		return math.NaN()
	}
	return *figure
}

// Number writes a value with so many decimals. Negative decimals round to tens, hundreds and so on.
func (s Style) Number(value float64, decimals int) string {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return Undefined
	}
	if decimals < 0 {
		step := math.Pow10(-decimals)
		value, decimals = math.Round(value/step)*step, 0
	}
	digits := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
	whole, fraction, _ := strings.Cut(digits, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + s.Locale.Group + whole[at:]
		if s.Locale.lakh {
			at++
		}
	}
	if fraction != "" {
		whole += s.Locale.Decimal + fraction
	}
	if value < 0 && strings.Trim(digits, "0.") != "" {
		return "−" + whole
	}
	return whole
}

// Count writes a whole number.
func (s Style) Count(count int) string { return s.Number(float64(count), 0) }

// Significant writes a value to so many significant digits.
func (s Style) Significant(value float64, digits int) string {
	if math.Abs(value) < 1e-12 {
		return "0"
	}
	return s.Number(value, min(digits-1-magnitude(value), 12))
}

// Short writes a value with the decimals that it needs, up to six.
func (s Style) Short(value float64) string {
	return strings.TrimSuffix(strings.TrimRight(s.Number(value, 6), "0"), s.Locale.Decimal)
}

// Percent writes a decimal as a percentage.
func (s Style) Percent(share float64, decimals int) string {
	return fill("#%", s.Number(100*share, decimals))
}

// Rate writes an input such as 4% or 2.75%, with the decimals that it needs.
func (s Style) Rate(share float64) string { return fill("#%", s.Short(100*share)) }

// Money writes an exact amount, to the nearest unit unless it is small.
func (s Style) Money(amount float64) string {
	return fill(s.MoneyPattern(), s.Number(amount, moneyDecimals(amount)))
}

// MoneyBrief writes a round amount for an axis, such as $250K.
func (s Style) MoneyBrief(amount float64) string {
	suffix := ""
	for _, larger := range []string{"K", "M", "B", "T"} {
		if math.Abs(amount) >= 1000 {
			amount, suffix = amount/1000, larger
		}
	}
	return fill(s.MoneyPattern(), s.Short(amount)+suffix)
}

// MoneyWithin writes an estimated amount with no more digits than its standard error supports.
func (s Style) MoneyWithin(amount, standardError float64) string {
	decimals := supported(standardError, moneyDecimals(amount))
	if amount != 0 {
		decimals = max(decimals, min(-magnitude(amount), 0)) // noise must not round a figure to nothing
	}
	return fill(s.MoneyPattern(), s.Number(amount, decimals))
}

// PercentWithin writes an estimated share with no more digits than its standard error supports.
func (s Style) PercentWithin(share, standardError float64) string {
	return s.Percent(share, max(supported(100*standardError, 2), 0))
}

// Chance writes the share of so many paths on which something happened. It never rounds to
// certainty either way.
func (s Style) Chance(share float64, paths int) string {
	decimals := max(supported(100*math.Sqrt(0.25/float64(paths)), 1), 0)
	step := math.Pow10(-decimals - 2)
	switch {
	case share > 0 && share < step:
		return "<" + s.Percent(step, decimals)
	case share < 1 && share > 1-step:
		return ">" + s.Percent(1-step, decimals)
	}
	return s.Percent(share, decimals)
}

// MoneyPattern places the currency's symbol around a #, which stands for the amount.
func (s Style) MoneyPattern() string {
	symbol := s.Currency.Symbol
	last := symbol[len(symbol)-1]
	switch {
	case s.Locale.symbolAfter:
		return "#" + noBreakSpace + symbol
	case last >= 'A' && last <= 'z' || symbol == "zł":
		return symbol + noBreakSpace + "#"
	}
	return symbol + "#"
}

// Month writes a YYYY-MM-DD date as "Mar 2009". Other text is returned as it is.
func Month(date string) string {
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return date
	}
	return day.Format("Jan 2006")
}

func fill(pattern, number string) string {
	if number == Undefined {
		return number
	}
	if size, negative := strings.CutPrefix(number, "−"); negative {
		return "−" + strings.Replace(pattern, "#", size, 1)
	}
	return strings.Replace(pattern, "#", number, 1)
}

func moneyDecimals(amount float64) int {
	if math.Abs(amount) < 100 && amount != math.Round(amount) {
		return 2
	}
	return 0
}

// supported is the decimal place of the leading digit of two standard errors, or most if that is coarser.
func supported(standardError float64, most int) int {
	if !(standardError > 0) || math.IsInf(standardError, 0) {
		return most
	}
	return min(-magnitude(2*standardError), most)
}

func magnitude(value float64) int {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return 0
	}
	return int(math.Floor(math.Log10(math.Abs(value))))
}
