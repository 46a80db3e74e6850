// Package web serves the dashboard's pages and its JSON API.
package web

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"runtime"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/sources"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// Config is how a server runs. The zero value serves one person on loopback.
type Config struct {
	// Hosts are the names by which the server may be reached, besides localhost and its own addresses.
	Hosts []string
	// DataDir is where saved data is kept. Without one, only the built-in data sets are offered.
	DataDir string
	// Logger gets a line for each request; slog's default unless it is set.
	Logger *slog.Logger
}

const (
	maxBody = 32 << 20
	// studyTimeout is several times what the largest study allowed takes.
	studyTimeout = 5 * time.Minute
	// shutdownGrace is how long requests under way get to finish before they are cancelled.
	shutdownGrace = 5 * time.Second
)

// Serve answers requests on the listener until ctx ends, and then shuts down cleanly.
func Serve(ctx context.Context, listener net.Listener, config Config) (err error) {
	s := newServer(config)
	if config.DataDir != "" {
		if s.store, err = store.Open(ctx, config.DataDir); err != nil {
			return errors.Join(err, listener.Close())
		}
		defer func() { err = errors.Join(err, s.store.Close()) }()
		s.sites = sources.Public()
	}
	requests, cancelRequests := context.WithCancel(context.WithoutCancel(ctx))
	defer cancelRequests()
	server := &http.Server{
		Handler:           s.router,
		BaseContext:       func(net.Listener) context.Context { return requests },
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       2 * time.Minute,
		WriteTimeout:      studyTimeout + 3*time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}

	defer time.AfterFunc(shutdownGrace, cancelRequests).Stop()
	deadline, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace+2*time.Second)
	defer cancel()
	if err := server.Shutdown(deadline); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}

type server struct {
	config   Config
	log      *slog.Logger
	router   *echo.Echo
	pages    []page.Page
	assets   *assets
	queue    *queue
	progress progressBoard
	// store is nil without a data directory.
	store *store.Store
	sites sources.Sites
}

func newServer(config Config) *server {
	s := &server{
		config: config,
		log:    cmp.Or(config.Logger, slog.Default()),
		router: echo.New(),
		pages:  pages(),
		assets: newAssets(),
		// Each study uses every core, so more at once would only add to the memory in use.
		queue: newQueue(max(2, runtime.GOMAXPROCS(0)), 24, 10*time.Second),
	}
	s.routes()
	return s
}
