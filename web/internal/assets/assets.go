// Package assets serves the stylesheets and scripts that are embedded in the binary.
package assets

import (
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"path"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
)

// Server serves the files in static/ at addresses that include a hash of their content, so browsers can cache them
// indefinitely. A file is hashed and compressed on first use, to keep start-up fast.
type Server struct {
	mutex sync.Mutex
	files map[string]*asset
}

type asset struct {
	hash       string
	plain      []byte
	compressed func() []byte
}

// New makes a server that has not yet read any file.
func New() *Server { return &Server{files: map[string]*asset{}} }

func (a *Server) find(name string) *asset {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.files[name] == nil {
		data, err := glidepath.Static.ReadFile("static/" + name)
		if err != nil {
			return nil
		}
		sum := sha256.Sum256(data)
		a.files[name] = &asset{
			hash:       hex.EncodeToString(sum[:6]),
			plain:      data,
			compressed: sync.OnceValue(func() []byte { return respond.Compress(data, gzip.DefaultCompression) }),
		}
	}
	return a.files[name]
}

// Address returns the address of a static file. It panics if the file is not embedded, which is a mistake in a
// template.
func (a *Server) Address(name string) string { return "/static/" + a.find(name).hash + "/" + name }

// Serve answers a request for /static/:hash/*.
func (a *Server) Serve(c echo.Context) error {
	name := c.Param("*")
	file := a.find(name)
	if file == nil {
		return echo.ErrNotFound
	}
	// A page loaded before an upgrade asks with the old hash. It still gets the file, but must not cache it there.
	if c.Param("hash") == file.hash {
		c.Response().Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	body := file.plain
	if respond.NegotiateGzip(c) {
		body = file.compressed()
	}
	return c.Blob(http.StatusOK, assetType(name), body)
}

// assetType returns a file's content type. It avoids package mime, which gives the wrong type for scripts on some
// Windows machines.
func assetType(name string) string {
	switch path.Ext(name) {
	case ".js":
		return "text/javascript; charset=utf-8"
	case ".css":
		return "text/css; charset=utf-8"
	case ".svg":
		return "image/svg+xml"
	}
	return echo.MIMETextPlainCharsetUTF8
}
