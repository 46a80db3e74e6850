package web

import (
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/web/internal/respond"
)

// logRequests logs and counts each request. It records the route's pattern, never the address, because paths and
// queries hold clients' figures and secret links.
func (s *server) logRequests(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		start := time.Now()
		if err := next(c); err != nil {
			c.Error(err)
		}
		s.metrics.Observe(c.Path(), c.Request().Method, c.Response().Status, time.Since(start))
		level := slog.LevelInfo
		if slices.Contains([]string{"/healthz", "/static/:hash/*", "/progress/:id", "/metrics", "/schemes/:id/progress"}, c.Path()) {
			level = slog.LevelDebug
		}
		s.log.Log(c.Request().Context(), level, "request", "method", c.Request().Method, "route", c.Path(),
			"status", c.Response().Status, "bytes", c.Response().Size, "duration", time.Since(start).Round(time.Microsecond))
		return nil
	}
}

func recoverPanics(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		return next(c)
	}
}

// contentSecurityPolicy allows only the server's own files. The one exception is style attributes, which ECharts uses
// to position its tooltips.
const contentSecurityPolicy = "default-src 'self'; style-src-attr 'unsafe-inline'; object-src 'none'; " +
	"base-uri 'none'; form-action 'self'; frame-ancestors 'none'"

func secureHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set("Content-Security-Policy", contentSecurityPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		return next(c)
	}
}

// checkHost stops DNS rebinding, in which another site points its own name at this server.
func (s *server) checkHost(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		host := hostName(c.Request().Host)
		ip := net.ParseIP(host)
		local, _ := c.Request().Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
		if host == "localhost" || ip.IsLoopback() || ip.IsUnspecified() || local != nil && ip.Equal(local.IP) ||
			slices.ContainsFunc(s.config.Hosts, func(allowed string) bool { return hostName(allowed) == host }) {
			return next(c)
		}
		// The reply is plain text, because a page's stylesheet would be refused too.
		return c.String(http.StatusMisdirectedRequest,
			fmt.Sprintf("This server does not answer to the name %.100q. If it should, start it with --host and that name.\n", host))
	}
}

func hostName(hostAndPort string) string {
	host, _, err := net.SplitHostPort(hostAndPort)
	if err != nil {
		host = strings.Trim(hostAndPort, "[]")
	}
	return strings.TrimSuffix(strings.ToLower(host), ".")
}

func checkOrigin() echo.MiddlewareFunc {
	protection := http.NewCrossOriginProtection()
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if protection.Check(c.Request()) != nil {
				return echo.NewHTTPError(http.StatusForbidden, "This request came from another site's page, so it was refused.")
			}
			return next(c)
		}
	}
}

// parseSmallForm parses a form of up to 1 MB. It is for routes outside the queue of studies, where nothing else limits
// the memory that bodies use.
func parseSmallForm(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		request := c.Request()
		request.Body = http.MaxBytesReader(c.Response().Writer, request.Body, smallBody)
		if err := request.ParseForm(); err != nil {
			return respond.Unreadable(err)
		}
		return next(c)
	}
}

func limitBody(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		request := c.Request()
		if request.ContentLength > maxBody {
			return &http.MaxBytesError{Limit: maxBody}
		}
		request.Body = http.MaxBytesReader(c.Response().Writer, request.Body, maxBody)
		return next(c)
	}
}

func (s *server) requireStore(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if s.store == nil {
			return echo.NewHTTPError(http.StatusNotImplemented,
				"This server has no data directory, so it cannot keep data. Start it with --data.")
		}
		return next(c)
	}
}
