package web

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// showSavedStudy shows a saved study's versions and data, and the actions that the user may take.
func (s *server) showSavedStudy(c echo.Context, result formResult) error {
	ctx, user := c.Request().Context(), currentUser(c)
	study, err := s.store.Study(ctx, user, c.Param("id"), 0)
	if err != nil {
		return err
	}
	path, intro := savedPath+"/"+study.ID, s.describeStudy(study)+". ID "+study.ID
	if study.Deleted {
		return s.renderAccountPage(c, study.Name, intro, result, deletedBlocks(c, study)...)
	}
	if c.QueryParam("done") == "saved" {
		result = successResult(fmt.Sprintf("Saved as version %d.", study.Version))
	}
	links := view.Links{{Label: "Open", Href: openAddress(study.ID, study.Revision), Primary: true}}
	var forms view.Columns
	if user.Role.Covers(store.Editor) {
		links = append(links, view.Link{Label: "Duplicate", Href: path + "/duplicate", Post: true})
		forms = append(forms, actionBlock(view.Action{
			ID:      "rename",
			Title:   "Name and client",
			Href:    path + "/rename",
			Buttons: []view.Button{{Label: "Rename"}},
			Entries: []view.Entry{
				hiddenField("version", strconv.Itoa(study.Version)), {
					Name: "name", Label: "Name", Value: study.Name, Required: true,
				}, {Name: "client", Label: "Client", Value: study.Client}},
		}))
	}
	var sharing []view.Block
	if study.ManagedBy(user) {
		links = append(links, view.Link{Label: "Delete", Href: path + "/delete", Post: true})
		forms = append(view.Columns{linkForm(study)}, forms...)
		if sharing, err = s.linksTable(c, study); err != nil {
			return err
		}
	}
	records, err := s.historyTables(c, study)
	if err != nil {
		return err
	}
	return s.renderAccountPage(c, study.Name, intro, result,
		slices.Concat([]view.Block{links}, visibilityNotice(user, study), records, []view.Block{forms}, sharing)...)
}

func visibilityNotice(user store.User, study store.Study) []view.Block {
	if user.Email == "" {
		return nil
	}
	text, change := "Private: no other account can see it.", view.Link{
		Label: "Share with the team", Href: savedPath + "/" + study.ID + "/share?shared=yes", Post: true,
	}
	if study.Shared {
		text = "Shared with the team by " + authorName(study.Owner) + ": every account can read it, and editors can add versions."
		change.Label, change.Href = "Make it private", savedPath+"/"+study.ID+"/share?shared=no"
	}
	notice := view.Notice{Level: view.Info, Text: text}
	if study.ManagedBy(user) {
		notice.Links = view.Links{change}
	}
	return []view.Block{notice}
}

func deletedBlocks(c echo.Context, study store.Study) []view.Block {
	user, path := currentUser(c), savedPath+"/"+study.ID
	if c.QueryParam("erase") == "yes" && user.Role == store.Admin {
		return []view.Block{actionBlock(view.Action{
			ID:      "erase",
			Title:   "Erase this study?",
			Note:    "Every version and link is erased too. This cannot be undone.",
			Href:    path + "/erase",
			Cancel:  path,
			Buttons: []view.Button{{Label: "Erase permanently", Dangerous: true}},
		})}
	}
	notice := view.Notice{Level: view.Warning, Text: "This study is deleted, and its links do not work."}
	if study.ManagedBy(user) {
		notice.Links = view.Links{{Label: "Undo", Href: path + "/restore", Post: true, Primary: true}}
	}
	if user.Role == store.Admin {
		notice.Links = append(notice.Links, view.Link{Label: "Erase…", Href: path + "?erase=yes"})
	}
	return []view.Block{notice}
}

func (s *server) historyTables(c echo.Context, study store.Study) ([]view.Block, error) {
	ctx := c.Request().Context()
	history, err := s.store.History(ctx, currentUser(c), study.ID)
	if err != nil {
		return nil, err
	}
	versions := view.Table{
		Title:   "Versions",
		Prose:   true,
		Columns: []string{"Version", "Saved"},
		Note:    "Each opens with the data that it was saved with.",
	}
	for _, revision := range history {
		versions.Rows = append(versions.Rows, view.Row{
			Label: "Version " + strconv.Itoa(revision.Version),
			Href:  openAddress(study.ID, revision),
			Cells: []view.Cell{{Text: formatTime(revision.SavedAt), Note: authorName(revision.Author)}},
		})
	}
	if len(study.Data) == 0 {
		return []view.Block{versions}, nil
	}
	replaced, deleted, err := s.store.Outdated(ctx, currentUser(c), study.Data)
	if err != nil {
		return nil, err
	}
	data := view.Table{Title: "The data of the latest version", Prose: true, Columns: []string{"Data set", "Rows", "Saved", "Since then"}}
	for _, pinned := range study.Data {
		version, err := s.store.DatasetInfo(ctx, pinned)
		if err != nil {
			return nil, err
		}
		since := "Unchanged"
		switch {
		case version.Purged():
			since = "Purged by an admin; the study needs other data"
		case !version.ReadableBy(currentUser(c)):
			since = "Private; you can read it only through this study"
		case slices.Contains(replaced, pinned):
			since = "Replaced; this copy is kept"
		case slices.Contains(deleted, pinned):
			since = "Deleted; this copy is kept"
		}
		if !version.Shared && !version.Purged() {
			data.Note = "Whoever can open this study, through the team or a link, can read the private data that it uses."
		}
		data.Rows = append(data.Rows, view.Row{
			Label: version.Title,
			Cells: []view.Cell{
				{Text: format.New("", "").Count(version.Count)},
				{Text: formatTime(version.SavedAt), Note: "Version " + version.ID()},
				{Text: since},
			},
		})
	}
	return []view.Block{versions, data}, nil
}

// openSaved shows one version of a saved study on its study page, using the data that it was saved with.
func (s *server) openSaved(c echo.Context) error {
	version, err := strconv.Atoi(c.Param("version"))
	if err != nil {
		return echo.ErrNotFound
	}
	study, err := s.store.UndeletedStudy(c.Request().Context(), currentUser(c), c.Param("id"), version)
	if err != nil {
		return err
	}
	if _, found := s.findPage(study.Page); !found {
		return s.showRequest(c, study)
	}
	p, err := s.locatePath(c, c.Request().URL.Path)
	if err != nil {
		return err
	}
	return s.showPage(c, p)
}

func redirectToStudy(c echo.Context, id string, err error) error {
	if err != nil {
		return err
	}
	return respond.SeeOther(c, savedPath+"/"+id)
}

func (s *server) renameStudy(c echo.Context) error {
	study, err := s.store.UndeletedStudy(c.Request().Context(), currentUser(c), c.Param("id"), 0)
	if err != nil {
		return err
	}
	study.Name, study.Client = formValue(c, "name"), formValue(c, "client")
	study.Version, _ = strconv.Atoi(formValue(c, "version")) // An invalid number becomes 0, which is a conflict.
	if err = study.TrimAndCheckNames(); err == nil {
		err = s.store.UpdateStudy(c.Request().Context(), currentUser(c), study, nil)
	}
	if err != nil {
		return showFormWithError(c, err, s.showSavedStudy)
	}
	return redirectToStudy(c, study.ID, nil)
}

func (s *server) duplicateStudy(c echo.Context) error {
	study, err := s.store.UndeletedStudy(c.Request().Context(), currentUser(c), c.Param("id"), 0)
	if err != nil {
		return err
	}
	const suffix = " (copy)"
	study.Name, study.Shared = fmt.Sprintf("%.*s%s", store.MaxNameLength-len(suffix), study.Name, suffix), false
	id, err := s.store.AddStudy(c.Request().Context(), currentUser(c), study)
	return redirectToStudy(c, id, err)
}

func (s *server) shareStudy(c echo.Context) error {
	ctx, id := c.Request().Context(), c.Param("id")
	if err := s.store.ShareStudy(ctx, currentUser(c), id, c.QueryParam("shared") == "yes"); err != nil {
		return err
	}
	if _, err := s.store.Study(ctx, currentUser(c), id, 0); err != nil {
		return respond.SeeOther(c, savedPath) // An admin has made someone else's study private, and can no longer see it.
	}
	return redirectToStudy(c, id, nil)
}

func (s *server) deleteStudy(deleted bool) echo.HandlerFunc {
	return func(c echo.Context) error {
		return redirectToStudy(c, c.Param("id"), s.store.DeleteStudy(c.Request().Context(), currentUser(c), c.Param("id"), deleted))
	}
}

func (s *server) eraseStudy(c echo.Context) error {
	ctx := c.Request().Context()
	study, err := s.store.Study(ctx, currentUser(c), c.Param("id"), 0)
	if err != nil {
		return err
	}
	if err := s.store.Erase(ctx, currentUser(c).Email, study.ID); err != nil {
		return err
	}
	return respond.SeeOther(c, savedPath+"?deleted=yes")
}
