package web

import (
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/web/internal/pages/planner"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
)

// openPlan reads an uploaded plan file, and redirects to the Planner with its inputs.
func (s *server) openPlan(c echo.Context) error {
	file, _, err := c.Request().FormFile("file")
	if errors.Is(err, http.ErrMissingFile) {
		return echo.NewHTTPError(http.StatusUnprocessableEntity, "Choose a plan file to open.")
	}
	if err != nil {
		return respond.Unreadable(err)
	}
	defer func() { _ = file.Close() }() // a failure to close loses nothing, since the file was only read
	address, err := planner.PlanAddress(file)
	if err != nil {
		return echo.NewHTTPError(http.StatusUnprocessableEntity, "This file cannot be opened as a plan: "+err.Error()+".")
	}
	return respond.SeeOther(c, address)
}
