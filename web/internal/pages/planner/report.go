package planner

import (
	"io"
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

const disclaimer = "This is an illustration, not advice or a promise. " +
	"Its figures come from simulated futures under the assumptions listed, and real markets may be worse than any of them. " +
	"Interest rates, inflation and the price of an annuity move in them, but pay is certain after inflation, and tax is left out. " +
	"The value of a fund can fall as well as rise. Review the plan every year, and whenever your circumstances change."

func (p *projection) writeReport(w io.Writer) error {
	pdf, err := present.StartReport(p.run, &p.in.Inputs)
	if err != nil {
		return err
	}
	rule, err := p.ruleTab()
	if err != nil {
		return err
	}
	gap, err := p.gapPanel()
	if err != nil {
		return err
	}
	stress, err := p.stressPanel()
	if err != nil {
		return err
	}
	history, err := p.historyPanel()
	if err != nil {
		return err
	}
	holdings, err := p.holdingsPanel()
	if err != nil {
		return err
	}
	versions, err := p.in.versionsForFiles(p.run)
	if err != nil {
		return err
	}

	pdf.Add(p.answer())
	if p.leadsWithGap() {
		pdf.Add(append(gap, present.UnchangedPlanHeading())...)
	}
	pdf.Add(p.figures())
	pdf.Add(slices.Concat(history, p.notices(), present.AdviserNotes(&p.in.Inputs))...)
	pdf.Footnote(disclaimer)
	pdf.Charts(p.fundFan(), p.incomeHistogram().Lines())
	pdf.Add(p.comparisonTable())
	if !p.isAgeRule(p.recommended()) {
		pdf.Add(view.Notice{Level: view.Info, Text: p.tradeOff()})
	}
	pdf.BreakBeforePage(2)
	pdf.Add(rule...)
	pdf.Charts(p.weightFan())
	pdf.Add(view.Section{Title: "Bonds, interest rates and inflation"}, holdings[0]) // the rest is buttons
	pdf.Charts(p.economyFans())
	pdf.Add(view.Section{Title: "Your income"}, p.incomeTable())
	if !p.leadsWithGap() {
		pdf.Add(gap...)
	}
	pdf.Add(slices.Insert(stress, 0, view.Block(view.Section{Title: "If markets go wrong"}))...)
	if test := p.historyTest; test.problem == "" {
		pdf.Add(view.Section{Title: historyTitle}, p.historyTable(test))
		pdf.Add(p.differenceNotices(test, p.indexOf(targetDateName))...)
		pdf.Charts(p.startsChart(test))
	}
	versions.AddTo(pdf)
	pdf.BreakPage()
	pdf.Add(view.Section{Title: "What this plan assumes"})
	pdf.Facts(slices.Concat(p.in.listInputs(p.keptForm()), p.modelFacts()))
	return pdf.Write(w)
}

// modelFacts lists the assumptions that are not inputs, for the report.
func (p *projection) modelFacts() []view.Figure {
	const group = "How it is worked out"
	f, equity := p.format, p.Equity
	return []view.Figure{
		{Note: group, Label: "Compound growth of equity", Value: f.Percent(equity.CompoundReturn, 1) + " a year"},
		{Note: group, Label: "Long-run volatility", Value: f.Percent(equity.Volatility, 1) + " a year"},
		{Note: group, Label: "Volatility model", Value: kit.Either(p.in.followsVolatility(), "GJR: falls raise it most", "Constant")},
		{
			Note:  group,
			Label: "Fitted to",
			Value: format.Month(equity.Fit.FirstDate) + " to " + format.Month(equity.Fit.LastDate),
		},
		{
			Note:  group,
			Label: "Volatility at the start",
			Value: kit.Either(p.fromLatestVolatility, "The latest", "The long-run level"),
		},
		{Note: group, Label: "Payments and rebalancing", Value: "Every " + kit.ReviewInterval(p.PeriodsPerYear)},
		{Note: group, Label: "Middle price of " + f.Money(1000) + " a year for life", Value: f.Money(1000 * *p.AnnuityFactor)},
		{Note: group, Label: "Fund that the goal needs", Value: p.roundedMoney(*p.GoalFund, 0)},
	}
}
