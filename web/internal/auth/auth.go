// Package auth makes accounts and checks their passwords.
package auth

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/mail"
	"slices"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// SessionLife is how long a login lasts.
const SessionLife = 7 * 24 * time.Hour

// ErrWrong does not say whether it was the address or the password, or that the account is disabled.
var ErrWrong = errors.New("the email address or the password is wrong")

// Throttled is a refusal to check a password for a while.
type Throttled struct{ Wait time.Duration }

func (t *Throttled) Error() string {
	return fmt.Sprintf("There have been too many tries. Try again in %.0f min.", math.Ceil(t.Wait.Minutes()))
}

// Accounts manages a store's accounts.
type Accounts struct {
	store             *store.Store
	byEmail, bySource *throttle
	// hashing bounds the memory that hashes take.
	hashing chan struct{}
	now     func() time.Time
}

// New starts with no failed tries counted.
func New(s *store.Store) *Accounts {
	return &Accounts{store: s, byEmail: newThrottle(5), bySource: newThrottle(30), hashing: make(chan struct{}, 2), now: time.Now}
}

// Canonical is the form in which an address is stored.
func Canonical(email string) string { return strings.ToLower(strings.TrimSpace(email)) }

// CheckRole refuses a role that does not exist.
func CheckRole(role store.Role) error {
	if !slices.Contains(store.Roles(), role) {
		return &core.InputError{Field: "role", Message: fmt.Sprintf("%.30q is not a role; use admin, editor or viewer", role)}
	}
	return nil
}

// Add makes an account. A temporary password must be changed at the first login.
func (a *Accounts) Add(ctx context.Context, actor, email string, role store.Role, password string, temporary bool) error {
	email = Canonical(email)
	if parsed, err := mail.ParseAddress(email); err != nil || parsed.Address != email || len(email) > 254 {
		return &core.InputError{Field: "email", Message: fmt.Sprintf("%.60q is not an email address; use one such as name@example.com", email)}
	}
	if err := CheckRole(role); err != nil {
		return err
	}
	hash, err := a.hash(ctx, password)
	if err != nil {
		return err
	}
	err = a.store.AddUser(ctx, actor, store.User{Email: email, Role: role, PasswordHash: hash, MustChange: temporary})
	if errors.Is(err, store.ErrNameTaken) {
		return &core.InputError{Field: "email", Message: fmt.Sprintf("%q already has an account; reset its password, or use another address", email)}
	}
	return err
}

// SetPassword replaces a password, ends the account's sessions and forgives its failed tries.
func (a *Accounts) SetPassword(ctx context.Context, actor, email, password string, temporary bool) error {
	hash, err := a.hash(ctx, password)
	if err != nil {
		return err
	}
	a.byEmail.forget(Canonical(email))
	return a.store.SetPassword(ctx, actor, Canonical(email), hash, temporary)
}

// Check gives the account that a password opens, or ErrWrong, or a *Throttled. The source is the client's address.
func (a *Accounts) Check(ctx context.Context, source, email, password string) (user store.User, err error) {
	email = fmt.Sprintf("%.254s", Canonical(email))
	for _, limit := range []struct {
		*throttle
		key string
	}{{a.bySource, source}, {a.byEmail, email}} {
		if wait := limit.take(limit.key, a.now()); wait > 0 {
			return store.User{}, &Throttled{wait}
		}
		defer func() {
			if !errors.Is(err, ErrWrong) {
				limit.refund(limit.key)
			}
		}()
	}
	user, err = a.store.User(ctx, email)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return store.User{}, err
	}
	right := false
	err = a.inTurn(ctx, func() {
		if user.Email == "" {
			hashPassword(password) // so that the time taken does not tell who has an account
		} else {
			right = matches(user.PasswordHash, password)
		}
	})
	switch {
	case err != nil:
		return store.User{}, err
	case right && !user.Disabled:
		return user, nil
	case user.Email == "":
		// What was typed is not logged: it may be a password in the wrong box.
		return store.User{}, ErrWrong
	}
	return store.User{}, errors.Join(ErrWrong, a.store.Record(context.WithoutCancel(ctx), user.Email, "failed to log in", user.Email))
}

// Login checks a password, and returns the secret of a new session.
func (a *Accounts) Login(ctx context.Context, source, email, password string) (string, error) {
	user, err := a.Check(ctx, source, email, password)
	if err != nil {
		return "", err
	}
	secret, err := a.store.AddToken(ctx, user.Email, user, store.Session, "", SessionLife)
	if errors.Is(err, store.ErrNotFound) {
		return "", ErrWrong
	}
	return secret, err
}

func (a *Accounts) hash(ctx context.Context, password string) (hash string, err error) {
	if err := checkPassword(password); err != nil {
		return "", err
	}
	err = a.inTurn(ctx, func() { hash = hashPassword(password) })
	return hash, err
}

func (a *Accounts) inTurn(ctx context.Context, work func()) error {
	select {
	case a.hashing <- struct{}{}:
		defer func() { <-a.hashing }()
		work()
		return nil
	case <-time.After(5 * time.Second):
		return &Throttled{5 * time.Second}
	case <-ctx.Done():
		return ctx.Err()
	}
}
