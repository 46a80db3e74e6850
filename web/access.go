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
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// anyone marks a route that needs no account.
const anyone store.Role = ""

const (
	sessionCookie = "glidepath_session"
	userKey       = "user"
)

// handle adds a route with the least role that may use it. A route added in any other way is for admins only.
func (s *server) handle(least store.Role, method, path string, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) {
	s.access[method+" "+path] = least
	s.router.Add(method, path, handler, middleware...)
}

func (s *server) get(least store.Role, path string, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) {
	s.handle(least, http.MethodGet, path, handler, middleware...)
	s.handle(least, http.MethodHead, path, handler, middleware...)
}

func (s *server) post(least store.Role, path string, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) {
	s.handle(least, http.MethodPost, path, handler, middleware...)
}

// leastRole lets any account learn that an address or a method does not exist.
func (s *server) leastRole(c echo.Context) store.Role {
	if least, declared := s.access[c.Request().Method+" "+c.Path()]; declared {
		return least
	}
	for _, route := range s.router.Routes() {
		if route.Path == c.Path() && route.Method == c.Request().Method {
			return store.Admin
		}
	}
	return store.Viewer
}

// userOf is who is asking. On a route open to anyone it has no role, and on a server without accounts no email.
func userOf(c echo.Context) store.User {
	user, _ := c.Get(userKey).(store.User)
	return user
}

func (s *server) authorize(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		least := s.leastRole(c)
		if least == anyone {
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
		case user.MustChange && !fromProgram(c) && !isAccountRoute(c):
			return seeOther(c, accountPath)
		case user.MustChange && !isAccountRoute(c):
			return echo.NewHTTPError(http.StatusForbidden, "Choose a password of your own first, on the Account page.")
		case !user.Role.Covers(least):
			return echo.NewHTTPError(http.StatusForbidden, fmt.Sprintf("This needs the role of %s, and your account's is %s.", least, user.Role))
		}
		return next(c)
	}
}

func isAccountRoute(c echo.Context) bool {
	return c.Path() == accountPath || c.Path() == accountPath+"/password" || c.Path() == logoutPath
}

// identify gives store.ErrNotFound unless the request has a live token or session, or none is needed.
func (s *server) identify(c echo.Context) (store.User, error) {
	ctx := c.Request().Context()
	if needed, err := s.needsAccount(ctx); err != nil || !needed {
		return store.User{Role: store.Admin}, err
	}
	if scheme, token, _ := strings.Cut(c.Request().Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		user, err := s.store.Bearer(ctx, store.API, strings.TrimSpace(token))
		user.MustChange = false // the token did not come from the password
		return user, err
	}
	cookie, err := c.Cookie(sessionCookie)
	if err != nil {
		return store.User{}, store.ErrNotFound
	}
	return s.store.Bearer(ctx, store.Session, cookie.Value)
}

// needsAccount asks the database until it says yes, so that an account added by a command takes effect at once.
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
	case fromHTMX(c):
		return echo.NewHTTPError(http.StatusUnauthorized, "You are no longer logged in. Reload the page to log in again.")
	case fromProgram(c):
		c.Response().Header().Set("WWW-Authenticate", "Bearer")
		return echo.NewHTTPError(http.StatusUnauthorized, "This needs a valid API token, sent as Authorization: Bearer TOKEN. Make one on the Account page.")
	case c.Request().Method != http.MethodGet || c.Request().URL.RequestURI() == "/":
		return seeOther(c, loginPath)
	}
	return seeOther(c, page.Join(loginPath, url.Values{"next": {c.Request().URL.RequestURI()}}))
}

// checkReach refuses to let other machines in while everyone who gets in is an admin.
func (s *server) checkReach(ctx context.Context, address net.Addr) error {
	guarded, err := s.needsAccount(ctx)
	if err != nil {
		return err
	}
	tcp, isTCP := address.(*net.TCPAddr)
	switch beyond := isTCP && !tcp.IP.IsLoopback(); {
	case beyond && !guarded:
		return &core.InputError{Field: "--addr", Message: fmt.Sprintf("%s can be reached from other machines, and there is no account yet; "+
			"add one with `dashboard user add EMAIL --role admin` and the same --data or --database, or listen on 127.0.0.1", address)}
	case beyond:
		s.log.Warn("this server speaks plain HTTP; keep it behind a proxy with TLS", "address", address)
	case !guarded && len(s.config.Hosts) > 0:
		s.log.Warn("there is no account, so anyone whom a proxy lets in is an admin; add one with `dashboard user add`")
	}
	return nil
}
