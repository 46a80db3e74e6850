// Package store keeps what users save: data sets, studies, links, accounts, runs of schemes and the audit log. Its SQL
// runs on both SQLite and PostgreSQL.
//
// Data sets and studies are versioned, and a version never changes. A pin is a reference of the form NAME@HASH to one
// version of a data set. A saved study holds pins, so it can be repeated after its data has been replaced. An actor is
// the email address that the audit log records for a change, and is empty when there is no account.
package store

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	_ "modernc.org/sqlite" // the driver
)

//go:embed migrations/*.sql
var migrations embed.FS

var (
	// ErrNotFound means that nothing is stored under a name, an ID or a hash, or that the user may not see it.
	ErrNotFound = errors.New("not found")
	// ErrBadAddress means that a PostgreSQL address cannot be parsed. The message leaves out the address, which may
	// hold a password.
	ErrBadAddress  = errors.New("is not a PostgreSQL address; use one such as postgres://USER@HOST/DATABASE")
	errNewerSchema = errors.New("use a newer Glidepath")
)

const maxConnections = 12

// Store is a database. It is safe to use from many goroutines.
type Store struct {
	db       *sql.DB
	postgres bool
	// writer makes this process's SQLite writes take turns. SQLite's own waiting sleeps and retries, which can starve a
	// writer.
	writer chan struct{}
	now    func() time.Time
}

// Path is where a data directory has its database.
func Path(dir string) string { return filepath.Join(dir, "glidepath.db") }

// Open opens the SQLite database in a directory, creating both if necessary, and brings its schema up to date.
func Open(ctx context.Context, dir string) (*Store, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("making the data directory: %w", err)
	}
	s, err := openFile(ctx, Path(dir))
	if err != nil {
		return nil, fmt.Errorf("opening %s: %w", Path(dir), err)
	}
	// Setting the journal mode changes the file, so it is done only after the schema's version has been accepted.
	err = s.ChangeSchema(ctx, func() error { return s.outsideTransaction(ctx).exec(`PRAGMA journal_mode = WAL`) })
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func openFile(ctx context.Context, path string) (*Store, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// Create the file here, because SQLite would make it readable by every user. An existing file is not opened, since
	// closing it would release the locks held by this process's other connections.
	if file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL, 0o600); err == nil {
		_ = file.Close() // nothing was written
	}
	// An immediate transaction waits for the write lock at its start. A deferred one could fail halfway through
	// instead.
	address := url.URL{
		Scheme: "file",
		Path:   "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: "_txlock=immediate&_pragma=busy_timeout(10000)&_pragma=synchronous(FULL)" +
			"&_pragma=foreign_keys(1)&_pragma=secure_delete(1)",
	}
	db, err := sql.Open("sqlite", address.String())
	if err != nil {
		return nil, err
	}
	return prepare(ctx, &Store{db: db, writer: make(chan struct{}, 1)})
}

// Connect opens a PostgreSQL database and brings its schema up to date.
func Connect(ctx context.Context, address string) (*Store, error) {
	config, err := pgx.ParseConfig(address)
	if err != nil {
		return nil, ErrBadAddress
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 10 * time.Second
	}
	// pgx's default names its prepared statements, which a pooler such as PgBouncer loses between transactions.
	if config.DefaultQueryExecMode == pgx.QueryExecModeCacheStatement {
		config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	s, err := prepare(ctx, &Store{db: stdlib.OpenDB(*config), postgres: true})
	if err != nil {
		return nil, fmt.Errorf("opening the PostgreSQL database %q: %w", config.Database, err)
	}
	return s, nil
}

func prepare(ctx context.Context, s *Store) (*Store, error) {
	s.now = time.Now
	s.db.SetMaxOpenConns(maxConnections)
	s.db.SetMaxIdleConns(maxConnections)
	s.db.SetConnMaxIdleTime(5 * time.Minute)
	if err := s.ChangeSchema(ctx, func() error { return s.migrate(ctx) }); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Store) migrate(ctx context.Context) error {
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return err
	}
	dialect := goose.DialectSQLite3
	if s.postgres {
		dialect = goose.DialectPostgres
	}
	provider, err := goose.NewProvider(dialect, s.db, files)
	if err != nil {
		return err
	}
	current, known, err := provider.GetVersions(ctx)
	if err != nil || current == known {
		return err
	}
	if current > known {
		return fmt.Errorf("its schema is version %d, and this program knows only up to %d; %w", current, known, errNewerSchema)
	}
	_, err = provider.Up(ctx)
	return err
}

// ChangeSchema calls change safely even if several processes start at once. change must be safe to repeat.
func (s *Store) ChangeSchema(ctx context.Context, change func() error) error {
	if s.postgres {
		return s.transact(ctx, func(q queries) error {
			if err := q.lock(); err != nil {
				return err
			}
			return change()
		})
	}
	// SQLite has no lock that outlasts a transaction, so the process that loses a race tries again.
	for attempt := 1; ; attempt++ {
		err := change()
		if err == nil || attempt == 6 || errors.Is(err, errNewerSchema) || ctx.Err() != nil {
			return err
		}
		time.Sleep(time.Duration(attempt) * 40 * time.Millisecond)
	}
}

// Pool returns the connection pool, so that the job queue can keep its tables in the same database.
func (s *Store) Pool() (db *sql.DB, postgres bool) { return s.db, s.postgres }

// Close closes the database.
func (s *Store) Close() error { return s.db.Close() }
