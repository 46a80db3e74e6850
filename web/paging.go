package web

import (
	"net/url"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

const rowsAPage = 50

// skipped is how many rows of a long list come before those asked for.
func skipped(c echo.Context) int {
	skip, _ := strconv.Atoi(c.QueryParam("skip")) // anything else starts at the top
	return min(max(skip, 0), 1<<30)
}

// onePage cuts rows that were fetched with one to spare, and links to the pages on either side.
func onePage[T any](c echo.Context, path string, query url.Values, rows []T) ([]T, view.Links) {
	var links view.Links
	turn := func(label string, skip int) {
		query.Set("skip", strconv.Itoa(max(skip, 0)))
		links = append(links, view.Link{Label: label, Href: page.Join(path, query)})
	}
	if skipped(c) > 0 {
		turn("Newer", skipped(c)-rowsAPage)
	}
	if len(rows) > rowsAPage {
		turn("Older", skipped(c)+rowsAPage)
	}
	return rows[:min(len(rows), rowsAPage)], links
}
