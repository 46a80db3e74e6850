package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"
	"unicode"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/datareview"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

func (s *server) addFile(c echo.Context) error {
	var file store.File
	receive := func() (err error) {
		file, err = receiveFile(c.Request())
		return respond.Unreadable(err)
	}
	return s.queue.Run(c, receive, func(context.Context) error {
		if file.Content == nil {
			return s.showData(c, http.StatusUnprocessableEntity, &page.Refusal{
				Text: "Nothing was added. Choose a file that is not empty, or paste some rows.",
			})
		}
		return s.keepForReview(c, file)
	})
}

// receiveFile returns the first form part that is not blank: the chosen file, or else the pasted text. It streams the
// parts, so that no temporary file is left with a client's data in it.
func receiveFile(request *http.Request) (store.File, error) {
	parts, err := request.MultipartReader()
	if err != nil {
		return store.File{}, err
	}
	for {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return store.File{}, nil
		}
		if err != nil {
			return store.File{}, err
		}
		content, err := io.ReadAll(part)
		if err != nil || len(bytes.TrimSpace(content)) > 0 {
			label := fmt.Sprintf("%.200s", strings.ToValidUTF8(cmp.Or(part.FileName(), "Pasted rows"), "\uFFFD"))
			return store.File{Label: label, Content: content}, err
		}
	}
}

// keepForReview stores a file and redirects to the page where the user checks how it is read.
func (s *server) keepForReview(c echo.Context, file store.File) error {
	hash, err := s.store.AddFile(c.Request().Context(), currentUser(c), file)
	if err != nil {
		return err
	}
	var guess core.Dataset
	if holds := datareview.GuessContents(c.Request().Context(), core.Dataset{Data: file.Content}); holds != core.HoldsSeries {
		guess.Holds = holds
	}
	return respond.SeeOther(c, reviewAddress(hash, guess))
}

func (s *server) loadReview(c echo.Context) (*datareview.Review, error) {
	file, err := s.store.File(c.Request().Context(), currentUser(c), c.Param("hash"))
	if errors.Is(err, store.ErrNotFound) {
		return nil, echo.NewHTTPError(http.StatusNotFound,
			"This file is no longer here: an unsaved file is removed after a day. Add it again on the Data page.")
	}
	return &datareview.Review{
		Path:    dataPath + "/files/" + c.Param("hash"),
		Label:   file.Label,
		Dataset: core.Dataset{Data: file.Content},
	}, err
}

func (s *server) reviewFile(c echo.Context) error {
	review, err := s.loadReview(c)
	if err != nil {
		return err
	}
	return s.showPage(c, locationOf(review.Page(c.Request().Context())))
}

// saveFile saves the reviewed file as a data set. If it cannot, it shows the review page again with the reason.
func (s *server) saveFile(c echo.Context) error {
	return s.runFormInQueue(c, func(ctx context.Context) (func() error, error) {
		review, err := s.loadReview(c)
		if err != nil {
			return nil, err
		}
		query, p := c.Request().Form, review.Page(ctx)
		run := p.Open(ctx, page.Site{Now: time.Now()}, query)
		if resolved, err := review.Resolve(ctx); err == nil && run.Form.FirstError() == "" {
			resolved.Dataset.Name = datasetName(resolved.Dataset.Title)
			refusal, err := s.saveReviewed(c, resolved, review.Replace)
			if refusal == "" {
				currency := cmp.Or(resolved.Members, &core.MemberList{}).Currency
				return func() error {
					return redirectToData(c, resolved.Dataset.Name, cmp.Or(currency, run.Format.Currency.Code))
				}, err
			}
			run.Form.Refuse("name", refusal)
		}
		query.Set(lastGoodKey, run.Address(nil))
		return s.pageResults(c, locationOf(p), run, query)
	})
}

// saveReviewed saves a data set, or says what is wrong with its name. A member list's upload is then removed, since it
// has the columns that were left out.
func (s *server) saveReviewed(c echo.Context, resolved datareview.Resolved, replace bool) (refusal string, err error) {
	if resolved.Dataset.Name == "" {
		return "Use at least one letter or digit.", nil
	}
	ctx, user := c.Request().Context(), currentUser(c)
	_, _, err = resolved.Save(ctx, s.store, user, store.SaveOptions{Replace: replace})
	switch {
	case errors.Is(err, store.ErrNameTaken) && !replace:
		return "A data set of this name holds other data. Choose another name, or tick the box to replace it.", nil
	case errors.Is(err, store.ErrNameTaken), errors.Is(err, store.ErrNotOwner):
		return "Another account has a data set of this name. Choose another.", nil
	case errors.Is(err, datareview.ErrBuiltInName):
		return problemOf(err).Detail, nil
	case err != nil || resolved.Members == nil:
		return "", err
	}
	return "", s.store.DiscardUpload(ctx, user, c.Param("hash"))
}

func (s *server) discardFile(c echo.Context) error {
	if err := s.store.DiscardUpload(c.Request().Context(), currentUser(c), c.Param("hash")); err != nil {
		return err
	}
	return respond.SeeOther(c, dataPath)
}

// datasetName turns "My fund (EUR)" into my-fund-eur, for addresses and requests.
func datasetName(title string) string {
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
	})
	return strings.Join(words, "-")
}
