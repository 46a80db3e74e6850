package scheme

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

const (
	rowsPerPage = 50
	findField   = "find"
	pageField   = "page"
)

// searchGroup holds the fields that choose which rows of a list are shown. They are no part of the request.
func (in *inputs) searchGroup() forms.Group {
	return forms.Group{Tabs: []string{"off", "members", "rejected"}, Fields: []forms.Field{
		{Name: findField, Label: "Find a member", WhenEmpty: "any ID", Value: forms.Text(&in.find, 100)},
		{Name: pageField, Label: "Page", Default: "1", Value: forms.Whole(&in.pageNumber), Limits: forms.Range{1, 1e6}, SetByLinks: true},
	}}
}

// pageOfRows shows one page of the rows whose IDs match the search, with links to the pages before and after. A page
// beyond the end gives the last one.
func pageOfRows[T any](in *inputs, run *page.Run, rows []T, idOf func(T) string, tableOf func([]T) view.Table) []view.Block {
	find := strings.ToLower(in.find)
	rows = slices.DeleteFunc(slices.Clone(rows), func(row T) bool { return !strings.Contains(strings.ToLower(idOf(row)), find) })
	if len(rows) == 0 {
		return []view.Block{view.Notice{
			Level: view.Info,
			Text:  "No member here has “" + in.find + "” in their ID.",
			Links: view.Links{{Label: "Show them all", Href: run.Address(forms.Texts{findField: "", pageField: "1"})}},
		}}
	}
	last := (len(rows) + rowsPerPage - 1) / rowsPerPage
	number := min(max(in.pageNumber, 1), last)
	from, to := (number-1)*rowsPerPage, min(number*rowsPerPage, len(rows))
	table := tableOf(rows[from:to])
	if last == 1 {
		return []view.Block{table}
	}
	f := run.Format
	table.Note = fmt.Sprintf("Page %s of %s: rows %s to %s of %s. The workbook has them all.",
		f.Count(number), f.Count(last), f.Count(from+1), f.Count(to), f.Count(len(rows)))
	var links view.Links
	addLink := func(label string, to int) {
		links = append(links, view.Link{Label: label, Href: run.Address(forms.Texts{pageField: strconv.Itoa(to)})})
	}
	if number > 1 {
		addLink("First page", 1)
		addLink("Previous page", number-1)
	}
	if number < last {
		addLink("Next page", number+1)
		addLink("Last page", last)
	}
	return []view.Block{table, links}
}
