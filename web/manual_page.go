package web

import (
	"net/http"
	"path"
	"strings"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/manual"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

var readManual = sync.OnceValues(func() ([]manual.Chapter, error) { return manual.Read(glidepath.Manual) })

func (s *server) manualRoutes() {
	s.get(store.Viewer, manual.Path, s.showManual)
	s.get(store.Viewer, manual.Address(":chapter"), s.showManual)
	s.get(store.Viewer, manual.FilesPath+"*", serveManualFile)
}

func (s *server) showManual(c echo.Context) error {
	chapters, err := readManual()
	if err != nil {
		return err
	}
	var shown view.Manual
	var title string
	for _, chapter := range chapters {
		current := chapter.Address == c.Request().URL.Path
		shown.Chapters = append(shown.Chapters, view.Link{Label: chapter.Title, Href: chapter.Address, Current: current})
		if current {
			title, shown.Sections, shown.HTML = chapter.Title, chapter.Sections, chapter.HTML
		}
	}
	if title == "" {
		return echo.ErrNotFound
	}
	return respond.Component(c, http.StatusOK, templates.Page(s.frame(c, title, ""), templates.Manual(shown)))
}

func serveManualFile(c echo.Context) error {
	content, err := glidepath.Manual.ReadFile(c.Param("*"))
	if err != nil {
		return echo.ErrNotFound
	}
	if path.Ext(c.Param("*")) == ".svg" {
		return respond.Bytes(c, http.StatusOK, "image/svg+xml", content)
	}
	return c.Blob(http.StatusOK, http.DetectContentType(content), content)
}

// workspaceHelp returns the address of the manual's part for a page that is not a study, or "" if there is none.
func workspaceHelp(route string) string {
	for _, help := range []struct{ prefix, part string }{
		{prefix: dataPath, part: "data#the-data-page"},
		{prefix: savedPath, part: "team#saved-studies"},
		{prefix: accountPath, part: "team#accounts"},
		{prefix: adminPath + "/data", part: "team#data-sets"},
		{prefix: adminPath + "/erase", part: "team#erasing-a-client"},
		{prefix: adminPath, part: "team#accounts"},
	} {
		if strings.HasPrefix(route, help.prefix) {
			return manual.Address(help.part)
		}
	}
	return ""
}
