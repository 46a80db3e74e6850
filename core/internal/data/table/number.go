package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// numeral is a cell read with each decimal mark. A reading that is impossible is NaN.
type numeral struct {
	byPoint, byComma float64
	percent          bool
}

func (n numeral) valid() bool { return !math.IsNaN(n.byPoint) || !math.IsNaN(n.byComma) }

// twoWays is true of a number such as 1.234.
func (n numeral) twoWays() bool { return math.Abs(n.byPoint-n.byComma) > 0 }

func (n numeral) by(mark byte) float64 {
	if mark == ',' {
		return n.byComma
	}
	return n.byPoint
}

func isNumber(cell string) bool { return parseNumeral(cell).valid() }

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// plainForm turns full-width digits, odd spaces and typographic signs into ASCII ones.
func plainForm(cell string) string {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return cell
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '−', unicode.Is(unicode.Pd, r):
			return '-'
		case r == '’':
			return '\''
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, norm.NFKC.String(cell))
}

// parseNumeral reads a number with any of a sign, accountants' brackets, a currency, thousands marks,
// an exponent, a percent sign and a suffix such as M.
func parseNumeral(cell string) numeral {
	n := numeral{byPoint: math.NaN(), byComma: math.NaN()}
	if cell == "" || len(cell) > 100 {
		return n
	}
	cell = plainForm(cell)
	from := strings.IndexFunc(cell, func(r rune) bool { return r >= '0' && r <= '9' })
	if from < 0 {
		return n
	}
	to := len(cell)
	for !isDigit(cell[to-1]) {
		to--
	}
	if from > 0 && (cell[from-1] == '.' || cell[from-1] == ',') && (from == 1 || !unicode.IsLetter(rune(cell[from-2]))) {
		from--
	}
	if cell[to:] == "." {
		to++
	}
	scale, ok := 1.0, true
	if from > 0 || to < len(cell) {
		scale, n.percent, ok = readAffixes(cell[:from], cell[to:])
	}
	if ok {
		n.byPoint, n.byComma = scale*readDigits(cell[from:to], '.', ','), scale*readDigits(cell[from:to], ',', '.')
	}
	return n
}

// readAffixes makes sense of what stands before and after the digits.
func readAffixes(before, after string) (scale float64, percent, ok bool) {
	scale = 1
	if before == "-" && after == "" {
		return -1, false, true
	}
	cut := func(text *string, mark string) bool {
		left, right, found := strings.Cut(*text, mark)
		*text = left + right
		return found
	}
	if strings.Contains(after, ")") && cut(&before, "(") && cut(&after, ")") || cut(&before, "-") || cut(&after, "-") {
		scale = -1
	} else {
		cut(&before, "+")
	}
	percent = cut(&after, "%") || cut(&before, "%")
	switch after {
	case "k", "K":
		scale, after = scale*1e3, ""
	case "M":
		scale, after = scale*1e6, ""
	case "B", "bn":
		scale, after = scale*1e9, ""
	}
	return scale, percent, isCurrency(before) && isCurrency(after)
}

// isCurrency is also true of nothing.
func isCurrency(text string) bool {
	text = strings.TrimSpace(text)
	if symbol, size := utf8.DecodeLastRuneInString(text); unicode.Is(unicode.Sc, symbol) {
		country := text[:len(text)-size]
		return len(country) <= 2 && !strings.ContainsFunc(country, func(r rune) bool { return r < 'A' || r > 'Z' })
	}
	return text == "" || among(strings.ToLower(strings.TrimSuffix(text, ".")), currencies)
}

// readDigits returns NaN unless any thousands marks stand where they belong.
func readDigits(text string, decimal, thousands byte) float64 {
	var buffer [104]byte
	plain := buffer[:0]
	run, groups, whole := 0, 0, true
	for i := range len(text) {
		switch b := text[i]; {
		case isDigit(b):
			plain, run = append(plain, b), run+1
		case whole && (b == thousands || b == ' ' || b == '\''):
			// Indian grouping has twos before the last three.
			if run == 0 || run > 3 || text[0] == '0' || groups > 0 && run != 3 && (run != 2 || b != ',') {
				return math.NaN()
			}
			run, groups = 0, groups+1
		case whole && groups > 0 && run != 3:
			return math.NaN()
		case whole && b == decimal:
			plain, whole = append(plain, '.'), false
		case b == 'e' || b == 'E' || (b == '-' || b == '+') && i > 0 && text[i-1]|0x20 == 'e':
			plain, whole = append(plain, b), false
		default:
			return math.NaN()
		}
	}
	if whole && groups > 0 && run != 3 {
		return math.NaN()
	}
	value, err := strconv.ParseFloat(string(plain), 64)
	if err != nil || value > 1e100 {
		return math.NaN()
	}
	return value
}

// isMissing is true of a blank, and of the marks that stand for no value.
func isMissing(cell string) bool {
	if cell == "" || cell[0] == '#' || cell == "-99.99" || cell == "-99,99" || cell == "-999" || cell == "-9999" {
		return true
	}
	if isDigit(cell[0]) || len(cell) > 40 || strings.ContainsFunc(cell, unicode.IsDigit) {
		return false
	}
	letters := strings.Join(words(cell), "")
	return letters == "" && !strings.ContainsAny(cell, "∞%") || among(letters, missingMarks)
}
