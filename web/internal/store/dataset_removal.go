package store

import (
	"context"
)

// purgedFile is the hash of the placeholder that stands for the file of a purged version.
const purgedFile = "purged"

// Purged says whether an admin has removed the version's contents.
func (v Version) Purged() bool { return v.FileHash == purgedFile }

// DeleteDataset removes a data set and all its versions, except those that a saved study uses.
func (s *Store) DeleteDataset(ctx context.Context, u User, name string) error {
	err := s.transact(ctx, func(q queries) error {
		current, err := q.managedDataset(u, name)
		if err != nil {
			return err
		}
		if err := q.exec(`DELETE FROM datasets WHERE name = $1`, name); err != nil {
			return err
		}
		if err := q.logEvent(u.Email, "deleted a data set", current.ID()); err != nil {
			return err
		}
		return q.clearUnusedData()
	})
	return s.overwriteRemovedData(ctx, err)
}

// PurgeDataset removes the contents of every version of a data set, deleted or not, and the scheme runs that were made
// from them. A study that uses a version keeps an empty record of it. It is then refused, and does not run on other
// data that later takes the name.
func (s *Store) PurgeDataset(ctx context.Context, actor, name string) error {
	err := s.transact(ctx, func(q queries) error {
		if err := q.lock(); err != nil {
			return err
		}
		versions, err := queryAll(q, (*Version).fields,
			`SELECT `+versionColumns+` FROM dataset_versions WHERE name = $1 AND file_hash <> $2`, name, purgedFile)
		if err != nil {
			return err
		}
		if len(versions) == 0 {
			return ErrNotFound
		}
		for _, v := range versions {
			if err := q.logEvent(actor, "purged a data set", v.ID()); err != nil {
				return err
			}
		}
		err = q.exec(`INSERT INTO files (hash, label, added_at, content) VALUES ($1, '', 0, $2) ON CONFLICT (hash) DO NOTHING`,
			purgedFile, []byte(purgedFile))
		if err != nil {
			return err
		}
		for _, statement := range []string{
			`DELETE FROM datasets WHERE name = $1`,
			`DELETE FROM schemes WHERE id IN (SELECT scheme_id FROM scheme_data WHERE name = $1)`,
			`UPDATE files SET added_at = 0 WHERE hash IN (SELECT file_hash FROM dataset_versions WHERE name = $1)`,
			`UPDATE dataset_versions SET file_hash = '` + purgedFile + `', title = name, source = '' WHERE name = $1`,
		} {
			if err := q.exec(statement, name); err != nil {
				return err
			}
		}
		return q.clearUnusedData()
	})
	return s.overwriteRemovedData(ctx, err)
}

// StudiesUsing lists the studies of which any version uses a data set, deleted or not, whoever owns them. It fills in
// only their ID, Owner, Name, Shared and Deleted.
func (s *Store) StudiesUsing(ctx context.Context, name string) ([]Study, error) {
	return queryAll(s.outsideTransaction(ctx), func(s *Study) []any { return []any{&s.ID, &s.Owner, &s.Name, &s.Shared, &s.Deleted} },
		`SELECT id, owner, name, shared, deleted FROM studies
		WHERE id IN (SELECT study_id FROM study_data WHERE study_data.name = $1) ORDER BY updated_at DESC`, name)
}

// clearUnusedData removes the versions of deleted data sets that no study uses, with their files and
// the runs of schemes that were made from them.
func (q queries) clearUnusedData() error {
	const unused = `name NOT IN (SELECT name FROM datasets) AND (name, hash) NOT IN (SELECT name, hash FROM study_data)`
	for _, statement := range []string{
		`DELETE FROM schemes WHERE id IN (SELECT scheme_id FROM scheme_data WHERE ` + unused + `)`,
		// The files are marked first, because the foreign key keeps them until their versions are gone.
		`UPDATE files SET added_at = 0 WHERE hash IN (SELECT file_hash FROM dataset_versions WHERE ` + unused + `)`,
		`DELETE FROM dataset_versions WHERE ` + unused,
		`DELETE FROM files WHERE added_at = 0 AND hash NOT IN (SELECT file_hash FROM dataset_versions)`,
	} {
		if err := q.exec(statement); err != nil {
			return err
		}
	}
	return nil
}

// overwriteRemovedData follows a transaction that removed personal data, and passes on its error if it has one. SQLite's
// secure_delete has zeroed the pages, but their earlier copies are still in the write-ahead log.
func (s *Store) overwriteRemovedData(ctx context.Context, err error) error {
	if err != nil || s.postgres {
		return err
	}
	return s.outsideTransaction(ctx).exec(`PRAGMA wal_checkpoint(TRUNCATE)`)
}
