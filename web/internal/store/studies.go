package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/glidepath-dc/glidepath/core"
)

var (
	// ErrConflict means that someone else has changed a record since it was read.
	ErrConflict = errors.New("it has changed since it was read")
	// ErrDeleted means that a study has been deleted, and can be restored.
	ErrDeleted = errors.New("the study has been deleted")
	// ErrNotOwner means that the user may see a study or a data set, but the action is only for its owner or an admin.
	ErrNotOwner = errors.New("only its owner or an admin may do this")
)

// Study is a saved study with one of its versions.
type Study struct {
	ID, Owner, Name, Client string
	// Shared lets the team see it, and its editors add versions.
	Shared, Deleted bool
	// Latest is the number of the newest version.
	Latest int
	Revision
}

// Revision is one version of a study. It never changes.
type Revision struct {
	Version int
	Author  string
	SavedAt int64
	Kind    string
	// Page and Query are the address that shows it. A study saved through the API has none.
	Page, Query string
	// Request is JSON. Lists leave it out, and Data too.
	Request string
	Data    Pins
}

const (
	revisionColumns = `v.version, author, saved_at, kind, page, query`
	studyColumns    = `id, owner, name, client, shared, deleted, s.version, ` + revisionColumns
	withVersions    = ` FROM studies s JOIN study_versions v ON v.study_id = s.id `
)

func (r *Revision) fields() []any {
	return []any{&r.Version, &r.Author, &r.SavedAt, &r.Kind, &r.Page, &r.Query}
}

func (s *Study) fields() []any {
	return append([]any{&s.ID, &s.Owner, &s.Name, &s.Client, &s.Shared, &s.Deleted, &s.Latest}, s.Revision.fields()...)
}

// ManagedBy says whether a user who can see the study may also share or delete it.
func (s *Study) ManagedBy(u User) bool {
	return s.Owner == u.Email && u.Role.Covers(Editor) || u.Role == Admin
}

// searchText is the text that searches match. It is converted to lower case here, because SQLite converts only ASCII.
func (s *Study) searchText() string { return strings.ToLower(s.Name + "\n" + s.Client) }

// AddStudy saves the first version of a new study, and returns its ID.
func (s *Store) AddStudy(ctx context.Context, u User, study Study) (string, error) {
	study.ID, study.Version = newID(), 1
	return study.ID, s.audited(ctx, u.Email, "saved a study", study.ID, func(q queries) error {
		err := q.exec(`INSERT INTO studies (id, owner, name, client, search, shared, deleted, version, updated_at)
			VALUES ($1, $2, $3, $4, $5, $6, FALSE, 1, $7)`,
			study.ID, u.Email, study.Name, study.Client, study.searchText(), study.Shared, s.now().UnixNano())
		if err != nil {
			return err
		}
		return q.addRevision(u, study)
	})
}

// UpdateStudy saves the version after study.Version, or returns ErrConflict if that is no longer the latest. Sharing
// changes only if shared is not nil.
func (s *Store) UpdateStudy(ctx context.Context, u User, study Study, shared *bool) error {
	study.Version++
	return s.audited(ctx, u.Email, "saved a study", fmt.Sprintf("%s, version %d", study.ID, study.Version), func(q queries) error {
		before, err := q.readOwnership(u, study.ID)
		if err != nil {
			return err
		}
		if shared != nil && *shared != before.Shared {
			if err := q.share(u, study.ID, *shared); err != nil {
				return err
			}
		}
		err = q.execExpectingRow(ErrConflict, `UPDATE studies
			SET name = $2, client = $3, search = $4, version = version + 1, updated_at = $5
			WHERE id = $1 AND version = $6 AND NOT deleted`,
			study.ID, study.Name, study.Client, study.searchText(), s.now().UnixNano(), study.Version-1)
		if err != nil {
			return err
		}
		return q.addRevision(u, study)
	})
}

func (q queries) addRevision(u User, s Study) error {
	err := q.exec(`INSERT INTO study_versions (study_id, version, author, saved_at, kind, page, query, request)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`, s.ID, s.Version, u.Email, q.now(), s.Kind, s.Page, s.Query, s.Request)
	for _, pinned := range s.Data {
		name, hash, _ := strings.Cut(pinned, "@")
		err = cmp.Or(err, q.exec(`INSERT INTO study_data (study_id, version, name, hash) VALUES ($1, $2, $3, $4)`, s.ID,
			s.Version, name, hash))
	}
	return err
}

// readOwnership reads a study's Owner and Shared, even if it is deleted. It returns ErrNotFound unless the user may see
// it.
func (q queries) readOwnership(u User, id string) (s Study, err error) {
	err = q.queryOne([]any{&s.Owner, &s.Shared}, `SELECT owner, shared FROM studies WHERE id = $1 AND (owner = $2 OR shared)`, id, u.Email)
	return s, err
}

// checkManages returns an error unless the user may share or delete the study.
func (q queries) checkManages(u User, id string) error {
	s, err := q.readOwnership(u, id)
	if err == nil && !s.ManagedBy(u) {
		return ErrNotOwner
	}
	return err
}

// Study reads a version of a study that the user may see, even a deleted one. Version 0 is the latest.
func (s *Store) Study(ctx context.Context, u User, id string, version int) (Study, error) {
	q := s.outsideTransaction(ctx)
	if _, err := q.readOwnership(u, id); err != nil {
		return Study{}, err
	}
	return q.study(id, version)
}

func (q queries) study(id string, version int) (s Study, err error) {
	err = q.queryOne(append(s.fields(), &s.Request), `SELECT `+studyColumns+`, request`+withVersions+
		`WHERE id = $1 AND v.version = COALESCE(NULLIF(CAST($2 AS BIGINT), 0), s.version)`, id, version)
	if err == nil {
		s.Data, err = queryAll(q, singleField[string],
			`SELECT name || '@' || hash FROM study_data WHERE study_id = $1 AND version = $2 ORDER BY name`, id, s.Version)
	}
	return s, err
}

// History lists a study's versions, newest first.
func (s *Store) History(ctx context.Context, u User, id string) ([]Revision, error) {
	q := s.outsideTransaction(ctx)
	if _, err := q.readOwnership(u, id); err != nil {
		return nil, err
	}
	return queryAll(q, (*Revision).fields, `SELECT `+revisionColumns+` FROM study_versions v WHERE study_id = $1 ORDER BY version DESC`, id)
}

// Search selects studies. Each of its Words must appear in the name or the client.
type Search struct {
	Words       string
	Deleted     bool
	Skip, Count int
}

// Studies lists the latest versions of the studies that the user may see, the last saved first.
func (s *Store) Studies(ctx context.Context, u User, search Search) ([]Study, error) {
	where, args := `WHERE v.version = s.version AND (owner = $1 OR shared) AND deleted = $2`,
		[]any{u.Email, search.Deleted, search.Count, search.Skip}
	matches, args := containsWords("search", search.Words, args)
	return queryAll(s.outsideTransaction(ctx), (*Study).fields,
		`SELECT `+studyColumns+withVersions+where+matches+` ORDER BY updated_at DESC, id LIMIT $3 OFFSET $4`, args...)
}

// ShareStudy opens a study to the team, or makes it private again.
func (s *Store) ShareStudy(ctx context.Context, u User, id string, shared bool) error {
	return s.transact(ctx, func(q queries) error { return q.share(u, id, shared) })
}

func (q queries) share(u User, id string, shared bool) error {
	action := "made a study private"
	if shared {
		action = "shared a study with the team"
	}
	if err := q.execAsManager(u, id, action, `UPDATE studies SET shared = $2 WHERE id = $1`, shared); err != nil {
		return err
	}
	// If the study is now private and its owner can no longer edit, nobody could revoke its links, so delete them.
	// SetAccess does the same.
	return q.exec(`DELETE FROM links WHERE study_id IN (SELECT id FROM studies JOIN users ON email = owner
		WHERE id = $1 AND NOT shared AND (disabled OR role = 'viewer'))`, id)
}

// DeleteStudy marks a study as deleted, or restores it. A deleted study's links do not work.
func (s *Store) DeleteStudy(ctx context.Context, u User, id string, deleted bool) error {
	action := "restored a study"
	if deleted {
		action = "deleted a study"
	}
	return s.transact(ctx, func(q queries) error {
		return q.execAsManager(u, id, action, `UPDATE studies SET deleted = $2 WHERE id = $1`, deleted)
	})
}

// execAsManager checks that the user manages a study, runs a statement whose first argument is the study's ID, and logs
// the action.
func (q queries) execAsManager(u User, id, action, statement string, args ...any) error {
	if err := q.checkManages(u, id); err != nil {
		return err
	}
	if err := q.execExpectingRow(ErrNotFound, statement, append([]any{id}, args...)...); err != nil {
		return err
	}
	return q.logEvent(u.Email, action, id)
}

// UndeletedStudy is like Study, but returns ErrDeleted for a study that has been deleted.
func (s *Store) UndeletedStudy(ctx context.Context, u User, id string, version int) (Study, error) {
	study, err := s.Study(ctx, u, id, version)
	if err == nil && study.Deleted {
		err = ErrDeleted
	}
	return study, err
}

// MaxNameLength is the most characters in a study's name or a client's.
const MaxNameLength = 200

// TrimAndCheckNames trims the study's name and client, and refuses them if they are missing, too long or not plain
// text.
func (s *Study) TrimAndCheckNames() error {
	s.Name, s.Client = strings.TrimSpace(s.Name), strings.TrimSpace(s.Client)
	if s.Name == "" {
		return &core.InputError{Field: "name", Message: "is missing; give the study a name"}
	}
	for _, named := range [][2]string{{"name", s.Name}, {"client", s.Client}} {
		field, text := named[0], named[1]
		if count := utf8.RuneCountInString(text); count > MaxNameLength {
			return &core.InputError{Field: field, Message: fmt.Sprintf("has %d characters; use %d at most", count, MaxNameLength)}
		}
		if strings.ContainsFunc(text, unicode.IsControl) {
			return &core.InputError{Field: field, Message: fmt.Sprintf("%.60q has a control character; use one line of plain text", text)}
		}
	}
	return nil
}
