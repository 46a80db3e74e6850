// Package web serves the dashboard's pages and its JSON API.
//
// [Serve] runs the server, [Work] runs background jobs in a separate process, and [Storage] manages saved work and
// accounts from outside the server.
//
// Terms used in this package:
//   - A study is one computation, such as a projection or a backtest. A study page is the page that runs one.
//   - A saved study is a named set of inputs, with a history of versions.
//   - A pin names the exact version of a data set that a saved study used.
//   - A scheme is a study of many members. It runs in the background, as jobs.
//   - A refusal is an error caused by the user's input.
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

	"github.com/glidepath-dc/glidepath/web/internal/assets"
	"github.com/glidepath-dc/glidepath/web/internal/auth"
	"github.com/glidepath-dc/glidepath/web/internal/jobs"
	"github.com/glidepath-dc/glidepath/web/internal/metrics"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/progress"
	"github.com/glidepath-dc/glidepath/web/internal/queue"
	"github.com/glidepath-dc/glidepath/web/internal/sources"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// Config holds a server's settings. The zero value serves one person on loopback.
type Config struct {
	// Hosts are the names by which the server may be reached, besides localhost and its own addresses.
	Hosts []string
	// Storage is where saved work is kept. Without any, only the built-in data sets are offered.
	Storage Storage
	// NoJobs leaves schemes to processes that run [Work].
	NoJobs bool
	// JobTimeout is the longest that one job of a scheme may take. The default is 45 s.
	JobTimeout time.Duration
	// Ready, if it is set, is called once the server or worker has started.
	Ready func()
	// Logger receives a line for each request. The default is slog.Default().
	Logger *slog.Logger
}

const (
	maxBody, smallBody = 32 << 20, 1 << 20
	// shutdownGrace is how long requests under way get to finish before they are cancelled.
	shutdownGrace = 5 * time.Second
)

// Serve answers requests on the listener until ctx ends, and then shuts down cleanly. It refuses a listener that other
// machines can reach unless an account exists.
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
	if err := s.checkListenAddress(ctx, listener.Addr()); err != nil {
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
		WriteTimeout:      queue.StudyTimeout + 3*time.Minute,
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

// openStorage opens the database and starts its jobs. They run one at a time, so that pages keep a share of the cores.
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
	config Config
	log    *slog.Logger
	router *echo.Echo
	pages  []page.Page
	assets *assets.Server
	queue  *queue.Queue
	// panels is a second queue, for the slow parts of pages. A panel takes several times as long as the answer above it, and the
	// next change abandons it, so in one queue a team's panels would crowd out its answers.
	panels   *queue.Queue
	progress progress.Tracker
	metrics  *metrics.Recorder
	// access holds the lowest role that may use each route, by its method and path.
	access map[string]store.Role
	// hasAccounts caches that an account exists. It is never reset, because accounts are never deleted.
	hasAccounts atomic.Bool
	// openProxyLoggedAt is in Unix seconds.
	openProxyLoggedAt atomic.Int64
	// store, accounts and jobs are nil without storage.
	store    *store.Store
	accounts *auth.Accounts
	jobs     *jobs.Queue
	sites    sources.Sites
}

func newServer(config Config) *server {
	s := &server{
		config:  config,
		log:     cmp.Or(config.Logger, slog.Default()),
		router:  echo.New(),
		pages:   pages(),
		assets:  assets.New(),
		metrics: metrics.New(),
		access:  map[string]store.Role{},
		// Each study uses every core, so more at once would only add to the memory in use.
		queue:  queue.New(max(2, runtime.GOMAXPROCS(0)), 24, 10*time.Second),
		panels: queue.New(max(1, runtime.GOMAXPROCS(0)/2), 100, 3*time.Minute),
	}
	s.routes()
	return s
}
