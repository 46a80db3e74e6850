package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/auth"
	"github.com/glidepath-dc/glidepath/web/internal/jobs"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// Storage says where saved work is kept. Its methods are safe while a server runs on it, and refuse bad
// input with a [*core.InputError].
type Storage struct {
	// Dir is the directory of a SQLite database.
	Dir string
	// Database is the address of a PostgreSQL database, which is then used instead.
	Database string
}

func (s Storage) open(ctx context.Context) (*store.Store, error) {
	if s.Database == "" {
		return store.Open(ctx, s.Dir)
	}
	opened, err := store.Connect(ctx, s.Database)
	if errors.Is(err, store.ErrBadAddress) {
		return nil, &core.InputError{Field: "--database", Message: err.Error()}
	}
	return opened, err
}

func (s Storage) use(ctx context.Context, work func(*store.Store) error) error {
	opened, err := s.open(ctx)
	if err != nil {
		return err
	}
	return errors.Join(work(opened), opened.Close())
}

// useExisting is use for work that a new database cannot serve, so that a mistyped directory is named and not made.
func (s Storage) useExisting(ctx context.Context, work func(*store.Store) error) error {
	if s.absent() {
		return &core.InputError{Field: "--data", Message: fmt.Sprintf("%q holds no database; name the directory that the server uses", s.Dir)}
	}
	return s.use(ctx, work)
}

func (s Storage) start(ctx context.Context, options jobs.Options) (opened *store.Store, queue *jobs.Queue, stop func() error, err error) {
	if opened, err = s.open(ctx); err != nil {
		return nil, nil, nil, err
	}
	var stopJobs func() error
	if queue, err = jobs.Open(ctx, opened, options); err == nil {
		stopJobs, err = queue.Start(ctx)
	}
	if err != nil {
		return nil, nil, nil, errors.Join(err, opened.Close())
	}
	return opened, queue, func() error { return errors.Join(stopJobs(), opened.Close()) }, nil
}

func (s Storage) absent() bool {
	_, err := os.Stat(store.Path(s.Dir))
	return s.Database == "" && errors.Is(err, fs.ErrNotExist)
}

// Work runs the jobs of the schemes in config's Storage until ctx ends.
func Work(ctx context.Context, config Config) error {
	// With two at once, the cores stay busy while one waits for the database.
	_, _, stop, err := config.Storage.start(ctx, jobs.Options{Workers: 2, Timeout: config.JobTimeout, Logger: config.Logger})
	if err != nil {
		return err
	}
	if config.Ready != nil {
		config.Ready()
	}
	<-ctx.Done()
	return stop()
}

// FindDataset looks up a saved data set, for [core.Env]. It returns nil, nil if there is none, and never
// makes the directory.
func (s Storage) FindDataset(ctx context.Context, name string) (dataset *core.Dataset, err error) {
	if s.absent() {
		return nil, nil
	}
	err = s.use(ctx, func(opened *store.Store) (err error) {
		dataset, err = opened.FindDataset(ctx, name)
		return err
	})
	return dataset, err
}

// AddUser makes an account whose role is "admin", "editor" or "viewer".
func (s Storage) AddUser(ctx context.Context, email, role, password string) error {
	return s.use(ctx, func(opened *store.Store) error {
		return auth.New(opened).Add(ctx, "", email, store.Role(role), password, false)
	})
}

// ResetPassword gives an account a new password, and ends its sessions and API tokens.
func (s Storage) ResetPassword(ctx context.Context, email, password string) error {
	return s.useExisting(ctx, func(opened *store.Store) error {
		return noAccount(email, auth.New(opened).SetPassword(ctx, "", email, password, false))
	})
}

// AddToken makes an API token with an account's rights.
func (s Storage) AddToken(ctx context.Context, email string) (token string, err error) {
	err = s.useExisting(ctx, func(opened *store.Store) error {
		user, err := opened.User(ctx, auth.Canonical(email))
		if err == nil {
			token, err = opened.AddToken(ctx, "", user, store.API, "From the command line", 0)
		}
		return noAccount(email, err)
	})
	return token, err
}

func noAccount(email string, err error) error {
	if errors.Is(err, store.ErrNotFound) {
		return &core.InputError{Field: "email", Message: fmt.Sprintf("%.60q has no account in use; add one with `dashboard user add`", email)}
	}
	return err
}

// Backup writes everything to a new file, which [Storage.Restore] loads into either engine.
func (s Storage) Backup(ctx context.Context, path string) error {
	if _, err := os.Lstat(path); err == nil {
		return &core.InputError{Field: "file", Message: fmt.Sprintf("%q exists; name a new file", path)}
	}
	if dir, err := os.Stat(filepath.Dir(path)); err != nil || !dir.IsDir() {
		return &core.InputError{Field: "file", Message: fmt.Sprintf("%q is not a directory; name a file in one that exists", filepath.Dir(path))}
	}
	return s.useExisting(ctx, func(opened *store.Store) error { return opened.Backup(ctx, path) })
}

// Restore loads a backup, all of it or none. Unless replace is set, the database must be empty.
func (s Storage) Restore(ctx context.Context, path string, replace bool) error {
	file, err := os.Open(path)
	if err != nil {
		return &core.InputError{Field: "file", Message: fmt.Sprintf("%q cannot be read: %v", path, cmp.Or(errors.Unwrap(err), err))}
	}
	defer func() { _ = file.Close() }() // it was only read
	opened, queue, stop, err := s.start(ctx, jobs.Options{})
	if err != nil {
		return err
	}
	switch err = opened.Restore(ctx, file, replace, queue.Enqueue); {
	case errors.Is(err, store.ErrBadBackup):
		err = &core.InputError{Field: "file", Message: fmt.Sprintf("%q %v", path, err)}
	case errors.Is(err, store.ErrNotEmpty):
		err = &core.InputError{Message: "the database is not empty; restore into a new one, or add --replace to lose what it holds"}
	}
	return errors.Join(err, stop())
}
