package forms

import (
	"math"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/web/internal/format"
)

func TestNumbersAreReadAsPeopleTypeThem(t *testing.T) {
	for _, c := range []struct {
		text, locale string
		kind         Kind
		want         float64
	}{
		{"4", "en", AsPercent, 0.04},
		{"4 %", "en", AsPercent, 0.04},
		{"4,5", "en", AsPercent, 0.045},
		{"−0.5%", "en", AsPercent, -0.005},
		{"4.1", "en", AsPercent, 0.041},
		{"4,125", "de", AsPercent, 0.04125},
		{".5", "en", AsNumber, 0.5},
		{"2e-5", "en", AsNumber, 0.00002},
		{"50,000", "en", AsMoney, 50000},
		{"$50 000", "en", AsMoney, 50000},
		{"50k", "en", AsMoney, 50000},
		{"50.000 €", "de", AsMoney, 50000},
		{"1.234.567,89", "en", AsMoney, 1234567.89},
		{"12,34,567", "en", AsMoney, 1234567},
		{"CHF 1’250.50", "en", AsMoney, 1250.5},
		{"20,000", "de", AsWhole, 20000},
	} {
		if got, err := parseNumber(c.text, c.kind, format.New(c.locale, "")); err != nil || got != c.want {
			t.Errorf("%q in %s is %v, %v; want %v", c.text, c.locale, got, err, c.want)
		}
	}
}

func TestAmbiguousOrInvalidNumbersAreRefused(t *testing.T) {
	for _, c := range []struct {
		text string
		kind Kind
		want string
	}{
		{"50.000", AsMoney, "Type 50000 or 50."},
		{"4,125", AsPercent, "Type 4125 or 4.1250."},
		{"1,2,3", AsNumber, "is not a number"},
		{"NaN", AsNumber, "is not a number"},
		{"1e999", AsNumber, "is not a number"},
		{"2.5", AsWhole, "whole number"},
		{"5%", AsMoney, "an amount"},
		{"--5", AsMoney, "an amount"},
		{"4 5", AsPercent, "a percentage"},
		{"9999999999", AsWhole, "too large"},
	} {
		if got, err := parseNumber(c.text, c.kind, format.New("", "")); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q is %v, %v; want %q", c.text, got, err, c.want)
		}
	}
}

// Any number that is accepted must be finite, and must read back the same after a page has written it.
func FuzzParseNumber(f *testing.F) {
	for i, seed := range []string{"4,5", "$50 000", "1.234,5", "-7.25%", "1e-3", "12,34,567", "R$ 9k", "1’000"} {
		f.Add(seed, uint8(i), uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, kind, locale uint8) {
		style := format.New(format.Locales()[int(locale)%len(format.Locales())].Tag, "")
		value, err := parseNumber(text, Kind(kind%4), style)
		if err != nil {
			return
		}
		if !(math.Abs(value) <= 1e18) || Kind(kind%4) == AsWhole && value != math.Trunc(value) {
			t.Fatalf("%q was accepted as %v", text, value)
		}
		written := style.Number(value, 4)
		if again, err := parseNumber(written, AsNumber, style); err != nil || math.Abs(again-value) > 1e-4 {
			t.Fatalf("%v is written %q, which reads as %v, %v", value, written, again, err)
		}
	})
}
