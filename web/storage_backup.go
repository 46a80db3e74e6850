package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/jobs"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// Backup writes the whole database to a new file, which [Storage.Restore] can load into SQLite or PostgreSQL.
func (s Storage) Backup(ctx context.Context, path string) error {
	if _, err := os.Lstat(path); err == nil {
		return &core.InputError{Field: "file", Message: fmt.Sprintf("%q exists; name a new file", path)}
	}
	if dir, err := os.Stat(filepath.Dir(path)); err != nil || !dir.IsDir() {
		return &core.InputError{
			Field:   "file",
			Message: fmt.Sprintf("%q is not a directory; name a file in one that exists", filepath.Dir(path)),
		}
	}
	return s.withExistingStore(ctx, func(opened *store.Store) error { return opened.Backup(ctx, path) })
}

// Restore loads a backup in one transaction. Unless replace is set, the database must be empty.
func (s Storage) Restore(ctx context.Context, path string, replace bool) error {
	file, err := os.Open(path)
	if err != nil {
		return &core.InputError{Field: "file", Message: fmt.Sprintf("%q cannot be read: %v", path, cmp.Or(errors.Unwrap(err), err))}
	}
	defer func() { _ = file.Close() }() // Closing after a read cannot lose data.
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
