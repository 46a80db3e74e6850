// Package present holds what the Planner's two answers show in the same way: axes, fans, roundings, the buttons for files and
// the opening of the report.
package present

import (
	"math"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// OutlookTab is the name of the first tab.
const OutlookTab = "outlook"

// WellShort is how far a chance may be under that wanted before closing the gap matters more than how to invest.
const WellShort = 0.15

// NotEnoughAlone stands for a change that cannot close the gap.
const NotEnoughAlone = "Not enough alone"

// GapPanel is the placeholder for the changes that close the gap.
func GapPanel() view.Panel { return view.Panel{Name: "gap", Title: "What closes the gap"} }

// UnchangedPlanHeading separates the plan's own figures from the changes that would close its gap.
func UnchangedPlanHeading() view.Section { return view.Section{Title: "If nothing changes"} }

// Version is what the comparison of two versions needs of an answer.
type Version struct {
	Figures []view.Figure
	Ages    []float64
	Funds   []core.Spread
	Color   view.Color
}

// AgeAxis is the axis for the client's age.
func AgeAxis() charts.Axis { return charts.Axis{Label: "Age", Unit: charts.Year} }

// EquityAxis is the axis for the share in equity, from none to all.
func EquityAxis() charts.Axis {
	axis := kit.WeightAxis()
	axis.Min, axis.Max = new(0.0), new(1.0)
	return axis
}

// Fan is charts.Fan with a legend in the words that the Planner uses for clients.
func Fan(color view.Color, ages []float64, spreads []core.Spread) []charts.Series {
	fan := charts.Fan(color, ages[:len(spreads)], spreads)
	NameForClients(fan)
	return fan
}

// NameForClients rewords the legend of a fan.
func NameForClients(fan []charts.Series) { fan[0].Name, fan[2].Name = "9 futures in 10", "Middle" }

// WithArticle writes a chance with its article, as it would be spoken: "an 86%", "a better than 99%".
func WithArticle(chance string) string {
	if strings.HasPrefix(chance, "8") || chance == "11%" || chance == "18%" {
		return "an " + chance
	}
	return "a " + strings.NewReplacer(">", "better than ", "<", "less than ").Replace(chance)
}

// Chance writes a chance in whole points, and never as impossible or certain.
func Chance(f format.Style, chance float64) string {
	switch {
	case chance < 0.01:
		return "<" + f.Percent(0.01, 0)
	case chance > 0.99:
		return ">" + f.Percent(0.99, 0)
	}
	return f.Percent(chance, 0)
}

// Money writes an amount to three digits, or to fewer if its standard error supports no more.
func Money(f format.Style, amount, standardError float64) string {
	return f.MoneyWithin(amount, max(standardError, math.Abs(amount)/200))
}

// ToDigits rounds to a number of significant digits with math.Ceil or math.Floor, so that a figure which a client acts
// on errs on the safe side.
func ToDigits(value float64, digits int, round func(float64) float64) float64 {
	if value <= 0 {
		return 0
	}
	unit := math.Pow10(int(math.Floor(math.Log10(value))) + 1 - digits)
	return round(value/unit) * unit
}

// WeightCell shows a share in equity, shaded by its size.
func WeightCell(f format.Style, weight float64) view.Cell {
	return view.Cell{Text: f.Percent(weight, 0), Shade: math.Round(100*weight) / 100}
}

// YearOf returns the year of a YYYY-MM-DD date.
func YearOf(date string) string {
	year, _, _ := strings.Cut(date, "-")
	return year
}

// SpreadHeadings returns the workbook's headings for SpreadCells of each measure.
func SpreadHeadings(measures ...string) []string {
	var headings []string
	for _, measure := range measures {
		for _, level := range []string{"5%", "25%", "middle", "75%", "95%"} {
			headings = append(headings, measure+", "+level)
		}
	}
	return headings
}

// SpreadCells returns a cell for each percentile.
func SpreadCells(s core.Spread, cell func(float64) report.Cell) []report.Cell {
	return []report.Cell{cell(s.P5), cell(s.P25), cell(s.P50), cell(s.P75), cell(s.P95)}
}
