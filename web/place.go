package web

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// place is a study page as it is reached: at its own path, or at that of a saved study or a link.
type place struct {
	page.Page
	path string
	// study is what it was opened from, if anything, and pins are the data that it is held to.
	study *store.Study
	pins  store.Pins
}

// currentData ends the path of a saved study that is opened with data sets as they are now.
const currentData = "/current"

func placeOf(p page.Page) place {
	path, _, _ := p.About()
	return place{Page: p, path: path}
}

func versionPath(id string, version int) string {
	return fmt.Sprintf("%s/%s/v/%d", savedPath, id, version)
}

func (s *server) pageAt(path string) (place, bool) {
	for _, p := range s.pages {
		if at := placeOf(p); at.path == path {
			return at, true
		}
	}
	return place{}, false
}

// placeAt finds a page by its own path, or by that of a saved study's version which the user may see.
func (s *server) placeAt(c echo.Context, path string) (place, error) {
	if p, found := s.pageAt(path); found {
		return p, nil
	}
	rest, current := strings.CutSuffix(path, currentData)
	rest, saved := strings.CutPrefix(rest, savedPath+"/")
	id, number, _ := strings.Cut(rest, "/v/")
	version, err := strconv.Atoi(number)
	if !saved || err != nil {
		return place{}, echo.ErrNotFound
	}
	study, err := s.liveStudy(c, id, version)
	if err != nil {
		return place{}, err
	}
	p, found := s.pageAt(study.Page)
	if !found {
		return place{}, echo.ErrNotFound
	}
	p.path, p.study, p.pins = versionPath(id, study.Version), &study, study.Data
	if current {
		p.path += currentData
		p.pins, err = s.deletedData(c.Request().Context(), study.Data)
	}
	return p, err
}

// placeIn is placeAt for a whole address.
func (s *server) placeIn(c echo.Context, address string) (place, url.Values, error) {
	path, encoded, _ := strings.Cut(address, "?")
	query, err := url.ParseQuery(encoded)
	if err != nil {
		return place{}, nil, unreadable(err)
	}
	p, err := s.placeAt(c, path)
	return p, query, err
}

func (s *server) liveStudy(c echo.Context, id string, version int) (store.Study, error) {
	study, err := s.store.Study(c.Request().Context(), userOf(c), id, version)
	if err == nil && study.Deleted {
		err = echo.NewHTTPError(http.StatusNotFound, "This study has been deleted. Its owner can restore it.")
	}
	return study, err
}

// deletedData picks the pins whose data sets have no current version to take their place.
func (s *server) deletedData(ctx context.Context, pins store.Pins) (store.Pins, error) {
	_, deleted, err := s.store.Outdated(ctx, pins)
	return deleted, err
}

// open reads a query into a page's form. The context is that of the work, which has a deadline.
func (s *server) open(ctx context.Context, c echo.Context, p place, query url.Values) (*page.Run, error) {
	datasets, err := s.datasets(ctx, p.pins)
	if err != nil {
		return nil, err
	}
	site := page.Site{Datasets: datasets, Env: s.env(p.pins), Now: time.Now()}
	if s.jobs != nil {
		site.Scheme = func(run *page.Run, request core.SchemeRequest) (*core.SchemeResult, []view.Block, error) {
			return s.schemeSoFar(userOf(c), run, request, p.pins)
		}
	}
	return p.Open(ctx, site, query).At(p.path), nil
}
