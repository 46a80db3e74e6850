package drawdown

import (
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// rule is the flexible plan's decisions. Each is indexed by the year and then by the fund, with the fund varying fastest.
type rule struct {
	years []int
	funds []float64
	core.LifetimeSolved
}

// RuleTab shows what to spend and hold at each age and fund.
func (p *Plan) RuleTab() ([]view.Block, error) {
	const surfaceFunds = 24
	top := ruleColumns * p.fundStep()
	rules, err := p.readRules(p.tableRule(), rule{years: p.everyRuleYear(), funds: charts.Steps(top/surfaceFunds, top, surfaceFunds)})
	if err != nil {
		return nil, err
	}
	return append(p.ruleBlocks(rules[0]), view.Columns{
		p.surface(rules[1], "What to spend", charts.Axis{Label: "Spending", Unit: charts.Money}, p.SpendingStarts, rules[1].Spending),
		p.surface(rules[1], "What to hold in equity", present.EquityAxis(), 0, rules[1].Weights),
	}), nil
}

// lastRuleYear is the last year for which the rule is shown, which is while everyone may still be alive.
func (p *Plan) lastRuleYear() int {
	year := p.lastYear()
	for year > p.SpendingStarts+1 && slices.Contains(p.long.CashFlows[year].Alive, false) {
		year--
	}
	return year
}

func (p *Plan) everyRuleYear() []int {
	years := make([]int, p.lastRuleYear()+1)
	for year := range years {
		years[year] = year
	}
	return years
}

const ruleColumns = 8

// fundStep is the round amount between the rule's columns, which cover the funds that most futures reach.
func (p *Plan) fundStep() float64 {
	highest := slices.Max(charts.Column(p.long.Fan, func(y core.LifetimeYear) float64 { return y.Fund.P75 }))
	return kit.RoundUp(max(1.2*highest, p.in.spending) / ruleColumns)
}

// tableRule returns the ages and funds of the rule's tables: round amounts, and today's fund.
func (p *Plan) tableRule() rule {
	step, balance := p.fundStep(), p.fundToday()
	funds := slices.DeleteFunc(charts.Steps(step, ruleColumns*step, ruleColumns), func(fund float64) bool {
		return isNothing(fund - balance)
	})
	at, _ := slices.BinarySearch(funds, balance)
	return rule{
		years: slices.DeleteFunc(p.tableYears(0), func(year int) bool { return year > p.lastRuleYear() }),
		funds: slices.Insert(funds, at, balance),
	}
}

// fundToday includes any lump sum at today's age.
func (p *Plan) fundToday() float64 { return p.long.CashFlows[0].Fund }

// readRules fills in the decisions of each rule, from a single solve.
func (p *Plan) readRules(rules ...rule) ([]rule, error) {
	request := p.with(p.in.flexible())
	request.SolveOnly = true
	for _, r := range rules {
		for _, year := range r.years {
			for _, fund := range r.funds {
				request.Probes = append(request.Probes, core.LifetimeProbe{Year: year, Fund: fund})
			}
		}
	}
	results, err := p.simulate(request)
	if err != nil {
		return nil, err
	}
	solved, from := results[0].Strategies[0].Solved, 0
	for i, r := range rules {
		to := from + len(r.years)*len(r.funds)
		rules[i].Weights, rules[i].Spending, from = solved.Weights[from:to], solved.Spending[from:to], to
	}
	return rules, nil
}

func (p *Plan) ruleBlocks(r rule) []view.Block {
	section := view.Section{
		Title: "A rule to follow",
		Text: "Once a year, find your age and your fund in today's money, and read between the columns. Hold the rest in " +
			kit.HoldingName(p.in.Holding) + ". The rule does not depend on today's fund, so it still holds at the next review. " +
			"Plan again after a large change in interest rates" + kit.Either(p.in.IsCouple(), ", or a death.", "."),
	}
	if p.AnnuityPrice != nil {
		section.Text += " At " + p.ageText(p.SpendingStarts) + " the fund is that before buying the annuity, and later it is what is left."
	}
	spending := p.ruleTable(r, "What to spend in the year, after tax, by fund", p.SpendingStarts, func(year, at int) view.Cell {
		share := r.Spending[at] / p.long.CashFlows[year].Goal
		return view.Cell{Text: p.money(r.Spending[at]), Shade: min(max(share-0.6, 0.01), 1)}
	})
	equity := p.ruleTable(r, "What to hold in equity, by fund", 0, func(_, at int) view.Cell {
		return present.WeightCell(p.format, r.Weights[at])
	})
	equity.Note = "It is a share of what is left after the year's withdrawal."
	if p.spendsNow() {
		return []view.Block{section, spending, equity}
	}
	return []view.Block{section, equity, spending}
}

func (p *Plan) ruleTable(r rule, title string, firstYear int, cell func(year, at int) view.Cell) view.Table {
	table, likely := view.Table{Title: title, Columns: []string{p.ageHeading()}}, p.long.CashFlows[firstYear].Fund
	for _, fund := range r.funds {
		if fund <= likely {
			table.KeyColumn = len(table.Columns)
		}
		table.Columns = append(table.Columns, p.format.Money(fund)+kit.Either(fund == p.fundToday(), " now", ""))
	}
	for i, year := range r.years {
		if year < firstYear {
			continue
		}
		row := view.Row{Label: p.ageText(year), Strong: year == 0}
		for j := range r.funds {
			row.Cells = append(row.Cells, cell(year, i*len(r.funds)+j))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// surface draws a rule that has every year.
func (p *Plan) surface(r rule, title string, z charts.Axis, firstYear int, values []float64) view.Chart {
	return charts.Surface{
		Title: title + ", by age and fund", X: charts.Axis{Label: "Fund", Unit: charts.Money}, Y: p.ageAxis(), Z: z,
		Note: "Amounts are in today's money.", Xs: r.funds, Values: values[firstYear*len(r.funds):],
		Ys: charts.Column(r.years[firstYear:], func(year int) float64 { return float64(p.age(year)) }),
	}.Chart()
}
