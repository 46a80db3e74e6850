package scheme

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// A list with more than maxSingleAges different ages is shown in bands of bandYears, since the spread among the few
// members of one age is mostly noise.
const maxSingleAges, bandYears = 12, 5

// ageBands groups the members by age or by band of ages, and labels each group. A band's Age is its middle age.
func ageBands(result core.SchemeAlternative) (groups []core.AgeGroup, labels []string) {
	if groups = result.Summary.ByAge; len(groups) <= maxSingleAges {
		for _, group := range groups {
			labels = append(labels, strconv.Itoa(group.Age))
		}
		return groups, labels
	}
	members := slices.Clone(result.Members)
	for i, m := range members {
		members[i].Age = m.Age - m.Age%bandYears + bandYears/2
	}
	groups = core.MergeSchemes(&core.SchemeResult{Members: members}).Summary.ByAge
	for _, group := range groups {
		labels = append(labels, fmt.Sprintf("%d–%d", group.Age-bandYears/2, group.Age+bandYears/2))
	}
	return groups, labels
}

func ageAxis() charts.Axis { return charts.Axis{Label: "Age", Unit: charts.Year} }

func chanceAxis() charts.Axis {
	return charts.Axis{Label: "Chance", Unit: charts.Percent, Max: new(1.0)}
}

func (in *inputs) agesTab(run *page.Run) []view.Block {
	groups, labels := ageBands(in.outlooks()[0].SchemeAlternative)
	if len(groups) == 0 {
		return nil
	}
	fan := func(title, note string, y charts.Axis, pick func(core.AgeGroup) *core.Spread) view.Block {
		var ages []float64
		var spreads []core.Spread
		for _, group := range groups {
			if spread := pick(group); spread != nil {
				ages, spreads = append(ages, float64(group.Age)), append(spreads, *spread)
			}
		}
		series := charts.Fan(view.Blue, ages, spreads)
		series[0].Name, series[2].Name = "9 members in 10", "Middle"
		if len(ages) == 1 {
			series[len(series)-1].Style = charts.Points // a line needs two points
		}
		return charts.Lines{
			Title:  title,
			Note:   note,
			X:      ageAxis(),
			Y:      y,
			Series: series,
		}.Chart()
	}
	var weightNote string
	if in.choices[0].typeName == "goal" {
		weightNote = "A member whose goal is already safe holds only the surplus in equity, at any age."
	}
	return []view.Block{view.Columns{
		fan("Chance of the goal, by age", "", chanceAxis(), func(g core.AgeGroup) *core.Spread { return g.GoalChance }),
		fan("Share to hold in equity today, by age", weightNote, kit.WeightAxis(), func(g core.AgeGroup) *core.Spread {
			return g.Weight
		}),
		fan(
			"Middle income from the fund, by age",
			"",
			charts.Axis{Label: "A year, today's money", Unit: charts.Money},
			func(g core.AgeGroup) *core.Spread { return g.MedianIncome },
		),
		charts.Bars{
			Title:      "Members on and off track, by age",
			X:          charts.Axis{Label: "Age"},
			Y:          charts.Axis{Label: "Members"},
			Categories: labels,
			Series: []charts.Series{
				{
					Name:  "On track",
					Color: view.Blue,
					Y:     charts.Column(groups, func(g core.AgeGroup) float64 { return float64(g.Count - g.OffTrack) }),
				},
				{
					Name:  "Off track",
					Color: view.Orange,
					Y:     charts.Column(groups, func(g core.AgeGroup) float64 { return float64(g.OffTrack) }),
				},
			},
		}.Chart(),
	}, in.ageTable(run.Format, groups, labels)}
}

// ageTable takes what ageBands gives for the scheme's own strategy.
func (in *inputs) ageTable(f format.Style, groups []core.AgeGroup, labels []string) view.Table {
	table := view.Table{
		Title:   "Members by age",
		Columns: []string{"Age", "Members", "Off track", "Funds", "Equity share", "Middle chance", "Middle income"},
	}
	if len(in.result.Summary.ByAge) > maxSingleAges {
		table.Note = "The charts plot each band at its middle age. The workbook has every age."
	}
	for i, g := range groups {
		table.Rows = append(table.Rows, view.Row{
			Label: labels[i],
			Cells: view.Cells(
				f.Count(g.Count),
				f.Count(g.OffTrack),
				f.Money(g.Balance),
				f.Percent(format.Value(g.EquityShare), 0),
				in.chanceText(f, medianOf(g.GoalChance)),
				in.incomeText(f, medianOf(g.MedianIncome)),
			),
		})
	}
	return table
}
