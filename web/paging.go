package web

import (
	"net/url"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

const rowsPerPage = 50

// rowsToSkip returns how many rows of a long list come before the requested page.
func rowsToSkip(c echo.Context) int {
	skip, _ := strconv.Atoi(c.QueryParam("skip")) // An invalid number gives the first page.
	return min(max(skip, 0), 1<<30)
}

// paginate trims rows to one page, and returns links to the pages before and after. The caller must fetch one extra
// row, which shows whether there is a next page.
func paginate[T any](c echo.Context, path string, query url.Values, rows []T) ([]T, view.Links) {
	var links view.Links
	addLink := func(label string, skip int) {
		query.Set("skip", strconv.Itoa(max(skip, 0)))
		links = append(links, view.Link{Label: label, Href: page.Join(path, query)})
	}
	if rowsToSkip(c) > 0 {
		addLink("Newer", rowsToSkip(c)-rowsPerPage)
	}
	if len(rows) > rowsPerPage {
		addLink("Older", rowsToSkip(c)+rowsPerPage)
	}
	return rows[:min(len(rows), rowsPerPage)], links
}
