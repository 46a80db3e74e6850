package drawdown

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// WriteWorkbook writes every figure, unrounded, as an xlsx file.
func (p *Plan) WriteWorkbook(w io.Writer, versions present.Versions) error {
	p.keepsFans = true
	found, err := p.findAll()
	if err != nil {
		return err
	}
	everyYear := p.tableRule()
	everyYear.years = p.everyRuleYear()
	rules, err := p.readRules(everyYear)
	if err != nil {
		return err
	}
	var ways, annuities []variant
	for _, way := range found.ways {
		ways = append(ways, variant{label: "As planned", strategies: []core.LifetimeStrategyResult{way.LifetimeStrategyResult}})
	}
	for _, option := range found.annuities {
		label := p.format.Money(option.income) + " a year, for " + p.format.Money(option.price)
		annuities = append(annuities, variant{label: label, strategies: []core.LifetimeStrategyResult{option.LifetimeStrategyResult}})
	}
	sheets := []report.Sheet{
		p.planSheet(), p.yearsSheet(), p.ageSheet(), p.outcomeSheet("Ways to spend", ways),
		p.ruleSheet("Rule for spending", rules[0], rules[0].Spending, report.Money),
		p.ruleSheet("Rule for equity", rules[0], rules[0].Weights, report.Percent),
		p.outcomeSheet("Annuity", annuities),
	}
	for i, find := range []func() ([]variant, error){p.ranges, p.limits, p.holdings} {
		variants, err := find()
		if err != nil {
			return err
		}
		sheets = append(sheets, p.outcomeSheet([]string{"Ranges, in a long life", "Limits on equity", "Holdings"}[i], variants))
	}
	sheets = append(sheets, p.gapSheet(found.required), p.outcomeSheet("Stress tests", found.stresses))
	return report.WriteWorkbook(w, slices.Concat(sheets, p.historySheets(found.history), versions.Sheets()))
}

func (p *Plan) planSheet() report.Sheet {
	sheet := report.Sheet{Name: "Plan", Headings: []string{"Item", "Value", "Unit"}}
	add := func(label string, cell report.Cell) {
		sheet.Rows = append(sheet.Rows, []report.Cell{report.Text(label), cell})
	}
	answer, today := p.answer(), p.flexible.Today
	add("Answer", report.Text(strings.ReplaceAll(answer.Text, "\n", " ")))
	add("Basis", report.Text(answer.Detail))
	add("Equity today", report.Percent(today.Weight))
	add("Spending this year", report.Money(today.Spending))
	add("Withdrawal this year", report.Money(today.Withdrawal))
	add("Tax this year", report.Money(today.Tax))
	add("A fixed budget lasts", report.Percent(*p.fixed.Simulated.GoalChance))
	for _, block := range p.notices() {
		if notice, isNotice := block.(view.Notice); isNotice {
			add("Notice", report.Text(notice.Text))
		}
	}
	sheet.Rows = append(sheet.Rows, household.InputRows(p.run)...)
	add("Note", report.Text(disclaimer+" "+p.in.TaxNote()+p.in.LifeTableNote()))
	return sheet
}

func (p *Plan) yearsSheet() report.Sheet {
	sheet, accounts := report.Sheet{Name: "Year by year", Headings: []string{p.ageHeading(), "Fund at the start", "Goal"}}, p.accounts()
	for _, column := range accounts {
		sheet.Headings = append(sheet.Headings, column.name)
	}
	sheet.Headings = append(sheet.Headings, "Equity")
	for _, flow := range p.long.CashFlows {
		row := []report.Cell{report.Number(float64(p.age(flow.Year))), report.Money(flow.Fund), report.Money(flow.Goal)}
		for _, column := range accounts {
			row = append(row, report.Money(column.amount(flow)))
		}
		sheet.Rows = append(sheet.Rows, append(row, report.Percent(flow.Weight)))
	}
	return sheet
}

func (p *Plan) ageSheet() report.Sheet {
	sheet := report.Sheet{
		Name:     "Ranges by age",
		Headings: append([]string{p.ageHeading(), "Chance of being alive"}, present.SpreadHeadings("Spending", "Fund", "Equity")...),
	}
	for _, year := range p.long.Fan {
		sheet.Rows = append(sheet.Rows, slices.Concat(
			[]report.Cell{report.Number(float64(p.age(year.Year))), report.Percent(p.aliveChance(year.Year))},
			present.SpreadCells(year.Spending, report.Money), present.SpreadCells(year.Fund, report.Money),
			present.SpreadCells(year.Weight, report.Percent),
		))
	}
	return sheet
}

func (p *Plan) outcomeSheet(name string, variants []variant) report.Sheet {
	sheet := report.Sheet{Name: name, Headings: slices.Concat([]string{
		"Case", "Strategy", "Equity today", "First year, at middle returns", "Steady spending", "Never trims", "Its standard error",
		"Ever under 80% of the goal", "Average tax", "Average estate",
	}, present.SpreadHeadings("Leanest year", "Estate", "Spending at "+p.ageText(p.sampleYear())))}
	for _, v := range variants {
		for _, strategy := range v.strategies {
			s, sample, first := strategy.Simulated, core.Spread{}, math.NaN()
			if p.sampleYear() < len(strategy.Fan) {
				sample = strategy.Fan[p.sampleYear()].Spending
			}
			if p.SpendingStarts < len(strategy.CashFlows) {
				first = strategy.CashFlows[p.SpendingStarts].Spending
			}
			sheet.Rows = append(sheet.Rows, slices.Concat([]report.Cell{
				report.Text(v.label), report.Text(strategy.Name), report.Percent(strategy.Today.Weight), report.Money(first),
				report.Money(steadySpending(strategy)),
				report.Percent(format.Value(s.GoalChance)), report.Percent(format.Value(s.GoalChanceSE)),
				report.Percent(format.Value(s.CutChance)), report.Money(s.TaxPaid), report.Money(s.Estate.Mean),
			},
				present.SpreadCells(*cmp.Or(s.LowestShare, &core.Spread{}), report.Percent),
				present.SpreadCells(s.Estate.Spread, report.Money), present.SpreadCells(sample, report.Money),
			))
		}
	}
	return sheet
}

func (p *Plan) ruleSheet(name string, r rule, values []float64, cell func(float64) report.Cell) report.Sheet {
	sheet := report.Sheet{Name: name, Headings: []string{p.ageHeading() + ", by fund in today's money"}}
	for _, fund := range r.funds {
		sheet.Headings = append(sheet.Headings, p.format.Money(fund))
	}
	for i, year := range r.years {
		row := []report.Cell{report.Number(float64(p.age(year)))}
		for j := range r.funds {
			row = append(row, cell(values[i*len(r.funds)+j]))
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}

func (p *Plan) gapSheet(found *core.LifetimeRequired) report.Sheet {
	sheet := report.Sheet{
		Name: "Closing the gap", Headings: []string{"Change", "Now", "For a chance of " + p.format.Rate(p.in.WantedChance), "Difference"},
	}
	for _, l := range p.levers(found) {
		sheet.Rows = append(sheet.Rows, []report.Cell{
			report.Text(l.name), report.Text(l.now + l.unit), report.Text(cmp.Or(l.needed, present.NotEnoughAlone)), report.Text(l.change),
		})
	}
	return sheet
}

func (p *Plan) historySheets(test *historyTest) []report.Sheet {
	if test.problem != "" {
		return []report.Sheet{{Name: "History", Headings: []string{"Note"}, Rows: [][]report.Cell{{report.Text(test.problem)}}}}
	}
	starts := report.Sheet{Name: "Every start", Headings: []string{
		"Start", "A fixed budget lasts", "Age at which it runs short", "The flexible plan's leanest year",
	}}
	for i, start := range test.fixed().Starts {
		short := report.Cell{}
		if year := p.firstShortYear(start); year <= p.lastYear() {
			short = report.Number(float64(p.age(year)))
		}
		starts.Rows = append(starts.Rows, []report.Cell{
			report.Text(present.YearOf(start.Start)), report.Percent(format.Value(start.GoalChance)), short,
			report.Percent(p.leanestShare(test.flexible().Starts[i])),
		})
	}
	return []report.Sheet{p.outcomeSheet("History", []variant{
		{label: "As it was", strategies: test.asItWas.Strategies}, {label: "Centred", strategies: test.centred.Strategies},
	}), starts}
}
