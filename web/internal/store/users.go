package store

import (
	"context"
	"errors"
	"slices"
)

// Role says what an account may do. Each role has the rights of those below it.
type Role string

// These are the roles, from lowest to highest.
const (
	Viewer Role = "viewer"
	Editor Role = "editor"
	Admin  Role = "admin"
)

// Roles lists the roles from lowest to highest.
func Roles() []Role { return []Role{Viewer, Editor, Admin} }

// Covers says whether this role has the rights of another.
func (r Role) Covers(other Role) bool {
	return slices.Index(Roles(), r) >= slices.Index(Roles(), other)
}

// ErrLastAdmin means that a change would leave nobody to manage the accounts.
var ErrLastAdmin = errors.New("no other admin is left")

// User is an account. It is disabled rather than deleted, so that its name stays with its work.
type User struct {
	Email        string
	Role         Role
	PasswordHash string
	// MustChange means that the password is a temporary one from an admin, and must be changed.
	MustChange, Disabled bool
	CreatedAt            int64
}

const userColumns = `users.email, role, password_hash, must_change, disabled, users.created_at`

func (u *User) fields() []any {
	return []any{&u.Email, &u.Role, &u.PasswordHash, &u.MustChange, &u.Disabled, &u.CreatedAt}
}

// HasUsers says whether any account has been made.
func (s *Store) HasUsers(ctx context.Context) (found bool, err error) {
	err = s.outsideTransaction(ctx).queryOne(singleField(&found), `SELECT EXISTS (SELECT 1 FROM users)`)
	return found, err
}

// AddUser creates an account, or returns ErrNameTaken. The first admin becomes the owner of the studies and the
// private data sets that were saved before there were accounts.
func (s *Store) AddUser(ctx context.Context, actor string, u User) error {
	return s.audited(ctx, actor, "added an account", u.Email+" as "+string(u.Role), func(q queries) error {
		err := q.execExpectingRow(ErrNameTaken, `INSERT INTO users (email, role, password_hash, must_change, disabled, created_at)
			VALUES ($1, $2, $3, $4, FALSE, $5) ON CONFLICT (email) DO NOTHING`,
			u.Email, string(u.Role), u.PasswordHash, u.MustChange, q.now())
		if err != nil || u.Role != Admin {
			return err
		}
		if err := q.exec(`UPDATE dataset_versions SET owner = $1 WHERE owner = '' AND NOT shared`, u.Email); err != nil {
			return err
		}
		return q.exec(`UPDATE studies SET owner = $1 WHERE owner = ''`, u.Email)
	})
}

// User is the account with this address.
func (s *Store) User(ctx context.Context, email string) (u User, err error) {
	err = s.outsideTransaction(ctx).queryOne(u.fields(), `SELECT `+userColumns+` FROM users WHERE email = $1`, email)
	return u, err
}

// Users lists the accounts.
func (s *Store) Users(ctx context.Context) ([]User, error) {
	return queryAll(s.outsideTransaction(ctx), (*User).fields, `SELECT `+userColumns+` FROM users ORDER BY email`)
}

// SetAccess changes an account's role, and disables or enables it. Disabling ends its sessions and tokens.
// An account that can no longer edit also loses the links to its private studies, which nobody could revoke.
func (s *Store) SetAccess(ctx context.Context, actor, email string, role Role, disabled bool) error {
	subject := email + " to " + string(role)
	if disabled {
		subject += ", disabled"
	}
	return s.audited(ctx, actor, "changed access", subject, func(q queries) error {
		if err := q.lock(); err != nil {
			return err
		}
		admins, err := queryAll(q, singleField[string], `SELECT email FROM users WHERE role = 'admin' AND NOT disabled`)
		if err != nil {
			return err
		}
		if slices.Equal(admins, []string{email}) && (disabled || role != Admin) {
			return ErrLastAdmin
		}
		if err := q.execExpectingRow(ErrNotFound, `UPDATE users SET role = $2, disabled = $3 WHERE email = $1`, email,
			string(role), disabled); err != nil {
			return err
		}
		if !disabled && role.Covers(Editor) {
			return nil
		}
		if err := q.exec(`DELETE FROM links WHERE study_id IN (SELECT id FROM studies WHERE owner = $1 AND NOT shared)`,
			email); err != nil || !disabled {
			return err
		}
		return q.exec(`DELETE FROM tokens WHERE email = $1`, email)
	})
}

// SetPassword stores a new password hash and ends the account's sessions. If someone else sets it, the API tokens are
// revoked too.
func (s *Store) SetPassword(ctx context.Context, actor, email, hash string, mustChange bool) error {
	action, reset := "changed a password", actor != email
	if reset {
		action = "reset a password"
	}
	return s.audited(ctx, actor, action, email, func(q queries) error {
		if err := q.execExpectingRow(ErrNotFound, `UPDATE users SET password_hash = $2, must_change = $3 WHERE email = $1`,
			email, hash, mustChange); err != nil {
			return err
		}
		return q.exec(`DELETE FROM tokens WHERE email = $1 AND ($2 OR purpose = $3)`, email, reset, string(Session))
	})
}
