// Package planner is the Planner, the home page, which answers one client's question without naming any model.
package planner

import (
	"io"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

const (
	pagePath    = "/"
	outlookTab  = "outlook"
	gapTab      = "gap"
	versionsTab = "versions"
)

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path:    pagePath,
		Title:   "Planner",
		Group:   page.Advice,
		Manual:  "planner",
		Intro:   "How to invest for the retirement you want, and how likely you are to get it.",
		Form:    (*inputs).form,
		Summary: withProjection((*projection).summary),
		Tabs: []page.Tab[inputs]{
			{Name: outlookTab, Label: "Outlook", View: withProjection((*projection).outlookTab)},
			{Name: "rule", Label: "The rule", View: withProjection((*projection).ruleTab)},
			{Name: "holdings", Label: "Bonds", View: withProjection((*projection).holdingsTab)},
			{Name: "history", Label: "History", View: withProjection((*projection).historyTab)},
			{Name: "income", Label: "Income", View: withProjection((*projection).incomeTab)},
			{Name: "risk", Label: "Risk and reward", View: withProjection((*projection).riskTab)},
			{Name: gapTab, Label: "Closing the gap", View: panelOnly(gapPlaceholder())},
			{Name: "stress", Label: "Stress tests", View: panelOnly(view.Panel{Name: "stress", Title: stressTitle})},
			{Name: versionsTab, Label: "Two versions", View: withProjection((*projection).versionsTab)},
		},
		Panels: map[string]page.View[inputs]{
			"gap": withProjection((*projection).gapPanel), "higher": withProjection((*projection).higherGoalPanel),
			"stress": withProjection((*projection).stressPanel), "frontier": withProjection((*projection).frontierPanel),
			"history": withProjection((*projection).historyPanel), "holdings": withProjection((*projection).holdingsPanel),
			"target": withProjection((*projection).keptTargetPanel),
		},
		Downloads: map[string]page.Download[inputs]{
			"pdf":  projectionDownload("retirement-plan.pdf", report.PDFType, (*projection).writeReport),
			"xlsx": projectionDownload("retirement-plan.xlsx", report.WorkbookType, (*projection).writeWorkbook),
			"plan": projectionDownload("retirement-plan.json", "application/json", (*projection).writePlan),
		},
		Study: (*inputs).study,
	}
}

// withProjection turns a method of projection into a view, which projects the plan first.
func withProjection(show func(*projection) ([]view.Block, error)) page.View[inputs] {
	return func(in *inputs, run *page.Run) ([]view.Block, error) {
		p, err := in.project(run)
		if err != nil {
			return nil, err
		}
		return show(p)
	}
}

// projectionDownload turns a method of projection into a download, which projects the plan first.
func projectionDownload(name, contentType string, write func(*projection, io.Writer) error) page.Download[inputs] {
	return page.Download[inputs]{
		FileName:    name,
		ContentType: contentType,
		Write: func(in *inputs, run *page.Run, w io.Writer) error {
			p, err := in.project(run)
			if err != nil {
				return err
			}
			return write(p, w)
		},
	}
}

// panelOnly returns a view that holds only a panel, so that the tab opens at once and fills in afterwards.
func panelOnly(panel view.Panel) page.View[inputs] {
	return func(*inputs, *page.Run) ([]view.Block, error) { return []view.Block{panel}, nil }
}
