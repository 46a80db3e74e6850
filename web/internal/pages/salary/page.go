// Package salary is the Salary page, on investing when contributions come from a risky salary (Nkeki and Nwozo 2012).
package salary

import (
	"fmt"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path:    "/salary",
		Title:   "Salary",
		Group:   page.Papers,
		Manual:  "papers#nkeki-and-nwozo-the-salary-page",
		Intro:   "How to invest when future contributions are a risky asset too.",
		Form:    (*inputs).form,
		Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "weights", Label: "Weights", View: (*inputs).weightsTab},
			{Name: "wealth", Label: "Wealth", View: (*inputs).wealthTab},
			{Name: "limited", Label: "Without borrowing", View: (*inputs).withoutBorrowingTab},
			{Name: "surface", Label: "The rule", View: (*inputs).ruleTab},
		},
		Study: func(in *inputs) (string, any) { return "salary", in.request },
	}
}

type inputs struct {
	request core.SalaryRequest
	result  *core.SalaryResult
}

func (in *inputs) summary(run *page.Run) (blocks []view.Block, err error) {
	if in.result, err = core.Salary(run.Context, in.request, run.Env); err != nil {
		return nil, err
	}
	f, r := run.Format, in.result
	today := f.Money(r.InitialEquity)
	equity := view.Figure{Label: "Equity today", Value: today, Note: "From an empty fund"}
	if r.InitialWeight != nil {
		equity.Value, equity.Note = f.Percent(*r.InitialWeight, 0), today+" of "+f.Money(in.request.Balance)
		today = equity.Value + " of the fund"
	}
	blocks = []view.Block{
		view.Answer{
			Text:   fmt.Sprintf("The rule holds %s in equity today, and %s at retirement.", today, f.Percent(r.FinalWeight, 0)),
			Detail: "It counts future contributions as wealth, and takes off the equity risk that the salary already carries.",
		},
		view.Figures{
			{Label: "Future contributions", Value: f.Money(r.FutureContributions), Note: "Their value today"},
			equity,
			{Label: "Expected fund", Value: f.Money(r.ExpectedFund), Note: "In future money"},
			{Label: "Median fund", Value: f.Money(r.MedianFund), Note: "Half of all outcomes are higher"},
		},
	}
	if r.Borrows || r.SellsShort {
		text := "This rule borrows to buy equity, which few pension plans allow, and the fund can fall below zero on the way."
		if !r.Borrows {
			text = "This rule sells equity short to hedge the salary, which few pension plans allow."
		}
		notice := view.Notice{Level: view.Warning, Text: text}
		if limited := r.NoBorrowing; limited != nil {
			notice.Text += fmt.Sprintf(
				" Held between 0 and 100%%, the best strategy starts at %s and has a median fund of %s.",
				f.Percent(limited.Solved.InitialWeight, 0),
				kit.PercentileCell(f, limited.Simulated.P50, limited.Simulated.P50SE).Text,
			)
		}
		blocks = append(blocks, notice)
	}
	return append(blocks, kit.Warnings(r.Warnings...)...), nil
}
