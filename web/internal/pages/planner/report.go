package planner

import (
	"io"
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

const disclaimer = "This is an illustration, not advice or a promise. " +
	"Its figures come from simulated futures under the assumptions listed, and real markets may be worse than any of them. " +
	"Cash rates, inflation, salary growth and the price of an annuity are held fixed, and tax is left out. " +
	"The value of a fund can fall as well as rise. Review the plan every year, and whenever your circumstances change."

func (p *projection) writeReport(w io.Writer) error {
	dateLine := "As of " + p.in.date().Format("2 January 2006")
	pdf, err := report.NewPDF(p.format, p.in.date(), "Retirement plan", dateLine+". An illustration, not advice or a promise.")
	if err != nil {
		return err
	}
	if letter, found := pdf.Unprintable(p.in.client); found {
		return fieldError(clientField,
			"the report cannot print “%c”; write the name in Latin, Greek or Cyrillic letters", letter)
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

	pdf.Heading(kit.Either(p.in.client == "", "Your retirement plan", "Retirement plan for "+p.in.client), dateLine)
	pdf.Add(p.answer())
	if p.goalStatus == outOfReach {
		pdf.Add(append(gap, unchangedPlanHeading())...)
	}
	pdf.Add(p.figures())
	pdf.Add(p.warnings()...)
	pdf.Charts(p.fundFan(), p.incomeHistogram().Lines())
	pdf.Add(p.comparisonTable())
	if p.recommended().Name != targetDateName {
		pdf.Add(view.Notice{Level: view.Info, Text: p.tradeOff()})
	}
	pdf.BreakBeforePage(2)
	pdf.Add(rule...)
	pdf.Charts(p.weightFan())
	pdf.Add(view.Section{Title: "Your income"}, p.incomeTable())
	if p.goalStatus != outOfReach {
		pdf.Add(gap...)
	}
	pdf.Add(slices.Insert(stress, 0, view.Block(view.Section{Title: "If markets go wrong"}))...)
	pdf.BreakBeforePage(4)
	pdf.Add(view.Section{Title: "What this plan assumes"})
	pdf.Facts(slices.Concat(p.listInputs(p.run.Form), p.modelFacts()))
	pdf.Add(view.Section{Title: "Please read", Text: disclaimer})
	return pdf.Write(w)
}

// modelFacts lists the assumptions that are not inputs, for the report.
func (p *projection) modelFacts() []view.Figure {
	const group = "How it is worked out"
	f, equity := p.format, p.Equity
	return []view.Figure{
		{Note: group, Label: "Compound growth of equity", Value: f.Percent(equity.CompoundReturn, 1) + " a year"},
		{Note: group, Label: "Long-run volatility", Value: f.Percent(equity.Volatility, 1) + " a year"},
		{Note: group, Label: "Volatility model", Value: "GJR: falls raise it more than rises"},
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
		{Note: group, Label: "Payments and rebalancing", Value: "Every quarter"},
		{Note: group, Label: "Price of " + f.Money(1000) + " a year for life", Value: f.Money(1000 * *p.AnnuityFactor)},
		{Note: group, Label: "Fund that the goal needs", Value: p.roundedMoney(*p.GoalFund, 0)},
	}
}
