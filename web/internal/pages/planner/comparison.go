package planner

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (o *outlook) overview() ([]view.Block, error) {
	blocks := []view.Block{view.Columns{o.fundFan().Chart(), o.weightFan().Chart()}, o.comparison()}
	if o.lead().Name == targetDateName {
		return blocks, nil
	}
	label, approach := "Keep the upside instead", "utility"
	if o.in.approach == "utility" {
		label, approach = "Put the goal first instead", "goal"
	}
	other := view.Link{Label: label, Href: o.run.Address(forms.Texts{approachField: approach})}
	return append(blocks, view.Notice{Level: view.Info, Text: o.tradeOff(), Links: view.Links{other}}), nil
}

func (o *outlook) comparison() view.Table {
	table := view.Table{
		Title:   "The strategies side by side: " + strings.ToLower(o.outcomeName()),
		Columns: []string{"Strategy", "Equity today", "Chance of the goal", "Worst 1%", "Poor", "Middle", "Good", "Average shortfall if missed"},
		Note: "All meet the same " + o.f.Count(o.Paths) + " simulated futures. 1 in 20 ends below the poor outcome, and 1 in 20 above the good. " +
			"The target-date path falls from 90% equity to 50% over the last 25 years, and lifestyling from 100% to none over the last ten.",
	}
	if most := *o.request.Plan.MaxWeight; most < 1 {
		table.Note += " None holds more than your limit of " + o.f.Rate(most) + "."
	}
	for i, s := range o.shown {
		table.Rows = append(table.Rows, view.Row{Label: s.Name, Color: strategyColor(s), Strong: i == 0,
			Cells: view.Cells(o.weightToday(s), o.chance(s), o.worst(s), o.poor(s), o.middle(s), o.good(s), o.shortfall(s))})
	}
	return table
}

// tradeOff says what the recommended strategy gains and loses against the usual alternative, whichever way each falls.
func (o *outlook) tradeOff() string {
	lead, other := o.lead(), named(o.shown, targetDateName)
	if lead.Name == upsideName && o.status != outOfReach {
		other = named(o.shown, goalName)
	}
	var gains, losses []string
	for _, measure := range []struct {
		name, unit string
		text       func(core.StrategyResult) string
		value      func(*core.Simulated) float64
	}{
		{name: "the chance of the goal", unit: "", text: o.chance, value: func(s *core.Simulated) float64 { return *s.GoalChance }},
		{name: "a good outcome", unit: o.perYear(), text: o.good, value: func(s *core.Simulated) float64 { return s.P95 }},
		{name: "the worst 1%", unit: o.perYear(), text: o.worst, value: func(s *core.Simulated) float64 { return s.P1 }},
	} {
		from, to := measure.text(other), measure.text(lead)
		change := fmt.Sprintf("%s from %s to %s%s", measure.name, from, to, measure.unit)
		switch {
		case from == to:
		case measure.value(lead.Simulated) > measure.value(other.Simulated):
			gains = append(gains, change)
		default:
			losses = append(losses, change)
		}
	}
	start := "Against " + inSentence(other.Name) + ", " + inSentence(lead.Name)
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

func ageAxis() charts.Axis { return charts.Axis{Label: "Age", Unit: charts.Year} }

func equityAxis() charts.Axis {
	axis := kit.WeightAxis()
	axis.Min, axis.Max = new(0.0), new(1.0)
	return axis
}

// byAge splits a strategy's fan for charts.
func (o *outlook) byAge(s core.StrategyResult) (ages []float64, funds, weights []core.Spread) {
	ages, funds, weights = kit.SplitFan(s.Fan)
	for i := range ages {
		ages[i] += float64(o.in.age())
	}
	return ages, funds, weights
}

func clientFan(color view.Color, ages []float64, spreads []core.Spread) []charts.Series {
	fan := charts.Fan(color, ages[:len(spreads)], spreads)
	fan[0].Name, fan[2].Name = "9 futures in 10", "Middle"
	return fan
}

func (o *outlook) fundFan() charts.Lines {
	ages, funds, _ := o.byAge(o.lead())
	safe := charts.Series{Name: "Safe in cash", Color: view.Green, Style: charts.Dashed, X: ages, Y: o.SafeFunds}
	return charts.Lines{
		Note:  "From the green line upward, cash alone reaches the goal.",
		Title: "How your fund may grow", X: ageAxis(), Y: charts.Axis{Label: "Fund, " + o.moneyName(), Unit: charts.Money},
		Series: append(clientFan(strategyColor(o.lead()), ages, funds), safe),
		Marks:  []charts.Mark{{Label: "The goal needs " + o.rounded(*o.GoalFund, 0), At: *o.GoalFund, Level: true}},
	}
}

func (o *outlook) weightFan() charts.Lines {
	ages, _, weights := o.byAge(o.lead())
	fan := charts.Lines{Title: "How much you may hold in equity", X: ageAxis(), Y: equityAxis(), Series: clientFan(strategyColor(o.lead()), ages, weights)}
	fan.Note = map[string]string{
		goalName:       "The share falls as the goal nears, and stays high if you are behind.",
		upsideName:     "The share falls as the fund outgrows the payments still to come.",
		targetDateName: "The share goes by age alone.",
	}[o.lead().Name]
	return fan
}

func (o *outlook) incomeTab() ([]view.Block, error) {
	return []view.Block{o.incomeHistogram().Chart(), o.incomeTable()}, nil
}

func (o *outlook) incomeHistogram() charts.Histogram {
	goal := o.goalOutcome()
	if o.aimsAtFund() {
		goal = o.income(goal)
	}
	histogram := charts.Histogram{
		Title: "The income that you may retire on", Note: "The bars at each end also hold the futures beyond them.",
		X: charts.Axis{Label: "Yearly income, " + o.moneyName(), Unit: charts.Money}, Y: charts.Axis{Label: "Share of futures", Unit: charts.Percent},
		Marks: []charts.Mark{{Label: "Goal", At: goal}},
	}
	for _, s := range o.shown[:2] {
		funds := splitAt(s.Histograms[0].Fund, *o.GoalFund, 1-*s.Simulated.GoalChance)
		histogram.Edges = charts.Column(funds.Edges, o.income)
		histogram.Series = append(histogram.Series, charts.Series{Name: s.Name, Color: strategyColor(s), Y: funds.Shares})
	}
	return histogram
}

// splitAt slides even bins so that an edge lies on the goal, with exactly the share that misses it below.
// A steered fund piles up just above its goal, and a bar across the goal would show much of that pile as a miss.
func splitAt(h core.Histogram, goal, below float64) core.Histogram {
	at, onEdge := slices.BinarySearch(h.Edges, goal)
	if onEdge || at == 0 || at == len(h.Edges) {
		return h
	}
	totals := floats.CumSum(make([]float64, len(h.Edges)), append([]float64{0}, h.Shares...))
	var total interp.PiecewiseLinear
	// Fit returns no error.
	_ = total.Fit(slices.Insert(slices.Clone(h.Edges), at, goal), slices.Insert(totals, at, min(max(below, totals[at-1]), totals[at])))
	var slid core.Histogram
	for i := range len(h.Edges) + 1 {
		slid.Edges = append(slid.Edges, max(goal+float64(i-at)*(h.Edges[1]-h.Edges[0]), 0))
		if i > 0 {
			slid.Shares = append(slid.Shares, total.Predict(slid.Edges[i])-total.Predict(slid.Edges[i-1]))
		}
	}
	return slid
}

func (o *outlook) incomeTable() view.Table {
	s, factor, annuity := o.lead().Simulated, *o.AnnuityFactor, o.request.Plan.Annuity
	table := view.Table{
		Title:   "From a fund to an income for life, in " + o.moneyName(),
		Columns: []string{"Outcome", "Fund at " + strconv.Itoa(o.in.retirementAge), "Annuity a year", "Other income", "Total a year", "Total a month"},
		Note: fmt.Sprintf("Each %s of yearly income costs %s, priced from the life table at %s interest with a %s loading. It is paid monthly for life and rises by %s a year. All is before tax.",
			o.f.Money(1000), o.f.Money(1000*factor), o.f.Rate(annuity.Rate), o.f.Rate(annuity.Loading), o.f.Rate(annuity.Escalation)),
	}
	for _, outcome := range []struct {
		name     string
		fund, se float64
	}{{name: "Worst 1%", fund: s.P1, se: s.P1SE}, {name: "Poor", fund: s.P5, se: s.P5SE}, {name: "Middle", fund: s.P50, se: s.P50SE}, {name: "Good", fund: s.P95, se: s.P95SE}} {
		total, se := o.income(outcome.fund), outcome.se/factor
		table.Rows = append(table.Rows, view.Row{Label: outcome.name, Strong: outcome.name == "Middle", Cells: view.Cells(
			o.rounded(outcome.fund, outcome.se), o.rounded(outcome.fund/factor, max(se, total/200)), o.f.Money(o.otherIncome()), o.rounded(total, se), o.rounded(total/12, se/12),
		)})
	}
	return table
}

func (o *outlook) riskTab() ([]view.Block, error) {
	paths := charts.Lines{Title: "What each strategy holds in equity, on average", X: ageAxis(), Y: equityAxis()}
	for _, s := range o.shown {
		ages, _, weights := o.byAge(s)
		paths.Series = append(paths.Series, charts.Series{Name: s.Name, Color: strategyColor(s), X: ages[:len(weights)], Y: kit.Means(weights)})
	}
	return []view.Block{view.Panel{Name: "frontier", Title: frontierTitle}, paths.Chart()}, nil
}

const frontierTitle = "Risk and reward: each strategy against the frontier"

// frontier sweeps the target of a steered fund, from what cash gives to well beyond the strategies' good outcomes.
func (o *outlook) frontier() ([]view.Block, error) {
	request := o.request
	request.Strategies = nil
	best := slices.Max(charts.Column(o.shown, func(s core.StrategyResult) float64 { return s.Simulated.P95 }))
	span := max(best-o.CashFund, 0.1*o.PaidIn, 0.1*best)
	for _, share := range []float64{0.08, 0.18, 0.3, 0.45, 0.65, 0.95, 1.5, 3} {
		request.Strategies = append(request.Strategies, core.Strategy{Type: "target", Target: new(o.nominal(o.CashFund+share*span, o.Years))})
	}
	swept, err := core.Project(o.run.Context, request, o.run.Env)
	if err != nil {
		return nil, err
	}
	frontier := charts.Series{Name: "Frontier", Color: view.Grey, X: []float64{0}, Y: []float64{o.outcome(o.CashFund)}}
	for _, s := range swept.Strategies {
		frontier.X, frontier.Y = append(frontier.X, o.difference(s.Simulated.SD)), append(frontier.Y, o.outcome(s.Simulated.Mean))
	}
	scatter := charts.Scatter{
		Title: frontierTitle, Series: []charts.Series{frontier}, Marks: []charts.Mark{{Label: "Goal", At: o.goalOutcome(), Level: true}},
		X:    charts.Axis{Label: "Risk: how far outcomes spread (standard deviation)", Unit: charts.Money},
		Y:    charts.Axis{Label: "Average " + strings.ToLower(o.outcomeName()), Unit: charts.Money},
		Note: "Higher and further left is better. The frontier is the best average that steering to a target gets for each level of risk, starting from all cash.",
	}
	for _, s := range o.shown {
		scatter.Series = append(scatter.Series, charts.Series{Name: s.Name, Color: strategyColor(s), Style: charts.Points,
			X: []float64{o.difference(s.Simulated.SD)}, Y: []float64{o.outcome(s.Simulated.Mean)}})
	}
	return []view.Block{scatter.Chart()}, nil
}
