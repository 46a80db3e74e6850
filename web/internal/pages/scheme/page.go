// Package scheme is the Scheme page, which runs one strategy for every member of a list.
package scheme

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// listedMembers is how many rows a table shows. The downloads have them all.
const listedMembers = 200

// Page declares the page's form, results and downloads.
func Page() page.Page {
	onceRun := func(show func(*inputs, *page.Run) []view.Block) page.View[inputs] {
		return func(in *inputs, run *page.Run) ([]view.Block, error) {
			if in.result == nil {
				return []view.Block{view.Section{Text: "This fills in once the scheme has been run."}}, nil
			}
			return show(in, run), nil
		}
	}
	return &page.Spec[inputs]{
		Path: "/scheme", Title: "Scheme", Group: page.Advice, Intro: "A weight, a chance and an income for every member, and who needs attention.",
		Form: (*inputs).form, Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "ages", Label: "By age", View: onceRun((*inputs).byAge)},
			{Name: "off", Label: "Off track", View: onceRun((*inputs).offTrack)},
			{Name: "members", Label: "Members", View: onceRun((*inputs).everyMember)},
			{Name: "rejected", Label: "Rows left out", View: onceRun((*inputs).rejected)},
		},
		Downloads: map[string]page.Download[inputs]{
			"xlsx": {FileName: "glidepath-scheme.xlsx", ContentType: report.WorkbookType, Write: (*inputs).workbook},
			"csv":  {FileName: "glidepath-scheme.csv", ContentType: "text/csv; charset=utf-8", Write: (*inputs).membersCSV},
			"list": {FileName: "example-members.csv", ContentType: "text/csv; charset=utf-8", Write: (*inputs).exampleCSV},
		},
		Study: func(in *inputs) (string, any) { return "scheme", in.request() },
	}
}

// find sets the result if there is one. Otherwise it gives the blocks that start the run or follow it.
func (in *inputs) find(run *page.Run) (waiting []view.Block, err error) {
	if in.members == exampleList || run.Scheme == nil {
		in.result, err = core.Scheme(run.Context, in.request(), run.Env)
		return nil, err
	}
	in.result, waiting, err = run.Scheme(run, in.request())
	return waiting, err
}

func (in *inputs) summary(run *page.Run) ([]view.Block, error) {
	waiting, err := in.find(run)
	if err != nil {
		return nil, err
	}
	if in.result == nil {
		return in.beforeTheRun(run, waiting)
	}
	f, whole := run.Format, in.result.Summary
	if whole.Count == 0 {
		return []view.Block{view.Answer{Text: "No row of the list could be run.", Detail: "“Rows left out” gives the reason for each."}}, nil
	}
	verb := "are"
	if whole.OffTrack == 1 {
		verb = "is"
	}
	goal := f.Rate(format.Value(in.goal.Replacement)) + " of final salary"
	if in.goal.Income != nil {
		goal = f.Money(*in.goal.Income) + " a year"
	}
	answer := view.Answer{
		Text: fmt.Sprintf("%s of %s %s off track. The strategy puts %s of the scheme's money in equity today.",
			f.Count(whole.OffTrack), countOf(f, whole.Count, "member"), verb, f.Percent(format.Value(whole.EquityShare), 0)),
		Detail: fmt.Sprintf("Off track is a chance below %s of retiring on %s, with the state pension. Amounts are in today's money.",
			f.Rate(*in.base.RequiredChance), goal),
	}
	blocks := []view.Block{answer, view.Figures{
		{Label: "Off track", Value: f.Count(whole.OffTrack), Note: f.Percent(float64(whole.OffTrack)/float64(whole.Count), 0) + " of the members"},
		{Label: "Equity share", Value: f.Percent(format.Value(whole.EquityShare), 0), Note: "Of " + f.Money(whole.Balance)},
		{Label: "Middle chance", Value: in.chance(f, middleOf(whole.GoalChance)), Note: "Half the members have more"},
		{Label: "Middle income", Value: in.income(f, middleOf(whole.MedianIncome)), Note: "A year, from the fund alone"},
	}}
	if count := len(in.result.Rejected); count > 0 {
		blocks = append(blocks, view.Notice{Level: view.Warning, Text: "These figures leave out " + countOf(f, count, "row") + " that could not be run.",
			Links: view.Links{{Label: "See why", Href: run.Address(map[string]string{"tab": "rejected"})}}})
	}
	links := view.Links{run.Download("xlsx", "Every member (xlsx)"), run.Download("csv", "Every member (CSV)")}
	if in.members == exampleList {
		links = append(links, run.Download("list", "The example list (CSV)"), view.Link{Label: "Add your own list", Href: run.AddressOf("/data", nil)})
	}
	return slices.Concat(blocks, kit.Warnings(kit.SeriousWarnings(in.result.Warnings)...), []view.Block{links}), nil
}

// beforeTheRun reads the list and checks the plan, so that a mistake in either shows before anything is queued.
func (in *inputs) beforeTheRun(run *page.Run, waiting []view.Block) ([]view.Block, error) {
	request := in.request()
	list, err := core.ReadMembers(run.Context, request.Members, run.Env)
	if err != nil {
		return nil, err
	}
	// A member without an ID is rejected unrun, which leaves only the plan to be checked.
	request.Members = core.Members{List: []core.Member{{}}}
	if _, err := core.Scheme(run.Context, request, run.Env); err != nil {
		return nil, err
	}
	f := run.Format
	answer := view.Answer{Text: fmt.Sprintf("Read %s from “%s”.", countOf(f, len(list.Members), "member"), run.Dataset(in.members).Title),
		Detail: "A list is run in the background. Its results are kept, so these inputs then show them at once."}
	blocks := slices.Concat([]view.Block{answer}, waiting, kit.Warnings(list.Warnings...))
	if len(list.Rejected) > 0 {
		slices.SortFunc(list.Rejected, func(a, b core.RejectedRow) int { return cmp.Compare(a.Row, b.Row) })
		blocks = append(blocks, rejectedTable(f, list.Rejected))
	}
	return blocks, nil
}

// finished is find for a download, which has nothing to give until the run is done.
func (in *inputs) finished(run *page.Run) error {
	_, err := in.find(run)
	if err == nil && in.result == nil {
		return &page.Refusal{Text: "The scheme has not been run with these inputs, so there is nothing to download yet."}
	}
	return err
}

func countOf(f format.Style, count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return f.Count(count) + " " + noun
}

func middleOf(spread *core.Spread) *float64 {
	if spread == nil {
		return nil
	}
	return &spread.P50
}

func (in *inputs) chance(f format.Style, chance *float64) string {
	return f.Chance(format.Value(chance), *in.base.Paths)
}

// income keeps about three digits, which is what the median of some thousands of paths supports.
func (*inputs) income(f format.Style, income *float64) string {
	return f.MoneyWithin(format.Value(income), format.Value(income)/200)
}

func (in *inputs) offTrack(run *page.Run) []view.Block {
	behind := slices.DeleteFunc(slices.Clone(in.result.Members), func(m core.MemberResult) bool { return !m.OffTrack })
	if len(behind) == 0 {
		return []view.Block{view.Notice{Level: view.Success, Text: "No member who was run is off track."}}
	}
	slices.SortStableFunc(behind, func(a, b core.MemberResult) int {
		return cmp.Or(cmp.Compare(*a.GoalChance, *b.GoalChance), cmp.Compare(a.Years, b.Years))
	})
	return []view.Block{
		view.Section{Text: "A gap is closed by paying in more, retiring later or aiming lower, not by taking more risk. The Planner page finds how much for one member."},
		in.memberTable(run.Format, "Members off track, the lowest chance first", behind),
	}
}

func (in *inputs) everyMember(run *page.Run) []view.Block {
	return []view.Block{in.memberTable(run.Format, "Members, in the order of the list", in.result.Members)}
}

func (in *inputs) memberTable(f format.Style, title string, members []core.MemberResult) view.Table {
	table := view.Table{Title: title, Note: cutNote(f, len(members)),
		Columns: []string{"Member", "Age", "Years to go", "Fund", "Salary", "Equity today", "Chance of the goal", "Middle income from the fund"}}
	for _, m := range members[:min(len(members), listedMembers)] {
		table.Rows = append(table.Rows, view.Row{Label: m.ID, Cells: view.Cells(strconv.Itoa(m.Age), strconv.Itoa(m.Years), f.Money(m.Balance), f.Money(m.Salary),
			f.Percent(m.Weight, 0), in.chance(f, m.GoalChance), in.income(f, m.MedianIncome))})
	}
	return table
}

func cutNote(f format.Style, count int) string {
	if count <= listedMembers {
		return ""
	}
	return fmt.Sprintf("These are the first %d of %s. The workbook has them all.", listedMembers, f.Count(count))
}

func (in *inputs) rejected(run *page.Run) []view.Block {
	if len(in.result.Rejected) == 0 {
		return []view.Block{view.Notice{Level: view.Success, Text: "Every row of the list was run."}}
	}
	return []view.Block{rejectedTable(run.Format, in.result.Rejected)}
}

func rejectedTable(f format.Style, rows []core.RejectedRow) view.Table {
	table := view.Table{Title: "Rows left out", Note: cutNote(f, len(rows)), Prose: true, Columns: []string{"Row in the file", "Member", "Why"}}
	for _, row := range rows[:min(len(rows), listedMembers)] {
		table.Rows = append(table.Rows, view.Row{Label: strconv.Itoa(row.Row), Cells: view.Cells(row.ID, row.Reason)})
	}
	return table
}
