// Package scheme is the Scheme page, which runs a strategy, or compares a few, for every member of a list.
package scheme

import (
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// Page declares the page's form, results and downloads.
func Page() page.Page {
	afterRun := func(show func(*inputs, *page.Run) []view.Block) page.View[inputs] {
		return func(in *inputs, run *page.Run) ([]view.Block, error) {
			if in.result == nil {
				return []view.Block{view.Section{Text: "This fills in once the scheme has been run."}}, nil
			}
			return show(in, run), nil
		}
	}
	return &page.Spec[inputs]{
		Path:    "/scheme",
		Title:   "Scheme",
		Group:   page.Advice,
		Manual:  "scheme",
		Intro:   "Every member's outlook under the scheme's strategy and others, who is off track, and what would put them back.",
		Form:    (*inputs).form,
		Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "ages", Label: "By age", View: afterRun((*inputs).agesTab)},
			{Name: "compare", Label: "Compare", View: afterRun((*inputs).compareTab)},
			{Name: "off", Label: "Off track", View: afterRun((*inputs).offTrackTab)},
			{Name: "members", Label: "Members", View: afterRun((*inputs).membersTab)},
			{Name: "rejected", Label: "Rows left out", View: afterRun((*inputs).rejectedTab)},
		},
		Downloads: map[string]page.Download[inputs]{
			"pdf":  {FileName: "glidepath-trustees.pdf", ContentType: report.PDFType, Write: (*inputs).writeReport},
			"xlsx": {FileName: "glidepath-scheme.xlsx", ContentType: report.WorkbookType, Write: (*inputs).writeWorkbook},
			"csv": {
				FileName:    "glidepath-scheme.csv",
				ContentType: "text/csv; charset=utf-8",
				Write:       (*inputs).writeMembersCSV,
			},
			"list": {FileName: "example-members.csv", ContentType: "text/csv; charset=utf-8", Write: (*inputs).writeExampleCSV},
		},
		Study: func(in *inputs) (string, any) { return "scheme", in.request() },
	}
}

// loadResult sets in.result if the scheme has been run. Otherwise it returns the blocks that start the run or show its
// progress. The example list is small enough to run at once.
func (in *inputs) loadResult(run *page.Run) (runControls []view.Block, err error) {
	if _, err := in.tableAge(); err != nil {
		return nil, err
	}
	if in.members == exampleList || run.Scheme == nil {
		in.result, err = core.Scheme(run.Context, in.request(), run.Env)
		return nil, err
	}
	in.result, runControls, err = run.Scheme(run, in.request())
	return runControls, err
}

func (in *inputs) summary(run *page.Run) ([]view.Block, error) {
	runControls, err := in.loadResult(run)
	if err != nil {
		return nil, err
	}
	if in.result == nil {
		return in.summaryBeforeRun(run, runControls)
	}
	if in.result.Summary.Count == 0 {
		return []view.Block{
			view.Answer{Text: "No row of the list could be run.", Detail: "“Rows left out” gives the reason for each."},
		}, nil
	}
	links := view.Links{
		run.Download("pdf", "Trustees' report (PDF)"), run.Download("xlsx", "Every member (xlsx)"),
		run.Download("csv", "Every member (CSV)"),
	}
	if in.members == exampleList {
		links = append(links, run.Download("list", "The example list (CSV)"), view.Link{
			Label: "Add your own list",
			Href:  run.AddressOf("/data", nil),
		})
	}
	overview, err := in.overview(run)
	return slices.Concat(overview, []view.Block{links}, runControls), err
}

// overview opens both the page and the report: the headline, and whatever qualifies it.
func (in *inputs) overview(run *page.Run) ([]view.Block, error) {
	warnings, err := in.seriousWarnings(run)
	return slices.Concat(in.headline(run.Format), in.rejectedNotice(run), kit.Warnings(warnings...), in.inputNotices(run),
		currencyNotice(run, in.result.Currency)), err
}

// headline gives the answer and the main figures.
func (in *inputs) headline(f format.Style) []view.Block {
	totals := in.result.Summary
	goal := f.Rate(format.Value(in.goal.Replacement)) + " of final salary"
	if in.goal.Income != nil {
		goal = f.Money(*in.goal.Income) + " a year"
	}
	answer := view.Answer{
		Text: fmt.Sprintf(
			"%s of %s %s off track under “%s”.%s",
			f.Count(totals.OffTrack), kit.CountOf(f, totals.Count, "member"), kit.Either(totals.OffTrack == 1, "is", "are"),
			kit.StrategyLabel(in.choices[0].typeName), in.comparisonSentence(f),
		),
		Detail: fmt.Sprintf(
			"Off track is a chance below %s of retiring on %s, with the state pension from %d. "+
				"The chances assume a review every %s, and interest rates and inflation that move. Amounts are in today's money. "+
				"The scheme's strategy puts %s of the money in equity today, and the rest in %s.",
			f.Rate(*in.base.RequiredChance), goal, *in.base.Plan.OtherIncomeAge, kit.ReviewInterval(in.base.Plan.PeriodsPerYear),
			f.Percent(format.Value(totals.EquityShare), 0), kit.HoldingName(in.choices[0].holding),
		),
	}
	if in.choices[0].holding == kit.Matched {
		answer.Detail += " Matched bonds are index-linked, and fall due when each member's income is to be paid."
	}
	return []view.Block{answer, view.Figures{
		{
			Label: "Off track",
			Value: f.Count(totals.OffTrack),
			Note:  f.Percent(float64(totals.OffTrack)/float64(totals.Count), 0) + " of the members",
		},
		{Label: "Equity share", Value: f.Percent(format.Value(totals.EquityShare), 0), Note: "Of " + f.Money(totals.Balance)},
		{Label: "Middle chance", Value: in.chanceText(f, medianOf(totals.GoalChance)), Note: "Half the members have more"},
		{Label: "Middle income", Value: in.incomeText(f, medianOf(totals.MedianIncome)), Note: "A year, from the fund alone"},
	}}
}

func (in *inputs) rejectedNotice(run *page.Run) []view.Block {
	if len(in.result.Rejected) == 0 {
		return nil
	}
	return []view.Block{view.Notice{
		Level: view.Warning,
		Text:  "These figures leave out " + kit.CountOf(run.Format, len(in.result.Rejected), "row") + " that could not be run.",
		Links: view.Links{{Label: "See why", Href: run.Address(forms.Texts{page.TabKey: "rejected"})}},
	}}
}

// inputNotices points out inputs that do not act as they may seem to.
func (in *inputs) inputNotices(run *page.Run) []view.Block {
	f, notices := run.Format, in.economy.FixedRateNotices(run)
	if in.fixedTableAge != nil {
		notices = append(notices, view.Notice{
			Level: view.Info,
			Text:  "The life table is taken to be " + f.Short(*in.fixedTableAge) + " years old, whatever the date.",
			Links: view.Links{{Label: "Follow the date", Href: run.Address(forms.Texts{tableAgeField: ""})}},
		})
	}
	for _, choice := range in.chosen() {
		if weight, most := choice.strategy().Weight, *in.base.Plan.MaxWeight; weight != nil && *weight > most {
			text := "The mix holds " + f.Rate(most) + " in equity, which is the limit, not " + f.Rate(*weight) + "."
			notices = append(notices, kit.Warnings(text)...)
		}
	}
	return notices
}

// currencyNotice points out that the list is in another currency than the page shows.
func currencyNotice(run *page.Run, code string) []view.Block {
	if code == "" || code == run.Format.Currency.Code {
		return nil
	}
	notice := view.Notice{
		Level: view.Warning,
		Text: fmt.Sprintf("The list is in %s, but the page labels amounts as %s. Nothing is converted: give the state pension in %s too.",
			code, run.Format.Currency.Code, code),
	}
	if format.New("", code).Currency.Code == code {
		notice.Links = view.Links{{Label: "Show amounts in " + code, Href: run.Address(forms.Texts{"currency": code})}}
	}
	return []view.Block{notice}
}

// seriousWarnings is kit.SeriousWarnings for a scheme. Its result lacks the fit that has the warnings' codes, so the
// market is fitted again, which takes a few milliseconds.
func (in *inputs) seriousWarnings(run *page.Run) ([]string, error) {
	if len(in.result.Warnings) == 0 {
		return nil, nil
	}
	project := in.request().Project
	anyPlan := core.Plan{Years: 1, PeriodsPerYear: project.Plan.PeriodsPerYear, Balance: 1}
	fit, err := kit.FitEquity(run.Context, core.ProjectRequest{Plan: anyPlan, Market: project.Market}, run.Env)
	return kit.SeriousWarnings(in.result.Warnings, fit), err
}

// summaryBeforeRun reads the list and checks the plan, so that a mistake in either shows before anything is queued.
func (in *inputs) summaryBeforeRun(run *page.Run, runControls []view.Block) ([]view.Block, error) {
	request := in.request()
	list, err := core.ReadMembers(run.Context, request.Members, run.Env)
	if err != nil {
		return nil, err
	}
	// Core rejects a member without an ID before running it, so this request only checks the plan.
	request.Members = core.Members{List: []core.Member{{}}}
	if _, err := core.Scheme(run.Context, request, run.Env); err != nil {
		return nil, err
	}
	f := run.Format
	answer := view.Answer{
		Text:   fmt.Sprintf("Read %s from “%s”.", kit.CountOf(f, len(list.Members), "member"), run.Dataset(in.members).Title),
		Detail: "A list is run in the background. Its results are kept, so these inputs then show them at once.",
	}
	blocks := slices.Concat([]view.Block{answer}, runControls, kit.Warnings(list.Warnings...), in.inputNotices(run),
		currencyNotice(run, list.Currency))
	if len(list.Rejected) > 0 {
		table := kit.RejectedTable("Rows left out", list.Rejected[:min(len(list.Rejected), rowsPerPage)])
		if len(list.Rejected) > rowsPerPage {
			table.Note = fmt.Sprintf("These are the first %d of %s. The results list them all.", rowsPerPage, f.Count(len(list.Rejected)))
		}
		blocks = append(blocks, table)
	}
	return blocks, nil
}

// requireResult is loadResult for a download, which is refused until the scheme has been run.
func (in *inputs) requireResult(run *page.Run) error {
	_, err := in.loadResult(run)
	if err == nil && in.result == nil {
		return &page.Refusal{Text: "The scheme has not been run with these inputs, so there is nothing to download yet."}
	}
	return err
}

func medianOf(spread *core.Spread) *float64 {
	if spread == nil {
		return nil
	}
	return &spread.P50
}

// chanceText never writes 0% or 100%: that every simulated path ended the same way does not make it certain.
func (in *inputs) chanceText(f format.Style, chance *float64) string {
	return f.Chance(min(max(format.Value(chance), math.SmallestNonzeroFloat64), math.Nextafter(1, 0)), *in.base.Paths)
}

// incomeText writes about three digits, which is what the median of some thousands of paths supports.
func (*inputs) incomeText(f format.Style, income *float64) string {
	return f.MoneyWithin(format.Value(income), format.Value(income)/200)
}
