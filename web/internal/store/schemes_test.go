package store

import (
	"context"
	"database/sql"
	"slices"
	"testing"
)

func noJobs(context.Context, *sql.Tx, []ChunkKey) error { return nil }

func addScheme(t *testing.T, s *Store, data Pins) Scheme {
	t.Helper()
	return must(s.AddScheme(t.Context(), owner.Email, "print", SchemeInput{Project: "{}", Data: data},
		[]Chunk{{Done: 1, Total: 1, Result: "head"}, {Total: 4}}, noJobs))
}

func aChunkCountsOnce(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	run, cancelled := addScheme(t, s, nil), addScheme(t, s, nil)
	chunk, _, err := s.TakeChunk(ctx, ChunkKey{Scheme: run.ID, Number: 1})
	check(err)
	check(s.RecordProgress(ctx, chunk, 2, "half"))
	wantError(t, s.RecordProgress(ctx, chunk, 2, "a second worker's"), ErrConflict)
	if got := must(s.Scheme(ctx, run.ID)); got.State != Running || got.Done != 3 || got.Total != 5 {
		t.Errorf("got %+v", got)
	}
	chunk.Done = 2
	check(s.RecordProgress(ctx, chunk, 2, "whole"))
	for _, id := range []string{run.ID, cancelled.ID} {
		check(s.StopScheme(ctx, "", id, Cancelled, ""))
	}
	wantError(t, s.RecordProgress(ctx, Chunk{ChunkKey: ChunkKey{Scheme: cancelled.ID, Number: 1}}, 4, "late"), ErrConflict)
	if got := must(s.FindScheme(ctx, "print")); got.ID != run.ID || got.State != Done ||
		!slices.Equal(must(s.SchemeResults(ctx, run.ID)), []string{"head", "whole"}) {
		t.Errorf("got %+v", got)
	}
	if schemes, members, err := s.Backlog(ctx); schemes != 0 || members != 0 || err != nil {
		t.Errorf("the backlog is %d, %d, %v", schemes, members, err)
	}
}
