package format

import (
	"math"
	"strings"
	"testing"
)

func TestFiguresAreWrittenForPeople(t *testing.T) {
	en := New("", "")
	for _, c := range [][2]string{
		{en.Money(-1234567.4), "−$1,234,567"},
		{en.Money(12.345), "$12.35"},
		{New("de", "EUR").Money(1234), "1.234 €"},
		{New("en-IN", "INR").Money(12345678), "₹1,23,45,678"},
		{en.Percent(-0.00001, 1), "0.0%"},
		{en.Rate(0.0275), "2.75%"},
		{en.Short(100), "100"},
		{en.Significant(0.00123456, 3), "0.00123"},
		{en.Money(math.NaN()), Undefined},
		{en.MoneyWithin(123456, 180), "$123,500"},
		{en.MoneyWithin(3000, 90000), "$3,000"},
		{en.PercentWithin(0.12345, 0.01), "12%"},
		{en.Chance(0.99999, 20000), ">99.9%"},
		{en.Chance(0.001, 100), "<1%"},
		{Month("2009-03-31"), "Mar 2009"},
	} {
		if got := strings.ReplaceAll(c[0], noBreakSpace, " "); got != c[1] {
			t.Errorf("got %q, want %q", got, c[1])
		}
	}
}

func TestBriefMoney(t *testing.T) {
	for amount, want := range map[float64]string{
		0: "0\u00a0€", 999: "999\u00a0€", 2500: "2,5K\u00a0€", -1.2e6: "−1,2M\u00a0€",
	} {
		if got := New("de", "EUR").MoneyBrief(amount); got != want {
			t.Errorf("%g is written %q, want %q", amount, got, want)
		}
	}
}
