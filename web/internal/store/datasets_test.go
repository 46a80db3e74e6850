package store

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/core"
)

func mustSave(t *testing.T, s *Store, name, content string) Version {
	t.Helper()
	v, _, err := s.SaveDataset(t.Context(), owner, core.Dataset{
		Name: name, Title: "It's " + name, Data: []byte(content), Dividends: new(false),
	}, Extent{Count: 1}, SaveOptions{Replace: true})
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func aPinnedVersionOutlivesItsReplacementAndARestart(t *testing.T, db database) {
	s := db.open(t)
	first := mustSave(t, s, "fund", "0012")
	mustSave(t, s, "fund", "\x00\xff")
	s = db.open(t)
	for reference, want := range map[string]string{"fund": "\x00\xff", first.Pinned(): "0012"} {
		if d, err := s.FindDataset(t.Context(), reference); err != nil || !bytes.Equal(d.Data, []byte(want)) ||
			d.Dividends == nil || *d.Dividends {
			t.Errorf("%s: got %+v, %v", reference, d, err)
		}
	}
	for _, reference := range []string{"other", "fund@", "fund@0", "other@" + first.Hash} {
		if d, err := s.FindDataset(t.Context(), reference); d != nil || err != nil {
			t.Errorf("%s: got %+v, %v", reference, d, err)
		}
	}
	if all, err := s.Datasets(t.Context(), owner); err != nil || len(all) != 1 || all[0].Hash == first.Hash || all[0].Title != "It's fund" {
		t.Errorf("got %+v, %v", all, err)
	}
}

func onlyOneOfManyWritersGetsAName(t *testing.T, db database) {
	s := db.open(t)
	var saved atomic.Int32
	var writers sync.WaitGroup
	for i := range 8 {
		writers.Go(func() {
			dataset := core.Dataset{Name: "fund", Data: []byte("1"), Column: fmt.Sprint(i)}
			_, _, err := s.SaveDataset(t.Context(), owner, dataset, Extent{}, SaveOptions{})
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

func anUnusedFileIsRemoved(t *testing.T, db database) {
	s := db.open(t)
	kept := func(hash string) bool {
		_, err := s.File(t.Context(), owner, hash)
		return err == nil
	}
	shared := mustSave(t, s, "a", "shared").FileHash
	mustSave(t, s, "b", "shared")
	draft, err := s.AddFile(t.Context(), owner, File{Content: []byte("draft")})
	if err != nil || s.DeleteDataset(t.Context(), owner, "a") != nil || !kept(shared) || !kept(draft) {
		t.Fatalf("a file in use was lost: %v", err)
	}
	s.now = func() time.Time { return time.Now().Add(2 * unsavedFileLifetime) }
	if _, err := s.AddFile(t.Context(), owner, File{Content: []byte("later")}); err != nil || kept(draft) || !kept(shared) {
		t.Fatalf("the wrong files were cleared: %v", err)
	}
	if err := s.DeleteDataset(t.Context(), owner, "b"); err != nil || kept(shared) {
		t.Fatalf("a deleted data set's file stayed: %v", err)
	}
}

func FuzzDatasetsIn(f *testing.F) {
	const request = `{"name": "dataset", "a": [{"dataset" : "x"}, "dataset", "y"], "b": {"dataset": null, "c": {"dataset": "z"}}}`
	if got := datasetsIn([]byte(request)); !slices.Equal(got, []string{"x", "z"}) {
		f.Errorf("got %q", got)
	}
	f.Add([]byte(request))
	f.Add([]byte(`{"dataset":`))
	f.Fuzz(func(t *testing.T, request []byte) {
		if slices.Contains(datasetsIn(request), "") {
			t.Error("an empty name")
		}
	})
}
