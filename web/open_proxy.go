package web

import (
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/labstack/echo/v4"
)

// A server without accounts listens only on loopback, but a proxy on the same machine can open it to everyone. Some
// teams rely on that, with the proxy doing the logging in, so it is pointed out and not refused.

const (
	openProxyKey    = "open proxy"
	openProxyNotice = "This server has no account, and this request came through a proxy. " +
		"Anyone whom the proxy lets in is an admin, and can read and change everything."
	openProxyLogInterval = time.Hour
)

// isForwarded says whether a request has a proxy's headers, or a name that is not this machine's own.
func isForwarded(request *http.Request) bool {
	headers := []string{"Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-Ip"}
	host := hostName(request.Host)
	return host != "localhost" && net.ParseIP(host) == nil ||
		slices.ContainsFunc(headers, func(name string) bool { return request.Header.Get(name) != "" })
}

// noteOpenProxy marks a forwarded request to a server without accounts, for the page's notice, and logs it once an hour.
func (s *server) noteOpenProxy(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		// The health check must not touch the database.
		if !isForwarded(c.Request()) || c.Path() == "/healthz" {
			return next(c)
		}
		hasAccounts, err := s.needsAccount(c.Request().Context())
		if err != nil {
			return err
		}
		if !hasAccounts {
			c.Set(openProxyKey, true)
			last, now := s.openProxyLoggedAt.Load(), time.Now()
			if now.Sub(time.Unix(last, 0)) > openProxyLogInterval && s.openProxyLoggedAt.CompareAndSwap(last, now.Unix()) {
				s.log.Warn("a request came through a proxy, and there is no account, so every visitor is an admin; " +
					"add one with `dashboard user add`")
			}
		}
		return next(c)
	}
}
