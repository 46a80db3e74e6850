package forms

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// Kind is what a number measures, which decides how its text is read.
type Kind int

// The kinds of number.
const (
	AsNumber Kind = iota
	AsPercent
	AsMoney
	AsWhole
)

// messageError is an error whose text is a full sentence for the person who typed the input.
type messageError string

func (m messageError) Error() string { return string(m) }

func messageErrorf(format string, args ...any) error {
	return messageError(fmt.Sprintf(format, args...))
}

func (k Kind) example() string {
	return [...]string{
		"a number, such as 0.25", "a percentage, such as 4 or 4.5%", "an amount, such as 50,000",
		"a whole number, such as 20",
	}[k]
}

// format writes a value as a field of this kind would show it.
func (k Kind) format(value float64, style format.Style) string {
	switch k {
	case AsPercent:
		return style.Rate(value)
	case AsMoney:
		return style.Money(value)
	case AsWhole:
		if math.Abs(value) < 10000 {
			return strconv.Itoa(int(value)) // it may be a year, which takes no thousands mark
		}
	}
	return style.Short(value)
}

var errNotANumber = errors.New("not a number")

// parseNumber reads a number in any of the ways that people type one. It returns a percentage as a decimal.
func parseNumber(text string, kind Kind, style format.Style) (float64, error) {
	digits, exponent := stripUnit(text, kind)
	plain, err := normaliseMarks(digits, kind, style.Locale)
	if err != nil && !errors.Is(err, errNotANumber) {
		return 0, err
	}
	// Shifting the exponent makes "4.1%" exactly the same float as "0.041". Dividing by 100 would not.
	value, err := strconv.ParseFloat(plain+"e"+strconv.Itoa(exponent), 64)
	switch {
	case err != nil, kind == AsWhole && value != math.Trunc(value):
		return 0, messageErrorf("“%.40s” is not %s.", text, kind.example())
	case kind == AsWhole && math.Abs(value) > math.MaxInt32, math.Abs(value) > 1e18:
		return 0, messageErrorf("“%.40s” is too large.", text)
	}
	return value, nil
}

// stripUnit removes a percent sign, a currency, a "k", an "m" or an exponent, and returns the power of ten that it implies.
func stripUnit(text string, kind Kind) (digits string, exponent int) {
	digits = strings.TrimSpace(strings.NewReplacer("−", "-", "–", "-").Replace(text))
	sign := ""
	if rest, negative := strings.CutPrefix(digits, "-"); negative {
		sign, digits = "-", rest
	} else {
		digits = strings.TrimPrefix(digits, "+")
	}
	switch kind {
	case AsPercent:
		digits, exponent = strings.TrimSuffix(digits, "%"), -2
	case AsMoney:
		digits = stripCurrency(digits)
		if rest, thousands := strings.CutSuffix(strings.ToLower(digits), "k"); thousands {
			digits, exponent = rest, 3
		} else if rest, millions := strings.CutSuffix(strings.ToLower(digits), "m"); millions {
			digits, exponent = rest, 6
		}
	case AsNumber:
		if mantissa, power, found := strings.Cut(strings.ToLower(digits), "e"); found {
			if shift, err := strconv.ParseInt(power, 10, 16); err == nil {
				digits, exponent = mantissa, int(shift)
			}
		}
	}
	return sign + strings.TrimSpace(digits), exponent
}

// stripCurrency removes the longest currency code or symbol from either end of the text.
func stripCurrency(text string) string {
	shortest := text
	for _, currency := range format.Currencies() {
		for _, label := range []string{currency.Code, currency.Symbol} {
			for _, rest := range []string{strings.TrimPrefix(text, label), strings.TrimSuffix(text, label)} {
				if len(rest) < len(shortest) {
					shortest = rest
				}
			}
		}
	}
	return strings.TrimSpace(shortest)
}

// foreignCurrency returns the currency with which an amount was typed, or "" if it has none or has the style's own.
func foreignCurrency(text string, style format.Style) string {
	text = strings.TrimLeft(text, "-−–+ ")
	label := strings.TrimSpace(strings.Replace(text, stripCurrency(text), "", 1))
	if label == style.Currency.Code || strings.HasSuffix(style.Currency.Symbol, label) { // a Canadian types $ for C$
		return ""
	}
	return label
}

// normaliseMarks rewrites digits with any thousands and decimal marks in the form that strconv reads.
func normaliseMarks(text string, kind Kind, locale format.Locale) (string, error) {
	sign := ""
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		sign, text = "-", rest
	}
	digitGroups, marks := []string{""}, []rune(nil)
	for _, r := range text {
		switch {
		case r >= '0' && r <= '9':
			digitGroups[len(digitGroups)-1] += string(r)
		case r == '.' || r == ',':
			digitGroups, marks = append(digitGroups, ""), append(marks, r)
		case unicode.IsSpace(r) || r == '\'' || r == '’':
			digitGroups, marks = append(digitGroups, ""), append(marks, ' ')
		default:
			return "", errNotANumber
		}
	}
	fraction := ""
	if last := len(marks) - 1; last >= 0 && marks[last] != ' ' {
		// The last mark is a decimal mark if it differs from the first, or if it is alone and cannot be a thousands mark.
		decimal := marks[last] != marks[0] || last == 0 && !areThousandsMarks(digitGroups, marks)
		if last == 0 && !decimal {
			var certain bool
			if decimal, certain = classifySingleMark(string(marks[0]), kind, locale); !certain {
				return "", ambiguousNumberError(text, digitGroups)
			}
		}
		if decimal {
			fraction, digitGroups, marks = digitGroups[last+1], digitGroups[:last+1], marks[:last]
		}
	}
	whole := strings.Join(digitGroups, "")
	if len(marks) > 0 && !areThousandsMarks(digitGroups, marks) || whole+fraction == "" {
		return "", errNotANumber
	}
	return sign + "0" + whole + "." + fraction, nil
}

// areThousandsMarks reports whether the marks between groups of digits could all be thousands marks. It accepts the
// Indian style too, as in 12,34,567.
func areThousandsMarks(digitGroups []string, marks []rune) bool {
	first, last := digitGroups[0], digitGroups[len(digitGroups)-1]
	if len(first) == 0 || len(first) > 3 || first[0] == '0' || len(last) != 3 {
		return false
	}
	for i := 1; i < len(marks); i++ {
		lakh := len(digitGroups[i]) == 2 && len(digitGroups[0]) <= 2 && marks[i] == ','
		if marks[i] != marks[0] || len(digitGroups[i]) != len(digitGroups[1]) || len(digitGroups[i]) != 3 && !lakh {
			return false
		}
	}
	return true
}

// classifySingleMark decides whether the only mark in a text such as 1,250 or 1.250 is a decimal mark. Amounts and
// counts seldom have three decimals, so there it is taken as a thousands mark. Rates seldom reach a thousand, so there
// it is taken as a decimal mark. The choice is certain only if English or the user's locale uses the mark in that way.
func classifySingleMark(mark string, kind Kind, locale format.Locale) (decimal, certain bool) {
	if kind == AsMoney || kind == AsWhole {
		return false, mark == "," || mark == locale.Group
	}
	return true, mark == "." || mark == locale.Decimal
}

// ambiguousNumberError offers an unambiguous way to type each reading of a text such as 1.250.
func ambiguousNumberError(text string, digitGroups []string) error {
	asDecimal := strings.TrimSuffix(digitGroups[0]+"."+strings.TrimRight(digitGroups[1], "0"), ".")
	if !strings.HasSuffix(digitGroups[1], "0") {
		asDecimal += "0" // with four decimals, the mark cannot be mistaken for a thousands mark
	}
	return messageErrorf("“%s” can be read two ways. Type %s or %s.", text, digitGroups[0]+digitGroups[1], asDecimal)
}
