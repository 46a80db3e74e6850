package drawdown

import (
	"io"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

const disclaimer = "This is an illustration, not advice or a promise. " +
	"Its figures come from simulated futures under the assumptions listed, and real markets may be worse than any of them. " +
	"It leaves out the cost of care, a home, and changes in tax or pension rules. " +
	"The value of a fund can fall as well as rise. Review the plan every year, and whenever your circumstances change."

// findings holds the slow studies that both the report and the workbook need.
type findings struct {
	required  *core.LifetimeRequired
	history   *historyTest
	ways      []way
	annuities []annuityOption
	stresses  []variant
}

func (p *Plan) findAll() (f findings, err error) {
	if f.required, err = p.findRequired(); err != nil {
		return f, err
	}
	if f.history, err = p.testOnHistory(); err != nil {
		return f, err
	}
	if f.ways, err = p.rankWays(); err != nil {
		return f, err
	}
	if f.annuities, err = p.annuityOptions(); err != nil {
		return f, err
	}
	f.stresses, err = p.stressTests()
	return f, err
}

// WriteReport writes the PDF for the client. It ends with the given inputs, and keeps what is said of the model to its last page.
func (p *Plan) WriteReport(w io.Writer, inputs []view.Figure, versions present.Versions) error {
	pdf, err := present.StartReport(p.run, p.in.Inputs)
	if err != nil {
		return err
	}
	found, err := p.findAll()
	if err != nil {
		return err
	}
	rules, err := p.readRules(p.tableRule())
	if err != nil {
		return err
	}
	choices := []view.Block{view.Section{Title: "Risk and reward"}}
	for _, panel := range []func() ([]view.Block, error){p.RangesPanel, p.LimitPanel, p.HoldingsPanel} {
		blocks, err := panel()
		if err != nil {
			return err
		}
		choices = append(choices, blocks...)
	}

	pdf.Add(p.answer(), p.figures())
	pdf.Add(slices.Concat(p.fixedBudgetBlocks(found.required, found.history), p.notices(), present.AdviserNotes(p.in.Inputs))...)
	pdf.Add(p.gapBlocks(found.required)...)
	pdf.Footnote(disclaimer + " " + p.in.TaxNote() + p.in.LifeTableNote())
	pdf.KeepWithChart(view.Section{Title: "How your retirement may go"})
	pdf.Charts(p.spendingFan(), p.fundFan())
	pdf.Add(p.outlookTable())
	pdf.Charts(p.weightFan(), p.aliveChart())
	pdf.Add(p.ruleBlocks(rules[0])...)
	pdf.KeepWithChart(view.Section{Title: "Year by year"})
	pdf.Charts(p.sourcesLines())
	pdf.Add(p.yearsTable())
	pdf.Add(view.Section{Title: "Other ways to spend", Text: p.waysExplained().Text}, p.waysTable(found.ways))
	pdf.Add(view.Section{Title: AnnuityTitle}, p.annuityAdvice(found.annuities))
	if found.annuities != nil {
		pdf.Add(p.annuityTable(found.annuities))
	}
	if curve, drawable := p.annuityCurve(found.annuities); drawable {
		pdf.Charts(curve)
	}
	pdf.Add(choices...)
	pdf.Add(view.Section{Title: "If things go wrong"}, p.stressTable(found.stresses, found.history))
	if found.history.problem == "" {
		pdf.Add(append([]view.Block{view.Section{Title: "From every start in history"}}, p.historyBlocks(found.history)...)...)
	}
	versions.AddTo(pdf)
	model := slices.IndexFunc(inputs, func(input view.Figure) bool { return input.Note == household.MarketsTitle })
	pdf.KeepWithChart(view.Section{Title: "Your figures"})
	pdf.Facts(inputs[:model])
	pdf.BreakPage()
	pdf.Add(view.Section{Title: "What this plan assumes"})
	pdf.Facts(slices.Concat(inputs[model:], p.modelFacts()))
	return pdf.Write(w)
}

// modelFacts lists the assumptions that are not inputs.
func (p *Plan) modelFacts() []view.Figure {
	const group = "How it is worked out"
	f, equity := p.format, p.Equity
	return []view.Figure{
		{Note: group, Label: "Compound growth of equity", Value: f.Percent(equity.CompoundReturn, 1) + " a year"},
		{Note: group, Label: "Volatility of equity", Value: f.Percent(equity.Volatility, 1) + " a year"},
		{Note: group, Label: "Fitted to", Value: format.Month(equity.Fit.FirstDate) + " to " + format.Month(equity.Fit.LastDate)},
		{Note: group, Label: "Method", Value: "Dynamic programming, in yearly steps"},
		{Note: group, Label: "Relative risk aversion", Value: f.Short(p.in.RiskAversion)},
		{Note: group, Label: "Values of surplus and estate", Value: f.Short(p.in.surplusValue) + " and " + f.Short(p.in.legacyValue)},
	}
}
