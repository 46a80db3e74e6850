package store

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
)

// ErrNameTaken means that the name already belongs to another data set or account.
var ErrNameTaken = errors.New("the name is taken")

// Version is one saved version of a data set. Its contents never change: saving under the same name makes another
// version.
type Version struct {
	core.Dataset
	// Hash covers the file and every option that affects its reading. FileHash covers the file alone.
	Hash, FileHash string
	Extent
	// SavedAt is in Unix seconds.
	SavedAt int64
}

// Extent describes how much data a data set holds. Only a dated series has a frequency and dates.
type Extent struct {
	Count                          int
	Frequency, FirstDate, LastDate string
}

// ExtentOf returns the extent of an inspected data set.
func ExtentOf(inspection *core.Inspection) Extent {
	if inspection.Frequency == nil {
		return Extent{Count: inspection.Count}
	}
	return Extent{
		Count:     inspection.Count,
		Frequency: *inspection.Frequency,
		FirstDate: *inspection.FirstDate,
		LastDate:  *inspection.LastDate,
	}
}

// Pinned returns a reference, NAME@HASH, that finds this version even after the data set is replaced.
func (v Version) Pinned() string { return v.Name + "@" + v.Hash }

const versionColumns = `name, hash, file_hash, title, source, holds, column_name, sheet, date_order, decimal_mark, kind, unit,
	dividends, row_count, frequency, first_date, last_date, saved_at`

// fields returns pointers to the fields, in the order of versionColumns, for both reading and writing.
func (v *Version) fields() []any {
	return []any{
		&v.Name, &v.Hash, &v.FileHash, &v.Title, &v.Source, &v.Holds, &v.Column, &v.Sheet, &v.DateOrder, &v.Decimal, &v.Kind, &v.Unit,
		&v.Dividends, &v.Count, &v.Frequency, &v.FirstDate, &v.LastDate, &v.SavedAt,
	}
}

func newVersion(d core.Dataset, extent Extent, savedAt int64) Version {
	dividends := ""
	if d.Dividends != nil {
		dividends = fmt.Sprint(*d.Dividends)
	}
	fileHash := hashOf(d.Data)
	reading := fmt.Appendf(nil, "%q", []string{fileHash, d.Holds, d.Column, d.Sheet, d.DateOrder, d.Decimal, d.Kind, d.Unit, dividends})
	return Version{Dataset: d, Hash: hashOf(reading), FileHash: fileHash, Extent: extent, SavedAt: savedAt}
}

// SaveDataset makes a data set the current version of its name. Unless replace is set, a name that
// holds other data gives ErrNameTaken.
func (s *Store) SaveDataset(ctx context.Context, actor string, dataset core.Dataset, extent Extent, replace bool) (Version, error) {
	v := newVersion(dataset, extent, s.now().Unix())
	return v, s.audited(ctx, actor, "saved a data set", v.Hash[:12], func(q queries) error {
		if err := q.lock(); err != nil {
			return err
		}
		err := q.exec(`INSERT INTO files (hash, label, added_at, content) VALUES ($1, $2, $3, $4) ON CONFLICT (hash) DO NOTHING`,
			v.FileHash, v.Source, v.SavedAt, v.Data)
		if err != nil {
			return err
		}
		err = q.exec(`INSERT INTO dataset_versions (`+versionColumns+`)
			VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18)
			ON CONFLICT (name, hash) DO UPDATE SET title = excluded.title, source = excluded.source, saved_at = excluded.saved_at`,
			v.fields()...)
		if err != nil {
			return err
		}
		return q.execExpectingRow(ErrNameTaken, `INSERT INTO datasets (name, hash) VALUES ($1, $2)
			ON CONFLICT (name) DO UPDATE SET hash = excluded.hash WHERE $3 OR datasets.hash = excluded.hash`, v.Name, v.Hash, replace)
	})
}

// Datasets lists the current version of each name, without its Data.
func (s *Store) Datasets(ctx context.Context) ([]Version, error) {
	return queryAll(s.outsideTransaction(ctx), (*Version).fields,
		`SELECT `+versionColumns+` FROM datasets JOIN dataset_versions USING (name, hash) ORDER BY name`)
}

const fromReferencedVersion = ` FROM dataset_versions WHERE name = $1 AND hash = CASE WHEN $3 THEN $2 ELSE (SELECT ` +
	`hash FROM datasets WHERE name = $1) END`

// Dataset returns the current version of a name, or the version that a [Version.Pinned] reference names.
func (s *Store) Dataset(ctx context.Context, reference string) (v Version, err error) {
	name, hash, pinned := strings.Cut(reference, "@")
	err = s.outsideTransaction(ctx).queryOne(append(v.fields(), &v.Data),
		`SELECT `+versionColumns+`, (SELECT content FROM files WHERE files.hash = file_hash)`+fromReferencedVersion, name, hash, pinned)
	return v, err
}

// DatasetInfo is like Dataset, but does not load the Data.
func (s *Store) DatasetInfo(ctx context.Context, reference string) (v Version, err error) {
	name, hash, pinned := strings.Cut(reference, "@")
	err = s.outsideTransaction(ctx).queryOne(v.fields(), `SELECT `+versionColumns+fromReferencedVersion, name, hash, pinned)
	return v, err
}

// FindDataset is Dataset in the form that [core.Env] takes.
func (s *Store) FindDataset(ctx context.Context, reference string) (*core.Dataset, error) {
	v, err := s.Dataset(ctx, reference)
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	}
	return &v.Dataset, err
}

// DeleteDataset removes a data set and all its versions, except those that a saved study uses.
func (s *Store) DeleteDataset(ctx context.Context, actor, name string) error {
	return s.transact(ctx, func(q queries) error {
		if err := q.lock(); err != nil {
			return err
		}
		var hash string
		if err := q.queryOne(singleField(&hash), `DELETE FROM datasets WHERE name = $1 RETURNING hash`, name); err != nil {
			return err
		}
		if err := q.logEvent(actor, "deleted a data set", hash[:12]); err != nil {
			return err
		}
		return q.clearUnusedData()
	})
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
