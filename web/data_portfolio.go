package web

import (
	"bytes"
	"context"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/pages/portfolio"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// addPortfolioHistory treats a portfolio's walk as an uploaded file, so that the user checks and names it like any other.
func (s *server) addPortfolioHistory(c echo.Context) error {
	return s.runFormInQueue(c, func(ctx context.Context) (func() error, error) {
		run, err := s.openPage(ctx, c, locationOf(portfolio.Page()), c.Request().Form)
		if err != nil {
			return nil, err
		}
		file, err := run.File(portfolio.HistoryDownload)
		if err != nil {
			return nil, err
		}
		var history bytes.Buffer
		if err := file.Write(&history); err != nil {
			return nil, err
		}
		saved := store.File{Label: "My portfolio, from a walk on the Portfolio page", Content: history.Bytes()}
		hash, err := s.store.AddFile(ctx, currentUser(c), saved)
		address := reviewAddress(hash, core.Dataset{Kind: "return", Unit: "decimal"})
		return func() error { return respond.SeeOther(c, address) }, err
	})
}
