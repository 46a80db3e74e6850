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

func (p *projection) writeWorkbook(w io.Writer) error {
	years := make([]int, p.Years)
	for year := range years {
		years[year] = year
	}
	rule, err := p.solveRule(years)
	if err != nil {
		return err
	}
	levers, err := p.gapLevers()
	if err != nil {
		return err
	}
	tests, err := p.stressTests()
	if err != nil {
		return err
	}
	gap := report.Sheet{
		Name:     "Closing the gap",
		Headings: []string{"Change", "Now", "For a chance of " + p.format.Rate(p.in.wantedChance), "Unit", "Difference"},
	}
	for _, l := range levers {
		gap.Rows = append(gap.Rows, []report.Cell{
			report.Text(l.name),
			report.Text(l.now),
			report.Text(cmp.Or(l.needed, notEnoughAlone)),
			report.Text(strings.TrimSpace(l.unit)),
			report.Text(l.change),
		})
	}
	return report.WriteWorkbook(w, []report.Sheet{
		p.planSheet(),
		p.outcomeSheet("Strategies", tests[:1]),
		p.ageSheet(),
		p.ruleSheet("Rule, calm", rule, rule.calm),
		p.ruleSheet("Rule, stormy", rule, rule.stormy),
		gap,
		p.outcomeSheet("Stress tests", tests),
	})
}

func (p *projection) planSheet() report.Sheet {
	sheet := report.Sheet{Name: "Plan", Headings: []string{"Item", "Value", "Unit"}}
	add := func(label string, cells ...report.Cell) {
		sheet.Rows = append(sheet.Rows, append([]report.Cell{report.Text(label)}, cells...))
	}
	answer := p.answer()
	add("Answer", report.Text(strings.ReplaceAll(answer.Text, "\n", " ")))
	add("Basis", report.Text(answer.Detail))
	add("Goal: "+p.outcomeName(), report.Money(p.goalOutcome()), report.Text(p.format.Currency.Symbol))
	add("Fund that the goal needs", report.Money(*p.GoalFund), report.Text(p.format.Currency.Symbol))
	add("Price of an income of 1 a year", report.Number(*p.AnnuityFactor))
	add("Compound growth of equity", report.Percent(p.Equity.CompoundReturn))
	add("Long-run volatility", report.Percent(p.Equity.Volatility))
	add("Market data end", report.Date(p.Equity.Fit.LastDate))
	sheet.Rows = append(sheet.Rows, kit.InputRows(p.run)...)
	add("Note", report.Text(disclaimer))
	return sheet
}

func (p *projection) outcomeSheet(name string, tests []stressTest) report.Sheet {
	sheet := report.Sheet{Name: name, Headings: []string{
		"Strategy", "Market", "Equity today", "Chance of the goal", "Its standard error", "Outcomes are",
		"Worst 1%", "Poor (5%)", "Middle", "Good (95%)", "Average", "Average shortfall if missed",
	}}
	outcome := func(fund float64) report.Cell { return report.Money(p.outcome(fund)) }
	for _, test := range tests {
		for _, strategy := range test.strategies {
			s := strategy.Simulated
			sheet.Rows = append(sheet.Rows, []report.Cell{
				report.Text(strategy.Name),
				report.Text(test.name),
				report.Percent(strategy.Solved.InitialWeight),
				report.Percent(*s.GoalChance),
				report.Percent(*s.GoalChanceSE),
				report.Text(p.outcomeName()),
				outcome(s.P1),
				outcome(s.P5),
				outcome(s.P50),
				outcome(s.P95),
				outcome(s.Mean),
				report.Money(p.outcomeDifference(format.Value(s.MeanMiss))),
			})
		}
	}
	return sheet
}

func (p *projection) ageSheet() report.Sheet {
	sheet := report.Sheet{
		Name:     "By age, in " + kit.Either(p.Money == "today", "money of today", "future money"),
		Headings: []string{"Age", "Safe from"},
	}
	for _, measure := range []string{"Fund", "Equity"} {
		for _, percentile := range []string{"5%", "25%", "middle", "75%", "95%"} {
			sheet.Headings = append(sheet.Headings, measure+", "+percentile)
		}
	}
	cells := func(s core.Spread, cell func(float64) report.Cell) []report.Cell {
		return []report.Cell{cell(s.P5), cell(s.P25), cell(s.P50), cell(s.P75), cell(s.P95)}
	}
	for _, year := range p.recommended().Fan {
		row := slices.Concat(
			[]report.Cell{report.Number(float64(p.in.age() + year.Year)), report.Money(p.SafeFunds[year.Year])},
			cells(year.Fund, report.Money),
		)
		if year.Weight != nil {
			row = append(row, cells(*year.Weight, report.Percent)...)
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}

func (p *projection) ruleSheet(name string, rule weightRule, weights [][]float64) report.Sheet {
	sheet := report.Sheet{Name: name, Headings: []string{"Age, by fund in " + p.moneyName()}}
	for _, fund := range rule.funds {
		sheet.Headings = append(sheet.Headings, p.format.Money(fund))
	}
	for i, year := range rule.years {
		row := []report.Cell{report.Number(float64(p.in.age() + year))}
		for _, weight := range weights[i] {
			row = append(row, report.Percent(weight))
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}
