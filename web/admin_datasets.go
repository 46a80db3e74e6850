package web

import (
	"cmp"
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

func purgeAddress(name string) string { return page.Join(storedDataPath, url.Values{"purge": {name}}) }

// showStoredData lists every version of every data set, so that an admin can match the audit log's IDs and purge data.
// It shows no contents.
func (s *server) showStoredData(c echo.Context, result formResult) error {
	if name := c.QueryParam("purge"); name != "" {
		return s.confirmPurge(c, name)
	}
	versions, err := s.store.StoredVersions(c.Request().Context())
	if err != nil {
		return err
	}
	if len(versions) == 0 {
		return s.showAdmin(c, storedDataPath, result, view.Notice{Level: view.Info, Text: "The database holds no data sets."})
	}
	table := view.Table{
		Title:   "Every stored version",
		Prose:   true,
		Columns: []string{"Data set", "Version", "Owner", ""},
		Note:    "You cannot read other accounts' private data. Purging removes every version, even those that studies keep.",
	}
	for _, v := range versions {
		state := "Replaced or deleted"
		if v.Current {
			state = "Current"
		}
		table.Rows = append(table.Rows, view.Row{Label: v.Name, Cells: []view.Cell{
			{Text: v.ID(), Note: state + ", saved " + formatTime(v.SavedAt)},
			{Text: cmp.Or(v.Owner, "Nobody"), Note: sharingLabel(v.Version)},
			{Link: &view.Link{Label: "Purge…", Href: purgeAddress(v.Name)}},
		}})
	}
	return s.showAdmin(c, storedDataPath, result, table)
}

func (s *server) confirmPurge(c echo.Context, name string) error {
	studies, err := s.studiesKeeping(c, name, "Studies that will no longer run")
	if err != nil {
		return err
	}
	return s.showAdmin(c, storedDataPath, formResult{}, append([]view.Block{actionBlock(view.Action{
		ID:    "purge",
		Title: "Purge “" + name + "”?",
		Note: "Every version is removed, with the scheme runs made from it. Studies that use it keep their inputs, but need other data. " +
			"This cannot be undone. Backups keep their copies.",
		Href:    storedDataPath + "/purge",
		Cancel:  storedDataPath,
		Entries: []view.Entry{hiddenField("name", name)},
		Buttons: []view.Button{{Label: "Purge permanently", Dangerous: true}},
	})}, studies...)...)
}

func (s *server) purgeDataset(c echo.Context) error {
	name := formValue(c, "name")
	if err := s.store.PurgeDataset(c.Request().Context(), currentUser(c).Email, name); err != nil {
		return err
	}
	return s.showStoredData(c, successResult("Purged “"+name+"”."))
}

// studiesKeeping returns a table of the studies that use a data set, or nothing if there are none. Another account's
// private study appears by its ID alone.
func (s *server) studiesKeeping(c echo.Context, name, title string) ([]view.Block, error) {
	studies, err := s.store.StudiesUsing(c.Request().Context(), name)
	if err != nil || len(studies) == 0 {
		return nil, err
	}
	table := view.Table{Title: title, Prose: true, Columns: []string{"Study", "ID", "Owner"}}
	for _, study := range studies {
		row := view.Row{Label: "A private study", Cells: view.Cells(study.ID, authorName(study.Owner))}
		if study.Shared || study.Owner == currentUser(c).Email {
			row.Label, row.Href = study.Name, savedPath+"/"+study.ID
		}
		if study.Deleted {
			row.Cells[0].Note = "Deleted, but can be restored"
		}
		table.Rows = append(table.Rows, row)
	}
	return []view.Block{table}, nil
}

func sharingLabel(v store.Version) string {
	if v.Shared {
		return "Shared"
	}
	return "Private"
}
