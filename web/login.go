package web

import (
	"net/http"
	"net/netip"
	"strings"
	"unicode"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/auth"
)

const loginPath, logoutPath = "/login", "/logout"

func (s *server) showLogin(c echo.Context, result outcome) error {
	if needed, err := s.needsAccount(c.Request().Context()); err != nil {
		return err
	} else if !needed {
		return seeOther(c, "/")
	}
	email := posted(c, "email")
	return s.showDesk(c, "Log in", "", result, action(view.Action{ID: "login", Href: loginPath, Entries: []view.Entry{
		hidden("next", posted(c, "next")),
		{Name: "email", Label: "Email address", Type: "email", Value: email, Autocomplete: "username", Required: true, Focus: email == ""},
		{Name: "password", Label: "Password", Type: "password", Autocomplete: "current-password", Required: true, Focus: email != "",
			Hint: "If you have forgotten it, an admin can reset it."},
	}, Buttons: []view.Button{{Label: "Log in", Primary: true}}}))
}

func (s *server) login(c echo.Context) error {
	if err := s.startSession(c, posted(c, "email"), c.Request().PostForm.Get("password")); err != nil {
		return showAgain(c, err, s.showLogin)
	}
	return seeOther(c, localAddress(posted(c, "next")))
}

func (s *server) startSession(c echo.Context, email, password string) error {
	secret, err := s.accounts.Login(c.Request().Context(), sourceOf(c), email, password)
	if err == nil {
		setSession(c, secret, int(auth.SessionLife.Seconds()))
	}
	return err
}

func (s *server) logout(c echo.Context) error {
	if cookie, err := c.Cookie(sessionCookie); err == nil {
		if err := s.store.EndSession(c.Request().Context(), userOf(c).Email, cookie.Value); err != nil {
			return err
		}
	}
	setSession(c, "", -1)
	return seeOther(c, loginPath)
}

func setSession(c echo.Context, secret string, seconds int) {
	c.SetCookie(&http.Cookie{Name: sessionCookie, Value: secret, Path: "/", MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: overTLS(c)})
}

// overTLS also goes by the origin that a browser sends with a form, so it holds behind any proxy.
func overTLS(c echo.Context) bool {
	header := c.Request().Header
	return c.IsTLS() || header.Get(echo.HeaderXForwardedProto) == "https" || strings.HasPrefix(header.Get("Origin"), "https://")
}

// localAddress keeps a login from leading to another site. Browsers read \ as / and drop tabs and newlines.
func localAddress(address string) string {
	if !strings.HasPrefix(address, "/") || strings.HasPrefix(address, "//") || strings.ContainsFunc(address, func(r rune) bool { return r == '\\' || unicode.IsControl(r) }) {
		return "/"
	}
	return address
}

// sourceOf is the client's address, as a proxy on this machine reports it. One IPv6 client has a whole /64.
func sourceOf(c echo.Context) string {
	source := echo.ExtractIPFromXFFHeader(echo.TrustLinkLocal(false), echo.TrustPrivateNet(false))(c.Request())
	if address, err := netip.ParseAddr(source); err == nil && address.Unmap().Is6() {
		return netip.PrefixFrom(address, 64).Masked().String()
	}
	return source
}
