package store

import (
	"context"
	"time"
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

// Events lists part of the audit log, newest first.
func (s *Store) Events(ctx context.Context, skip, count int) ([]Event, error) {
	type row struct {
		Event
		at int64
	}
	rows, err := queryAll(s.outsideTransaction(ctx), func(r *row) []any { return []any{&r.at, &r.Actor, &r.Action, &r.Subject} },
		`SELECT at, actor, action, subject FROM audit ORDER BY at DESC LIMIT $1 OFFSET $2`, count, skip)
	events := make([]Event, len(rows))
	for i, r := range rows {
		events[i] = r.Event
		events[i].At = time.Unix(0, r.at)
	}
	return events, err
}
