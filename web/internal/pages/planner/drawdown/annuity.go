package drawdown

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// AnnuityTitle heads the search for the best amount of annuity.
const AnnuityTitle = "How much annuity to buy"

// annuityOption is the flexible plan with one amount of annuity.
type annuityOption struct {
	income, price float64
	core.LifetimeStrategyResult
}

// annuityOptions tries amounts from none to nearly all that the middle fund could buy. It is empty if that is next to nothing.
func (p *Plan) annuityOptions() ([]annuityOption, error) {
	const steps = 6
	quote := p.with(p.in.fixed())
	quote.Plan.Annuity, quote.SolveOnly = p.in.annuity(1), true
	results, err := p.simulate(quote)
	if err != nil {
		return nil, err
	}
	unitPrice := *results[0].AnnuityPrice
	most := p.fundAsSpendingStarts() / unitPrice
	if !(most > p.in.spending/200) {
		return nil, nil
	}
	step := present.ToDigits(most/(steps+0.5), 2, math.Floor)
	var options []annuityOption
	var requests []core.LifetimeRequest
	for _, income := range charts.Steps(0, steps*step, steps+1) {
		request := p.with(p.in.flexible())
		request.Plan.Annuity = p.in.annuity(math.Round(income))
		options, requests = append(options, annuityOption{income: math.Round(income), price: income * unitPrice}), append(requests, request)
	}
	if results, err = p.simulate(requests...); err != nil {
		return nil, err
	}
	for i := range options {
		options[i].LifetimeStrategyResult = results[i].Strategies[0]
	}
	return options, nil
}

// worthBuying is the least gain in steady spending for which more money should be given up for good.
const worthBuying = 0.0025

// bestAnnuity returns the smallest amount that is about as good as any.
func bestAnnuity(options []annuityOption) annuityOption {
	best := slices.MaxFunc(options, func(a, b annuityOption) int { return cmp.Compare(a.Simulated.Score, b.Simulated.Score) })
	for _, option := range options {
		if steadySpending(option.LifetimeStrategyResult) >= (1-worthBuying)*steadySpending(best.LifetimeStrategyResult) {
			return option
		}
	}
	return best
}

// AnnuityPanel finds the best amount of annuity.
func (p *Plan) AnnuityPanel() ([]view.Block, error) {
	options, err := p.annuityOptions()
	if err != nil {
		return nil, err
	}
	blocks := []view.Block{p.annuityAdvice(options)}
	if curve, drawable := p.annuityCurve(options); drawable {
		blocks = append(blocks, curve.Chart())
	}
	if options != nil {
		blocks = append(blocks, p.annuityTable(options))
	}
	return blocks, nil
}

func (p *Plan) annuityAdvice(options []annuityOption) view.Notice {
	if options == nil {
		return view.Notice{Level: view.Info, Text: "The fund is too small to buy an annuity."}
	}
	best, none := bestAnnuity(options), options[0]
	notice := view.Notice{Level: view.Info, Text: "An annuity does not improve this plan enough to give up money for good."}
	apply := view.Link{Label: "Plan without an annuity", Href: p.run.Address(forms.Texts{annuityField: ""}), Primary: true}
	if best.income > 0 {
		notice.Text = fmt.Sprintf("The best amount is about %s a year, bought %s for about %s, which is %s of the fund.",
			p.format.Money(best.income), kit.Either(p.spendsNow(), "now", "at "+p.ageText(p.SpendingStarts)), p.money(best.price),
			p.percent(best.price/p.fundAsSpendingStarts()))
		if gain := steadySpending(best.LifetimeStrategyResult) - steadySpending(none.LifetimeStrategyResult); !math.IsNaN(gain) {
			notice.Text += " It raises steady spending by about " + p.roughMoney(gain) + " a year."
		}
		notice.Text += fmt.Sprintf(" The average estate goes from %s to %s. The purchase cannot be undone, so keep enough for "+
			"emergencies and care, which the plan leaves out, and get real quotes.",
			p.roughMoney(none.Simulated.Estate.Mean), p.roughMoney(best.Simulated.Estate.Mean))
		apply.Label, apply.Href = "Add it to the plan", p.run.Address(forms.Texts{annuityField: p.format.Short(best.income)})
	}
	if best.income != p.in.annuityIncome {
		notice.Links = view.Links{apply}
	}
	p.offerSmallerAnnuity(&notice, options)
	return notice
}

// fundAsSpendingStarts is the fund from which an annuity would be bought, after a middle return every year.
func (p *Plan) fundAsSpendingStarts() float64 { return p.long.CashFlows[p.SpendingStarts].Fund }

// offerSmallerAnnuity adds the most that leaves half of the fund, if the best amount takes more. The score puts no value on money
// within reach, and so often favours spending nearly all of it.
func (p *Plan) offerSmallerAnnuity(notice *view.Notice, options []annuityOption) {
	half := p.fundAsSpendingStarts() / 2
	if bestAnnuity(options).price <= half {
		return
	}
	smaller := options[slices.IndexFunc(options, func(o annuityOption) bool { return o.price > half })-1]
	income := p.format.Money(smaller.income)
	notice.Text += fmt.Sprintf(" To keep half of the fund within reach, buy %s a year for about %s", income, p.money(smaller.price))
	if gain := steadySpending(smaller.LifetimeStrategyResult) - steadySpending(options[0].LifetimeStrategyResult); gain > 0 {
		notice.Text += ", which still gains about " + p.roughMoney(gain) + " a year"
	}
	notice.Text += "."
	if smaller.income != p.in.annuityIncome {
		notice.Links = append(notice.Links, view.Link{
			Label: "Add " + income + " instead", Href: p.run.Address(forms.Texts{annuityField: p.format.Short(smaller.income)}),
		})
	}
}

// annuityCurve is not drawable if steady spending is known for fewer than two amounts.
func (p *Plan) annuityCurve(options []annuityOption) (curve charts.Lines, drawable bool) {
	series := charts.Series{Name: flexibleName, Color: color(p.flexible), Style: charts.Joined}
	for _, option := range options {
		if steady := steadySpending(option.LifetimeStrategyResult); !math.IsNaN(steady) {
			series.X, series.Y = append(series.X, option.income), append(series.Y, steady)
		}
	}
	if len(series.X) < 2 {
		return curve, false
	}
	return charts.Lines{
		Title: "Steady spending against the income bought", Series: []charts.Series{series},
		X:     charts.Axis{Label: "Annuity a year, today's money", Unit: charts.Money},
		Y:     charts.Axis{Label: "Steady spending, today's money", Unit: charts.Money, FitToData: true},
		Marks: []charts.Mark{{Label: "Best", At: bestAnnuity(options).income}},
	}, true
}

func (p *Plan) annuityTable(options []annuityOption) view.Table {
	table := view.Table{
		Title:   "The flexible plan with each amount of annuity",
		Columns: []string{"Annuity a year", "Price", "Steady spending", "Ever under 80% of the goal", leanestHeading, "Average estate"},
		Note: "The annuity is before tax and rises with prices. It is priced from the life table at middling interest rates, with a " +
			p.format.Rate(p.in.AnnuityLoading) + " loading. A fund that is too small buys what it can. " + leanestNote,
	}
	for _, o := range options {
		table.Rows = append(table.Rows, view.Row{
			Label: kit.Either(o.income == 0, "None", p.format.Money(o.income)), Strong: o.income == bestAnnuity(options).income,
			Cells: view.Cells(p.money(o.price), p.steadyText(o.LifetimeStrategyResult), p.chance(o.Simulated.CutChance),
				p.leanestText(o.LifetimeStrategyResult), p.roughMoney(o.Simulated.Estate.Mean)),
		})
	}
	return p.explainSteady(table)
}
