package planner

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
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
	holdings, err := p.holdingsSheet()
	if err != nil {
		return err
	}
	history, err := p.historySheets()
	if err != nil {
		return err
	}
	versions, err := p.in.versionsForFiles(p.run)
	if err != nil {
		return err
	}
	gap := report.Sheet{
		Name:     "Closing the gap",
		Headings: []string{"Change", "Now", "For a chance of " + p.format.Rate(p.in.WantedChance), "Unit", "Difference", "Strategy"},
	}
	for _, l := range levers {
		gap.Rows = append(gap.Rows, []report.Cell{
			report.Text(l.name),
			report.Text(l.now),
			report.Text(cmp.Or(l.needed, present.NotEnoughAlone)),
			report.Text(strings.TrimSpace(l.unit)),
			report.Text(l.change),
			report.Text(l.assumes),
		})
	}
	sheets := []report.Sheet{p.planSheet(), p.outcomeSheet("Strategies", tests[:1]), p.ageSheet()}
	for _, market := range rule.markets {
		sheets = append(sheets, p.ruleSheet(strings.TrimSuffix("Rule, "+market.name, ", "), rule, market.weights))
	}
	sheets = append(sheets, holdings, gap, p.outcomeSheet("Stress tests", tests), p.economySheet())
	sheets = append(sheets, versions.Sheets()...)
	return report.WriteWorkbook(w, append(sheets, history...))
}

func (p *projection) holdingsSheet() (report.Sheet, error) {
	all, err := p.withEachHolding()
	if err != nil {
		return report.Sheet{}, err
	}
	sheet := p.outcomeSheet("Holdings", nil)
	for _, other := range all {
		sheet.Rows = append(sheet.Rows, other.outcomeRow(other.recommended(), "As planned"))
	}
	return sheet, nil
}

func (p *projection) historySheets() ([]report.Sheet, error) {
	test, err := p.testOnHistory()
	if err != nil {
		return nil, err
	}
	if test.problem != "" {
		return []report.Sheet{{Name: "History", Headings: []string{"Note"}, Rows: [][]report.Cell{{report.Text(test.problem)}}}}, nil
	}
	chances := report.Sheet{Name: "History", Headings: []string{
		"Strategy", "Chance in the model", "History as it was", "Centred history", "Worst start", "Its outcome, today's money",
	}}
	starts := report.Sheet{Name: "Every start, in money of today", Headings: []string{"Start"}}
	for _, start := range test.asItWas.Strategies[0].Starts {
		starts.Rows = append(starts.Rows, []report.Cell{report.Text(start.Start)}) // spreadsheets have no dates before 1900
	}
	for i, s := range p.compared {
		past, centred := test.asItWas.Strategies[i], test.centred.Strategies[i]
		chances.Rows = append(chances.Rows, []report.Cell{
			report.Text(p.label(s)), report.Percent(*s.Simulated.GoalChance), report.Percent(*past.Simulated.GoalChance),
			report.Percent(*centred.Simulated.GoalChance), report.Text(past.WorstStart.Start),
			report.Money(p.startOutcome(*past.WorstStart)),
		})
		starts.Headings = append(starts.Headings, p.label(s), p.label(s)+", centred")
		for j := range starts.Rows {
			starts.Rows[j] = append(starts.Rows[j],
				report.Money(p.startOutcome(past.Starts[j])), report.Money(p.startOutcome(centred.Starts[j])))
		}
	}
	return []report.Sheet{chances, starts}, nil
}

func (p *projection) economySheet() report.Sheet {
	sheet := report.Sheet{
		Name: "Rates and inflation", Headings: append([]string{"Age"}, present.SpreadHeadings("Inflation", "Real rate")...),
	}
	for _, year := range p.Economy {
		sheet.Rows = append(sheet.Rows, slices.Concat(
			[]report.Cell{report.Number(float64(p.in.Client().Age + year.Year))},
			present.SpreadCells(year.Inflation, report.Percent), present.SpreadCells(year.RealRate, report.Percent),
		))
	}
	return sheet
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
	add("Of which stands in for the state pension", report.Money(p.BridgeCost), report.Text(p.format.Currency.Symbol))
	if p.recommended().Name == goalName {
		add("Target", report.Text(p.targetSentence()))
	}
	add("Price of an income of 1 a year", report.Number(*p.AnnuityFactor))
	add("Compound growth of equity", report.Percent(p.Equity.CompoundReturn))
	add("Long-run volatility", report.Percent(p.Equity.Volatility))
	add("Market data end", report.Date(p.Equity.Fit.LastDate))
	sheet.Rows = append(sheet.Rows, household.InputRows(p.run)...)
	add("Note", report.Text(disclaimer))
	return sheet
}

func (p *projection) outcomeSheet(name string, tests []stressTest) report.Sheet {
	sheet := report.Sheet{Name: name, Headings: []string{
		"Strategy", "Market", "Equity today", "Chance of the goal", "Its standard error", "Outcomes are",
		"Worst 1%", "Poor (5%)", "Middle", "Good (95%)", "Average fund", "Fund short by, if missed", "The rest is in",
	}}
	for _, test := range tests {
		for _, strategy := range test.strategies {
			sheet.Rows = append(sheet.Rows, p.outcomeRow(strategy, test.name))
		}
	}
	return sheet
}

func (p *projection) outcomeRow(strategy core.StrategyResult, market string) []report.Cell {
	s, outcomes := strategy.Simulated, p.outcomes(strategy)
	return []report.Cell{
		report.Text(p.label(strategy)),
		report.Text(market),
		report.Percent(strategy.Solved.InitialWeight),
		report.Percent(*s.GoalChance),
		report.Percent(*s.GoalChanceSE),
		report.Text(p.outcomeName()),
		report.Money(outcomes.worst.amount),
		report.Money(outcomes.poor.amount),
		report.Money(outcomes.middle.amount),
		report.Money(outcomes.good.amount),
		report.Money(s.Mean),
		report.Money(format.Value(s.MeanMiss)),
		report.Text(kit.HoldingName(strategy.Defensive)),
	}
}

func (p *projection) ageSheet() report.Sheet {
	sheet := report.Sheet{
		Name:     "By age, in " + kit.Either(p.Money == "today", "money of today", "future money"),
		Headings: slices.Concat([]string{"Age", "Safe from"}, present.SpreadHeadings("Fund", "Equity"), []string{"Bonds' duration, years"}),
	}
	for _, year := range p.recommended().Fan {
		row := slices.Concat(
			[]report.Cell{report.Number(float64(p.in.Client().Age + year.Year)), report.Money(p.safeFunds()[year.Year])},
			present.SpreadCells(year.Fund, report.Money),
		)
		if year.Weight != nil {
			row = append(row, present.SpreadCells(*year.Weight, report.Percent)...)
		}
		if durations := p.recommended().Solved.Durations; year.Weight != nil && durations != nil {
			row = append(row, report.Number(durations[year.Year]))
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
		row := []report.Cell{report.Number(float64(p.in.Client().Age + year))}
		for _, weight := range weights[i] {
			row = append(row, report.Percent(weight))
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}
