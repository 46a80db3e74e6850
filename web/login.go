package web

import (
	"net/http"
	"net/netip"
	"strings"
	"unicode"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/auth"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
)

const loginPath, logoutPath = "/login", "/logout"

func (s *server) showLogin(c echo.Context, result formResult) error {
	if needed, err := s.needsAccount(c.Request().Context()); err != nil {
		return err
	} else if !needed {
		return respond.SeeOther(c, "/")
	}
	email := formValue(c, "email")
	return s.renderAccountPage(c, "Log in", "", result, actionBlock(view.Action{
		ID:   "login",
		Href: loginPath,
		Entries: []view.Entry{
			hiddenField("next", formValue(c, "next")),
			{
				Name:         "email",
				Label:        "Email address",
				Type:         "email",
				Value:        email,
				Autocomplete: "username",
				Required:     true,
				Focus:        email == "",
			},
			{
				Name:         "password",
				Label:        "Password",
				Type:         "password",
				Autocomplete: "current-password",
				Required:     true,
				Focus:        email != "",
				Hint:         "If you have forgotten it, an admin can reset it.",
			},
		},
		Buttons: []view.Button{{Label: "Log in", Primary: true}},
	}))
}

func (s *server) login(c echo.Context) error {
	if err := s.startSession(c, formValue(c, "email"), c.Request().PostForm.Get("password")); err != nil {
		return showFormWithError(c, err, s.showLogin)
	}
	return respond.SeeOther(c, localAddress(formValue(c, "next")))
}

func (s *server) startSession(c echo.Context, email, password string) error {
	secret, err := s.accounts.Login(c.Request().Context(), clientAddress(c), email, password)
	if err == nil {
		setSession(c, secret, int(auth.SessionLifetime.Seconds()))
	}
	return err
}

func (s *server) logout(c echo.Context) error {
	if cookie, err := c.Cookie(sessionCookie); err == nil {
		if err := s.store.EndSession(c.Request().Context(), currentUser(c).Email, cookie.Value); err != nil {
			return err
		}
	}
	setSession(c, "", -1)
	return respond.SeeOther(c, loginPath)
}

func setSession(c echo.Context, secret string, seconds int) {
	c.SetCookie(&http.Cookie{
		Name:     sessionCookie,
		Value:    secret,
		Path:     "/",
		MaxAge:   seconds,
		HttpOnly: true,
		SameSite: http.SameSiteLaxMode,
		Secure:   overTLS(c),
	})
}

// overTLS reports whether the client connected over HTTPS. It also checks the Origin that browsers send with a form, so
// it works behind a proxy that sets no X-Forwarded-Proto.
func overTLS(c echo.Context) bool {
	header := c.Request().Header
	return c.IsTLS() || header.Get(echo.HeaderXForwardedProto) == "https" || strings.HasPrefix(header.Get("Origin"), "https://")
}

// localAddress returns address if it is a path on this server, and otherwise "/", so that a redirect cannot lead to
// another site. Backslashes and control characters are refused because browsers read \ as / and drop tabs and newlines.
func localAddress(address string) string {
	if !strings.HasPrefix(address, "/") || strings.HasPrefix(address, "//") || strings.ContainsFunc(address, func(r rune) bool {
		return r == '\\' || unicode.IsControl(r)
	}) {
		return "/"
	}
	return address
}

// clientAddress returns the client's IP address, trusting X-Forwarded-For only from a proxy on this machine. An IPv6
// address is reduced to its /64 network, because one client controls all of it.
func clientAddress(c echo.Context) string {
	source := echo.ExtractIPFromXFFHeader(echo.TrustLinkLocal(false), echo.TrustPrivateNet(false))(c.Request())
	if address, err := netip.ParseAddr(source); err == nil && address.Unmap().Is6() {
		return netip.PrefixFrom(address, 64).Masked().String()
	}
	return source
}
