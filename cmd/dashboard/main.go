// Command dashboard serves Glidepath's pages and API, and runs its studies from the command line.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/glidepath-dc/glidepath/core"
)

type commands struct {
	Serve   serveCommand   `cmd:"" default:"withargs" help:"Serve the dashboard and its API (the default)."`
	Run     runCommand     `cmd:"" help:"Run a study: a JSON request in, its JSON result out."`
	Inspect inspectCommand `cmd:"" help:"Show how a data file is read."`
	Worker  workerCommand  `cmd:"" help:"Run the schemes that a server on PostgreSQL has queued."`
	User    userCommands   `cmd:"" help:"Manage accounts."`
	Token   tokenCommands  `cmd:"" help:"Manage API tokens."`
	Backup  backupCommand  `cmd:"" help:"Write everything saved to one file; safe while serving."`
	Restore restoreCommand `cmd:"" help:"Load a backup into SQLite or PostgreSQL."`
	Version versionCommand `cmd:"" help:"Print the version."`
}

// These are the program's exit statuses.
const (
	exitFailure     = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// console holds a command's standard streams.
type console struct {
	in       io.Reader
	out, err io.Writer
}

func (c console) printJSON(value any) error {
	encoder := json.NewEncoder(c.out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second signal ends the process at once, even while it waits for input.
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, os.Args[1:], console{in: os.Stdin, out: os.Stdout, err: os.Stderr}))
}

func newParser(streams console) *kong.Kong {
	return kong.Must(&commands{},
		kong.Name("dashboard"),
		kong.Description("Glidepath: how much of a pension fund to hold in equity, now and later, and what will come of it."),
		kong.DefaultEnvars("GLIDEPATH"),
		kong.Writers(streams.out, streams.err),
		kong.Vars{"kinds": studyKinds()},
		kong.Bind(streams),
	)
}

// execute runs the command that args name, and returns the exit status.
func execute(ctx context.Context, args []string, streams console) int {
	command, err := newParser(streams).Parse(args)
	if err != nil {
		_, _ = fmt.Fprintf(streams.err, "dashboard: %v\nSee dashboard --help.\n", err)
		return exitBadInput
	}
	command.BindTo(ctx, (*context.Context)(nil))
	if err = command.Run(); err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		_, _ = fmt.Fprintln(streams.err, "dashboard: cancelled")
		return exitInterrupted
	}
	_, _ = fmt.Fprintln(streams.err, "dashboard:", err)
	if _, refused := errors.AsType[*core.InputError](err); refused {
		return exitBadInput
	}
	return exitFailure
}
