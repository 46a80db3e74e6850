package store

import (
	"context"
	"time"

	"github.com/glidepath-dc/glidepath/core"
)

// Event is an entry in the audit log. Its Subject is an account, an ID or a count, and never a client's name.
type Event struct {
	At                     time.Time
	Actor, Action, Subject string
}

func (q queries) logEvent(actor, action, subject string) error {
	return q.exec(`INSERT INTO audit (at, actor, action, subject) VALUES ($1, $2, $3, $4)`, q.store.now().UnixNano(), actor,
		action, subject)
}

// audited calls work and adds an entry to the audit log, in one transaction.
func (s *Store) audited(ctx context.Context, actor, action, subject string, work func(queries) error) error {
	return s.transact(ctx, func(q queries) error {
		if err := work(q); err != nil {
			return err
		}
		return q.logEvent(actor, action, subject)
	})
}

// Record adds an entry to the audit log for an event that changes nothing else.
func (s *Store) Record(ctx context.Context, actor, action, subject string) error {
	return s.transact(ctx, func(q queries) error { return q.logEvent(actor, action, subject) })
}

// Use is a way of getting at a member list's personal data, as the audit log words it.
type Use string

// These are the uses that are recorded.
const (
	ReadMembers     Use = "read a member list"
	ExportedMembers Use = "exported a member list"
)

const (
	// linkReader is the actor who has a link and no account.
	linkReader = "A link's reader"
	// readingSpell is how long one entry stands for further reads, because a page reads its list at each change of an input.
	readingSpell = 10 * time.Minute
)

// RecordUse adds an entry to the audit log if the version is a member list.
func (s *Store) RecordUse(ctx context.Context, u User, use Use, v Version) error {
	if v.Holds != core.HoldsMembers {
		return nil
	}
	actor := u.Email
	if u.Role == "" {
		actor = linkReader
	}
	if use == ReadMembers {
		var recorded bool
		err := s.outsideTransaction(ctx).queryOne(singleField(&recorded),
			`SELECT EXISTS (SELECT 1 FROM audit WHERE at > $1 AND actor = $2 AND action = $3 AND subject = $4)`,
			s.now().Add(-readingSpell).UnixNano(), actor, string(use), v.ID())
		if err != nil || recorded {
			return err
		}
	}
	return s.Record(ctx, actor, string(use), v.ID())
}

// Events lists part of the audit log, newest first. It keeps the entries that contain each of the words.
func (s *Store) Events(ctx context.Context, words string, skip, count int) ([]Event, error) {
	type row struct {
		Event
		at int64
	}
	matches, args := containsWords(`LOWER(actor || ' ' || action || ' ' || subject)`, words, []any{count, skip})
	rows, err := queryAll(s.outsideTransaction(ctx), func(r *row) []any { return []any{&r.at, &r.Actor, &r.Action, &r.Subject} },
		`SELECT at, actor, action, subject FROM audit WHERE TRUE`+matches+` ORDER BY at DESC LIMIT $1 OFFSET $2`, args...)
	events := make([]Event, len(rows))
	for i, r := range rows {
		events[i] = r.Event
		events[i].At = time.Unix(0, r.at)
	}
	return events, err
}
