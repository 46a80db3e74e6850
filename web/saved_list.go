package web

import (
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const savedPath = "/saved"

func (s *server) savedRoutes() {
	const study, version = savedPath + "/:id", savedPath + "/:id/v/:version"
	s.get(store.Viewer, savedPath, s.listSaved, s.requireStore)
	s.post(store.Editor, draftPath, s.checkDraft, s.requireStore)
	s.get(store.Editor, newPath, withoutNotice(s.showDraft), s.requireStore, parseSmallForm)
	s.post(store.Editor, newPath, s.saveDraft, s.requireStore, parseSmallForm)
	s.get(store.Viewer, study, withoutNotice(s.showSavedStudy), s.requireStore)
	for _, path := range []string{version, version + currentDataSuffix} {
		s.get(store.Viewer, path, s.openSaved, s.requireStore)
		s.post(store.Viewer, path, s.openSaved, s.requireStore)
	}
	s.post(store.Editor, study+"/rename", s.renameStudy, s.requireStore, parseSmallForm)
	s.post(store.Editor, study+"/duplicate", s.duplicateStudy, s.requireStore)
	s.post(store.Editor, study+"/share", s.shareStudy, s.requireStore)
	s.post(store.Editor, study+"/delete", s.deleteStudy(true), s.requireStore)
	s.post(store.Editor, study+"/restore", s.deleteStudy(false), s.requireStore)
	s.post(store.Admin, study+"/erase", s.eraseStudy, s.requireStore)
	s.post(store.Editor, study+"/links", s.addLink, s.requireStore, parseSmallForm)
	s.post(store.Editor, study+"/links/:hash/revoke", s.revokeLink, s.requireStore)
	s.get(anyone, sharePath+"/:secret", s.showShared, s.requireStore)
	s.post(anyone, sharePath+"/:secret", s.showShared, s.requireStore, parseSmallForm)
}

func (s *server) searchStudies(c echo.Context) ([]store.Study, store.Search, error) {
	search := store.Search{
		Words:   c.QueryParam("q"),
		Deleted: c.QueryParam("deleted") == "yes" || c.QueryParam("deleted") == "true",
		Skip:    rowsToSkip(c),
		Count:   rowsPerPage + 1,
	}
	studies, err := s.store.Studies(c.Request().Context(), currentUser(c), search)
	return studies, search, err
}

func (s *server) listSaved(c echo.Context) error {
	studies, search, err := s.searchStudies(c)
	if err != nil {
		return err
	}
	studies, pageLinks := paginate(c, savedPath, url.Values{"q": {search.Words}, "deleted": {c.QueryParam("deleted")}}, studies)
	hasAccounts := currentUser(c).Email != ""
	table := view.Table{Title: "Studies", Prose: true, Columns: []string{"Name", "About", "Last saved", ""}}
	for _, study := range studies {
		shown, saved := view.Cell{Text: s.describeStudy(study)}, view.Cell{Text: formatTime(study.SavedAt)}
		if hasAccounts {
			shown.Note, saved.Note = "Private", authorName(study.Author)
			if study.Shared {
				shown.Note = "Shared"
			}
		}
		next := view.Cell{Link: &view.Link{Label: "Open", Href: openAddress(study.ID, study.Revision)}}
		if study.Deleted {
			next = view.Cell{}
			if study.ManagedBy(currentUser(c)) {
				next = buttonCell("Restore", savedPath+"/"+study.ID+"/restore")
			}
		}
		table.Rows = append(table.Rows, view.Row{
			Label: study.Name, Href: savedPath + "/" + study.ID, Cells: []view.Cell{shown, saved, next},
		})
	}
	var found view.Block = table
	switch {
	case len(studies) > 0:
	case search.Words != "":
		found = view.Notice{Level: view.Info, Text: "No study's name or client has “" + search.Words + "”."}
	case search.Deleted:
		found = view.Notice{Level: view.Info, Text: "Nothing has been deleted."}
	case currentUser(c).Role.Covers(store.Editor):
		found = view.Notice{
			Level: view.Info,
			Text:  "Nothing is saved yet. Press “Save study” on any page to keep its inputs and data here.",
		}
	default:
		found = view.Notice{Level: view.Info, Text: "No study has been shared with the team yet."}
	}
	tabs := view.Links{
		{Label: "Studies", Href: savedPath, Current: !search.Deleted},
		{Label: "Deleted", Href: savedPath + "?deleted=yes", Current: search.Deleted},
	}
	return s.renderAccountPage(c, "Saved studies", "Each study keeps all its versions, and the exact data that they used.", formResult{},
		customBlock(templates.Tabs("Saved studies", tabs)),
		customBlock(templates.Search(savedPath, "Name or client", search.Words, search.Deleted)), found, pageLinks)
}

// describeStudy names a study's page, and its client if it has one.
func (s *server) describeStudy(study store.Study) string {
	title := "API, " + study.Kind
	if p, found := s.findPage(study.Page); found {
		_, title, _ = p.About()
	}
	if study.Client != "" {
		title += ", for " + study.Client
	}
	return title
}

func openAddress(id string, revision store.Revision) string {
	if revision.Query == "" {
		return versionPath(id, revision.Version)
	}
	return versionPath(id, revision.Version) + "?" + revision.Query
}
