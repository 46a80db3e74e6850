package web

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/format"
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
	s.post(store.Editor, dataPath+"/download", s.downloadDataset, s.requireStore, parseSmallForm)
	s.post(store.Editor, dataPath+"/delete", s.deleteDataset, s.requireStore, parseSmallForm)
}

// showData renders the Data page: the problem if there is one, the forms that add data, and the lists of data sets.
func (s *server) showData(c echo.Context, status int, problem error) error {
	ctx := c.Request().Context()
	saved, err := s.savedDatasets(ctx)
	if err != nil {
		return err
	}
	var blocks []view.Block
	if problem != nil {
		blocks = append(blocks, view.Notice{Level: view.Failure, Text: problem.Error()})
	}
	f := format.New(c.QueryParam("locale"), "")
	canEdit := currentUser(c).Role.Covers(store.Editor)
	savedTable := datasetTable("Your data sets")
	for _, v := range saved {
		switch v.Name {
		case c.QueryParam("saved"):
			blocks = append(blocks, view.Notice{
				Level: view.Success,
				Text:  "Saved “" + v.Title + "”. The other pages now offer it.",
				Links: nextStepLinks(v.Dataset),
			})
		case c.QueryParam("delete"):
			blocks = append(blocks, customBlock(templates.ConfirmDelete(v.Name, v.Title)))
		}
		row := datasetRow(f, v.Dataset, v.Extent)
		var deleteCell view.Cell
		if canEdit {
			row.Href, deleteCell.Link = reviewAddress(v.FileHash, v.Dataset), &view.Link{
				Label: "Delete", Href: page.Join(dataPath, url.Values{"delete": {v.Name}}),
			}
		}
		row.Cells = append(row.Cells, deleteCell)
		savedTable.Rows = append(savedTable.Rows, row)
	}
	var known []view.Option
	for _, series := range sources.KnownSeries() {
		known = append(known, view.Option{Value: series.ID, Label: series.Title})
	}
	if canEdit {
		blocks = append(blocks, customBlock(templates.AddData(known)))
	} else {
		blocks = append(blocks, view.Notice{Level: view.Info, Text: "You can use these data sets on any page. An editor can add others."})
	}
	if savedTable.Rows != nil {
		savedTable.Columns = append(savedTable.Columns, "")
		blocks = append(blocks, savedTable)
	}
	builtIn := datasetTable("Built-in data sets")
	builtIn.Note = "Commands and the API name a data set by its ID."
	for _, dataset := range page.BuiltInBeside(datasetsOf(saved)) {
		inspection, err := core.Inspect(ctx, dataset)
		if err != nil {
			return fmt.Errorf("reading %s: %w", dataset.Name, err)
		}
		builtIn.Rows = append(builtIn.Rows, datasetRow(f, dataset, store.ExtentOf(inspection)))
	}
	frame := s.frame(c, "Data", "Bring your own prices, returns or rates, or download current ones.")
	return respond.Component(c, status, templates.Page(frame, templates.PlainPage(append(blocks, builtIn))))
}

func datasetTable(title string) view.Table {
	return view.Table{Title: title, Prose: true, Columns: []string{"Data set", "Contents\u00a0and\u00a0ID", "Dates", "Dividends", "Source"}}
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
	case d.Kind == "return" || d.Kind == "price" && d.Name != "us-cpi":
		dividends = "Not known"
	}
	dates := view.Cell{Text: format.Undefined, Note: f.Count(extent.Count) + " " + cmp.Or(extent.Frequency, "rows")}
	if extent.FirstDate != "" {
		dates.Text = strings.ReplaceAll(format.Month(extent.FirstDate)+" to "+format.Month(extent.LastDate), " ", "\u00a0")
	}
	return view.Row{Label: d.Title, Cells: []view.Cell{{Text: holds, Note: d.Name}, dates, {Text: dividends}, {Text: d.Source}}}
}

// nextStepLinks suggests pages on which to use a data set that has just been saved.
func nextStepLinks(d core.Dataset) view.Links {
	if d.Holds == core.HoldsMembers {
		return view.Links{{Label: "Plan for these members", Href: page.LinkTo("/scheme", url.Values{"members": {d.Name}}), Primary: true}}
	}
	if d.Holds != core.HoldsSeries {
		return nil
	}
	links := view.Links{{Label: "Find its volatility model", Href: page.LinkTo("/volatility", url.Values{"data": {d.Name}}), Primary: true}}
	if d.Kind != "rate" {
		inputs := url.Values{"source": {"1"}, "source1-data": {d.Name}}
		links = append(links, view.Link{Label: "Build a portfolio from its columns", Href: page.LinkTo("/portfolio", inputs)})
	}
	if d.Column == "DGS10" {
		links = append(links, view.Link{
			Label: "Repeat Goral and Talawar (2025)",
			Href:  page.LinkTo("/volatility", url.Values{"grid": {"paper"}}),
		})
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

func redirectToData(c echo.Context, name string) error {
	return respond.SeeOther(c, page.Join(dataPath, url.Values{"saved": {name}}))
}

func (s *server) deleteDataset(c echo.Context) error {
	if err := s.store.DeleteDataset(c.Request().Context(), currentUser(c).Email, c.FormValue("name")); err != nil &&
		!errors.Is(err, store.ErrNotFound) {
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
	if _, err := s.store.SaveDataset(ctx, currentUser(c).Email, dataset, store.ExtentOf(inspection), true); err != nil {
		return err
	}
	return redirectToData(c, dataset.Name)
}
