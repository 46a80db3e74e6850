package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"syscall"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web"
)

type serveCommand struct {
	storageFlags
	Addr     string     `default:"127.0.0.1:8080" help:"The address to listen on."`
	Host     []string   `placeholder:"NAME" help:"A name by which the server may be reached, besides localhost and its own addresses."`
	LogLevel slog.Level `default:"info" help:"The least that is logged: debug, info, warn or error."`
}

func (c serveCommand) Run(ctx context.Context, streams console) error {
	if _, _, err := net.SplitHostPort(c.Addr); err != nil {
		return &core.InputError{Field: "--addr", Message: fmt.Sprintf("%q is not a host and a port; use one such as 127.0.0.1:8080", c.Addr)}
	}
	dataDir, err := c.dataDir()
	if err != nil {
		return err
	}
	listener, err := (&net.ListenConfig{}).Listen(ctx, "tcp", c.Addr)
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("%s is in use; choose another port with --addr, or port 0 for any that is free", c.Addr)
	}
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintf(streams.out, "Glidepath is at http://%s\n", listener.Addr()); err != nil {
		return errors.Join(err, listener.Close())
	}
	logger := slog.New(slog.NewTextHandler(streams.err, &slog.HandlerOptions{Level: c.LogLevel}))
	return web.Serve(ctx, listener, web.Config{Hosts: c.Host, DataDir: dataDir, Logger: logger})
}
