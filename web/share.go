package web

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const sharePath = "/share"

// showShared serves a read-only link. The request can choose a tab or a download, but every input comes from the saved
// study. The reader has no role, and so gets no saved data set but those that the study pins.
func (s *server) showShared(c echo.Context) error {
	c.Response().Header().Set("X-Robots-Tag", "noindex")
	study, err := s.store.LinkedStudy(c.Request().Context(), c.Param("secret"))
	if errors.Is(err, store.ErrNotFound) {
		return s.renderAccountPage(c, "This link does not work", "", formResult{
			status: http.StatusNotFound,
			block: view.Notice{
				Level: view.Warning,
				Text:  "It has expired, been revoked or been mistyped. Ask whoever sent it for a new one.",
			},
		})
	}
	if err != nil {
		return err
	}
	p, found := s.findPage(study.Page)
	if !found {
		return s.showRequest(c, study)
	}
	query, err := url.ParseQuery(study.Query)
	if err != nil {
		return err
	}
	forms.AssumeFirstVersion(query)
	// A link to the first tab has an empty tab name, so the saved tab applies only when there is no query at all.
	if c.QueryString() != "" {
		query.Del("tab")
	}
	for _, key := range []string{"tab", page.PanelKey, page.CSVKey, page.DownloadKey} {
		if c.QueryParams().Has(key) {
			query.Set(key, c.QueryParam(key))
		}
	}
	p.path, p.pins = sharePath+"/"+c.Param("secret"), study.Data
	return s.runFormInQueue(c, func(ctx context.Context) (func() error, error) {
		run, err := s.openPage(ctx, c, p, query)
		if err != nil {
			return nil, err
		}
		if query.Has(page.DownloadKey) || query.Has(page.CSVKey) {
			return pageFile(c, run, query)
		}
		results, err := run.Results(true)
		if err != nil {
			return nil, err
		}
		tabs := run.View().Tabs
		for i, tab := range tabs {
			address, _ := url.Parse(tab.Href) // The server built this address, so it is valid.
			tabs[i].Href = page.Join(p.path, url.Values{"tab": {address.Query().Get("tab")}})
		}
		blocks := slices.Concat(readOnly(results.Summary), []view.Block{customBlock(templates.Tabs("Results", tabs))},
			readOnly(results.Detail), []view.Block{savedInputs(run)})
		return func() error { return s.renderAccountPage(c, study.Name, sharedIntro(study), formResult{}, blocks...) }, nil
	})
}

func sharedIntro(study store.Study) string {
	return fmt.Sprintf("Version %d, saved on %s. Read only.", study.Version, formatTime(study.SavedAt))
}

// readOnly drops the links that would change an input or leave the study. Downloads stay.
func readOnly(blocks []view.Block) []view.Block {
	downloads := func(links view.Links) view.Links {
		var kept view.Links
		for _, link := range links {
			if address, err := url.Parse(link.Href); err == nil && address.Query().Has(page.DownloadKey) {
				kept = append(kept, link)
			}
		}
		return kept
	}
	var kept []view.Block
	for _, block := range blocks {
		switch b := block.(type) {
		case view.Links:
			if b = downloads(b); b == nil {
				continue
			}
			block = b
		case view.Notice:
			b.Links = downloads(b.Links)
			block = b
		case view.Figures:
			for i := range b {
				b[i].Link = nil
			}
		case view.Columns:
			block = view.Columns(readOnly(b))
		case view.Table:
			for i, row := range b.Rows {
				b.Rows[i].Href = ""
				for j := range row.Cells {
					row.Cells[j].Link = nil
				}
			}
		}
		kept = append(kept, block)
	}
	return kept
}

// showRequest shows the JSON request of a study that was saved through the API, which has no page.
func (s *server) showRequest(c echo.Context, study store.Study) error {
	if c.QueryParams().Has(page.DownloadKey) {
		c.Response().Header().Set("Content-Disposition", `inline; filename="glidepath-result.json"`)
		return s.apiCall(c).RunSaved(c, study)
	}
	var request bytes.Buffer
	if err := json.Indent(&request, []byte(study.Request), "", "  "); err != nil {
		return err
	}
	return s.renderAccountPage(c, study.Name, sharedIntro(study), formResult{},
		view.Notice{
			Level: view.Info,
			Text:  "This study was saved through the API, so it has a request but no page.",
			Links: view.Links{{Label: "Get the result as JSON", Href: c.Request().URL.EscapedPath() + "?download=result", Primary: true}},
		},
		customBlock(templates.Code("The "+study.Kind+" request", fmt.Sprintf("%.20000s", request.String()))))
}
