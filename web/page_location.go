package web

import (
	"context"
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// pageLocation is a study page together with the path at which it is served. That is the page's own path, or the path
// of a saved study or a shared link.
type pageLocation struct {
	page.Page
	path string
	// study is the saved study that the page was opened from, or nil. pins are the versions of data sets that it must
	// use.
	study *store.Study
	pins  store.Pins
}

// currentDataSuffix is added to a saved study's path to open it with the current versions of its data sets.
const currentDataSuffix = "/current"

func locationOf(p page.Page) pageLocation {
	path, _, _ := p.About()
	return pageLocation{Page: p, path: path}
}

func versionPath(id string, version int) string {
	return fmt.Sprintf("%s/%s/v/%d", savedPath, id, version)
}

// findPage returns the study page whose own path this is.
func (s *server) findPage(path string) (pageLocation, bool) {
	for _, p := range s.pages {
		if at := locationOf(p); at.path == path {
			return at, true
		}
	}
	return pageLocation{}, false
}

// locatePath finds the page for a path: either the page's own, or that of a saved version that the user may see.
func (s *server) locatePath(c echo.Context, path string) (pageLocation, error) {
	if p, found := s.findPage(path); found {
		return p, nil
	}
	rest, current := strings.CutSuffix(path, currentDataSuffix)
	rest, saved := strings.CutPrefix(rest, savedPath+"/")
	id, number, _ := strings.Cut(rest, "/v/")
	version, err := strconv.Atoi(number)
	if !saved || err != nil {
		return pageLocation{}, echo.ErrNotFound
	}
	study, err := s.store.UndeletedStudy(c.Request().Context(), currentUser(c), id, version)
	if err != nil {
		return pageLocation{}, err
	}
	p, found := s.findPage(study.Page)
	if !found {
		return pageLocation{}, echo.ErrNotFound
	}
	p.path, p.study, p.pins = versionPath(id, study.Version), &study, study.Data
	if current {
		p.path += currentDataSuffix
		p.pins, err = s.pinsOfDeletedData(c.Request().Context(), currentUser(c), study.Data)
	}
	return p, err
}

// locateAddress is like locatePath for an address with a query, which it parses.
func (s *server) locateAddress(c echo.Context, address string) (pageLocation, url.Values, error) {
	path, encoded, _ := strings.Cut(address, "?")
	query, err := url.ParseQuery(encoded)
	if err != nil {
		return pageLocation{}, nil, respond.Unreadable(err)
	}
	p, err := s.locatePath(c, path)
	return p, query, err
}

// pinsOfDeletedData returns the pins whose data sets have been deleted or are private, so that the user has no current
// version to use instead.
func (s *server) pinsOfDeletedData(ctx context.Context, u store.User, pins store.Pins) (store.Pins, error) {
	_, deleted, err := s.store.Outdated(ctx, u, pins)
	return deleted, err
}

// openPage reads a query into a page's form. ctx is the context of the queued work, which has a deadline.
func (s *server) openPage(ctx context.Context, c echo.Context, p pageLocation, query url.Values) (*page.Run, error) {
	user, use := currentUser(c), store.ReadMembers
	if query.Has(page.DownloadKey) {
		use = store.ExportedMembers
	}
	datasets, err := s.datasets(ctx, user, p.pins)
	if err != nil {
		return nil, err
	}
	site := page.Site{Datasets: datasets, Env: s.store.Env(user, p.pins), Now: time.Now()}
	if s.jobs != nil {
		site.Scheme = func(run *page.Run, request core.SchemeRequest) (*core.SchemeResult, []view.Block, error) {
			return s.schemeResultOrStatus(user, use, run, request, p.pins)
		}
	}
	return p.Open(ctx, site, query).At(p.path), nil
}
