// Package progress lets a browser ask how far its running study has come.
package progress

import (
	"net/http"
	"sync"

	"github.com/labstack/echo/v4"
)

// RunHeader carries a random ID that the browser gives its request. The browser then polls /progress/ID.
const RunHeader = "Glidepath-Run"

// Tracker holds the progress of each running request, by its ID.
type Tracker struct{ runs sync.Map }

type report struct {
	Done  int `json:"done"`
	Total int `json:"total"`
}

// Follow returns a function to use as core.Env.Progress for the request, and a function to call when the request ends.
func (t *Tracker) Follow(c echo.Context) (update func(done, total int), end func()) {
	id := c.Request().Header.Get(RunHeader)
	if id == "" {
		return nil, func() {}
	}
	return func(done, total int) { t.runs.Store(id, report{Done: done, Total: total}) }, func() { t.runs.Delete(id) }
}

// Serve reports a request's progress. The total is 0 if the request is waiting, has finished or has reported nothing
// yet.
func (t *Tracker) Serve(c echo.Context) error {
	latest, found := t.runs.Load(c.Param("id"))
	if !found {
		latest = report{}
	}
	return c.JSON(http.StatusOK, latest)
}
