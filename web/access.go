package web

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// anyone is the required role of a route that needs no account.
const anyone store.Role = ""

const (
	sessionCookie = "glidepath_session"
	userKey       = "user"
)

// handle adds a route with the lowest role that may use it. A route added in any other way requires an admin.
func (s *server) handle(required store.Role, method, path string, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) {
	s.access[method+" "+path] = required
	s.router.Add(method, path, handler, middleware...)
}

func (s *server) get(required store.Role, path string, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) {
	s.handle(required, http.MethodGet, path, handler, middleware...)
	s.handle(required, http.MethodHead, path, handler, middleware...)
}

func (s *server) post(required store.Role, path string, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) {
	s.handle(required, http.MethodPost, path, handler, middleware...)
}

// requiredRole returns the lowest role that may make this request. For an unknown address or method it is Viewer, so
// that any account gets the 404 or 405.
func (s *server) requiredRole(c echo.Context) store.Role {
	if required, declared := s.access[c.Request().Method+" "+c.Path()]; declared {
		return required
	}
	for _, route := range s.router.Routes() {
		if route.Path == c.Path() && route.Method == c.Request().Method {
			return store.Admin
		}
	}
	return store.Viewer
}

// currentUser returns the user who made the request. The role is empty on a route that is open to anyone, and the email
// address is empty on a server without accounts.
func currentUser(c echo.Context) store.User {
	user, _ := c.Get(userKey).(store.User)
	return user
}

// authorize is the middleware that identifies the user and checks their role against the route's.
func (s *server) authorize(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		required := s.requiredRole(c)
		if required == anyone {
			return next(c)
		}
		user, err := s.identify(c)
		if errors.Is(err, store.ErrNotFound) {
			return askToLogIn(c)
		}
		if err != nil {
			return err
		}
		c.Set(userKey, user)
		switch {
		case user.MustChange && !wantsJSON(c) && !isAccountRoute(c):
			return respond.SeeOther(c, accountPath)
		case user.MustChange && !isAccountRoute(c):
			return echo.NewHTTPError(http.StatusForbidden, "Choose a password of your own first, on the Account page.")
		case !user.Role.Covers(required):
			return echo.NewHTTPError(http.StatusForbidden, fmt.Sprintf("This needs the role of %s, and your account's is %s.",
				required, user.Role))
		}
		return next(c)
	}
}

func isAccountRoute(c echo.Context) bool {
	return c.Path() == accountPath || c.Path() == accountPath+"/password" || c.Path() == logoutPath
}

// identify returns the user whose API token or session the request carries, or store.ErrNotFound. On a server without
// accounts, everyone is an admin.
func (s *server) identify(c echo.Context) (store.User, error) {
	ctx := c.Request().Context()
	if needed, err := s.needsAccount(ctx); err != nil || !needed {
		return store.User{Role: store.Admin}, err
	}
	if scheme, token, _ := strings.Cut(c.Request().Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		user, err := s.store.UserByToken(ctx, store.API, strings.TrimSpace(token))
		user.MustChange = false // A temporary password restricts only sessions, not API tokens.
		return user, err
	}
	cookie, err := c.Cookie(sessionCookie)
	if err != nil {
		return store.User{}, store.ErrNotFound
	}
	return s.store.UserByToken(ctx, store.Session, cookie.Value)
}

// needsAccount reports whether users must log in. Until an account exists it asks the database every time, so that one
// added from the command line takes effect at once.
func (s *server) needsAccount(ctx context.Context) (bool, error) {
	if s.store == nil || s.hasAccounts.Load() {
		return s.store != nil, nil
	}
	found, err := s.store.HasUsers(ctx)
	if found {
		s.hasAccounts.Store(true)
	}
	return found, err
}

func askToLogIn(c echo.Context) error {
	switch {
	case respond.IsHTMX(c):
		return echo.NewHTTPError(http.StatusUnauthorized, "You are no longer logged in. Reload the page to log in again.")
	case wantsJSON(c):
		c.Response().Header().Set("WWW-Authenticate", "Bearer")
		return echo.NewHTTPError(http.StatusUnauthorized,
			"This needs a valid API token, sent as Authorization: Bearer TOKEN. Make one on the Account page.")
	case c.Request().Method != http.MethodGet || c.Request().URL.RequestURI() == "/":
		return respond.SeeOther(c, loginPath)
	}
	return respond.SeeOther(c, page.Join(loginPath, url.Values{"next": {c.Request().URL.RequestURI()}}))
}

// checkListenAddress refuses an address that other machines can reach while there are no accounts, because every
// visitor would be an admin.
func (s *server) checkListenAddress(ctx context.Context, address net.Addr) error {
	hasAccounts, err := s.needsAccount(ctx)
	if err != nil {
		return err
	}
	tcp, isTCP := address.(*net.TCPAddr)
	switch beyondLoopback := isTCP && !tcp.IP.IsLoopback(); {
	case beyondLoopback && !hasAccounts:
		return &core.InputError{
			Field: "--addr",
			Message: fmt.Sprintf("%s can be reached from other machines, and there is no account yet; "+
				"add one with `dashboard user add EMAIL --role admin` and the same --data or --database, or listen on 127.0.0.1", address),
		}
	case beyondLoopback:
		s.log.Warn("this server speaks plain HTTP; keep it behind a proxy with TLS", "address", address)
	case !hasAccounts && len(s.config.Hosts) > 0:
		s.log.Warn("there is no account, so anyone who reaches this server through a proxy is an admin; add one with `dashboard user add`")
	}
	return nil
}
