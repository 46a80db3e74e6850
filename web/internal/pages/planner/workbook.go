package planner

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

func (o *outlook) writeWorkbook(w io.Writer) error {
	years := make([]int, o.Years)
	for year := range years {
		years[year] = year
	}
	rule, err := o.ruleAt(years)
	if err != nil {
		return err
	}
	levers, err := o.gapLevers()
	if err != nil {
		return err
	}
	tests, err := o.stressTests()
	if err != nil {
		return err
	}
	gap := report.Sheet{Name: "Closing the gap", Headings: []string{"Change", "Now", "For a chance of " + o.f.Rate(o.in.wanted), "Unit", "Difference"}}
	for _, l := range levers {
		gap.Rows = append(gap.Rows, []report.Cell{report.Text(l.name), report.Text(l.now), report.Text(cmp.Or(l.needed, beyondLever)), report.Text(strings.TrimSpace(l.unit)), report.Text(l.change)})
	}
	return report.WriteWorkbook(w, []report.Sheet{
		o.planSheet(), o.outcomeSheet("Strategies", tests[:1]), o.ageSheet(),
		o.ruleSheet("Rule, calm", rule, rule.calm), o.ruleSheet("Rule, stormy", rule, rule.stormy), gap, o.outcomeSheet("Stress tests", tests),
	})
}

func (o *outlook) planSheet() report.Sheet {
	sheet := report.Sheet{Name: "Plan", Headings: []string{"Item", "Value", "Unit"}}
	add := func(label string, cells ...report.Cell) {
		sheet.Rows = append(sheet.Rows, append([]report.Cell{report.Text(label)}, cells...))
	}
	answer := o.answer()
	add("Answer", report.Text(strings.ReplaceAll(answer.Text, "\n", " ")))
	add("Basis", report.Text(answer.Detail))
	add("Goal: "+o.outcomeName(), report.Money(o.goalOutcome()), report.Text(o.f.Currency.Symbol))
	add("Fund that the goal needs", report.Money(*o.GoalFund), report.Text(o.f.Currency.Symbol))
	add("Price of an income of 1 a year", report.Number(*o.AnnuityFactor))
	add("Compound growth of equity", report.Percent(o.Equity.CompoundReturn))
	add("Long-run volatility", report.Percent(o.Equity.Volatility))
	add("Market data end", report.Date(o.Equity.Fit.LastDate))
	sheet.Rows = append(sheet.Rows, kit.InputRows(o.run)...)
	add("Note", report.Text(illustrationNote))
	return sheet
}

func (o *outlook) outcomeSheet(name string, tests []stressTest) report.Sheet {
	sheet := report.Sheet{Name: name, Headings: []string{
		"Strategy", "Market", "Equity today", "Chance of the goal", "Its standard error", "Outcomes are",
		"Worst 1%", "Poor (5%)", "Middle", "Good (95%)", "Average", "Average shortfall if missed",
	}}
	outcome := func(fund float64) report.Cell { return report.Money(o.outcome(fund)) }
	for _, test := range tests {
		for _, strategy := range test.strategies {
			s := strategy.Simulated
			sheet.Rows = append(sheet.Rows, []report.Cell{
				report.Text(strategy.Name), report.Text(test.name), report.Percent(strategy.Solved.InitialWeight), report.Percent(*s.GoalChance), report.Percent(*s.GoalChanceSE),
				report.Text(o.outcomeName()), outcome(s.P1), outcome(s.P5), outcome(s.P50), outcome(s.P95), outcome(s.Mean), report.Money(o.difference(format.Value(s.MeanMiss))),
			})
		}
	}
	return sheet
}

func (o *outlook) ageSheet() report.Sheet {
	sheet := report.Sheet{Name: "By age, in " + kit.Either(o.Money == "today", "money of today", "future money"), Headings: []string{"Age", "Safe from"}}
	for _, measure := range []string{"Fund", "Equity"} {
		for _, percentile := range []string{"5%", "25%", "middle", "75%", "95%"} {
			sheet.Headings = append(sheet.Headings, measure+", "+percentile)
		}
	}
	cells := func(s core.Spread, cell func(float64) report.Cell) []report.Cell {
		return []report.Cell{cell(s.P5), cell(s.P25), cell(s.P50), cell(s.P75), cell(s.P95)}
	}
	for _, year := range o.lead().Fan {
		row := slices.Concat([]report.Cell{report.Number(float64(o.in.age() + year.Year)), report.Money(o.SafeFunds[year.Year])}, cells(year.Fund, report.Money))
		if year.Weight != nil {
			row = append(row, cells(*year.Weight, report.Percent)...)
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}

func (o *outlook) ruleSheet(name string, rule weightRule, weights [][]float64) report.Sheet {
	sheet := report.Sheet{Name: name, Headings: []string{"Age, by fund in " + o.moneyName()}}
	for _, fund := range rule.funds {
		sheet.Headings = append(sheet.Headings, o.f.Money(fund))
	}
	for i, year := range rule.years {
		row := []report.Cell{report.Number(float64(o.in.age() + year))}
		for _, weight := range weights[i] {
			row = append(row, report.Percent(weight))
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}
