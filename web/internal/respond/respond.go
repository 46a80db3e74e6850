// Package respond writes HTTP responses: pages, JSON, files and redirects, compressed where the client allows.
package respond

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"mime"
	"net/http"
	"strconv"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"
)

// Component renders a component into a buffer before sending it. Otherwise an error would leave half a page with status
// 200.
func Component(c echo.Context, status int, component templ.Component) error {
	var body bytes.Buffer
	if err := component.Render(c.Request().Context(), &body); err != nil {
		return err
	}
	return Bytes(c, status, echo.MIMETextHTMLCharsetUTF8, body.Bytes())
}

// JSON sends a value formatted exactly as `dashboard run` prints it.
func JSON(c echo.Context, status int, value any) error {
	contentType := echo.MIMEApplicationJSON
	if status >= http.StatusBadRequest {
		contentType = "application/problem+json"
	}
	body, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return Bytes(c, status, contentType, append(body, '\n'))
}

// File sends a download.
func File(c echo.Context, name, contentType string, body []byte) error {
	c.Response().Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	return c.Blob(http.StatusOK, contentType, body)
}

// Bytes sends a body of the given type.
func Bytes(c echo.Context, status int, contentType string, body []byte) error {
	if len(body) > 1024 && NegotiateGzip(c) {
		body = Compress(body, gzip.BestSpeed)
	}
	c.Response().Header().Set("Content-Length", strconv.Itoa(len(body)))
	return c.Blob(status, contentType, body)
}

// NegotiateGzip reports whether the client accepts gzip. If so, it sets Content-Encoding, and the caller must compress
// the body.
func NegotiateGzip(c echo.Context) bool {
	header := c.Response().Header()
	header.Add("Vary", "Accept-Encoding")
	for offer := range strings.SplitSeq(c.Request().Header.Get("Accept-Encoding"), ",") {
		coding, quality, weighted := strings.Cut(strings.ReplaceAll(offer, " ", ""), ";q=")
		if coding == "gzip" && (!weighted || strings.Trim(quality, "0.") != "") {
			header.Set("Content-Encoding", "gzip")
			return true
		}
	}
	return false
}

// Compress gzips data at a valid level.
func Compress(data []byte, level int) []byte {
	var packed bytes.Buffer
	// These calls cannot fail: the level is valid, and writing to a buffer always succeeds.
	writer, _ := gzip.NewWriterLevel(&packed, level)
	_, _ = writer.Write(data)
	_ = writer.Close()
	return packed.Bytes()
}

// IsHTMX reports whether a page's script sent the request.
func IsHTMX(c echo.Context) bool { return c.Request().Header.Get("HX-Request") == "true" }

// SeeOther redirects after a form has been accepted.
func SeeOther(c echo.Context, address string) error { return c.Redirect(http.StatusSeeOther, address) }

// Unreadable blames the client for a body that broke off or is malformed.
func Unreadable(err error) error {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); err == nil || tooLarge {
		return err
	}
	return echo.NewHTTPError(http.StatusBadRequest, "The request could not be read: "+err.Error())
}
