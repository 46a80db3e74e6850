package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// Saving a page takes two steps: draftPath checks its live form, and newPath asks for a name.
const draftPath, newPath = savedPath + "/draft", savedPath + "/new"

// saveControl returns the "Save study" control for a page, or nil if the page cannot be saved.
func (s *server) saveControl(c echo.Context, p pageLocation) (*view.SaveControl, error) {
	if _, listed := s.findPage(p.path); s.store == nil || !listed && p.study == nil {
		return nil, nil
	}
	control := &view.SaveControl{}
	if currentUser(c).Role.Covers(store.Editor) {
		control.Href = page.Join(draftPath, url.Values{"save_from": {p.path}})
	}
	if p.study != nil {
		control.Study = &view.Link{
			Label: fmt.Sprintf("From “%s”, version %d", p.study.Name, p.study.Version),
			Href:  savedPath + "/" + p.study.ID,
		}
		if strings.HasSuffix(p.path, currentDataSuffix) {
			control.Study.Label += ", with current data"
		}
	}
	replaced, _, err := s.store.Outdated(c.Request().Context(), currentUser(c), p.pins)
	if replaced != nil {
		control.Newer = p.path + currentDataSuffix
	}
	return control, err
}

// checkDraft redirects to the form that names the study if the inputs give results. Otherwise it redirects back to the
// page, which marks the mistake.
func (s *server) checkDraft(c echo.Context) error {
	p, err := s.locatePath(c, c.QueryParam("save_from"))
	if err != nil {
		return err
	}
	return s.runFormInQueue(c, func(ctx context.Context) (func() error, error) {
		run, err := s.openPage(ctx, c, p, c.Request().PostForm)
		if err != nil {
			return nil, err
		}
		_, err = run.Results(false)
		address := page.Join(newPath, url.Values{"address": {run.Address(run.Settled)}})
		if _, refused := errors.AsType[*page.Refusal](err); refused {
			address, err = run.Address(nil), nil
		}
		return func() error { return respond.SeeOther(c, address) }, err
	})
}

func (s *server) openDraft(c echo.Context) (pageLocation, *page.Run, error) {
	p, query, err := s.locateAddress(c, formValue(c, "address"))
	if err != nil {
		return p, nil, err
	}
	run, err := s.openPage(c.Request().Context(), c, p, query)
	if err == nil && run.Form.FirstError() != "" {
		err = &page.Refusal{Text: "These inputs cannot be saved. " + run.Form.FirstError()}
	}
	return p, run, err
}

func (s *server) showDraft(c echo.Context, result formResult) error {
	p, run, err := s.openDraft(c)
	if err != nil {
		return err
	}
	_, title, _ := p.About()
	name := view.Entry{Name: "name", Label: "Name", Required: true, Focus: true}
	client := view.Entry{
		Name:  "client",
		Label: "Client, if it is about one",
		Hint:  "You can search by it, and an admin can erase all of a client's studies.",
	}
	form := view.Action{ID: "save", Href: newPath, Cancel: run.Address(nil), Buttons: []view.Button{{Label: "Save", Primary: true}}}
	var blocks []view.Block
	if study := p.study; study != nil {
		name.Value, client.Value = study.Name, study.Client
		form.Entries = []view.Entry{hiddenField("version", strconv.Itoa(study.Latest))}
		form.Buttons = []view.Button{
			{Label: fmt.Sprintf("Save as version %d", study.Latest+1), Name: "update", Primary: true},
			{Label: "Save as a new study"},
		}
		if study.Latest != study.Version {
			latest, err := s.store.UndeletedStudy(c.Request().Context(), currentUser(c), study.ID, 0)
			if err != nil {
				return err
			}
			form.Buttons[0].Label += " anyway"
			form.Buttons[0].Primary = false
			blocks = append(blocks, view.Notice{
				Level: view.Warning,
				Links: view.Links{{Label: "See that version", Href: openAddress(latest.ID, latest.Revision)}},
				Text: fmt.Sprintf("You started from version %d, but %s saved version %d on %s. Your inputs do not have its changes.",
					study.Version, authorName(latest.Author), latest.Version, formatTime(latest.SavedAt)),
			})
		}
	}
	if result.status != 0 {
		name.Value, client.Value = formValue(c, "name"), formValue(c, "client")
	}
	form.Entries = append(form.Entries, hiddenField("address", run.Address(nil)), name, client)
	if p.study == nil && currentUser(c).Email != "" {
		form.Entries = append(form.Entries, view.Entry{
			Name: "shared", Label: "Share it with the team", Type: "checkbox", Value: formValue(c, "shared"),
			Hint: "Every account can then read the data that it uses too, even a private member list.",
		})
	}
	return s.renderAccountPage(c, "Save this study", "The inputs of the "+title+" page, with the exact data that they use.", result,
		append(blocks, actionBlock(form), savedInputs(run))...)
}

func savedInputs(run *page.Run) view.Block {
	var inputs []view.Figure
	for _, input := range run.Form.Inputs() {
		if !input.Private {
			inputs = append(inputs, view.Figure{Label: input.Label, Value: input.Text})
		}
	}
	return customBlock(templates.Inputs(inputs))
}

func (s *server) saveDraft(c echo.Context) error {
	p, run, err := s.openDraft(c)
	if err != nil {
		return err
	}
	ctx := c.Request().Context()
	study := store.Study{Name: formValue(c, "name"), Client: formValue(c, "client"), Shared: formValue(c, "shared") == "yes"}
	if study.Revision, err = s.revisionOf(ctx, currentUser(c), p, run); err != nil {
		return err
	}
	switch err = study.TrimAndCheckNames(); {
	case err != nil:
	case p.study != nil && formValue(c, "update") == "yes":
		study.ID = p.study.ID
		study.Version, _ = strconv.Atoi(formValue(c, "version")) // An invalid number becomes 0, which is a conflict.
		err = s.store.UpdateStudy(ctx, currentUser(c), study, nil)
	default:
		study.ID, err = s.store.AddStudy(ctx, currentUser(c), study)
	}
	if errors.Is(err, store.ErrConflict) {
		err = echo.NewHTTPError(http.StatusConflict, "Nothing was saved, because someone saved another version first.")
	}
	if err != nil {
		return showFormWithError(c, err, s.showDraft)
	}
	return respond.SeeOther(c, savedPath+"/"+study.ID+"?done=saved")
}

func (s *server) revisionOf(ctx context.Context, u store.User, p pageLocation, run *page.Run) (revision store.Revision, err error) {
	kind, request, _ := run.Study() // A page that has no single request is saved by its inputs alone.
	text, err := json.Marshal(request)
	if err != nil {
		return revision, err
	}
	revision = store.Revision{Kind: kind, Page: locationOf(p.Page).path, Request: string(text)}
	_, revision.Query, _ = strings.Cut(run.Address(nil), "?")
	// A tab may use a data set that the request does not name.
	revision.Data, err = s.store.Pin(ctx, u, p.pins, text, datasetsInQuery(run.Site, run.Form.Query(nil))...)
	return revision, err
}

// datasetsInQuery lists the data sets that a query names, including in fields whose value is itself a query.
func datasetsInQuery(site page.Site, query url.Values) []string {
	var names []string
	for _, texts := range query {
		if text := texts[0]; text != "" && site.Dataset(text).Name == text {
			names = append(names, text)
		} else if inner, err := url.ParseQuery(text); err == nil {
			names = append(names, datasetsInQuery(site, inner)...)
		}
	}
	return names
}
