package web

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/datareview"
	"github.com/glidepath-dc/glidepath/web/internal/pages/portfolio"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/sources"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const dataPath = "/data"

func (s *server) dataRoutes() {
	s.get(store.Viewer, dataPath, func(c echo.Context) error { return s.showData(c, http.StatusOK, nil) })
	s.post(store.Editor, dataPath+"/files", s.addFile, s.requireStore)
	s.get(store.Editor, dataPath+"/files/:hash", s.reviewFile, s.requireStore)
	s.post(store.Editor, dataPath+"/files/:hash/save", s.saveFile, s.requireStore)
	s.post(store.Editor, portfolio.SaveHistoryPath, s.addPortfolioHistory, s.requireStore)
	s.post(store.Editor, dataPath+"/files/:hash/discard", s.discardFile, s.requireStore)
	s.post(store.Editor, dataPath+"/share", s.shareDataset, s.requireStore)
	s.post(store.Editor, dataPath+"/download", s.downloadDataset, s.requireStore, parseSmallForm)
	s.post(store.Editor, dataPath+"/delete", s.deleteDataset, s.requireStore, parseSmallForm)
}

// showData renders the Data page: the problem if there is one, the forms that add data, and the lists of data sets.
func (s *server) showData(c echo.Context, status int, problem error) error {
	ctx, user := c.Request().Context(), currentUser(c)
	saved, err := s.savedDatasets(ctx, user)
	if err != nil {
		return err
	}
	blocks, err := s.dataNotices(c, saved)
	if err != nil {
		return err
	}
	if problem != nil {
		blocks = append(blocks, view.Notice{Level: view.Failure, Text: problem.Error()})
	}
	f := format.New(c.QueryParam("locale"), "")
	var known []view.Option
	for _, series := range sources.KnownSeries() {
		known = append(known, view.Option{Value: series.ID, Label: series.Title})
	}
	if user.Role.Covers(store.Editor) {
		blocks = append(blocks, customBlock(templates.AddData(known)))
	} else {
		blocks = append(blocks, view.Notice{Level: view.Info, Text: "You can use these data sets on any page. An editor can add others."})
	}
	if len(saved) > 0 {
		blocks = append(blocks, savedDatasetTable(f, user, saved))
	}
	builtIn := datasetTable("Built-in data sets")
	builtIn.Note = "Commands and the API name a data set by its ID."
	for _, dataset := range page.BuiltInBeside(store.DatasetsOf(saved)) {
		inspection, err := core.Inspect(ctx, dataset)
		if err != nil {
			return fmt.Errorf("reading %s: %w", dataset.Name, err)
		}
		builtIn.Rows = append(builtIn.Rows, datasetRow(f, dataset, store.ExtentOf(inspection)))
	}
	frame := s.frame(c, "Data", "Bring your own prices, returns, rates, life tables and member lists.")
	return respond.Component(c, status, templates.Page(frame, templates.PlainPage(append(blocks, builtIn))))
}

// dataNotices reports a save or a deletion, or asks the user to confirm one.
func (s *server) dataNotices(c echo.Context, saved []store.Version) ([]view.Block, error) {
	for _, v := range saved {
		switch v.Name {
		case c.QueryParam("saved"):
			text := "Saved “" + v.Title + "”. The other pages now offer it."
			if !v.Shared && v.Owner != "" {
				text += " No other account can see it until you share it."
			}
			return []view.Block{view.Notice{Level: view.Success, Text: text, Links: nextStepLinks(v.Dataset, c.QueryParams())}}, nil
		case c.QueryParam("delete"):
			studies, err := s.studiesKeeping(c, v.Name, "Studies that will keep a copy")
			question := []view.Block{customBlock(templates.ConfirmDelete(v.Name, v.Title))}
			if studies != nil {
				notice := view.Notice{Level: view.Info, Text: "To remove those copies too, an admin can purge the data set."}
				if currentUser(c).Role == store.Admin {
					notice.Links = view.Links{{Label: "Purge…", Href: purgeAddress(v.Name)}}
				}
				studies = append(studies, notice)
			}
			return append(question, studies...), err
		}
	}
	return nil, nil
}

func savedDatasetTable(f format.Style, user store.User, saved []store.Version) view.Table {
	table := datasetTable("Saved data sets")
	if user.Email != "" {
		table.Columns = append(table.Columns, "Who can read it")
	}
	table.Columns = append(table.Columns, "")
	for _, v := range saved {
		row := datasetRow(f, v.Dataset, v.Extent)
		row.Cells[len(row.Cells)-1].Note = "Version\u00a0" + v.ID()
		if user.Role.Covers(store.Editor) {
			row.Href = reviewAddress(v.FileHash, v.Dataset)
		}
		sharing, deletion := view.Cell{Text: "The team", Note: v.Owner}, view.Cell{}
		change, shared := "Make private", "no"
		if !v.Shared {
			sharing, change, shared = view.Cell{Text: "Only you"}, "Share", "yes"
		}
		if v.ManagedBy(user) {
			address := page.Join(dataPath+"/share", url.Values{"name": {v.Name}, "shared": {shared}})
			sharing.Link = &view.Link{Label: change, Href: address, Post: true}
			deletion.Link = &view.Link{Label: "Delete", Href: page.Join(dataPath, url.Values{"delete": {v.Name}})}
		}
		if user.Email != "" {
			row.Cells = append(row.Cells, sharing)
		}
		row.Cells = append(row.Cells, deletion)
		table.Rows = append(table.Rows, row)
	}
	return table
}

func datasetTable(title string) view.Table {
	return view.Table{
		Title: title, Prose: true, Columns: []string{"Data set", "Contents\u00a0and\u00a0ID", "Covers", "Dividends", "Source"},
	}
}

func datasetRow(f format.Style, d core.Dataset, extent store.Extent) view.Row {
	holds, dividends := "Life table", format.Undefined
	switch d.Holds {
	case core.HoldsMembers:
		holds = "Members"
	case core.HoldsSeries:
		holds = map[string]string{"price": "Prices", "return": "Returns", "rate": "Rates"}[d.Kind]
	}
	switch {
	case d.Dividends != nil && *d.Dividends:
		dividends = "Included"
	case d.Dividends != nil:
		dividends = "Left out"
	case (d.Kind == "return" || d.Kind == "price") && !page.IsBuiltIn(d): // A built-in series of shares always says.
		dividends = "Not known"
	}
	dates := view.Cell{Text: f.Count(extent.Count) + " " + cmp.Or(extent.Frequency, "rows")}
	if extent.FirstDate != "" {
		dates.Note = dates.Text
		dates.Text = strings.ReplaceAll(format.Month(extent.FirstDate)+" to "+format.Month(extent.LastDate), " ", "\u00a0")
	}
	return view.Row{Label: d.Title, Cells: []view.Cell{{Text: holds, Note: d.Name}, dates, {Text: dividends}, {Text: d.Source}}}
}

// nextStepLinks suggests pages on which to use a data set that has just been saved. They keep the query's currency and number format.
func nextStepLinks(d core.Dataset, query url.Values) (links view.Links) {
	suggest := func(label, path string, inputs url.Values) {
		maps.Copy(inputs, forms.Display(query))
		links = append(links, view.Link{Label: label, Href: page.LinkTo(path, inputs), Primary: links == nil})
	}
	if d.Holds == core.HoldsMembers {
		suggest("Plan for these members", "/scheme", url.Values{"members": {d.Name}})
	}
	if d.Holds != core.HoldsSeries {
		return links
	}
	suggest("Find its volatility model", "/volatility", url.Values{"data": {d.Name}})
	if d.Kind != "rate" {
		// The usual benchmark has fixed weights, which these assets do not have yet.
		inputs := url.Values{"source": {"1"}, "source1-data": {d.Name}, "benchmark": {"equal"}}
		suggest("Build a portfolio from its columns", "/portfolio", inputs)
	}
	if d.Column == "DGS10" {
		suggest("Repeat Goral and Talawar (2025)", "/volatility", url.Values{"grid": {"paper"}})
	}
	return links
}

func reviewAddress(fileHash string, d core.Dataset) string {
	query := url.Values{}
	for name, text := range datareview.TextsFor(d) {
		if text != "" {
			query.Set(name, text)
		}
	}
	return page.Join(dataPath+"/files/"+fileHash, query)
}

// redirectToData reports a saved data set. The currency is that of its amounts, or "".
func redirectToData(c echo.Context, name, currency string) error {
	query := forms.Display(url.Values{"currency": {currency}, "locale": {c.QueryParam("locale")}})
	query.Set("saved", name)
	return respond.SeeOther(c, page.Join(dataPath, query))
}

func (s *server) deleteDataset(c echo.Context) error {
	if err := s.store.DeleteDataset(c.Request().Context(), currentUser(c), c.FormValue("name")); err != nil &&
		!errors.Is(err, store.ErrNotFound) {
		return err
	}
	return respond.SeeOther(c, dataPath)
}

func (s *server) shareDataset(c echo.Context) error {
	shared := c.QueryParam("shared") == "yes"
	if err := s.store.ShareDataset(c.Request().Context(), currentUser(c), c.QueryParam("name"), shared); err != nil {
		return err
	}
	return respond.SeeOther(c, dataPath)
}

func (s *server) downloadDataset(c echo.Context) (err error) {
	ctx := c.Request().Context()
	var dataset core.Dataset
	if c.FormValue("source") == "french" {
		dataset, err = s.sites.FrenchMarket(ctx)
	} else {
		dataset, err = s.sites.FRED(ctx, c.FormValue("series"))
	}
	if failure, ok := errors.AsType[sources.Failure](err); ok {
		return s.showData(c, http.StatusUnprocessableEntity, failure)
	}
	if err != nil {
		return err
	}
	if dataset.Kind == "" {
		return s.keepForReview(c, store.File{Label: dataset.Source, Content: dataset.Data})
	}
	inspection, err := core.Inspect(ctx, dataset)
	if err != nil {
		return err
	}
	_, _, err = s.store.SaveDataset(ctx, currentUser(c), dataset, store.ExtentOf(inspection), store.SaveOptions{Replace: true})
	if errors.Is(err, store.ErrNameTaken) {
		// Another account keeps this series private, so the user must give this copy a name of its own.
		return s.keepForReview(c, store.File{Label: dataset.Source, Content: dataset.Data})
	}
	if err != nil {
		return err
	}
	return redirectToData(c, dataset.Name, "")
}
