package store

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/core"
)

func openStore(t *testing.T, dir string) *Store {
	t.Helper()
	s, err := Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func mustSave(t *testing.T, s *Store, name, content string) Version {
	t.Helper()
	v, err := s.SaveDataset(t.Context(), "", core.Dataset{Name: name, Title: "It's " + name, Data: []byte(content), Dividends: new(false)}, Extent{Count: 1}, true)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestAPinnedVersionOutlivesItsReplacementAndARestart(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "my data #1 100%")
	s := openStore(t, dir)
	first := mustSave(t, s, "fund", "0012")
	mustSave(t, s, "fund", "\x00\xff")
	s = openStore(t, dir)
	for reference, want := range map[string]string{"fund": "\x00\xff", first.Pinned(): "0012"} {
		if d, err := s.FindDataset(t.Context(), reference); err != nil || !bytes.Equal(d.Data, []byte(want)) || d.Dividends == nil || *d.Dividends {
			t.Errorf("%s: got %+v, %v", reference, d, err)
		}
	}
	for _, reference := range []string{"other", "fund@", "fund@0", "other@" + first.Hash} {
		if d, err := s.FindDataset(t.Context(), reference); d != nil || err != nil {
			t.Errorf("%s: got %+v, %v", reference, d, err)
		}
	}
	if all, err := s.Datasets(t.Context()); err != nil || len(all) != 1 || all[0].Hash == first.Hash || all[0].Title != "It's fund" {
		t.Errorf("got %+v, %v", all, err)
	}
}

func TestOnlyOneOfManyWritersGetsAName(t *testing.T) {
	s := openStore(t, t.TempDir())
	var saved atomic.Int32
	var writers sync.WaitGroup
	for i := range 8 {
		writers.Go(func() {
			_, err := s.SaveDataset(t.Context(), "", core.Dataset{Name: "fund", Data: []byte("1"), Column: fmt.Sprint(i)}, Extent{}, false)
			if err == nil {
				saved.Add(1)
			} else if !errors.Is(err, ErrNameTaken) {
				t.Error(err)
			}
		})
	}
	writers.Wait()
	if saved.Load() != 1 {
		t.Errorf("%d writers saved", saved.Load())
	}
}

func TestAFileGoesWhenNothingUsesIt(t *testing.T) {
	s := openStore(t, t.TempDir())
	kept := func(hash string) bool {
		_, err := s.File(t.Context(), hash)
		return err == nil
	}
	shared := mustSave(t, s, "a", "shared").FileHash
	mustSave(t, s, "b", "shared")
	draft, err := s.AddFile(t.Context(), File{Content: []byte("draft")})
	if err != nil || s.DeleteDataset(t.Context(), "", "a") != nil || !kept(shared) || !kept(draft) {
		t.Fatalf("a file in use was lost: %v", err)
	}
	s.now = func() time.Time { return time.Now().Add(2 * draftLife) }
	if _, err := s.AddFile(t.Context(), File{Content: []byte("later")}); err != nil || kept(draft) || !kept(shared) {
		t.Fatalf("the wrong files were cleared: %v", err)
	}
	if err := s.DeleteDataset(t.Context(), "", "b"); err != nil || kept(shared) {
		t.Fatalf("a deleted data set's file stayed: %v", err)
	}
}

func TestANewerSchemaIsRefused(t *testing.T) {
	dir := t.TempDir()
	if _, err := openStore(t, dir).db.ExecContext(t.Context(), `INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, TRUE)`); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "newer Glidepath") {
		t.Errorf("got %v", err)
	}
}
