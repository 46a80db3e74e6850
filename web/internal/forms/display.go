package forms

import (
	"net/url"

	"github.com/glidepath-dc/glidepath/web/internal/format"
)

const (
	localeField   = "locale"
	currencyField = "currency"
)

func isDisplayField(name string) bool { return name == localeField || name == currencyField }

// displayGroup holds the currency and the number format, which every form ends with.
func displayGroup() Group {
	var locales, currencies []Option
	for _, locale := range format.Locales() {
		locales = append(locales, Option{Value: locale.Tag, Label: format.Style{Locale: locale}.Number(123456.7, 1)})
	}
	for _, currency := range format.Currencies() {
		currencies = append(currencies, Option{Value: currency.Code, Label: currency.Code})
	}
	return Group{Title: "Currency and numbers", Folded: true, Fields: []Field{
		{
			Name:    currencyField,
			Label:   "Currency",
			Hint:    "A label only: no amount is converted.",
			Default: currencies[0].Value,
			Value:   Choice(new(string), currencies...),
		},
		{Name: localeField, Label: "Number format", Default: locales[0].Value, Value: Choice(new(string), locales...)},
	}}
}

// Display returns the currency and number format in a query, which links carry from page to page. It leaves out
// defaults.
func Display(query url.Values) url.Values {
	style, defaults := format.New(query.Get(localeField), query.Get(currencyField)), format.New("", "")
	kept := url.Values{}
	if style.Locale != defaults.Locale {
		kept.Set(localeField, style.Locale.Tag)
	}
	if style.Currency != defaults.Currency {
		kept.Set(currencyField, style.Currency.Code)
	}
	return kept
}
