package web

import (
	"context"
	"errors"
	"net"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/queue"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// routesByLeastRole lists the lowest role for every route. It is kept separately from the routes, so that a new route fails the
// test until someone decides who may use it. GET includes HEAD.
var routesByLeastRole = map[store.Role]string{
	anyone: `GET /healthz, GET /static/:hash/*, GET /login, POST /login, GET /share/:secret, POST /share/:secret`,
	store.Viewer: `GET /metrics, GET /progress/:id, GET /data, POST /plan, POST /logout,
		GET /, POST /, GET /strategy, POST /strategy, GET /backtest, POST /backtest,
		GET /portfolio, POST /portfolio, GET /rates, POST /rates, GET /salary, POST /salary,
		GET /frontier, POST /frontier, GET /volatility, POST /volatility, GET /scheme, POST /scheme, GET /schemes/:id/progress,
		GET /manual, GET /manual/:chapter, GET /manual/files/*,
		GET /account, POST /account/password, POST /account/tokens, POST /account/tokens/:hash/revoke,
		GET /saved, GET /saved/:id, GET /saved/:id/v/:version, POST /saved/:id/v/:version,
		GET /saved/:id/v/:version/current, POST /saved/:id/v/:version/current,
		GET /api/v1/openapi.json, POST /api/v1/fit, POST /api/v1/volatility, POST /api/v1/project, POST /api/v1/backtest,
		POST /api/v1/lifetime,
		POST /api/v1/rates, POST /api/v1/salary, POST /api/v1/frontier, POST /api/v1/portfolio, POST /api/v1/scheme,
		GET /api/v1/studies, GET /api/v1/studies/:id,
		GET /api/v1/studies/:id/versions, GET /api/v1/studies/:id/result,
		GET /api/v1/schemes/:id, GET /api/v1/schemes/:id/result, GET /api/v1/datasets, GET /api/v1/datasets/:name`,
	store.Editor: `POST /data/files, GET /data/files/:hash, POST /data/files/:hash/save,
		POST /data/portfolio, POST /data/download, POST /data/delete, POST /data/share, POST /data/files/:hash/discard,
		PUT /api/v1/datasets/:name, DELETE /api/v1/datasets/:name,
		POST /saved/draft, GET /saved/new, POST /saved/new, POST /saved/:id/rename,
		POST /saved/:id/duplicate, POST /saved/:id/share,
		POST /saved/:id/delete, POST /saved/:id/restore, POST /saved/:id/links, POST /saved/:id/links/:hash/revoke,
		POST /schemes, POST /schemes/:id/cancel,
		POST /api/v1/studies, PUT /api/v1/studies/:id, DELETE /api/v1/studies/:id, POST /api/v1/studies/:id/restore,
		POST /api/v1/schemes, POST /api/v1/schemes/:id/cancel, DELETE /api/v1/schemes/:id`,
	store.Admin: `GET /admin, POST /admin/users, GET /admin/user, POST /admin/user/access, POST /admin/user/reset,
		GET /admin/erase, POST /admin/erase, GET /admin/audit, POST /saved/:id/erase,
		GET /admin/data, POST /admin/data/purge, POST /admin/user/revoke, POST /admin/user/transfer, GET /undeclared`,
}

func TestEveryRouteAsEveryRole(t *testing.T) {
	s := storedServer(t)
	s.queue = queue.New(0, 0, 0) // An authorised study is refused as busy, which saves computing it.
	s.router.GET("/undeclared", func(c echo.Context) error { return c.NoContent(http.StatusOK) })
	least := map[string]store.Role{}
	for role, routes := range routesByLeastRole {
		for route := range strings.SplitSeq(routes, ",") {
			least[strings.TrimSpace(route)] = role
		}
	}
	type caller struct {
		role    store.Role
		headers []string
	}
	callers := []caller{
		{},
		{role: anyone, headers: []string{"Authorization", "Bearer unknown"}},
		{role: anyone, headers: []string{"Cookie", sessionCookie + "=unknown"}},
	}
	for _, role := range store.Roles() {
		m := addTestUser(t, s, string(role), role)
		callers = append(callers, caller{
			role:    role,
			headers: []string{"Authorization", "Bearer " + secretIn(m.submit(200, "/account/tokens"))},
		}, caller{role: role, headers: m.headers})
	}
	routes, unseen := s.router.Routes(), len(least)
	// Logging out comes last, since it ends the sessions.
	logout := slices.IndexFunc(routes, func(r *echo.Route) bool { return r.Path == logoutPath })
	routes[logout], routes[len(routes)-1] = routes[len(routes)-1], routes[logout]
	order := []store.Role{anyone, store.Viewer, store.Editor, store.Admin}
	for _, route := range routes {
		needed, listed := least[strings.Replace(route.Method, "HEAD", "GET", 1)+" "+route.Path]
		if !listed {
			t.Errorf("who may %s %s? Add it to routesByLeastRole", route.Method, route.Path)
			continue
		}
		if route.Method != http.MethodHead {
			unseen--
		}
		for _, c := range callers {
			response := sendRequest(s, route.Method, regexp.MustCompile(`:\w+|\*`).ReplaceAllString(route.Path, "1"), nil, c.headers...)
			got, want := "let in", "let in"
			switch {
			case response.Code == 403:
				got = "forbidden"
			case response.Header().Get("WWW-Authenticate") == "Bearer" && response.Code == 401,
				strings.HasPrefix(response.Header().Get("Location"), loginPath) && response.Header().Get("Set-Cookie") == "" &&
					(c.role == anyone || route.Path != logoutPath):
				got = "asked to log in"
			case response.Code >= 500:
				got = "failed"
			}
			if slices.Index(order, c.role) < slices.Index(order, needed) {
				if want = "forbidden"; c.role == anyone {
					want = "asked to log in"
				}
			}
			if got != want {
				t.Errorf("%s %s as %q: %s (%d), want %s", route.Method, route.Path, c.role, got, response.Code, want)
			}
		}
	}
	if unseen != 0 {
		t.Errorf("routesByLeastRole lists %d routes that do not exist", unseen)
	}
}

// publicListener listens on loopback, but reports an address that other machines could reach.
type publicListener struct{ net.Listener }

func (publicListener) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv4zero, Port: 8080} }

func TestBeyondLoopbackNeedsAnAccount(t *testing.T) {
	config := quietServer().config
	config.Storage.Dir = t.TempDir()
	serve := func() error {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		config.Ready = stop
		return Serve(ctx, publicListener{Listener: must(net.Listen("tcp", "127.0.0.1:0"))}, config)
	}
	if refusal, ok := errors.AsType[*core.InputError](serve()); !ok || !strings.Contains(refusal.Message, "dashboard user add") {
		t.Errorf("with no account, got %v", refusal)
	}
	if err := errors.Join(config.Storage.AddUser(t.Context(), "admin@example.com", "admin", teamPassword), serve()); err != nil {
		t.Errorf("with an account, got %v", err)
	}
}

func TestTheFirstAccountRequiresLoginAndOwnsEarlierStudies(t *testing.T) {
	alone := testUser{t: t, s: storedServer(t)}
	study := alone.save("/salary", "name", "Early work")
	admin := alone.with(alone.submit(303, "/admin/users", "email", "admin@example.com", "password", teamPassword))
	alone.read(303, study)
	wantParts(t, admin.read(200, study), "Early work")
	wantParts(t, admin.submit(409, userPath+"/access", "email", "admin@example.com", "role", "viewer").Body.String(), "only admin")
}

func TestLoggingInAndOut(t *testing.T) {
	s := storedServer(t)
	nobody, editor := testUser{t: t, s: s}, addTestUser(t, s, "editor", store.Editor)
	const form = "email=Editor%40example.com&password=a+long+password"
	cookie := nobody.send(303, "POST", loginPath, form, "Content-Type", "application/x-www-form-urlencoded",
		"X-Forwarded-Proto", "https").Header().Get("Set-Cookie")
	wantParts(t, cookie, "HttpOnly", "Secure", "SameSite=Lax")
	for next, want := range map[string]string{
		"/rates?years=5":        "/rates?years=5",
		"//other.example":       "/",
		`/\other.example`:       "/",
		"/\t/other.example":     "/",
		"https://other.example": "/",
	} {
		if got := localAddress(next); got != want {
			t.Errorf("after %q, a login leads to %q", next, got)
		}
	}
	editor.submit(303, logoutPath)
	editor.read(303, "/saved")
	for range 5 {
		wantParts(t, nobody.submit(401, loginPath, "email", "editor@example.com", "password", "mistyped").Body.String(),
			"is wrong", `value="editor@example.com"`)
	}
	if wait := nobody.submit(429, loginPath, "email", "editor@example.com", "password",
		teamPassword).Header().Get("Retry-After"); len(wait) != 3 {
		t.Errorf("the wait is %q seconds", wait)
	}
}

func TestAResetPasswordMustBeChanged(t *testing.T) {
	s := storedServer(t)
	admin, before := addTestUser(t, s, "admin", store.Admin), addTestUser(t, s, "editor", store.Editor)
	temporary := secretIn(admin.submit(200, userPath+"/reset", "email", "editor@example.com"))
	before.read(401, "/api/v1/studies")
	editor := before.login("editor", temporary)
	editor.read(403, "/api/v1/studies")
	editor.submit(303, "/account/tokens")
	for want, fields := range map[string][3]string{
		"current password is wrong": {"mistyped", "my own words", "my own words"},
		"does not match":            {temporary, "my own words", "my own word"},
		"has 5 characters":          {temporary, "short", "short"},
	} {
		wantParts(t, editor.submit(422, "/account/password", "current", fields[0], "new", fields[1], "again",
			fields[2]).Body.String(), want)
	}
	after := editor.with(editor.submit(303, "/account/password", "current", temporary, "new", "my own words", "again", "my own words"))
	editor.read(401, "/api/v1/studies")
	after.read(200, "/api/v1/studies")
	admin.submit(303, userPath+"/access", "email", "editor@example.com", "role", "editor", "disabled", "yes")
	after.read(401, "/api/v1/studies")
	after.submit(401, loginPath, "email", "editor@example.com", "password", "my own words")
	wantParts(t, admin.read(200, auditPath), "reset a password", "changed a password", "editor@example.com to editor, disabled",
		"failed to log in")
}
