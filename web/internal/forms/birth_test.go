package forms

import (
	"strings"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/web/internal/format"
)

func TestDatesOfBirth(t *testing.T) {
	for _, text := range []string{"1981-03-15", "15/3/1981", "03/15/1981", "15.03.1981", "15th march 1981", "Mar 15, 1981"} {
		if day, err := parseDay(text); err != nil || day.Format(time.DateOnly) != "1981-03-15" {
			t.Errorf("%q is read as %v, %v", text, day, err)
		}
	}
	for text, want := range map[string]string{"3/4/1981": "3 Apr 1981 or 4 Mar 1981", "30/2/1981": "not an age", "15/3/81": "not an age"} {
		if _, err := parseDay(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func FuzzParseDay(f *testing.F) {
	f.Add("15th March, 1981")
	f.Fuzz(func(t *testing.T, text string) {
		if day, err := parseDay(text); err == nil {
			if again, err := parseDay(day.Format(time.DateOnly)); err != nil || !again.Equal(day) {
				t.Errorf("%q is read as %v, and that as %v, %v", text, day, again, err)
			}
		}
	})
}

func TestMillionsAndForeignCurrencies(t *testing.T) {
	if n, err := parseNumber("$1.2m", AsMoney, format.New("", "")); err != nil || n != 1_200_000 {
		t.Errorf("$1.2m is read as %v, %v", n, err)
	}
	for typed, want := range map[[2]string]string{
		{"£210,000", "USD"}: "£", {"-5k EUR", "GBP"}: "EUR", {"$5", "CAD"}: "", {"5 USD", "USD"}: "", {"1.2m", "GBP"}: "",
	} {
		if got := foreignCurrency(typed[0], format.New("", typed[1])); got != want {
			t.Errorf("%q has the foreign currency %q, want %q", typed, got, want)
		}
	}
}
