package web

import (
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"path"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath"
)

// assets serves static/ at addresses that change with the content, so browsers may keep them for good.
// A file is hashed and compressed when it is first wanted, which keeps both out of start-up.
type assets struct {
	mutex sync.Mutex
	files map[string]*asset
}

type asset struct {
	hash       string
	plain      []byte
	compressed func() []byte
}

func newAssets() *assets { return &assets{files: map[string]*asset{}} }

func (a *assets) find(name string) *asset {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.files[name] == nil {
		data, err := glidepath.Static.ReadFile("static/" + name)
		if err != nil {
			return nil
		}
		sum := sha256.Sum256(data)
		a.files[name] = &asset{hex.EncodeToString(sum[:6]), data, sync.OnceValue(func() []byte { return compress(data, gzip.DefaultCompression) })}
	}
	return a.files[name]
}

// address panics for a file that is not embedded, which is a mistake in a template.
func (a *assets) address(name string) string { return "/static/" + a.find(name).hash + "/" + name }

func (a *assets) serve(c echo.Context) error {
	name := c.Param("*")
	file := a.find(name)
	if file == nil {
		return echo.ErrNotFound
	}
	// A page from before an upgrade still gets the file, but must not keep it under the old address.
	if c.Param("hash") == file.hash {
		c.Response().Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	body := file.plain
	if negotiateGzip(c) {
		body = file.compressed()
	}
	return c.Blob(http.StatusOK, assetType(name), body)
}

// assetType does not ask the system, whose answer for scripts is wrong on some Windows machines.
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
