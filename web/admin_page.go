package web

import (
	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const (
	adminPath      = "/admin"
	userPath       = adminPath + "/user"
	erasePath      = adminPath + "/erase"
	storedDataPath = adminPath + "/data"
	auditPath      = adminPath + "/audit"
)

func (s *server) adminRoutes() {
	s.get(store.Admin, adminPath, withoutNotice(s.showUsers), s.requireStore, parseSmallForm)
	s.post(store.Admin, adminPath+"/users", s.addUser, s.requireStore, parseSmallForm)
	s.get(store.Admin, userPath, withoutNotice(s.showUser), s.requireStore, parseSmallForm)
	s.post(store.Admin, userPath+"/access", s.setAccess, s.requireStore, parseSmallForm)
	s.post(store.Admin, userPath+"/reset", s.resetPassword, s.requireStore, parseSmallForm)
	s.post(store.Admin, userPath+"/revoke", s.revokeLinksOfAccount, s.requireStore, parseSmallForm)
	s.post(store.Admin, userPath+"/transfer", s.transferWork, s.requireStore, parseSmallForm)
	s.get(store.Admin, storedDataPath, withoutNotice(s.showStoredData), s.requireStore)
	s.post(store.Admin, storedDataPath+"/purge", s.purgeDataset, s.requireStore, parseSmallForm)
	s.get(store.Admin, erasePath, withoutNotice(s.showErase), s.requireStore, parseSmallForm)
	s.post(store.Admin, erasePath, s.eraseClient, s.requireStore, parseSmallForm)
	s.get(store.Admin, auditPath, s.showAudit, s.requireStore)
}

func (s *server) showAdmin(c echo.Context, tab string, result formResult, blocks ...view.Block) error {
	tabs := view.Links{
		{Label: "Accounts", Href: adminPath},
		{Label: "Data sets", Href: storedDataPath},
		{Label: "Erase a client", Href: erasePath},
		{Label: "Audit log", Href: auditPath},
	}
	for i := range tabs {
		tabs[i].Current = tabs[i].Href == tab
	}
	return s.renderAccountPage(c, "Admin", "Who may use this server, and what they have done.", result,
		append([]view.Block{customBlock(templates.Tabs("Admin", tabs))}, blocks...)...)
}
