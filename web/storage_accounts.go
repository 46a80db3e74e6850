package web

import (
	"context"
	"errors"
	"fmt"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/auth"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// AddUser makes an account whose role is "admin", "editor" or "viewer".
func (s Storage) AddUser(ctx context.Context, email, role, password string) error {
	return s.withStore(ctx, func(opened *store.Store) error {
		return auth.New(opened).Add(ctx, "", email, store.Role(role), password, false)
	})
}

// AddFirstAdmin makes an admin whose password must be changed at the first login. It does nothing if there is any account.
func (s Storage) AddFirstAdmin(ctx context.Context, email, password string) error {
	return s.withStore(ctx, func(opened *store.Store) error {
		if found, err := opened.HasUsers(ctx); found || err != nil {
			return err
		}
		return auth.New(opened).Add(ctx, "", email, store.Admin, password, true)
	})
}

// ResetPassword gives an account a new password, and ends its sessions and API tokens.
func (s Storage) ResetPassword(ctx context.Context, email, password string) error {
	return s.withExistingStore(ctx, func(opened *store.Store) error {
		return explainMissingAccount(email, auth.New(opened).SetPassword(ctx, "", email, password, false))
	})
}

// AddToken makes an API token with an account's rights.
func (s Storage) AddToken(ctx context.Context, email string) (token string, err error) {
	err = s.withExistingStore(ctx, func(opened *store.Store) error {
		user, err := opened.User(ctx, auth.NormalizeEmail(email))
		if err == nil {
			token, err = opened.AddToken(ctx, "", user, store.API, "From the command line", 0)
		}
		return explainMissingAccount(email, err)
	})
	return token, err
}

func explainMissingAccount(email string, err error) error {
	if errors.Is(err, store.ErrNotFound) {
		return &core.InputError{
			Field:   "email",
			Message: fmt.Sprintf("%.60q has no active account; add one with `dashboard user add`", email),
		}
	}
	return err
}
