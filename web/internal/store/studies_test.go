package store

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/core"
)

var (
	owner     = User{Email: "owner@example.com", Role: Editor}
	colleague = User{Email: "colleague@example.com", Role: Editor}
	admin     = User{Email: "admin@example.com", Role: Admin}
)

func addStudy(t *testing.T, s *Store, study Study) Study {
	t.Helper()
	return must(s.Study(t.Context(), owner, must(s.AddStudy(t.Context(), owner, study)), 0))
}

func wantError(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func onlyOneOfManyEditorsSavesAVersion(t *testing.T, db database) {
	s := db.open(t)
	study := addStudy(t, s, Study{Name: "first", Shared: true, Revision: Revision{Request: "original"}})
	var winner, wins atomic.Int32
	var editors sync.WaitGroup
	for i := range int32(8) {
		editors.Go(func() {
			mine := study
			mine.Request = fmt.Sprint(i)
			if err := s.UpdateStudy(t.Context(), colleague, mine, nil); err == nil {
				winner.Store(i)
				wins.Add(1)
			} else {
				wantError(t, err, ErrConflict)
			}
		})
	}
	editors.Wait()
	latest, first := must(s.Study(t.Context(), owner, study.ID, 0)), must(s.Study(t.Context(), owner, study.ID, 1))
	if wins.Load() != 1 || latest.Version != 2 || latest.Request != fmt.Sprint(winner.Load()) || latest.Author != colleague.Email ||
		first.Request != "original" || first.Author != owner.Email || len(must(s.History(t.Context(), owner, study.ID))) != 2 {
		t.Errorf("%d editors saved, leaving %+v after %+v", wins.Load(), latest, first)
	}
}

func aStudyIsPrivateUntilShared(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	study := addStudy(t, s, Study{Name: "mine"})
	for _, other := range []User{colleague, admin} {
		for _, err := range []error{
			errorOf(s.Study(ctx, other, study.ID, 0)), errorOf(s.History(ctx, other, study.ID)), s.UpdateStudy(ctx, other, study, nil),
			s.ShareStudy(ctx, other, study.ID, true), s.DeleteStudy(ctx, other, study.ID, true),
			errorOf(s.AddLink(ctx, other, study.ID, 0)),
		} {
			wantError(t, err, ErrNotFound)
		}
		if found := must(s.Studies(ctx, other, Search{Count: 9})); found != nil {
			t.Errorf("%s finds %v", other.Email, found)
		}
	}
	check(s.ShareStudy(ctx, owner, study.ID, true))
	for _, err := range []error{
		s.ShareStudy(ctx, colleague, study.ID, false), s.UpdateStudy(ctx, colleague, study, new(false)),
		s.DeleteStudy(ctx, colleague, study.ID, true), errorOf(s.AddLink(ctx, colleague, study.ID, 0)),
	} {
		wantError(t, err, ErrNotOwner)
	}
	check(s.DeleteStudy(ctx, admin, study.ID, true))
	if len(must(s.Studies(ctx, colleague, Search{Count: 9}))) != 0 ||
		len(must(s.Studies(ctx, owner, Search{Count: 9, Deleted: true}))) != 1 {
		t.Error("a deleted study is in the wrong list")
	}
	check(s.DeleteStudy(ctx, owner, study.ID, false))
	wantError(t, s.UpdateStudy(ctx, colleague, study, nil), nil)
}

func searchTreatsWildcardsLiterally(t *testing.T, db database) {
	s := db.open(t)
	addStudy(t, s, Study{Name: "100% in équity!", Client: "Client Ø"})
	addStudy(t, s, Study{Name: "1000 a_month", Client: "It's"})
	for words, want := range map[string]int{
		"":         2,
		"100":      2,
		"100%":     1,
		"ÉQUITY ø": 1,
		"_":        1,
		"!":        1,
		"it's":     1,
		"month ø":  0,
		`\`:        0,
		"\x00\xff": 0,
	} {
		if got := must(s.Studies(t.Context(), owner, Search{Words: words, Count: 9})); len(got) != want {
			t.Errorf("%q found %d, want %d", words, len(got), want)
		}
	}
}

func aStudyKeepsItsDataUntilItIsErased(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	old := mustSave(t, s, "fund", "old")
	study := addStudy(t, s, Study{
		Name:     "report",
		Client:   "Client  Ø",
		Revision: Revision{Data: must(s.Pin(ctx, owner, nil, []byte(`{"dataset": "fund"}`), "us-stocks"))},
	})
	other := addStudy(t, s, Study{Name: "other", Client: "Client Øx"})
	newer := mustSave(t, s, "fund", "new")
	run := addScheme(t, s, study.Data)
	check(s.DeleteDataset(ctx, owner, "fund"))
	if d := must(s.Env(owner, study.Data).FindDataset(ctx, "fund")); d == nil || string(d.Data) != "old" {
		t.Fatalf("the study's data is %v", d)
	}
	wantError(t, errorOf(s.File(ctx, owner, newer.FileHash)), ErrNotFound)
	if _, refused := errors.AsType[*core.InputError](errorOf(s.Pin(ctx, owner, nil, nil, "fund"))); !refused {
		t.Error("a deleted data set can be pinned")
	}
	check(s.Erase(ctx, admin.Email, must(s.ClientStudies(ctx, "client ø"))...))
	for _, err := range []error{
		errorOf(s.Study(ctx, owner, study.ID, 1)), errorOf(s.File(ctx, owner, old.FileHash)), errorOf(s.Scheme(ctx, run.ID)),
	} {
		wantError(t, err, ErrNotFound)
	}
	wantError(t, errorOf(s.Study(ctx, owner, other.ID, 0)), nil)
	if last := must(s.Events(ctx, "", 0, 1))[0]; last.Actor != admin.Email || last.Action != "erased a study" || last.Subject != study.ID {
		t.Errorf("the log ends with %+v", last)
	}
}

func TestErasingLeavesNoTraceOnDisk(t *testing.T) {
	dir := t.TempDir()
	s := inDirectory(dir).open(t)
	study := addStudy(t, s, Study{Name: "zzsecret", Client: "zzsecret", Revision: Revision{Request: "zzsecret"}})
	check(s.UpdateStudy(t.Context(), owner, study, nil))
	check(s.Erase(t.Context(), admin.Email, study.ID))
	for _, path := range must(filepath.Glob(Path(dir) + "*")) {
		if bytes.Contains(must(os.ReadFile(path)), []byte("zzsecret")) {
			t.Errorf("%s still holds it", path)
		}
	}
}

func linksExpireAndCanBeRevoked(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	study := addStudy(t, s, Study{Name: "shown"})
	brief, lasting := must(s.AddLink(ctx, owner, study.ID, time.Hour)), must(s.AddLink(ctx, owner, study.ID, 0))
	check(s.UpdateStudy(ctx, owner, study, nil))
	if linked := must(s.LinkedStudy(ctx, brief)); linked.Version != 1 {
		t.Errorf("the link shows version %d", linked.Version)
	}
	s.now = func() time.Time { return time.Now().Add(time.Hour) }
	wantError(t, errorOf(s.LinkedStudy(ctx, brief)), ErrNotFound)
	for _, deleted := range []bool{true, false} {
		check(s.DeleteStudy(ctx, owner, study.ID, deleted))
		if err := errorOf(s.LinkedStudy(ctx, lasting)); (err != nil) != deleted {
			t.Errorf("deleted %v: %v", deleted, err)
		}
	}
	stored := must(s.Links(ctx, owner, study.ID))[0].Hash
	wantError(t, errorOf(s.LinkedStudy(ctx, stored)), ErrNotFound)
	check(s.RevokeLink(ctx, owner, study.ID, stored))
	wantError(t, errorOf(s.LinkedStudy(ctx, lasting)), ErrNotFound)
}
