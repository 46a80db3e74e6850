package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// queries runs statements for one request, in a transaction or outside any.
type queries struct {
	ctx   context.Context
	store *Store
	// tx is nil outside a transaction.
	tx       *sql.Tx
	executor interface {
		ExecContext(context.Context, string, ...any) (sql.Result, error)
		QueryContext(context.Context, string, ...any) (*sql.Rows, error)
		QueryRowContext(context.Context, string, ...any) *sql.Row
	}
}

func (s *Store) outsideTransaction(ctx context.Context) queries {
	return queries{ctx: ctx, store: s, executor: s.db}
}

// transact calls work in a transaction, and commits unless it fails.
func (s *Store) transact(ctx context.Context, work func(queries) error) error {
	if s.writer != nil {
		select {
		case s.writer <- struct{}{}:
			defer func() { <-s.writer }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return s.runTransaction(ctx, nil, work)
}

// snapshot calls work on a consistent read-only view of the database, without blocking writers.
func (s *Store) snapshot(ctx context.Context, work func(queries) error) error {
	options := &sql.TxOptions{ReadOnly: true}
	if s.postgres {
		options.Isolation = sql.LevelRepeatableRead
	}
	return s.runTransaction(ctx, options, work)
}

func (s *Store) runTransaction(ctx context.Context, options *sql.TxOptions, work func(queries) error) error {
	tx, err := s.db.BeginTx(ctx, options)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // After a commit this does nothing.
	if err := work(queries{ctx: ctx, store: s, tx: tx, executor: tx}); err != nil {
		return err
	}
	return tx.Commit()
}

// lock takes a lock that is held until the transaction ends. SQLite needs none, because it runs one writer at a time.
func (q queries) lock() error {
	if !q.store.postgres {
		return nil
	}
	return q.exec(`SELECT pg_advisory_xact_lock(hashtext('glidepath'))`)
}

func (q queries) now() int64 { return q.store.now().Unix() }

// sanitizeText replaces NUL characters and invalid UTF-8, which PostgreSQL refuses, so that both engines behave alike.
func sanitizeText(args []any) []any {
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
	_, err := q.executor.ExecContext(q.ctx, statement, sanitizeText(args)...)
	return err
}

// execExpectingRow runs a statement that must change a row, and returns errNoRow if it changes none.
func (q queries) execExpectingRow(errNoRow error, statement string, args ...any) error {
	result, err := q.executor.ExecContext(q.ctx, statement, sanitizeText(args)...)
	if err != nil {
		return err
	}
	count, err := result.RowsAffected()
	if err == nil && count == 0 {
		return errNoRow
	}
	return err
}

// queryOne scans the first row into the fields, or returns ErrNotFound.
func (q queries) queryOne(fields []any, statement string, args ...any) error {
	err := q.executor.QueryRowContext(q.ctx, statement, sanitizeText(args)...).Scan(fields...)
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	return err
}

// queryAll scans each row into the fields of a new T.
func queryAll[T any](q queries, fields func(*T) []any, statement string, args ...any) ([]T, error) {
	rows, err := q.executor.QueryContext(q.ctx, statement, sanitizeText(args)...)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }() // rows.Err reports any error.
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

func singleField[T any](value *T) []any { return []any{value} }

// newID returns an ID with 80 random bits.
func newID() string { return strings.ToLower(rand.Text()[:16]) }

// containsWords returns conditions, each beginning with AND, that a text in lower case contains each of the words. It appends
// their arguments to args.
func containsWords(text, words string, args []any) (conditions string, all []any) {
	escapeLike := strings.NewReplacer("!", "!!", "%", "!%", "_", "!_")
	for word := range strings.FieldsSeq(strings.ToLower(fmt.Sprintf("%.200s", words))) {
		args = append(args, "%"+escapeLike.Replace(word)+"%")
		conditions += fmt.Sprintf(` AND %s LIKE $%d ESCAPE '!'`, text, len(args))
	}
	return conditions, args
}
