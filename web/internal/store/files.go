package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"time"
)

// unsavedFileLifetime is how long an uploaded file is kept if it is never saved as a data set.
const unsavedFileLifetime = 24 * time.Hour

// File is an upload or a download, byte for byte. Label says where it came from.
type File struct {
	Label   string
	Content []byte
}

func hashOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// AddFile stores a file while the user reviews how it is read, and returns its hash. It also removes old files that
// were never saved.
func (s *Store) AddFile(ctx context.Context, u User, file File) (hash string, err error) {
	hash = hashOf(file.Content)
	return hash, s.transact(ctx, func(q queries) error {
		err := q.exec(`DELETE FROM files WHERE added_at < $1 AND hash NOT IN (SELECT file_hash FROM dataset_versions)`,
			s.now().Add(-unsavedFileLifetime).Unix())
		if err != nil {
			return err
		}
		err = q.exec(`INSERT INTO files (hash, label, added_at, content) VALUES ($1, $2, $3, $4)
			ON CONFLICT (hash) DO UPDATE SET label = excluded.label, added_at = excluded.added_at`,
			hash, file.Label, q.now(), file.Content)
		if err != nil {
			return err
		}
		return q.exec(`INSERT INTO uploads (hash, email) VALUES ($1, $2) ON CONFLICT (hash, email) DO NOTHING`, hash, u.Email)
	})
}

// File returns a file that the user has uploaded, or that belongs to a data set that they may read. Reading the file of
// a member list is recorded in the audit log.
func (s *Store) File(ctx context.Context, u User, hash string) (file File, err error) {
	q := s.outsideTransaction(ctx)
	versions, err := queryAll(q, (*Version).fields, `SELECT `+versionColumns+` FROM dataset_versions WHERE file_hash = $1`, hash)
	if err != nil {
		return File{}, err
	}
	readable := slices.IndexFunc(versions, func(v Version) bool { return v.ReadableBy(u) && !v.Purged() })
	err = q.queryOne([]any{&file.Label, &file.Content}, `SELECT label, content FROM files
		WHERE hash = $1 AND ($2 OR hash IN (SELECT hash FROM uploads WHERE email = $3 OR email = '' AND $4))`,
		hash, readable >= 0, u.Email, len(versions) == 0)
	if err == nil && readable >= 0 {
		err = s.RecordUse(ctx, u, ReadMembers, versions[readable])
	}
	return file, err
}

// DiscardUpload removes a file that the user no longer needs, unless a data set or another user's upload has it too.
func (s *Store) DiscardUpload(ctx context.Context, u User, hash string) error {
	err := s.transact(ctx, func(q queries) error {
		if err := q.exec(`DELETE FROM uploads WHERE hash = $1 AND email IN ($2, '')`, hash, u.Email); err != nil {
			return err
		}
		return q.exec(`DELETE FROM files WHERE hash = $1
			AND hash NOT IN (SELECT file_hash FROM dataset_versions) AND hash NOT IN (SELECT hash FROM uploads)`, hash)
	})
	return s.overwriteRemovedData(ctx, err)
}
