// Package format writes numbers for people, in the currency and the locale that they chose.
package format

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// Undefined is written in place of a figure that has no value.
const Undefined = "–"

const noBreakSpace = "\u00a0"

// Locale is a way of writing numbers.
type Locale struct {
	// Tag is a BCP 47 tag that makes a browser write numbers in the same way.
	Tag            string
	Group, Decimal string
	symbolAfter    bool
	// indianGrouping groups the digits above the thousands in pairs, as in 12,34,567.
	indianGrouping bool
}

// Locales lists the supported locales, with the default first.
func Locales() []Locale {
	return []Locale{
		{Tag: "en", Group: ",", Decimal: "."},
		{Tag: "de", Group: ".", Decimal: ",", symbolAfter: true},
		{Tag: "fr", Group: noBreakSpace, Decimal: ",", symbolAfter: true},
		{Tag: "de-CH", Group: "’", Decimal: "."},
		{Tag: "en-IN", Group: ",", Decimal: ".", indianGrouping: true},
	}
}

// Currency is a label for money. Nothing is ever converted.
type Currency struct{ Code, Symbol string }

// Currencies lists the supported currencies, with the default first.
func Currencies() []Currency {
	return []Currency{
		{Code: "USD", Symbol: "$"},
		{Code: "EUR", Symbol: "€"},
		{Code: "GBP", Symbol: "£"},
		{Code: "CHF", Symbol: "CHF"},
		{Code: "JPY", Symbol: "¥"},
		{Code: "CAD", Symbol: "C$"},
		{Code: "AUD", Symbol: "A$"},
		{Code: "INR", Symbol: "₹"},
		{Code: "NGN", Symbol: "₦"},
		{Code: "THB", Symbol: "฿"},
		{Code: "SEK", Symbol: "kr"},
		{Code: "PLN", Symbol: "zł"},
		{Code: "BRL", Symbol: "R$"},
		{Code: "ZAR", Symbol: "R"},
	}
}

// Style is a user's locale and currency.
type Style struct {
	Locale   Locale
	Currency Currency
}

// New returns the style for a locale's tag and a currency's code. An unknown tag or code gives the default.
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

// Value returns the number in an optional figure of a result, or NaN if it is nil. Style writes NaN as Undefined, and
// charts leave it out.
func Value(figure *float64) float64 {
	if figure == nil {
		return math.NaN()
	}
	return *figure
}

// Number writes a value with the given number of decimals. Negative decimals round to tens, hundreds and so on.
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
		if s.Locale.indianGrouping {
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

// Significant writes a value to the given number of significant digits.
func (s Style) Significant(value float64, digits int) string {
	if math.Abs(value) < 1e-12 {
		return "0"
	}
	return s.Number(value, min(digits-1-powerOfTen(value), 12))
}

// Short writes a value with the decimals that it needs, up to six.
func (s Style) Short(value float64) string {
	return strings.TrimSuffix(strings.TrimRight(s.Number(value, 6), "0"), s.Locale.Decimal)
}

// Percent writes a decimal as a percentage.
func (s Style) Percent(share float64, decimals int) string {
	return fillPattern("#%", s.Number(100*share, decimals))
}

// Rate writes an input such as 4% or 2.75%, with the decimals that it needs.
func (s Style) Rate(share float64) string { return fillPattern("#%", s.Short(100*share)) }

// Money writes an exact amount, to the nearest unit unless it is small.
func (s Style) Money(amount float64) string {
	return fillPattern(s.MoneyPattern(), s.Number(amount, moneyDecimals(amount)))
}

// MoneyBrief writes a round amount for an axis, such as $250K.
func (s Style) MoneyBrief(amount float64) string {
	suffix := ""
	for _, larger := range []string{"K", "M", "B", "T"} {
		if math.Abs(amount) >= 1000 {
			amount, suffix = amount/1000, larger
		}
	}
	return fillPattern(s.MoneyPattern(), s.Short(amount)+suffix)
}

// MoneyWithin writes an estimated amount with no more digits than its standard error supports.
func (s Style) MoneyWithin(amount, standardError float64) string {
	decimals := supportedDecimals(standardError, moneyDecimals(amount))
	if amount != 0 {
		decimals = max(decimals, min(-powerOfTen(amount), 0)) // a large error must not round the amount to zero
	}
	return fillPattern(s.MoneyPattern(), s.Number(amount, decimals))
}

// PercentWithin writes an estimated share with no more digits than its standard error supports.
func (s Style) PercentWithin(share, standardError float64) string {
	return s.Percent(share, max(supportedDecimals(100*standardError, 2), 0))
}

// Chance writes a probability that was estimated from the given number of paths. It never rounds to 0% or 100%.
func (s Style) Chance(share float64, paths int) string {
	decimals := max(supportedDecimals(100*math.Sqrt(0.25/float64(paths)), 1), 0)
	step := math.Pow10(-decimals - 2)
	switch {
	case share > 0 && share < step:
		return "<" + s.Percent(step, decimals)
	case share < 1 && share > 1-step:
		return ">" + s.Percent(1-step, decimals)
	}
	return s.Percent(share, decimals)
}

// MoneyPattern returns the currency's symbol in its place beside a #, which stands for the amount.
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

// fillPattern puts a number in place of the # in a pattern. A minus sign goes in front of the whole result.
func fillPattern(pattern, number string) string {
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

// supportedDecimals returns how many decimals an estimate deserves: up to the leading digit of twice its standard
// error, and no more than limit.
func supportedDecimals(standardError float64, limit int) int {
	if !(standardError > 0) || math.IsInf(standardError, 0) {
		return limit
	}
	return min(-powerOfTen(2*standardError), limit)
}

// powerOfTen returns the exponent of a value's leading digit: 2 for 345, and -2 for 0.0345.
func powerOfTen(value float64) int {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return 0
	}
	return int(math.Floor(math.Log10(math.Abs(value))))
}
