package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web"
)

type userCommands struct {
	Add   addUserCommand `cmd:"" help:"Add an account, with the password from standard input."`
	Reset resetCommand   `cmd:"" help:"Give an account the password from standard input, and end its sessions and tokens."`
}

type addUserCommand struct {
	storageFlags
	Email string `arg:"" help:"The email address that the user logs in with."`
	Role  string `required:"" enum:"admin,editor,viewer" placeholder:"admin|editor|viewer" help:"What the account may do."`
}

func (c addUserCommand) Run(ctx context.Context, streams console) error {
	password, err := readPassword(streams)
	if err != nil {
		return err
	}
	return c.runAdminCommand(streams, func(storage web.Storage) (string, error) {
		return "Added " + c.Email + " as " + c.Role + " to " + describeStorage(storage), storage.AddUser(ctx, c.Email, c.Role, password)
	})
}

type resetCommand struct {
	storageFlags
	Email string `arg:"" help:"The account's address."`
}

func (c resetCommand) Run(ctx context.Context, streams console) error {
	password, err := readPassword(streams)
	if err != nil {
		return err
	}
	return c.runAdminCommand(streams, func(storage web.Storage) (string, error) {
		return "Reset the password of " + c.Email, storage.ResetPassword(ctx, c.Email, password)
	})
}

// readPassword reads the first line of standard input. At a terminal it asks twice, and does not show what is typed.
func readPassword(streams console) (string, error) {
	file, isFile := streams.in.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		line, err := bufio.NewReader(io.LimitReader(streams.in, 4096)).ReadString('\n')
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return strings.TrimRight(line, "\r\n"), err
	}
	var typed [2]string
	for i, prompt := range []string{"Password: ", "Again: "} {
		fmt.Fprint(streams.err, prompt)
		password, err := term.ReadPassword(int(file.Fd()))
		fmt.Fprintln(streams.err)
		if err != nil {
			return "", err
		}
		typed[i] = string(password)
	}
	if typed[0] != typed[1] {
		return "", &core.InputError{Field: "password", Message: "does not match its confirmation; type the same password twice"}
	}
	return typed[0], nil
}

type tokenCommands struct {
	Add addTokenCommand `cmd:"" help:"Print a new API token with an account's rights."`
}

type addTokenCommand struct {
	storageFlags
	Email string `arg:"" help:"The account's address."`
}

func (c addTokenCommand) Run(ctx context.Context, streams console) error {
	return c.runAdminCommand(streams, func(storage web.Storage) (string, error) { return storage.AddToken(ctx, c.Email) })
}
