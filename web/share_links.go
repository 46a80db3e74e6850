package web

import (
	"fmt"
	"net/url"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

func linkForm(study store.Study) view.Block {
	return actionBlock(view.Action{
		ID:    "link",
		Title: "Read-only link",
		Href:  savedPath + "/" + study.ID + "/links",
		Note: fmt.Sprintf("Anyone who has the link can read version %d without an account, with all its tabs and downloads.",
			study.Version),
		Entries: []view.Entry{{
			Name:  "days",
			Label: "It expires",
			Value: "30",
			Options: []view.Option{
				{Value: "1", Label: "In a day"},
				{Value: "7", Label: "In a week"},
				{Value: "30", Label: "In 30 days"},
				{Value: "365", Label: "In a year"},
				{Value: "0", Label: "Never"},
			},
		}},
		Buttons: []view.Button{{Label: "Make a link"}},
	})
}

func (s *server) linksTable(c echo.Context, study store.Study) ([]view.Block, error) {
	links, err := s.store.Links(c.Request().Context(), currentUser(c), study.ID)
	if err != nil || len(links) == 0 {
		return nil, err
	}
	table := view.Table{Title: "Active links", Prose: true, Columns: []string{"To", "Expires", ""}}
	for _, link := range links {
		made := "Made on " + formatTime(link.CreatedAt)
		if link.Author != "" {
			made += " by " + link.Author
		}
		if link.Suspended {
			made += ". It does not work, because that account is disabled"
		}
		table.Rows = append(table.Rows, view.Row{
			Label: "Version " + strconv.Itoa(link.Version),
			Cells: []view.Cell{
				{Text: expiryOf(link), Note: made}, buttonCell("Revoke", savedPath+"/"+study.ID+"/links/"+link.Hash+"/revoke")},
		})
	}
	return []view.Block{table}, nil
}

func expiryOf(link store.Link) string {
	if link.ExpiresAt == 0 {
		return "Never"
	}
	return formatTime(link.ExpiresAt)
}

func (s *server) addLink(c echo.Context) error {
	days, err := strconv.Atoi(formValue(c, "days"))
	if err != nil || days < 0 || days > 3650 {
		return &core.InputError{
			Field:   "days",
			Message: fmt.Sprintf("%.20q is not allowed; use 1 to 3650 days, or 0 for a link that never expires", formValue(c, "days")),
		}
	}
	secret, err := s.store.AddLink(c.Request().Context(), currentUser(c), c.Param("id"), time.Duration(days)*24*time.Hour)
	if err != nil {
		return err
	}
	link := url.URL{Scheme: "http", Host: c.Request().Host, Path: sharePath + "/" + secret}
	if overTLS(c) {
		link.Scheme = "https"
	}
	return s.showSavedStudy(c, secretResult("Copy the link now. It is not shown again.", link.String()))
}

func (s *server) revokeLink(c echo.Context) error {
	return redirectToStudy(c, c.Param("id"), s.store.RevokeLink(c.Request().Context(), currentUser(c), c.Param("id"), c.Param("hash")))
}
