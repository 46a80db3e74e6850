package web

import (
	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const (
	adminPath = "/admin"
	userPath  = adminPath + "/user"
	erasePath = adminPath + "/erase"
	auditPath = adminPath + "/audit"
)

func (s *server) adminRoutes() {
	s.get(store.Admin, adminPath, plainly(s.showUsers), s.needStore, smallForm)
	s.post(store.Admin, adminPath+"/users", s.addUser, s.needStore, smallForm)
	s.get(store.Admin, userPath, plainly(s.showUser), s.needStore, smallForm)
	s.post(store.Admin, userPath+"/access", s.setAccess, s.needStore, smallForm)
	s.post(store.Admin, userPath+"/reset", s.resetPassword, s.needStore, smallForm)
	s.get(store.Admin, erasePath, plainly(s.showErase), s.needStore, smallForm)
	s.post(store.Admin, erasePath, s.eraseClient, s.needStore, smallForm)
	s.get(store.Admin, auditPath, s.showAudit, s.needStore)
}

func (s *server) showAdmin(c echo.Context, tab string, result outcome, blocks ...view.Block) error {
	tabs := view.Links{{Label: "Accounts", Href: adminPath}, {Label: "Erase a client", Href: erasePath}, {Label: "Audit log", Href: auditPath}}
	for i := range tabs {
		tabs[i].Current = tabs[i].Href == tab
	}
	return s.showDesk(c, "Admin", "Who may use this server, and what they have done.", result, append([]view.Block{custom(templates.Tabs("Admin", tabs))}, blocks...)...)
}
