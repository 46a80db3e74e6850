package store

import (
	"context"
	"time"
)

// Link lets anyone who has its secret read one version of a study. Only the secret's hash is kept.
type Link struct {
	Hash, Study, Author string
	Version             int
	// Suspended means that the link does not work, because the account that made it is disabled.
	Suspended bool
	// ExpiresAt is 0 for a link that lasts until it is revoked.
	CreatedAt, ExpiresAt int64
}

const (
	// linkMaker is the account that answers for a link. A link from before there were accounts has no author.
	linkMaker   = `COALESCE(NULLIF(author, ''), owner)`
	isSuspended = linkMaker + ` IN (SELECT email FROM users WHERE disabled)`
)

// AddLink returns the secret of a new link to a study's latest version.
func (s *Store) AddLink(ctx context.Context, u User, id string, lifetime time.Duration) (string, error) {
	secret, hash := newSecret()
	return secret, s.transact(ctx, func(q queries) error {
		return q.execAsManager(u, id, "made a link", `INSERT INTO links (hash, study_id, version, author, created_at, expires_at)
			SELECT $2, id, version, $3, $4, $5 FROM studies WHERE id = $1 AND NOT deleted`, hash, u.Email, q.now(), q.expiry(lifetime))
	})
}

// RevokeLink deletes a link, so that it stops working.
func (s *Store) RevokeLink(ctx context.Context, u User, id, hash string) error {
	return s.transact(ctx, func(q queries) error {
		return q.execAsManager(u, id, "revoked a link", `DELETE FROM links WHERE study_id = $1 AND hash = $2`, hash)
	})
}

// Links lists a study's links that have not expired.
func (s *Store) Links(ctx context.Context, u User, id string) ([]Link, error) {
	q := s.outsideTransaction(ctx)
	if err := q.checkManages(u, id); err != nil {
		return nil, err
	}
	return q.unexpiredLinks(`study_id = $1`, id)
}

// unexpiredLinks lists the links that meet a condition on one value, newest first.
func (q queries) unexpiredLinks(condition, value string) ([]Link, error) {
	fields := func(l *Link) []any {
		return []any{&l.Hash, &l.Study, &l.Author, &l.Version, &l.Suspended, &l.CreatedAt, &l.ExpiresAt}
	}
	return queryAll(q, fields, `SELECT hash, study_id, author, links.version, `+isSuspended+`, created_at, expires_at
		FROM links JOIN studies ON id = study_id
		WHERE `+condition+` AND (expires_at = 0 OR expires_at > $2) ORDER BY created_at DESC, hash`, value, q.now())
}

// LinkedStudy is the version of a study that a link's secret opens.
func (s *Store) LinkedStudy(ctx context.Context, secret string) (Study, error) {
	q := s.outsideTransaction(ctx)
	var id string
	var version int
	err := q.queryOne([]any{&id, &version}, `SELECT id, links.version FROM links JOIN studies ON id = study_id
		WHERE hash = $1 AND NOT deleted AND (expires_at = 0 OR expires_at > $2) AND NOT `+isSuspended,
		hashOf([]byte(secret)), q.now())
	if err != nil {
		return Study{}, err
	}
	return q.study(id, version)
}
