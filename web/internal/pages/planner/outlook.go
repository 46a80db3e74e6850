package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

func (p *projection) outlookTab() ([]view.Block, error) {
	blocks := []view.Block{view.Columns{p.fundFan().Chart(), p.weightFan().Chart()}, p.comparisonTable()}
	if p.isAgeRule(p.recommended()) {
		return blocks, nil
	}
	label, approach := "Keep the upside instead", "utility"
	if p.in.preferredType == "utility" {
		label, approach = "Put the goal first instead", "goal"
	}
	other := view.Link{Label: label, Href: p.run.Address(forms.Texts{approachField: approach})}
	return append(blocks, view.Notice{Level: view.Info, Text: p.tradeOff(), Links: view.Links{other}}), nil
}

func (p *projection) comparisonTable() view.Table {
	table := view.Table{
		Title: "The strategies side by side: " + strings.ToLower(p.outcomeName()),
		Columns: []string{
			"Strategy", "Equity today", "Chance of the goal", "Worst 1%", "Poor", "Middle", "Good",
			"Fund short by, if missed",
		},
		Note: "All are run on the same " + p.format.Count(p.Paths) +
			" simulated futures. 1 in 20 ends below the poor outcome, and 1 in 20 above the good. " +
			kit.TargetDateDescription(p.format) + ", and lifestyling from 100% to none over the last ten. " +
			"The rules of thumb hold the rest in ordinary bonds. The shortfall is an average.",
	}
	if most := *p.request.Plan.MaxWeight; most < 1 {
		table.Note += " None holds more than your limit of " + p.format.Rate(most) + "."
	}
	for i, s := range p.compared {
		table.Rows = append(table.Rows, view.Row{
			Label:  p.label(s),
			Color:  strategyColor(s),
			Strong: i == 0,
			Cells: view.Cells(
				p.weightTodayText(s), p.chanceText(s), p.worstText(s), p.poorText(s), p.middleText(s), p.goodText(s),
				p.shortfallText(s),
			),
		})
	}
	return table
}

// tradeOff says what the recommended strategy gains and loses compared with the usual alternative.
func (p *projection) tradeOff() string {
	recommended, other := p.recommended(), strategyNamed(p.Strategies, targetDateName)
	if recommended.Name == upsideName {
		other = strategyNamed(p.compared, goalName)
	}
	var gains, losses []string
	for _, measure := range []struct {
		name, unit string
		text       func(core.StrategyResult) string
		value      func(core.StrategyResult) float64
	}{
		{
			name:  "the chance of the goal",
			text:  p.chanceText,
			value: func(s core.StrategyResult) float64 { return *s.Simulated.GoalChance },
		},
		{
			name: "a good outcome", unit: p.perYear(), text: p.goodText,
			value: func(s core.StrategyResult) float64 { return p.outcomes(s).good.amount },
		},
		{
			name: "the worst 1%", unit: p.perYear(), text: p.worstText,
			value: func(s core.StrategyResult) float64 { return p.outcomes(s).worst.amount },
		},
	} {
		from, to := measure.text(other), measure.text(recommended)
		change := fmt.Sprintf("%s from %s to %s%s", measure.name, from, to, measure.unit)
		switch {
		case from == to:
		case measure.value(recommended) > measure.value(other):
			gains = append(gains, change)
		default:
			losses = append(losses, change)
		}
	}
	start := "Against " + p.inSentence(other) + ", " + p.inSentence(recommended)
	raises, lowers := " raises "+strings.Join(gains, ", and "), " lowers "+strings.Join(losses, ", and ")
	switch {
	case gains == nil && losses == nil:
		return start + " makes little difference."
	case gains == nil:
		return start + lowers + "."
	case losses == nil:
		return start + raises + "."
	}
	return start + raises + ". That has a price: it" + lowers + "."
}

// fanByAge splits a strategy's fan into columns for charts, with ages in place of years.
func (p *projection) fanByAge(s core.StrategyResult) (ages []float64, funds, weights []core.Spread) {
	ages, funds, weights = kit.SplitFan(s.Fan)
	for i := range ages {
		ages[i] += float64(p.in.Client().Age)
	}
	return ages, funds, weights
}

// safeFunds returns, for each year, the fund from which the chosen holding alone reaches the goal.
func (p *projection) safeFunds() []float64 { return p.recommended().Solved.SafeFunds }

func (p *projection) fundFan() charts.Lines {
	ages, funds, _ := p.fanByAge(p.recommended())
	safe := charts.Series{Name: "Safe", Color: view.Green, Style: charts.Dashed, X: ages, Y: p.safeFunds()}
	axis := charts.Axis{Label: "Fund, " + p.moneyName(), Unit: charts.Money}
	if top := 1.1 * *p.GoalFund; !slices.ContainsFunc(funds, func(s core.Spread) bool { return s.P95 >= top }) && top > 0 {
		axis.Max = new(kit.RoundUp(max(top, slices.Max(p.safeFunds())))) // leaves room for the goal's label above its line
	}
	return charts.Lines{
		Note:   "From the green line upward, " + kit.HoldingName(p.in.Holding) + " alone would reach the goal, at usual interest rates.",
		Title:  "How your fund may grow",
		X:      present.AgeAxis(),
		Y:      axis,
		Series: append(present.Fan(strategyColor(p.recommended()), ages, funds), safe),
		Marks:  []charts.Mark{{Label: "The goal needs about " + p.roundedMoney(*p.GoalFund, 0), At: *p.GoalFund, Horizontal: true}},
	}
}

func (p *projection) weightFan() charts.Lines {
	ages, _, weights := p.fanByAge(p.recommended())
	fan := charts.Lines{
		Title:  "How much you may hold in equity",
		X:      present.AgeAxis(),
		Y:      present.EquityAxis(),
		Series: present.Fan(strategyColor(p.recommended()), ages, weights),
	}
	switch {
	case p.recommended().Name == upsideName:
		fan.Note = "The share falls as the fund outgrows the payments still to come."
	case p.target.followsPath:
		fan.Note = "The share goes by age alone."
	case p.secured:
		fan.Note = p.surplusText()
	default:
		fan.Note = "The share falls as the goal nears, and stays high if you are behind."
	}
	return fan
}
