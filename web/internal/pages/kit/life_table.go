package kit

import (
	"fmt"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// DateField is the key of the field that holds a plan's date.
const DateField = "date"

const latestLifeTable, tableYearField = "us-life-2019", "vintage"

// PlanDateField returns the date of a plan, which is today by default and always stays in the address.
func PlanDateField(into *string, site page.Site) forms.Field {
	return forms.Field{
		Name: DateField, Label: "Date of the plan", Default: site.Now.Format(time.DateOnly), AlwaysInAddress: true,
		Value: forms.FirstDay(into), Hint: "Ages, today's money and the age of the life table are as of this date. The address keeps it.",
	}
}

// LifeTable holds the choice of a life table and the year that it describes.
type LifeTable struct {
	core.Mortality
	typedYear *int
	site      page.Site
}

// Fields returns the menu of life tables and the table's year. The path is that of the mortality in the page's request.
func (t *LifeTable) Fields(site page.Site, path string) (table, year forms.Field) {
	t.site = site
	table = forms.Field{
		Name: "table", Label: "Life table", Default: latestLifeTable, FormerDefaults: Former(BuiltInLifeTable), Wide: true,
		RequestPaths: []string{path}, Value: forms.Choice(&t.Dataset, site.DatasetOptions(core.HoldsLifeTable)...),
	}
	year = forms.Field{
		Name: tableYearField, Label: "Year of the table", WhenEmpty: "its own", Value: forms.Whole(&t.typedYear),
		Limits: forms.Range{1900, 2200}, Hint: "Death rates have been falling since then. A built-in table knows its own year.",
	}
	return table, year
}

// IsBuiltIn reports whether the chosen table comes with the program.
func (t *LifeTable) IsBuiltIn() bool { return page.IsBuiltIn(t.site.Dataset(t.Dataset)) }

// AgeOn returns the years from the table's own to that of a date, which is written YYYY-MM-DD.
func (t *LifeTable) AgeOn(date string) (float64, error) {
	refuse := func(field, message string) (float64, error) {
		return 0, &core.InputError{Field: field, Code: core.CodeInvalid, Message: message}
	}
	year := map[string]int{BuiltInLifeTable: 2014, latestLifeTable: 2019}[t.Dataset]
	if t.typedYear != nil {
		year = *t.typedYear
	} else if !t.IsBuiltIn() {
		return refuse(tableYearField, "give the year that this life table describes")
	}
	day, _ := time.Parse(time.DateOnly, date) // the form has already checked it
	if day.Year() < year || day.Year() > year+200 {
		return refuse(DateField, fmt.Sprintf("the life table is for %d, so use a date from then to %d, or change the table's year",
			year, year+200))
	}
	return float64(day.Year() - year), nil
}
