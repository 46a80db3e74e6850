package store

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/glidepath-dc/glidepath/internal/testenv"
)

// database opens a test's database. Each call opens the same one again.
type database func(context.Context) (*Store, error)

func (db database) open(t *testing.T) *Store {
	t.Helper()
	s := must(db(t.Context()))
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func inDirectory(dir string) database {
	return func(ctx context.Context) (*Store, error) { return Open(ctx, dir) }
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func TestSQLite(t *testing.T) {
	t.Parallel()
	runSuite(t, func(t *testing.T) database { return inDirectory(filepath.Join(t.TempDir(), "my data #1 100%")) })
}

func TestPostgreSQL(t *testing.T) {
	t.Parallel()
	cluster := testenv.Postgres(t)
	runSuite(t, func(t *testing.T) database {
		address := cluster.Database(t)
		return func(ctx context.Context) (*Store, error) { return Connect(ctx, address) }
	})
}

func TestPostgreSQLThroughPgBouncer(t *testing.T) {
	t.Parallel()
	pooler := testenv.PgBouncer(t, testenv.Postgres(t))
	runSuite(t, func(t *testing.T) database {
		address := pooler.Database(t)
		return func(ctx context.Context) (*Store, error) { return Connect(ctx, address) }
	})
}

// runSuite runs the tests that both engines must pass, each on a new database.
func runSuite(t *testing.T, fresh func(*testing.T) database) {
	for _, test := range []func(*testing.T, database){
		aPinnedVersionOutlivesItsReplacementAndARestart, onlyOneOfManyWritersGetsAName, anUnusedFileIsRemoved,
		aMemberListIsPrivateUntilShared, aNameUsedAgainOpensNoEarlierData, purgingEmptiesEveryCopy, aLeaversWorkIsTakenOver,
		aNewerSchemaIsRefused, manyMayOpenANewDatabaseAtOnce,
		onlyOneOfManyEditorsSavesAVersion, aStudyIsPrivateUntilShared, searchTreatsWildcardsLiterally,
		aStudyKeepsItsDataUntilItIsErased, linksExpireAndCanBeRevoked,
		tokensExpireAndAreRevoked, anAdminAlwaysRemains, aChunkCountsOnce,
		theFixtureIsRestoredAndBackedUpUnchanged, aBackupTakenDuringSavesIsConsistent, aBadRestoreChangesNothing,
	} {
		name := runtime.FuncForPC(reflect.ValueOf(test).Pointer()).Name()
		t.Run(name[strings.LastIndex(name, ".")+1:], func(t *testing.T) {
			t.Parallel()
			test(t, fresh(t))
		})
	}
}

const insertNewerSchemaVersion = `INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, TRUE)`

func aNewerSchemaIsRefused(t *testing.T, db database) {
	check(db.open(t).outsideTransaction(t.Context()).exec(insertNewerSchemaVersion))
	if _, err := db(t.Context()); err == nil || !strings.Contains(err.Error(), "newer Glidepath") {
		t.Errorf("got %v", err)
	}
}

func manyMayOpenANewDatabaseAtOnce(t *testing.T, db database) {
	var openers sync.WaitGroup
	for range 4 {
		openers.Go(func() {
			if s, err := db(t.Context()); err != nil || s.Close() != nil {
				t.Error(err)
			}
		})
	}
	openers.Wait()
}

func TestANewerFileIsLeftUntouched(t *testing.T) {
	dir := t.TempDir()
	s := must(openFile(t.Context(), Path(dir)))
	check(s.outsideTransaction(t.Context()).exec(insertNewerSchemaVersion))
	check(s.Close())
	before := must(os.ReadFile(Path(dir)))
	if _, err := Open(t.Context(), dir); err == nil || !bytes.Equal(before, must(os.ReadFile(Path(dir)))) {
		t.Errorf("it was changed, or not refused: %v", err)
	}
}
