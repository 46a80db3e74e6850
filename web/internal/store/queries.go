package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"slices"
	"strings"
)

// queries runs statements for one request, in a transaction or outside any.
type queries struct {
	ctx   context.Context
	store *Store
	// tx is nil outside a transaction.
	tx *sql.Tx
	on interface {
		ExecContext(context.Context, string, ...any) (sql.Result, error)
		QueryContext(context.Context, string, ...any) (*sql.Rows, error)
		QueryRowContext(context.Context, string, ...any) *sql.Row
	}
}

func (s *Store) direct(ctx context.Context) queries { return queries{ctx: ctx, store: s, on: s.db} }

// transact commits the work unless it fails.
func (s *Store) transact(ctx context.Context, work func(queries) error) error {
	if s.writer != nil {
		select {
		case s.writer <- struct{}{}:
			defer func() { <-s.writer }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return s.within(ctx, nil, work)
}

// snapshot reads the database as it stood at one moment, and holds up no writer.
func (s *Store) snapshot(ctx context.Context, work func(queries) error) error {
	options := &sql.TxOptions{ReadOnly: true}
	if s.postgres {
		options.Isolation = sql.LevelRepeatableRead
	}
	return s.within(ctx, options, work)
}

func (s *Store) within(ctx context.Context, options *sql.TxOptions, work func(queries) error) error {
	tx, err := s.db.BeginTx(ctx, options)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // nothing is left to undo after a commit
	if err := work(queries{ctx, s, tx, tx}); err != nil {
		return err
	}
	return tx.Commit()
}

// lock keeps other transactions that ask for it waiting until this one ends. In SQLite they all wait anyway.
func (q queries) lock() error {
	if !q.store.postgres {
		return nil
	}
	return q.exec(`SELECT pg_advisory_xact_lock(hashtext('glidepath'))`)
}

func (q queries) now() int64 { return q.store.now().Unix() }

// storable replaces what PostgreSQL refuses in text, so that both engines answer alike.
func storable(args []any) []any {
	args = slices.Clone(args)
	for i, arg := range args {
		if pointer, ok := arg.(*string); ok {
			arg = *pointer
		}
		if text, ok := arg.(string); ok {
			args[i] = strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
		}
	}
	return args
}

func (q queries) exec(statement string, args ...any) error {
	_, err := q.on.ExecContext(q.ctx, statement, storable(args)...)
	return err
}

// change is exec for a statement that must change a row. If none matches, it gives the error otherwise.
func (q queries) change(otherwise error, statement string, args ...any) error {
	result, err := q.on.ExecContext(q.ctx, statement, storable(args)...)
	if err != nil {
		return err
	}
	count, err := result.RowsAffected()
	if err == nil && count == 0 {
		return otherwise
	}
	return err
}

// one scans the first row into the fields, or gives ErrNotFound.
func (q queries) one(fields []any, statement string, args ...any) error {
	err := q.on.QueryRowContext(q.ctx, statement, storable(args)...).Scan(fields...)
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	return err
}

// all scans each row into the fields of a new T.
func all[T any](q queries, fields func(*T) []any, statement string, args ...any) ([]T, error) {
	rows, err := q.on.QueryContext(q.ctx, statement, storable(args)...)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }() // Err reports any fault
	var items []T
	for rows.Next() {
		var item T
		if err := rows.Scan(fields(&item)...); err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, rows.Err()
}

func itself[T any](value *T) []any { return []any{value} }

// newID has 80 random bits.
func newID() string { return strings.ToLower(rand.Text()[:16]) }
