// Package auth creates accounts, checks their passwords and limits failed logins.
//
// Passwords are stored as Argon2id hashes (RFC 9106). Failed logins are counted in memory, both for each email address
// and for each source, which is the client's IP address.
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

// SessionLifetime is how long a login lasts.
const SessionLifetime = 7 * 24 * time.Hour

// ErrWrongCredentials deliberately does not say whether the address is unknown, the password wrong or the account
// disabled.
var ErrWrongCredentials = errors.New("the email address or the password is wrong")

// Throttled is the error for a login that was not checked, because there have been too many. Wait says when to try
// again.
type Throttled struct{ Wait time.Duration }

func (t *Throttled) Error() string {
	return fmt.Sprintf("There have been too many tries. Try again in %.0f min.", math.Ceil(t.Wait.Minutes()))
}

// Accounts manages a store's accounts.
type Accounts struct {
	store             *store.Store
	byEmail, bySource *throttle
	// hashing limits how many hashes are computed at once, because each takes 19 MiB.
	hashing chan struct{}
	now     func() time.Time
}

// New returns the accounts of a store, with no failed logins counted.
func New(s *store.Store) *Accounts {
	return &Accounts{store: s, byEmail: newThrottle(5), bySource: newThrottle(30), hashing: make(chan struct{}, 2), now: time.Now}
}

// NormalizeEmail converts an email address to the form in which it is stored.
func NormalizeEmail(email string) string { return strings.ToLower(strings.TrimSpace(email)) }

// CheckRole refuses a role that does not exist.
func CheckRole(role store.Role) error {
	if !slices.Contains(store.Roles(), role) {
		return &core.InputError{Field: "role", Message: fmt.Sprintf("%.30q is not a role; use admin, editor or viewer", role)}
	}
	return nil
}

// Add makes an account. A temporary password must be changed at the first login.
func (a *Accounts) Add(ctx context.Context, actor, email string, role store.Role, password string, temporary bool) error {
	email = NormalizeEmail(email)
	if parsed, err := mail.ParseAddress(email); err != nil || parsed.Address != email || len(email) > 254 {
		return &core.InputError{
			Field:   "email",
			Message: fmt.Sprintf("%.60q is not an email address; use one such as name@example.com", email),
		}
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
		return &core.InputError{
			Field:   "email",
			Message: fmt.Sprintf("%q already has an account; reset its password, or use another address", email),
		}
	}
	return err
}

// SetPassword replaces a password, ends the account's sessions and clears its count of failed logins.
func (a *Accounts) SetPassword(ctx context.Context, actor, email, password string, temporary bool) error {
	hash, err := a.hash(ctx, password)
	if err != nil {
		return err
	}
	a.byEmail.reset(NormalizeEmail(email))
	return a.store.SetPassword(ctx, actor, NormalizeEmail(email), hash, temporary)
}

// Check returns the account if the password is correct, and otherwise ErrWrongCredentials or a *Throttled. source is
// the client's IP address.
func (a *Accounts) Check(ctx context.Context, source, email, password string) (user store.User, err error) {
	email = fmt.Sprintf("%.254s", NormalizeEmail(email))
	for _, limit := range []struct {
		*throttle
		key string
	}{{throttle: a.bySource, key: source}, {throttle: a.byEmail, key: email}} {
		if wait := limit.reserve(limit.key, a.now()); wait > 0 {
			return store.User{}, &Throttled{Wait: wait}
		}
		defer func() {
			if !errors.Is(err, ErrWrongCredentials) {
				limit.release(limit.key)
			}
		}()
	}
	user, err = a.store.User(ctx, email)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return store.User{}, err
	}
	correct := false
	err = a.withHashingSlot(ctx, func() {
		if user.Email == "" {
			hashPassword(password) // Hash anyway, so that the time taken does not reveal who has an account.
		} else {
			correct = passwordMatches(user.PasswordHash, password)
		}
	})
	switch {
	case err != nil:
		return store.User{}, err
	case correct && !user.Disabled:
		return user, nil
	case user.Email == "":
		// An unknown address is not logged, because it may be a password typed in the wrong field.
		return store.User{}, ErrWrongCredentials
	}
	return store.User{}, errors.Join(ErrWrongCredentials,
		a.store.Record(context.WithoutCancel(ctx), user.Email, "failed to log in", user.Email))
}

// Login checks a password, and returns the secret of a new session.
func (a *Accounts) Login(ctx context.Context, source, email, password string) (string, error) {
	user, err := a.Check(ctx, source, email, password)
	if err != nil {
		return "", err
	}
	secret, err := a.store.AddToken(ctx, user.Email, user, store.Session, "", SessionLifetime)
	if errors.Is(err, store.ErrNotFound) {
		return "", ErrWrongCredentials
	}
	return secret, err
}

func (a *Accounts) hash(ctx context.Context, password string) (hash string, err error) {
	if err := checkPassword(password); err != nil {
		return "", err
	}
	err = a.withHashingSlot(ctx, func() { hash = hashPassword(password) })
	return hash, err
}

// withHashingSlot calls work once fewer than the allowed number of hashes are running. It gives up after five seconds.
func (a *Accounts) withHashingSlot(ctx context.Context, work func()) error {
	select {
	case a.hashing <- struct{}{}:
		defer func() { <-a.hashing }()
		work()
		return nil
	case <-time.After(5 * time.Second):
		return &Throttled{Wait: 5 * time.Second}
	case <-ctx.Done():
		return ctx.Err()
	}
}
