package forms

import (
	"net/url"

	"github.com/glidepath-dc/glidepath/web/internal/format"
)

const (
	localeField   = "locale"
	currencyField = "currency"
)

func displayGroup() Group {
	var locales, currencies []Option
	for _, locale := range format.Locales() {
		locales = append(locales, Option{Value: locale.Tag, Label: format.Style{Locale: locale}.Number(123456.7, 1)})
	}
	for _, currency := range format.Currencies() {
		currencies = append(currencies, Option{Value: currency.Code, Label: currency.Code})
	}
	return Group{Title: "Currency and numbers", Folded: true, Fields: []Field{
		{Name: currencyField, Label: "Currency", Hint: "A label only: no amount is converted.",
			Default: currencies[0].Value, Value: Choice(new(string), currencies...)},
		{Name: localeField, Label: "Number format", Default: locales[0].Value, Value: Choice(new(string), locales...)},
	}}
}

// Display is the part of a query that follows the user from page to page.
func Display(query url.Values) url.Values {
	style, usual := format.New(query.Get(localeField), query.Get(currencyField)), format.New("", "")
	kept := url.Values{}
	if style.Locale != usual.Locale {
		kept.Set(localeField, style.Locale.Tag)
	}
	if style.Currency != usual.Currency {
		kept.Set(currencyField, style.Currency.Code)
	}
	return kept
}
