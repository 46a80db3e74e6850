package web

import (
	"reflect"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/web/internal/api"
)

func (s *server) apiRoutes() {
	for _, e := range api.Endpoints(reflect.TypeFor[problem]()) {
		handler := func(c echo.Context) error { return e.Handler(s.apiCall(c), c) }
		if e.NeedsStore {
			handler = s.requireStore(handler)
		}
		s.handle(e.Least, e.Method, e.Path, handler)
	}
}

func (s *server) apiCall(c echo.Context) api.Call {
	return api.Call{User: currentUser(c), Store: s.store, Jobs: s.jobs, Queue: s.queue}
}
