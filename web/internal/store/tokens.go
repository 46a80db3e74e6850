package store

import (
	"context"
	"crypto/rand"
	"time"
)

// Purpose is what a token opens.
type Purpose string

// The purposes.
const (
	Session Purpose = "session"
	API     Purpose = "API token"
)

// Token describes a session or an API token. Only the hash of its secret is kept.
type Token struct {
	Hash, Label string
	CreatedAt   int64
}

// newSecret has 130 random bits, which is why a fast hash is enough to keep it.
func newSecret() (secret, hash string) {
	secret = rand.Text()
	return secret, hashOf([]byte(secret))
}

// expiry is 0, for never, if there is no life.
func (q queries) expiry(life time.Duration) int64 {
	if life == 0 {
		return 0
	}
	return q.store.now().Add(life).Unix()
}

// AddToken returns the secret of a new token. It gives ErrNotFound if the account has been disabled, or its
// password changed, since it was read. With no life, the token lasts until it is revoked.
func (s *Store) AddToken(ctx context.Context, actor string, u User, purpose Purpose, label string, life time.Duration) (string, error) {
	secret, hash := newSecret()
	action := "made an API token"
	if purpose == Session {
		action = "logged in"
	}
	return secret, s.audited(ctx, actor, action, u.Email, func(q queries) error {
		// The update locks the account, so that a change of password cannot miss this token.
		err := q.change(ErrNotFound, `UPDATE users SET disabled = FALSE WHERE email = $1 AND password_hash = $2 AND NOT disabled`, u.Email, u.PasswordHash)
		if err != nil {
			return err
		}
		if err := q.exec(`DELETE FROM tokens WHERE email = $1 AND expires_at BETWEEN 1 AND $2`, u.Email, q.now()); err != nil {
			return err
		}
		return q.exec(`INSERT INTO tokens (hash, email, purpose, label, created_at, expires_at) VALUES ($1, $2, $3, $4, $5, $6)`,
			hash, u.Email, string(purpose), label, q.now(), q.expiry(life))
	})
}

// Bearer is the account that a secret opens.
func (s *Store) Bearer(ctx context.Context, purpose Purpose, secret string) (u User, err error) {
	q := s.direct(ctx)
	err = q.one(u.fields(), `SELECT `+userColumns+` FROM tokens JOIN users ON users.email = tokens.email
		WHERE hash = $1 AND purpose = $2 AND NOT disabled AND (expires_at = 0 OR expires_at > $3)`, hashOf([]byte(secret)), string(purpose), q.now())
	return u, err
}

// APITokens lists an account's API tokens.
func (s *Store) APITokens(ctx context.Context, email string) ([]Token, error) {
	return all(s.direct(ctx), func(t *Token) []any { return []any{&t.Hash, &t.Label, &t.CreatedAt} },
		`SELECT hash, label, created_at FROM tokens WHERE email = $1 AND purpose = $2 ORDER BY created_at, hash`, email, string(API))
}

// RevokeToken ends one of an account's API tokens.
func (s *Store) RevokeToken(ctx context.Context, email, hash string) error {
	return s.removeToken(ctx, email, "revoked an API token", hash)
}

// EndSession logs a browser out.
func (s *Store) EndSession(ctx context.Context, email, secret string) error {
	return s.removeToken(ctx, email, "logged out", hashOf([]byte(secret)))
}

func (s *Store) removeToken(ctx context.Context, email, action, hash string) error {
	return s.audited(ctx, email, action, email, func(q queries) error {
		return q.change(ErrNotFound, `DELETE FROM tokens WHERE email = $1 AND hash = $2`, email, hash)
	})
}
