// Package planner is the Planner, the home page, which answers one household's question without naming any model. This
// package has the page, its files, and the answer for buying an annuity. Package drawdown has the answer for drawing on the fund.
package planner

import (
	"io"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/drawdown"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

const pagePath = "/"

// Page declares the page's form, results and downloads.
func Page() page.Page {
	type plan = drawdown.Plan
	draws, buysAnnuity := (*inputs).Draws, (*inputs).BuysAnnuity
	return &page.Spec[inputs]{
		Path:    pagePath,
		Title:   "Planner",
		Group:   page.Advice,
		Manual:  "planner",
		Intro:   "What you can spend in retirement, and how to invest for it.",
		Form:    (*inputs).form,
		Summary: either((*plan).Summary, (*projection).summary),
		Tabs: []page.Tab[inputs]{
			{Name: present.OutlookTab, Label: "Outlook", View: either((*plan).OutlookTab, (*projection).outlookTab)},
			{Name: "years", Label: "Year by year", When: draws, View: either((*plan).YearsTab, nil)},
			{Name: "ways", Label: "Ways to spend", When: draws, View: either((*plan).WaysTab, nil)},
			{Name: "rule", Label: "The rule", View: either((*plan).RuleTab, (*projection).ruleTab)},
			{Name: "annuity", Label: "Annuity", When: draws, View: panelOnly(view.Panel{Name: "annuity", Title: drawdown.AnnuityTitle})},
			{Name: "holdings", Label: "Bonds", When: buysAnnuity, View: either(nil, (*projection).holdingsTab)},
			{Name: "history", Label: "History", View: either((*plan).HistoryTab, (*projection).historyTab)},
			{Name: "income", Label: "Income", When: buysAnnuity, View: either(nil, (*projection).incomeTab)},
			{Name: "risk", Label: "Risk and reward", View: either((*plan).RiskTab, (*projection).riskTab)},
			{Name: "gap", Label: "Closing the gap", View: panelOnly(present.GapPanel())},
			{Name: "stress", Label: "Stress tests", View: panelOnly(view.Panel{Name: "stress", Title: "Stress tests"})},
			{Name: "versions", Label: "Two versions", View: (*inputs).versionsTab},
		},
		Panels: map[string]page.View[inputs]{
			"gap":      either((*plan).GapPanel, (*projection).gapPanel),
			"stress":   either((*plan).StressPanel, (*projection).stressPanel),
			"history":  either((*plan).FixedBudgetPanel, (*projection).historyPanel),
			"holdings": either((*plan).HoldingsPanel, (*projection).holdingsPanel),
			"limit":    either((*plan).LimitPanel, (*projection).limitPanel),
			"annuity":  either((*plan).AnnuityPanel, nil),
			"ranges":   either((*plan).RangesPanel, nil),
			"higher":   either(nil, (*projection).higherGoalPanel),
			"frontier": either(nil, (*projection).frontierPanel),
			"target":   either(nil, (*projection).keptTargetPanel),
		},
		Downloads: map[string]page.Download[inputs]{
			"pdf":  download("pdf", report.PDFType, (*projection).writeReport, (*inputs).writeDrawdownReport),
			"xlsx": download("xlsx", report.WorkbookType, (*projection).writeWorkbook, (*inputs).writeDrawdownWorkbook),
			"plan": download("json", "application/json", (*projection).writePlan,
				func(in *inputs, run *page.Run, _ *plan, w io.Writer) error {
					return in.writePlan(w, run.Form, in.draw.Request())
				}),
		},
		Study: (*inputs).study,
	}
}

// either returns a view that computes the chosen answer and shows it. A nil function stands for a part that one answer lacks.
func either(draw func(*drawdown.Plan) ([]view.Block, error), annuity func(*projection) ([]view.Block, error)) page.View[inputs] {
	return func(in *inputs, run *page.Run) ([]view.Block, error) {
		run.Env.Memo = &in.memo
		switch {
		case in.Draws() && draw != nil:
			p, err := in.draw.Solve(run)
			if err != nil {
				return nil, err
			}
			return draw(p)
		case in.BuysAnnuity() && annuity != nil:
			p, err := in.project(run)
			if err != nil {
				return nil, err
			}
			return annuity(p)
		}
		return nil, page.ErrNotFound
	}
}

// download returns a file that is written from the chosen answer, and named for the client and the date.
func download(
	extension, contentType string,
	annuity func(*projection, io.Writer) error, draw func(*inputs, *page.Run, *drawdown.Plan, io.Writer) error,
) page.Download[inputs] {
	return page.Download[inputs]{
		NameFor:     func(in *inputs) string { return present.FileName(&in.Inputs, extension) },
		ContentType: contentType,
		Write: func(in *inputs, run *page.Run, w io.Writer) error {
			_, err := either(
				func(p *drawdown.Plan) ([]view.Block, error) { return nil, draw(in, run, p, w) },
				func(p *projection) ([]view.Block, error) { return nil, annuity(p, w) },
			)(in, run)
			return err
		},
	}
}

func (in *inputs) writeDrawdownReport(run *page.Run, p *drawdown.Plan, w io.Writer) error {
	versions, err := in.versionsForFiles(run)
	if err != nil {
		return err
	}
	return p.WriteReport(w, in.listInputs(run.Form), versions)
}

func (in *inputs) writeDrawdownWorkbook(run *page.Run, p *drawdown.Plan, w io.Writer) error {
	versions, err := in.versionsForFiles(run)
	if err != nil {
		return err
	}
	return p.WriteWorkbook(w, versions)
}

// panelOnly returns a view that holds only a panel, so that the tab opens at once and fills in afterwards.
func panelOnly(panel view.Panel) page.View[inputs] {
	return func(*inputs, *page.Run) ([]view.Block, error) { return []view.Block{panel}, nil }
}
