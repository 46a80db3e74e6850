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
	"sync/atomic"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/web/internal/auth"
	"github.com/glidepath-dc/glidepath/web/internal/jobs"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/sources"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// Config is how a server runs. The zero value serves one person on loopback.
type Config struct {
	// Hosts are the names by which the server may be reached, besides localhost and its own addresses.
	Hosts []string
	// Storage is where saved work is kept. Without any, only the built-in data sets are offered.
	Storage Storage
	// NoJobs leaves schemes to processes that run [Work].
	NoJobs bool
	// JobTimeout is the longest that part of a scheme may take; 45 s unless it is set.
	JobTimeout time.Duration
	// Ready, if it is set, is called once requests will be answered or jobs run.
	Ready func()
	// Logger gets a line for each request; slog's default unless it is set.
	Logger *slog.Logger
}

const (
	maxBody, smallBody = 32 << 20, 1 << 20
	// studyTimeout is several times what the largest study allowed takes.
	studyTimeout = 5 * time.Minute
	// shutdownGrace is how long requests under way get to finish before they are cancelled.
	shutdownGrace = 5 * time.Second
)

// Serve answers requests on the listener until ctx ends, and then shuts down cleanly. It refuses a listener
// beyond loopback unless an account exists.
func Serve(ctx context.Context, listener net.Listener, config Config) (failure error) {
	s := newServer(config)
	if config.Storage != (Storage{}) {
		stop, err := s.openStorage(ctx)
		if err != nil {
			return errors.Join(err, listener.Close())
		}
		defer func() { failure = errors.Join(failure, stop()) }()
		s.sites = sources.Public()
	}
	if err := s.checkReach(ctx, listener.Addr()); err != nil {
		return errors.Join(err, listener.Close())
	}
	if config.Ready != nil {
		config.Ready()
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

// openStorage also starts the jobs, one at a time so that pages keep a share of the cores.
func (s *server) openStorage(ctx context.Context) (stop func() error, err error) {
	options := jobs.Options{Workers: 1, Timeout: s.config.JobTimeout, Logger: s.log}
	if s.config.NoJobs {
		options.Workers = 0
	}
	if s.store, s.jobs, stop, err = s.config.Storage.start(ctx, options); err == nil {
		s.accounts = auth.New(s.store)
	}
	return stop, err
}

type server struct {
	config   Config
	log      *slog.Logger
	router   *echo.Echo
	pages    []page.Page
	assets   *assets
	queue    *queue
	progress progressBoard
	metrics  metrics
	// access holds the least role for each route, by its method and path.
	access map[string]store.Role
	// hasAccounts is set for good once an account is seen, since none is ever deleted.
	hasAccounts atomic.Bool
	// store, accounts and jobs are nil without storage.
	store    *store.Store
	accounts *auth.Accounts
	jobs     *jobs.Queue
	sites    sources.Sites
}

func newServer(config Config) *server {
	s := &server{
		config: config,
		log:    cmp.Or(config.Logger, slog.Default()),
		router: echo.New(),
		pages:  pages(),
		assets: newAssets(),
		access: map[string]store.Role{},
		// Each study uses every core, so more at once would only add to the memory in use.
		queue: newQueue(max(2, runtime.GOMAXPROCS(0)), 24, 10*time.Second),
	}
	s.routes()
	return s
}
