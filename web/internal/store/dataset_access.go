package store

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
)

// ReadableBy says whether a user may read the version without a saved study that pins it. A user with no role, such as
// the reader of a link, may not.
func (v Version) ReadableBy(u User) bool {
	return u.Role.Covers(Viewer) && (v.Shared || v.Owner == u.Email)
}

// ManagedBy says whether a user may share or delete the data set. Every editor manages one that has no owner.
func (v Version) ManagedBy(u User) bool {
	return v.ReadableBy(u) && u.Role.Covers(Editor) && (v.Owner == u.Email || v.Owner == "" || u.Role == Admin)
}

// ReadableDataset is DatasetInfo for a user. It finds the pinned version of a name if there is one, and returns
// ErrNotFound for any other that the user may not read.
func (s *Store) ReadableDataset(ctx context.Context, u User, pins Pins, reference string) (Version, error) {
	v, err := s.DatasetInfo(ctx, pins.resolve(reference))
	if err == nil && !v.ReadableBy(u) && !slices.Contains(pins, v.Pinned()) {
		return Version{}, ErrNotFound
	}
	return v, err
}

// Env returns an environment with the data sets that a user may read. A pinned name finds the pinned version, and any
// other name finds the current one. Reading a member list is recorded in the audit log. A nil store has only the
// built-in data sets. There is no OpenFile, because a server must never open a path from a request.
func (s *Store) Env(u User, pins Pins) core.Env {
	if s == nil {
		return core.Env{}
	}
	return core.Env{FindDataset: func(ctx context.Context, name string) (*core.Dataset, error) {
		v, err := s.ReadableDataset(ctx, u, pins, name)
		return s.contents(ctx, u, v, err)
	}}
}

// FindDataset finds any saved data set, for a program that has the database itself and so needs no account.
func (s *Store) FindDataset(ctx context.Context, reference string) (*core.Dataset, error) {
	v, err := s.DatasetInfo(ctx, reference)
	return s.contents(ctx, User{Role: Admin}, v, err)
}

// contents completes a lookup in the way that [core.Env] expects.
func (s *Store) contents(ctx context.Context, u User, v Version, err error) (*core.Dataset, error) {
	if err == nil && v.Purged() {
		return nil, &core.InputError{Field: "dataset", Message: fmt.Sprintf("%.60q was purged by an admin; choose other data", v.Name)}
	}
	if err == nil {
		v, err = s.Dataset(ctx, v.Pinned())
	}
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return &v.Dataset, s.RecordUse(ctx, u, ReadMembers, v)
}

// managedDataset takes the lock and reads a data set's current version, or returns an error unless the user manages it.
func (q queries) managedDataset(u User, name string) (Version, error) {
	if err := q.lock(); err != nil {
		return Version{}, err
	}
	v, err := q.currentVersion(name)
	switch {
	case err != nil:
		return Version{}, err
	case !v.ReadableBy(u):
		return Version{}, ErrNotFound
	case !v.ManagedBy(u):
		return Version{}, ErrNotOwner
	}
	return v, nil
}

// ShareDataset opens a data set to the team, or makes it private. If it has no owner, the user becomes its owner.
func (s *Store) ShareDataset(ctx context.Context, u User, name string, shared bool) error {
	return s.transact(ctx, func(q queries) error {
		current, err := q.managedDataset(u, name)
		if err != nil {
			return err
		}
		return q.shareDataset(u, current, shared)
	})
}

// shareDataset opens only the current version, but closes the earlier ones too.
func (q queries) shareDataset(u User, current Version, shared bool) error {
	action := "made a data set private"
	if shared {
		action = "shared a data set with the team"
	}
	err := q.exec(`UPDATE dataset_versions SET shared = $4, owner = CASE WHEN owner = '' THEN $5 ELSE owner END
		WHERE name = $1 AND owner = $2 AND (hash = $3 OR NOT $4)`, current.Name, current.Owner, current.Hash, shared, u.Email)
	if err != nil {
		return err
	}
	return q.logEvent(u.Email, action, current.ID())
}
