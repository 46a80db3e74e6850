package drawdown

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
)

const (
	rangesTitle   = "Which range of spending would you choose?"
	limitTitle    = "What the limit on equity costs"
	holdingsTitle = "What to hold besides equity"
)

// RiskTab shows what the client's preferences, their limit on equity and their bonds each do.
func (*Plan) RiskTab() ([]view.Block, error) {
	return []view.Block{
		view.Panel{Name: "ranges", Title: rangesTitle}, view.Panel{Name: "limit", Title: limitTitle},
		view.Panel{Name: "holdings", Title: holdingsTitle},
	}, nil
}

// variant is the plan with one thing changed.
type variant struct {
	label string
	// changes are the inputs that would choose it. They are nil for the plan itself, and for a stress.
	changes forms.Texts
	// strategies holds the flexible plan, and then the fixed budget if it was run.
	strategies []core.LifetimeStrategyResult
	request    core.LifetimeRequest
}

// simulateVariants fills in the strategies of each variant that has none yet.
func (p *Plan) simulateVariants(variants []variant) ([]variant, error) {
	return variants, p.run.Together(len(variants), func(i int, env core.Env) error {
		if variants[i].strategies != nil {
			return nil
		}
		result, err := core.Lifetime(p.run.Context, variants[i].request, env)
		if err == nil {
			variants[i].strategies = result.Strategies
		}
		return err
	})
}

// choiceTable returns a table with a row for each variant, and the buttons that choose another.
func (p *Plan) choiceTable(table view.Table, variants []variant, cells func(variant) []view.Cell) view.Table {
	for _, v := range variants {
		choose := view.Cell{Text: "Chosen"}
		if v.changes != nil {
			choose = view.Cell{Link: &view.Link{Label: "Choose", Href: p.run.Address(v.changes)}}
		}
		table.Rows = append(table.Rows, view.Row{Label: v.label, Strong: v.changes == nil, Cells: append(cells(v), choose)})
	}
	table.Columns = append(table.Columns, "")
	return table
}

func (p *Plan) ranges() ([]variant, error) {
	var variants []variant
	for _, option := range household.Attitudes() {
		label, _, _ := strings.Cut(option.Label, ":")
		v := variant{label: label, changes: forms.Texts{household.AversionField: option.Value}, request: p.withLongLives(p.in.flexible())}
		aversion, _ := strconv.ParseFloat(option.Value, 64) // every attitude is a number
		if v.request.Preferences.RiskAversion = &aversion; aversion == p.in.RiskAversion {
			v.changes, v.strategies = nil, []core.LifetimeStrategyResult{p.long}
		}
		variants = append(variants, v)
	}
	return p.simulateVariants(variants)
}

// RangesPanel puts each attitude to risk in money, for the client to choose from.
func (p *Plan) RangesPanel() ([]view.Block, error) {
	variants, err := p.ranges()
	if err != nil {
		return nil, err
	}
	year, old := p.sampleYear(), max(p.sampleYear(), min(p.sampleYear()+10, p.lastRuleYear()))
	at := ", at " + p.ageText(year)
	table := p.choiceTable(view.Table{
		Title:   rangesTitle,
		Columns: []string{"Range", "Equity today", "First year", "Poor" + at, "Middle" + at, "Good" + at, "Poor, at " + p.ageText(old)},
		Note:    "Yearly spending in today's money. A wider range spends more early and takes more risk, and so cuts deeper later.",
	}, variants, func(v variant) []view.Cell {
		s := v.strategies[0]
		return view.Cells(p.percent(s.Today.Weight), p.firstYearText(s), p.money(s.Fan[year].Spending.P5),
			p.money(s.Fan[year].Spending.P50), p.money(s.Fan[year].Spending.P95), p.money(s.Fan[old].Spending.P5))
	})
	return []view.Block{table}, nil
}

// limits returns the plan under other limits on equity, from the highest down.
func (p *Plan) limits() ([]variant, error) {
	limits := []float64{1, p.in.MaxWeight, 0.4}
	if p.in.MaxWeight == 1 || p.in.MaxWeight == 0.4 {
		limits = []float64{1, 0.8, 0.4}
	}
	slices.SortFunc(limits, func(a, b float64) int { return cmp.Compare(b, a) })
	var variants []variant
	for _, limit := range limits {
		v := variant{
			label: kit.Either(limit == 1, "No limit", p.format.Rate(limit)), request: p.with(p.in.flexible()),
			changes: forms.Texts{household.MaxWeightField: p.format.Short(100 * limit)},
		}
		if v.request.Plan.MaxWeight = &limit; limit == p.in.MaxWeight {
			v.changes, v.strategies = nil, p.Strategies[:1]
		}
		variants = append(variants, v)
	}
	return p.simulateVariants(variants)
}

// LimitPanel shows what the client gives up by limiting their equity.
func (p *Plan) LimitPanel() ([]view.Block, error) {
	variants, err := p.limits()
	if err != nil {
		return nil, err
	}
	free := steadySpending(variants[0].strategies[0])
	table := p.choiceTable(view.Table{
		Title:   limitTitle,
		Columns: []string{"Most in equity", "Equity today", "Steady spending", "Cost a year", leanestHeading},
		Note:    leanestNote,
	}, variants, func(v variant) []view.Cell {
		s := v.strategies[0]
		cost := format.Undefined
		if lost := free - steadySpending(s); lost >= free/2000 {
			cost = p.roughMoney(lost)
		} else if !math.IsNaN(lost) {
			cost = "Nothing"
		}
		return view.Cells(p.percent(s.Today.Weight), p.steadyText(s), cost, p.leanestText(s))
	})
	return []view.Block{p.explainSteady(table)}, nil
}

func (p *Plan) holdings() ([]variant, error) {
	var variants []variant
	for _, option := range kit.HoldingOptions() {
		flexible, fixed := p.in.flexible(), p.in.fixed()
		flexible.Defensive, fixed.Defensive = option.Value, option.Value
		v := variant{label: option.Label, changes: forms.Texts{kit.HoldingField: option.Value}, request: p.with(flexible, fixed)}
		if option.Value == p.in.Holding {
			v.changes, v.strategies = nil, p.Strategies
		}
		variants = append(variants, v)
	}
	return p.simulateVariants(variants)
}

// HoldingsPanel shows the plan with each holding besides equity.
func (p *Plan) HoldingsPanel() ([]view.Block, error) {
	variants, err := p.holdings()
	if err != nil {
		return nil, err
	}
	table := p.choiceTable(view.Table{
		Title:   holdingsTitle,
		Columns: []string{"The rest is in", "Equity today", "Steady spending", leanestHeading, "A fixed budget lasts"},
		Note: "The plan is worked out again for each. Matched bonds rise with prices and fall due as you need the money. They are " +
			"taken to be on sale at every maturity and at no cost.",
	}, variants, func(v variant) []view.Cell {
		s := v.strategies[0]
		return view.Cells(p.percent(s.Today.Weight), p.steadyText(s), p.leanestText(s), p.chance(v.strategies[1].Simulated.GoalChance))
	})
	return []view.Block{table}, nil
}
