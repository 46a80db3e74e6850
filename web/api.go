package web

import (
	"context"
	"errors"
	"io"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
)

func (s *server) runStudy(study core.Study) echo.HandlerFunc {
	return func(c echo.Context) error {
		var request []byte
		var result any
		err := s.queue.run(c, func() (err error) {
			request, err = io.ReadAll(c.Request().Body)
			return unreadable(err)
		}, func(ctx context.Context) (err error) {
			result, err = study.Run(ctx, request, s.env())
			return err
		})
		if err != nil {
			return err
		}
		return sendJSON(c, http.StatusOK, echo.MIMEApplicationJSON, result)
	}
}

// unreadable blames the client for a body that broke off or is malformed.
func unreadable(err error) error {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); err == nil || tooLarge {
		return err
	}
	return echo.NewHTTPError(http.StatusBadRequest, "The request could not be read: "+err.Error())
}
