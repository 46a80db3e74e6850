package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// parsedNumber holds a cell's value with a decimal point and with a decimal comma. A value is NaN if the cell is not
// valid with that mark.
type parsedNumber struct {
	withPoint, withComma float64
	percent              bool
}

func (n parsedNumber) valid() bool { return !math.IsNaN(n.withPoint) || !math.IsNaN(n.withComma) }

// isAmbiguous reports whether both marks are valid and give different values, as for 1.234.
func (n parsedNumber) isAmbiguous() bool { return math.Abs(n.withPoint-n.withComma) > 0 }

func (n parsedNumber) withMark(mark byte) float64 {
	if mark == ',' {
		return n.withComma
	}
	return n.withPoint
}

func isNumber(cell string) bool { return parseNumber(cell).valid() }

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// normalizeCharacters replaces full-width digits, unusual spaces and typographic signs with their ASCII equivalents.
func normalizeCharacters(cell string) string {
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

// parseNumber reads a number with any of a sign, accountants' brackets, a currency, thousands marks,
// an exponent, a percent sign and a suffix such as M.
func parseNumber(cell string) parsedNumber {
	if value, ok := plainDecimal(cell); ok {
		return parsedNumber{withPoint: value, withComma: math.NaN()}
	}
	return parseAnyNumber(cell)
}

// plainDecimal quickly reads the commonest kind of cell, such as -1.25, whose point cannot be a thousands mark. Up to 15 digits
// and their power of ten are both exact, so one division rounds correctly.
func plainDecimal(cell string) (value float64, ok bool) {
	text, negative := strings.CutPrefix(cell, "-")
	point, digits := strings.IndexByte(text, '.'), int64(0)
	places := len(text) - 1 - point
	if point < 1 || places == 0 || places == 3 || len(text) > 16 {
		return 0, false
	}
	for i := range len(text) {
		if isDigit(text[i]) {
			digits = 10*digits + int64(text[i]-'0')
		} else if i != point {
			return 0, false
		}
	}
	if value = float64(digits) / math.Pow10(places); negative {
		value = -value
	}
	return value, true
}

func parseAnyNumber(cell string) parsedNumber {
	n := parsedNumber{withPoint: math.NaN(), withComma: math.NaN()}
	if cell == "" || len(cell) > 100 {
		return n
	}
	cell = normalizeCharacters(cell)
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
		n.withPoint, n.withComma = scale*readDigits(cell[from:to], '.', ','), scale*readDigits(cell[from:to], ',', '.')
	}
	return n
}

// readAffixes interprets the text before and after the digits: signs, brackets, currencies, percent signs and
// multipliers.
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

// isCurrency reports whether text is a currency symbol or code, or is empty.
func isCurrency(text string) bool {
	text = strings.TrimSpace(text)
	if symbol, size := utf8.DecodeLastRuneInString(text); unicode.Is(unicode.Sc, symbol) {
		country := text[:len(text)-size]
		return len(country) <= 2 && !strings.ContainsFunc(country, func(r rune) bool { return r < 'A' || r > 'Z' })
	}
	return text == "" || inVocabulary(strings.ToLower(strings.TrimSuffix(text, ".")), currencies)
}

// readDigits parses a number with the given decimal and thousands marks. It returns NaN if a thousands mark is
// misplaced.
func readDigits(text string, decimal, thousands byte) float64 {
	var buffer [104]byte
	plain := buffer[:0]
	run, groups, whole := 0, 0, true
	for i := range len(text) {
		switch b := text[i]; {
		case isDigit(b):
			plain, run = append(plain, b), run+1
		case whole && (b == thousands || b == ' ' || b == '\''):
			// Groups have three digits, except that Indian grouping has pairs before the last three, as in 12,34,567.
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

// isMissing reports whether a cell is blank or holds a conventional mark for a missing value, such as #N/A or -99.99.
func isMissing(cell string) bool {
	if cell == "" || cell[0] == '#' || cell == "-99.99" || cell == "-99,99" || cell == "-999" || cell == "-9999" {
		return true
	}
	if isDigit(cell[0]) || len(cell) > 40 || strings.ContainsFunc(cell, unicode.IsDigit) {
		return false
	}
	letters := strings.Join(words(cell), "")
	return letters == "" && !strings.ContainsAny(cell, "∞%") || inVocabulary(letters, missingMarks)
}
