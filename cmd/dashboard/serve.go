package main

import (
	"context"
	"fmt"
	"net"

	"github.com/glidepath-dc/glidepath/web"
)

type serveCommand struct {
	Addr string `default:"127.0.0.1:8080" help:"The address to listen on."`
}

func (c serveCommand) Run(ctx context.Context, streams console) error {
	listener, err := (&net.ListenConfig{}).Listen(ctx, "tcp", c.Addr)
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintf(streams.out, "Glidepath is at http://%s\n", listener.Addr()); err != nil {
		return err
	}
	return web.Serve(ctx, listener, web.Config{})
}
