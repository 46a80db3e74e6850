package web

import (
	"net/http"
	"sync"

	"github.com/labstack/echo/v4"
)

// runHeader carries a random name that the browser gives its request, and then asks after.
const runHeader = "Glidepath-Run"

// progressBoard holds how far each running request has come.
type progressBoard struct{ runs sync.Map }

type progress struct {
	Done  int `json:"done"`
	Total int `json:"total"`
}

// follow returns a core.Env's Progress for the request, and a function to call when it ends.
func (b *progressBoard) follow(c echo.Context) (report func(done, total int), end func()) {
	id := c.Request().Header.Get(runHeader)
	if id == "" {
		return nil, func() {}
	}
	return func(done, total int) { b.runs.Store(id, progress{done, total}) }, func() { b.runs.Delete(id) }
}

// serve gives a total of 0 for a request that is queued, finished or has not said.
func (b *progressBoard) serve(c echo.Context) error {
	latest, found := b.runs.Load(c.Param("id"))
	if !found {
		latest = progress{}
	}
	return c.JSON(http.StatusOK, latest)
}
