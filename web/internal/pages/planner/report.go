package planner

import (
	"io"
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

const illustrationNote = "This is an illustration, not advice or a promise. Its figures come from simulated futures under the assumptions listed, and real " +
	"markets may be worse than any of them. Cash rates, inflation, salary growth and the price of an annuity are held fixed, and tax is left out. " +
	"The value of a fund can fall as well as rise. Review the plan every year, and whenever your circumstances change."

func (o *outlook) writeReport(w io.Writer) error {
	subject := "As of " + o.in.date().Format("2 January 2006")
	pdf, err := report.NewPDF(o.f, o.in.date(), "Retirement plan", subject+". An illustration, not advice or a promise.")
	if err != nil {
		return err
	}
	if letter, found := pdf.Unprintable(o.in.client); found {
		return refuse(clientField, "the report cannot print “%c”; write the name in Latin, Greek or Cyrillic letters", letter)
	}
	rule, err := o.rule()
	if err != nil {
		return err
	}
	gap, err := o.gap()
	if err != nil {
		return err
	}
	stress, err := o.stress()
	if err != nil {
		return err
	}

	pdf.Heading(kit.Either(o.in.client == "", "Your retirement plan", "Retirement plan for "+o.in.client), subject)
	pdf.Add(o.answer())
	if o.status == outOfReach {
		pdf.Add(append(gap, asItStands())...)
	}
	pdf.Add(o.figures())
	pdf.Add(o.cautions()...)
	pdf.Charts(o.fundFan(), o.incomeHistogram().Lines())
	pdf.Add(o.comparison())
	if o.lead().Name != targetDateName {
		pdf.Add(view.Notice{Level: view.Info, Text: o.tradeOff()})
	}
	pdf.TurnPage(2)
	pdf.Add(rule...)
	pdf.Charts(o.weightFan())
	pdf.Add(view.Section{Title: "Your income"}, o.incomeTable())
	if o.status != outOfReach {
		pdf.Add(gap...)
	}
	pdf.Add(slices.Insert(stress, 0, view.Block(view.Section{Title: "If markets go wrong"}))...)
	pdf.TurnPage(4)
	pdf.Add(view.Section{Title: "What this plan assumes"})
	pdf.Facts(slices.Concat(o.listed(o.run.Form), o.modelFacts()))
	pdf.Add(view.Section{Title: "Please read", Text: illustrationNote})
	return pdf.Write(w)
}

// modelFacts are the assumptions that no field shows.
func (o *outlook) modelFacts() []view.Figure {
	const group = "How it is worked out"
	f, equity := o.f, o.Equity
	return []view.Figure{
		{Note: group, Label: "Compound growth of equity", Value: f.Percent(equity.CompoundReturn, 1) + " a year"},
		{Note: group, Label: "Long-run volatility", Value: f.Percent(equity.Volatility, 1) + " a year"},
		{Note: group, Label: "Volatility model", Value: "GJR: falls raise it more than rises"},
		{Note: group, Label: "Fitted to", Value: format.Month(equity.Fit.FirstDate) + " to " + format.Month(equity.Fit.LastDate)},
		{Note: group, Label: "Volatility at the start", Value: kit.Either(o.current, "The latest", "The long run's")},
		{Note: group, Label: "Payments and rebalancing", Value: "Every quarter"},
		{Note: group, Label: "Price of " + f.Money(1000) + " a year for life", Value: f.Money(1000 * *o.AnnuityFactor)},
		{Note: group, Label: "Fund that the goal needs", Value: o.rounded(*o.GoalFund, 0)},
	}
}
