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

// Kind is what a number measures, which settles how its text is read.
type Kind int

// The kinds of number.
const (
	AsNumber Kind = iota
	AsPercent
	AsMoney
	AsWhole
)

// mistake is a sentence for the person who typed the text.
type mistake string

func (m mistake) Error() string { return string(m) }

func mistaken(format string, args ...any) error { return mistake(fmt.Sprintf(format, args...)) }

func (k Kind) example() string {
	return [...]string{"a number, such as 0.25", "a percentage, such as 4 or 4.5%", "an amount, such as 50,000", "a whole number, such as 20"}[k]
}

// write gives a value back as a field of this kind would show it.
func (k Kind) write(value float64, style format.Style) string {
	switch k {
	case AsPercent:
		return style.Rate(value)
	case AsMoney:
		return style.Money(value)
	case AsWhole:
		if math.Abs(value) < 10000 {
			return strconv.Itoa(int(value)) // it may be a year
		}
	}
	return style.Short(value)
}

var errNotANumber = errors.New("not a number")

// parseNumber reads a number as people type them. A percentage comes back as a decimal.
func parseNumber(text string, kind Kind, style format.Style) (float64, error) {
	digits, exponent := undress(text, kind)
	plain, err := normalise(digits, kind, style.Locale)
	if err != nil && !errors.Is(err, errNotANumber) {
		return 0, err
	}
	// Shifting the exponent, unlike dividing by 100, makes 4.1% exactly the number that 0.041 is.
	value, err := strconv.ParseFloat(plain+"e"+strconv.Itoa(exponent), 64)
	switch {
	case err != nil, kind == AsWhole && value != math.Trunc(value):
		return 0, mistaken("“%.40s” is not %s.", text, kind.example())
	case kind == AsWhole && math.Abs(value) > math.MaxInt32, math.Abs(value) > 1e18:
		return 0, mistaken("“%.40s” is too large.", text)
	}
	return value, nil
}

// undress removes a percent sign, currency or exponent, and returns the power of ten that they imply.
func undress(text string, kind Kind) (digits string, exponent int) {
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

// normalise turns digits with any thousands and decimal marks into the form that strconv reads.
func normalise(text string, kind Kind, locale format.Locale) (string, error) {
	sign := ""
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		sign, text = "-", rest
	}
	runs, marks := []string{""}, []rune(nil)
	for _, r := range text {
		switch {
		case r >= '0' && r <= '9':
			runs[len(runs)-1] += string(r)
		case r == '.' || r == ',':
			runs, marks = append(runs, ""), append(marks, r)
		case unicode.IsSpace(r) || r == '\'' || r == '’':
			runs, marks = append(runs, ""), append(marks, ' ')
		default:
			return "", errNotANumber
		}
	}
	fraction := ""
	if last := len(marks) - 1; last >= 0 && marks[last] != ' ' {
		decimal := marks[last] != marks[0] || last == 0 && !grouped(runs, marks)
		if last == 0 && !decimal {
			var settled bool
			if decimal, settled = loneMark(string(marks[0]), kind, locale); !settled {
				return "", ambiguous(text, runs)
			}
		}
		if decimal {
			fraction, runs, marks = runs[last+1], runs[:last+1], marks[:last]
		}
	}
	whole := strings.Join(runs, "")
	if len(marks) > 0 && !grouped(runs, marks) || whole+fraction == "" {
		return "", errNotANumber
	}
	return sign + "0" + whole + "." + fraction, nil
}

// grouped reports whether the marks could all be thousands marks, Indian lakhs included.
func grouped(runs []string, marks []rune) bool {
	if len(runs[0]) == 0 || len(runs[0]) > 3 || runs[0][0] == '0' || len(runs[len(runs)-1]) != 3 {
		return false
	}
	for i := 1; i < len(marks); i++ {
		lakh := len(runs[i]) == 2 && len(runs[0]) <= 2 && marks[i] == ','
		if marks[i] != marks[0] || len(runs[i]) != len(runs[1]) || len(runs[i]) != 3 && !lakh {
			return false
		}
	}
	return true
}

// loneMark settles text such as 1,250 or 1.250. Amounts and counts seldom have three decimals, and
// rates seldom reach a thousand, so the mark is taken that way if it is also the usual one or the locale's.
func loneMark(mark string, kind Kind, locale format.Locale) (decimal, settled bool) {
	if kind == AsMoney || kind == AsWhole {
		return false, mark == "," || mark == locale.Group
	}
	return true, mark == "." || mark == locale.Decimal
}

func ambiguous(text string, runs []string) error {
	small := strings.TrimSuffix(runs[0]+"."+strings.TrimRight(runs[1], "0"), ".")
	if !strings.HasSuffix(runs[1], "0") {
		small += "0" // a fourth decimal cannot be taken for a group of thousands
	}
	return mistaken("“%s” can be read two ways. Type %s or %s.", text, runs[0]+runs[1], small)
}
