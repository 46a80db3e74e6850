package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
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
func (s *Store) AddFile(ctx context.Context, file File) (hash string, err error) {
	hash = hashOf(file.Content)
	return hash, s.transact(ctx, func(q queries) error {
		err := q.exec(`DELETE FROM files WHERE added_at < $1 AND hash NOT IN (SELECT file_hash FROM dataset_versions)`,
			s.now().Add(-unsavedFileLifetime).Unix())
		if err != nil {
			return err
		}
		return q.exec(`INSERT INTO files (hash, label, added_at, content) VALUES ($1, $2, $3, $4)
			ON CONFLICT (hash) DO UPDATE SET label = excluded.label, added_at = excluded.added_at`,
			hash, file.Label, q.now(), file.Content)
	})
}

// File is the file with this hash.
func (s *Store) File(ctx context.Context, hash string) (file File, err error) {
	err = s.outsideTransaction(ctx).queryOne([]any{&file.Label, &file.Content}, `SELECT label, content FROM files WHERE hash = $1`, hash)
	return file, err
}
