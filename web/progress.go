package web

import (
	"net/http"
	"sync"

	"github.com/labstack/echo/v4"
)

// runHeader carries a random ID that the browser gives its request. The browser then polls /progress/ID.
const runHeader = "Glidepath-Run"

// progressTracker holds the progress of each running request, by its ID.
type progressTracker struct{ runs sync.Map }

type progress struct {
	Done  int `json:"done"`
	Total int `json:"total"`
}

// follow returns a function to use as core.Env.Progress for the request, and a function to call when the request ends.
func (b *progressTracker) follow(c echo.Context) (report func(done, total int), end func()) {
	id := c.Request().Header.Get(runHeader)
	if id == "" {
		return nil, func() {}
	}
	return func(done, total int) { b.runs.Store(id, progress{Done: done, Total: total}) }, func() { b.runs.Delete(id) }
}

// serve reports a request's progress. The total is 0 if the request is waiting, has finished or has reported nothing
// yet.
func (b *progressTracker) serve(c echo.Context) error {
	latest, found := b.runs.Load(c.Param("id"))
	if !found {
		latest = progress{}
	}
	return c.JSON(http.StatusOK, latest)
}
