package scheme

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// noticeableChance is the least difference in a member's chance that counts as better or worse. It is above the error of the
// simulation at the usual number of paths.
const noticeableChance = 0.02

// outlook is what comes of the members under one strategy.
type outlook struct {
	strategyChoice
	core.SchemeAlternative
	label string
	color view.Color
}

// outlooks returns the scheme's strategy, and then those that it is compared with. All list the same members in the same order.
func (in *inputs) outlooks() []outlook {
	results := append([]core.SchemeAlternative{{Members: in.result.Members, Summary: in.result.Summary}}, in.result.Alternatives...)
	all, uses := make([]outlook, len(results)), map[string]int{}
	spare := []view.Color{view.Indigo, view.Brown}
	for i, choice := range in.chosen()[:len(results)] {
		all[i] = outlook{
			strategyChoice: choice, SchemeAlternative: results[i],
			label: kit.StrategyLabel(choice.typeName), color: kit.StrategyColor(choice.typeName),
		}
		if uses[choice.typeName]++; uses[choice.typeName] > 1 {
			all[i].label, all[i].color = fmt.Sprint(all[i].label, " ", uses[choice.typeName]), spare[i-1]
		}
	}
	return all
}

// against counts the members whose chance is noticeably higher and lower than under another strategy.
func (o outlook) against(other outlook) (higher, lower int) {
	for i, m := range o.Members {
		switch gap := *m.GoalChance - *other.Members[i].GoalChance; {
		case gap >= noticeableChance:
			higher++
		case gap <= -noticeableChance:
			lower++
		}
	}
	return higher, lower
}

// comparisonSentence says how many members the other strategies would leave off track. It is empty if there are none.
func (in *inputs) comparisonSentence(f format.Style) (sentence string) {
	for _, o := range in.outlooks()[1:] {
		count := kit.Either(o.Summary.OffTrack == 0, "none", f.Count(o.Summary.OffTrack))
		sentence += fmt.Sprintf(" Under “%s”, %s would be.", o.label, count)
	}
	return sentence
}

func (in *inputs) compareTab(run *page.Run) []view.Block {
	if len(in.result.Members) == 0 {
		return nil
	}
	if len(in.result.Alternatives) == 0 {
		return []view.Block{view.Section{
			Text: "Choose a strategy in “Compare with”, other than the scheme's own, to run it over the same members and the same markets.",
		}}
	}
	var columns view.Columns
	for _, chart := range in.comparisonCharts() {
		columns = append(columns, chart.Chart())
	}
	return append([]view.Block{in.comparisonTable(run.Format), columns}, in.strategySections(run.Format)...)
}

func (in *inputs) comparisonTable(f format.Style) view.Table {
	all := in.outlooks()
	table := view.Table{
		Title:   "The same members under each strategy",
		Columns: []string{""},
		Note: "Chances and incomes are the middle member's, and incomes are from the fund alone, a year, in today's money. " +
			"A poor outcome is the worst 1 in 20, which the chance of the goal does not show. " +
			"Higher and lower count differences of at least " + f.Short(100*noticeableChance) + " points.",
	}
	for _, o := range all {
		table.Columns = append(table.Columns, o.label)
	}
	addRow := func(label string, text func(o outlook) string) {
		row := view.Row{Label: label}
		for _, o := range all {
			row.Cells = append(row.Cells, view.Cell{Text: text(o)})
		}
		table.Rows = append(table.Rows, row)
	}
	addRow("Members off track", func(o outlook) string { return f.Count(o.Summary.OffTrack) })
	addRow("Chance of the goal", func(o outlook) string { return in.chanceText(f, medianOf(o.Summary.GoalChance)) })
	addRow("Income in a middle outcome", func(o outlook) string { return in.incomeText(f, medianOf(o.Summary.MedianIncome)) })
	addRow("Income in a poor outcome", func(o outlook) string { return in.incomeText(f, medianOf(o.Summary.PoorIncome)) })
	addRow("Equity share today", func(o outlook) string { return f.Percent(format.Value(o.Summary.EquityShare), 0) })
	if in.findContributions {
		addRow("Extra a year to close the gaps", func(o outlook) string { return costText(f, gapsOf(o.Members).cost) })
		addRow("Gaps that paying in cannot close", func(o outlook) string { return f.Count(gapsOf(o.Members).unreachable) })
	}
	higher, lower := view.Row{Label: "Members with a higher chance"}, view.Row{Label: "Members with a lower chance"}
	higher.Cells, lower.Cells = view.Cells(format.Undefined), view.Cells(format.Undefined)
	for _, o := range all[1:] {
		up, down := o.against(all[0])
		higher.Cells, lower.Cells = append(higher.Cells, view.Cell{Text: f.Count(up)}), append(lower.Cells, view.Cell{Text: f.Count(down)})
	}
	table.Rows = append(table.Rows, higher, lower)
	return table
}

// strategySections says what each strategy does, with its settings.
func (in *inputs) strategySections(f format.Style) (sections []view.Block) {
	types := core.StrategyTypes()
	for i, o := range in.outlooks() {
		summary := types[slices.IndexFunc(types, func(t core.StrategyType) bool { return t.Name == o.typeName })].Summary
		sections = append(sections, view.Section{
			Title: kit.Either(i == 0, "The strategies", ""), Text: "“" + o.label + "”: " + summary + " " + o.description(f),
		})
	}
	return sections
}

// comparisonCharts has a line for each strategy, through the middle member of each age or band of ages.
func (in *inputs) comparisonCharts() []charts.Lines {
	income := charts.Axis{Label: "A year, today's money", Unit: charts.Money}
	all := []charts.Lines{
		{Title: "Chance of the goal, by age", Y: chanceAxis()},
		{Title: "Share in equity today, by age", Y: kit.WeightAxis()},
		{Title: "Income in a middle outcome, by age", Y: income},
		{Title: "Income in a poor outcome, by age", Y: income},
	}
	for _, o := range in.outlooks() {
		groups, _ := ageBands(o.SchemeAlternative)
		for i := range all {
			all[i].X = ageAxis()
			all[i].Series = append(all[i].Series, charts.Series{
				Name: o.label, Color: o.color, Style: charts.Joined,
				X: charts.Column(groups, func(g core.AgeGroup) float64 { return float64(g.Age) }),
				Y: charts.Column(groups, func(g core.AgeGroup) float64 {
					return format.Value(medianOf([]*core.Spread{g.GoalChance, g.Weight, g.MedianIncome, g.PoorIncome}[i]))
				}),
			})
		}
	}
	return all
}
