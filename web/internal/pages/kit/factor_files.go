package kit

import (
	"strings"

	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// IsCashColumn reports whether a heading is the one under which factor files hold each period's return on cash.
func IsCashColumn(heading string) bool { return strings.EqualFold(heading, "rf") }

// CashKindField lets the user read such a column as returns, if the chosen data set holds it as yearly rates.
func CashKindField(kind, cashDataset *string, site page.Site) forms.Field {
	return forms.Field{
		Name: "cash_kind", Label: "Its numbers are", Wide: true,
		When: func() bool {
			dataset := site.Dataset(*cashDataset)
			return dataset.Kind == "rate" && IsCashColumn(dataset.Column)
		},
		Value: forms.Choice(kind, Option("", "Yearly rates"), Option("return", "Each period's return")),
	}
}
