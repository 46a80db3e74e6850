package store

import (
	"bytes"
	"context"
	"database/sql"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"sync"
	"testing"
)

// fixture is a backup in the first released format. It is never written again: later migrations must read it.
const fixture = "testdata/schema-2.db"

var newFixture = flag.String("fixture", "", "write a backup with a row in every table to this file")

func TestABackupHoldsEveryTable(t *testing.T) {
	s, ctx := inDirectory(t.TempDir()).open(t), t.Context()
	check(s.AddUser(ctx, "", owner))
	must(s.AddToken(ctx, "", owner, API, "reports", 0))
	pins := Pins{mustSave(t, s, "fund", "\x00\xff1,5").Pinned()}
	study := addStudy(t, s, Study{
		Name:     "Plan à 65",
		Client:   "0012",
		Shared:   true,
		Revision: Revision{Kind: "fit", Page: "/volatility", Query: "data=fund", Request: "{}", Data: pins},
	})
	check(s.UpdateStudy(ctx, colleague, study, nil))
	must(s.AddLink(ctx, owner, study.ID, 0))
	addScheme(t, s, pins)
	must(s.AddFile(ctx, owner, File{Content: []byte("not yet saved")}))
	path := *newFixture
	if path == "" {
		path = filepath.Join(t.TempDir(), "backup")
	}
	check(s.Backup(ctx, path))
	copied := dump(t, backupAt(t, path))
	for _, table := range must(queryAll(s.outsideTransaction(ctx), singleField[string],
		`SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT IN ('goose_db_version', 'sqlite_sequence')`)) {
		if len(copied[table]) == 0 {
			t.Errorf("%s is not in the backup", table)
		}
	}
}

func backupAt(t *testing.T, path string) *Store {
	return database(func(ctx context.Context) (*Store, error) {
		return openBackup(ctx, bytes.NewReader(must(os.ReadFile(path))), Path(t.TempDir()))
	}).open(t)
}

// dump gives every row of a SQLite store, with the types of its values.
func dump(t *testing.T, s *Store) map[string][]string {
	rows, q := map[string][]string{}, s.outsideTransaction(t.Context())
	for _, table := range tables() {
		width := len(must(queryAll(q, singleField[string], `SELECT name FROM pragma_table_info($1)`, table)))
		for _, row := range must(queryAll(q, func(row *[]any) (fields []any) {
			*row = make([]any, width)
			for i := range *row {
				fields = append(fields, &(*row)[i])
			}
			return fields
		}, `SELECT * FROM `+table)) {
			rows[table] = append(rows[table], fmt.Sprintf("%#v", row))
		}
		slices.Sort(rows[table])
	}
	return rows
}

func backUp(t *testing.T, s *Store) *Store {
	path := filepath.Join(t.TempDir(), "backup")
	check(s.Backup(t.Context(), path))
	return backupAt(t, path)
}

func theFixtureIsRestoredAndBackedUpUnchanged(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	var queued []ChunkKey
	check(s.Restore(ctx, bytes.NewReader(must(os.ReadFile(fixture))), false, func(_ context.Context, _ *sql.Tx, chunks []ChunkKey) error {
		queued = chunks
		return nil
	}))
	study := must(s.Study(ctx, colleague, must(s.Studies(ctx, colleague, Search{Words: "À", Count: 1}))[0].ID, 0))
	if data := must(s.Env(colleague, study.Data).FindDataset(ctx, "fund")); study.Version != 2 || study.Client != "0012" ||
		string(data.Data) != "\x00\xff1,5" || len(queued) != 1 {
		t.Errorf("got %+v, %+v and jobs for %v", study, data, queued)
	}
	check(s.outsideTransaction(ctx).exec(`DELETE FROM audit WHERE action = 'restored a backup'`))
	if got, want := dump(t, backUp(t, s)), dump(t, backupAt(t, fixture)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func aBackupTakenDuringSavesIsConsistent(t *testing.T, db database) {
	s := db.open(t)
	saving, stop := context.WithCancel(t.Context())
	var saver sync.WaitGroup
	defer saver.Wait()
	defer stop()
	addStudy(t, s, Study{})
	saver.Go(func() {
		for i := 0; i < 2000 && saving.Err() == nil; i++ {
			must(s.AddStudy(t.Context(), owner, Study{}))
		}
	})
	for range 3 {
		if rows := dump(t, backUp(t, s)); len(rows["studies"]) == 0 || len(rows["studies"]) != len(rows["study_versions"]) ||
			len(rows["studies"]) != len(rows["audit"]) {
			t.Errorf("%d studies, %d versions and %d events", len(rows["studies"]), len(rows["study_versions"]), len(rows["audit"]))
		}
	}
}

func aBadRestoreChangesNothing(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	mine, good := addStudy(t, s, Study{Name: "mine"}), must(os.ReadFile(fixture))
	path := Path(t.TempDir())
	newer := must(openBackup(ctx, bytes.NewReader(good), path))
	check(newer.outsideTransaction(ctx).exec(insertNewerSchemaVersion))
	check(newer.Close())
	for _, bad := range [][]byte{nil, []byte("date,close\n"), good[:len(good)/2], must(os.ReadFile(path))} {
		wantError(t, s.Restore(ctx, bytes.NewReader(bad), true, noJobs), ErrBadBackup)
	}
	wantError(t, s.Restore(ctx, bytes.NewReader(good), false, noJobs), ErrNotEmpty)
	wantError(t, s.Restore(ctx, bytes.NewReader(good), true,
		func(context.Context, *sql.Tx, []ChunkKey) error { return os.ErrClosed }), os.ErrClosed)
	wantError(t, errorOf(s.Study(ctx, owner, mine.ID, 0)), nil)
	check(s.Restore(ctx, bytes.NewReader(good), true, noJobs))
	wantError(t, errorOf(s.Study(ctx, owner, mine.ID, 0)), ErrNotFound)
}
