package web

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/glidepath-dc/glidepath/core"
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

// withStore opens the database, calls work, and closes it.
func (s Storage) withStore(ctx context.Context, work func(*store.Store) error) error {
	opened, err := s.open(ctx)
	if err != nil {
		return err
	}
	return errors.Join(work(opened), opened.Close())
}

// withExistingStore is like withStore, but refuses a directory with no database. A mistyped directory is then reported
// instead of created.
func (s Storage) withExistingStore(ctx context.Context, work func(*store.Store) error) error {
	if s.databaseMissing() {
		return &core.InputError{
			Field:   "--data",
			Message: fmt.Sprintf("%q holds no database; name the directory that the server uses", s.Dir),
		}
	}
	return s.withStore(ctx, work)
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

func (s Storage) databaseMissing() bool {
	_, err := os.Stat(store.Path(s.Dir))
	return s.Database == "" && errors.Is(err, fs.ErrNotExist)
}

// FindDataset looks up a saved data set, for [core.Env]. It returns nil, nil if there is none, and never creates the
// directory.
func (s Storage) FindDataset(ctx context.Context, name string) (dataset *core.Dataset, err error) {
	if s.databaseMissing() {
		return nil, nil
	}
	err = s.withStore(ctx, func(opened *store.Store) (err error) {
		dataset, err = opened.FindDataset(ctx, name)
		return err
	})
	return dataset, err
}
