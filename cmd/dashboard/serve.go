package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web"
)

// serviceFlags belong to the commands that run until they are stopped.
type serviceFlags struct {
	storageFlags
	JobTimeout time.Duration `default:"45s" help:"The time limit for one job. A dead worker's jobs are retried after this long."`
	LogLevel   slog.Level    `default:"info" help:"The lowest level to log: debug, info, warn or error."`
	LogFormat  string        `default:"text" enum:"text,json" help:"How the log is written: text or json."`
}

func (f serviceFlags) config(streams console) (web.Config, error) {
	if f.JobTimeout < time.Second {
		return web.Config{}, &core.InputError{Field: "--job-timeout", Message: fmt.Sprintf("%v is too short; use 1s or more", f.JobTimeout)}
	}
	options := &slog.HandlerOptions{Level: f.LogLevel}
	var handler slog.Handler = slog.NewTextHandler(streams.err, options)
	if f.LogFormat == "json" {
		handler = slog.NewJSONHandler(streams.err, options)
	}
	storage, err := f.storage()
	return web.Config{Storage: storage, JobTimeout: f.JobTimeout, Logger: slog.New(handler)}, err
}

type serveCommand struct {
	Addr string   `default:"127.0.0.1:8080" help:"The address to listen on. Unless it is loopback, an account must exist."`
	Host []string `placeholder:"NAME" help:"A name by which the server may be reached, besides localhost and its own addresses."`
	serviceFlags
	NoJobs bool `help:"Leave schemes to worker processes. It needs --database."`
	// FirstAdmin's password has no flag, since other users of a machine can see a process's flags.
	FirstAdmin string `placeholder:"EMAIL" help:"If there is no account, add this admin with $GLIDEPATH_FIRST_ADMIN_PASSWORD."`
}

const firstPasswordVariable = "GLIDEPATH_FIRST_ADMIN_PASSWORD"

// addFirstAdmin blames a refusal on the setting that caused it.
func (c serveCommand) addFirstAdmin(ctx context.Context, storage web.Storage) error {
	if c.FirstAdmin == "" {
		return nil
	}
	err := storage.AddFirstAdmin(ctx, c.FirstAdmin, os.Getenv(firstPasswordVariable))
	if refusal, refused := errors.AsType[*core.InputError](err); refused {
		settings := map[string]string{"email": "--first-admin", "password": firstPasswordVariable}
		refusal.Field = cmp.Or(settings[refusal.Field], refusal.Field)
	}
	return err
}

func (c serveCommand) Run(ctx context.Context, streams console) error {
	if _, _, err := net.SplitHostPort(c.Addr); err != nil {
		return &core.InputError{
			Field:   "--addr",
			Message: fmt.Sprintf("%q is not a host and a port; use one such as 127.0.0.1:8080", c.Addr),
		}
	}
	if c.NoJobs && c.Database == "" {
		return &core.InputError{Field: "--no-jobs", Message: "needs --database, since workers cannot share SQLite; leave it out"}
	}
	config, err := c.config(streams)
	if err != nil {
		return err
	}
	if err := c.addFirstAdmin(ctx, config.Storage); err != nil {
		return err
	}
	listener, err := (&net.ListenConfig{}).Listen(ctx, "tcp", c.Addr)
	if isAddressInUse(err) {
		return fmt.Errorf("%s is in use; choose another port with --addr, or port 0 for any that is free", c.Addr)
	}
	if err != nil {
		return err
	}
	config.Hosts, config.NoJobs = c.Host, c.NoJobs
	config.Ready = func() { fmt.Fprintf(streams.out, "Glidepath is at http://%s\n", listener.Addr()) }
	return web.Serve(ctx, listener, config)
}

type workerCommand struct{ serviceFlags }

func (c workerCommand) Run(ctx context.Context, streams console) error {
	if c.Database == "" {
		return &core.InputError{
			Field:   "--database",
			Message: "is missing; give the server's PostgreSQL address. On SQLite the server runs schemes itself",
		}
	}
	config, err := c.config(streams)
	if err != nil {
		return err
	}
	config.Ready = func() { fmt.Fprintln(streams.out, "Glidepath's worker is waiting for schemes") }
	return web.Work(ctx, config)
}
