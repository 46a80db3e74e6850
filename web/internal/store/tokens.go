package store

import (
	"context"
	"crypto/rand"
	"time"
)

// Purpose says whether a token is for a browser's session or for the API.
type Purpose string

// These are the kinds of token.
const (
	Session Purpose = "session"
	API     Purpose = "API token"
)

// Token describes a session or an API token. Only the hash of its secret is kept.
type Token struct {
	Hash, Label string
	CreatedAt   int64
}

// newSecret returns a secret and its hash. The secret has 130 random bits, so it cannot be guessed even from a fast
// hash.
func newSecret() (secret, hash string) {
	secret = rand.Text()
	return secret, hashOf([]byte(secret))
}

// expiry returns when a lifetime that starts now ends, in Unix seconds. A lifetime of 0 gives 0, which means never.
func (q queries) expiry(lifetime time.Duration) int64 {
	if lifetime == 0 {
		return 0
	}
	return q.store.now().Add(lifetime).Unix()
}

// AddToken returns the secret of a new token. It returns ErrNotFound if the account has been disabled, or its password
// changed, since u was read. A lifetime of 0 lasts until the token is revoked.
func (s *Store) AddToken(ctx context.Context, actor string, u User, purpose Purpose, label string, lifetime time.Duration) (string, error) {
	secret, hash := newSecret()
	action := "made an API token"
	if purpose == Session {
		action = "logged in"
	}
	return secret, s.audited(ctx, actor, action, u.Email, func(q queries) error {
		// This update changes nothing but locks the account's row, so that a simultaneous password change cannot miss
		// the new token.
		err := q.execExpectingRow(ErrNotFound,
			`UPDATE users SET disabled = FALSE WHERE email = $1 AND password_hash = $2 AND NOT disabled`, u.Email, u.PasswordHash)
		if err != nil {
			return err
		}
		if err := q.exec(`DELETE FROM tokens WHERE email = $1 AND expires_at BETWEEN 1 AND $2`, u.Email, q.now()); err != nil {
			return err
		}
		return q.exec(`INSERT INTO tokens (hash, email, purpose, label, created_at, expires_at) VALUES ($1, $2, $3, $4, $5, $6)`,
			hash, u.Email, string(purpose), label, q.now(), q.expiry(lifetime))
	})
}

// UserByToken returns the account that a valid session or API token belongs to, or ErrNotFound.
func (s *Store) UserByToken(ctx context.Context, purpose Purpose, secret string) (u User, err error) {
	q := s.outsideTransaction(ctx)
	err = q.queryOne(u.fields(), `SELECT `+userColumns+` FROM tokens JOIN users ON users.email = tokens.email
		WHERE hash = $1 AND purpose = $2 AND NOT disabled AND (expires_at = 0 OR expires_at > $3)`,
		hashOf([]byte(secret)), string(purpose), q.now())
	return u, err
}

// APITokens lists an account's API tokens.
func (s *Store) APITokens(ctx context.Context, email string) ([]Token, error) {
	return queryAll(s.outsideTransaction(ctx), func(t *Token) []any { return []any{&t.Hash, &t.Label, &t.CreatedAt} },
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
		return q.execExpectingRow(ErrNotFound, `DELETE FROM tokens WHERE email = $1 AND hash = $2`, email, hash)
	})
}
