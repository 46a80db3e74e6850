package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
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
	// Owner is empty for a data set that was saved without an account, or before data sets had owners.
	Owner string
	// Shared lets the team read it, and its editors replace it.
	Shared bool
}

// ID is how pages and the audit log name this version. Unlike the data set's name, it cannot hold a client's name.
func (v Version) ID() string { return v.Hash[:12] }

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
	dividends, row_count, frequency, first_date, last_date, saved_at, owner, shared`

// fields returns pointers to the fields, in the order of versionColumns, for both reading and writing.
func (v *Version) fields() []any {
	return []any{
		&v.Name, &v.Hash, &v.FileHash, &v.Title, &v.Source, &v.Holds, &v.Column, &v.Sheet, &v.DateOrder, &v.Decimal, &v.Kind, &v.Unit,
		&v.Dividends, &v.Count, &v.Frequency, &v.FirstDate, &v.LastDate, &v.SavedAt, &v.Owner, &v.Shared,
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

// SaveOptions say what saving a data set may change.
type SaveOptions struct {
	// Replace allows the name to hold other data already.
	Replace bool
	// Shared sets the sharing. If it is nil, a replaced data set keeps its sharing, a new member list is private, and any
	// other new data set is shared.
	Shared *bool
}

// SaveDataset makes a data set the current version of its name, and says whether the name is new. It returns
// ErrNameTaken if the name holds data that the user may not read, or holds other data and options.Replace is not set.
func (s *Store) SaveDataset(ctx context.Context, u User, dataset core.Dataset, extent Extent,
	options SaveOptions) (v Version, created bool, err error) {
	v = newVersion(dataset, extent, s.now().Unix())
	err = s.audited(ctx, u.Email, "saved a data set", v.ID(), func(q queries) error {
		if err := q.lock(); err != nil {
			return err
		}
		current, err := q.currentVersion(v.Name)
		if created = errors.Is(err, ErrNotFound); created {
			v.Owner, v.Shared = u.Email, *cmp.Or(options.Shared, new(v.Holds != core.HoldsMembers))
			return q.addVersion(v)
		}
		if err != nil {
			return err
		}
		if !current.ReadableBy(u) || !options.Replace && current.Hash != v.Hash {
			return ErrNameTaken
		}
		isNewList := v.Holds == core.HoldsMembers && current.Holds != core.HoldsMembers
		if shared := *cmp.Or(options.Shared, new(current.Shared && !isNewList)); shared != current.Shared {
			if !current.ManagedBy(u) {
				return ErrNotOwner
			}
			if err := q.shareDataset(u, current, shared); err != nil {
				return err
			}
			current.Owner, current.Shared = cmp.Or(current.Owner, u.Email), shared
		}
		v.Owner, v.Shared = current.Owner, current.Shared
		return q.addVersion(v)
	})
	return v, created, err
}

func (q queries) addVersion(v Version) error {
	err := q.exec(`INSERT INTO files (hash, label, added_at, content) VALUES ($1, $2, $3, $4) ON CONFLICT (hash) DO NOTHING`,
		v.FileHash, v.Source, v.SavedAt, v.Data)
	if err != nil {
		return err
	}
	err = q.exec(`INSERT INTO dataset_versions (`+versionColumns+`)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20)
		ON CONFLICT (name, hash) DO UPDATE SET file_hash = excluded.file_hash, title = excluded.title, source = excluded.source,
			saved_at = excluded.saved_at, owner = excluded.owner, shared = excluded.shared`, v.fields()...)
	if err != nil {
		return err
	}
	return q.exec(`INSERT INTO datasets (name, hash) VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET hash = excluded.hash`,
		v.Name, v.Hash)
}

const currentVersions = `SELECT ` + versionColumns + ` FROM datasets JOIN dataset_versions USING (name, hash)`

func (q queries) currentVersion(name string) (v Version, err error) {
	err = q.queryOne(v.fields(), currentVersions+` WHERE name = $1`, name)
	return v, err
}

// Datasets lists the current version of each data set that the user may read, without its Data.
func (s *Store) Datasets(ctx context.Context, u User) ([]Version, error) {
	all, err := queryAll(s.outsideTransaction(ctx), (*Version).fields, currentVersions+` ORDER BY name`)
	return slices.DeleteFunc(all, func(v Version) bool { return !v.ReadableBy(u) }), err
}

// StoredVersion is a version whose contents are in the database.
type StoredVersion struct {
	Version
	// Current is false for a version that has been replaced or deleted.
	Current bool
}

// StoredVersions lists every version that has not been purged, whoever owns it, without its Data. It is for admins.
func (s *Store) StoredVersions(ctx context.Context) ([]StoredVersion, error) {
	return queryAll(s.outsideTransaction(ctx), func(v *StoredVersion) []any { return append(v.fields(), &v.Current) },
		`SELECT `+versionColumns+`, (name, hash) IN (SELECT name, hash FROM datasets) FROM dataset_versions
		WHERE file_hash <> $1 ORDER BY name, saved_at DESC`, purgedFile)
}

const fromReferencedVersion = ` FROM dataset_versions WHERE name = $1 AND hash = CASE WHEN $3 THEN $2 ELSE (SELECT ` +
	`hash FROM datasets WHERE name = $1) END`

// Dataset returns the current version of a name, or the version that a [Version.Pinned] reference names, whoever owns it.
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

// DatasetsOf returns the data set of each version.
func DatasetsOf(saved []Version) []core.Dataset {
	var datasets []core.Dataset
	for _, version := range saved {
		datasets = append(datasets, version.Dataset)
	}
	return datasets
}
