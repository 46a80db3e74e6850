package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/riverqueue/river"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const maxAttempts = 5

// errRunEnded means that the run was cancelled or deleted while a chunk was running.
var errRunEnded = errors.New("the run is over")

type chunkArgs struct{ store.ChunkKey }

func (chunkArgs) Kind() string { return "scheme_chunk" }

type worker struct {
	river.WorkerDefaults[chunkArgs]
	*Queue
}

func (*worker) NextRetry(job *river.Job[chunkArgs]) time.Time {
	return time.Now().Add(time.Duration(job.Attempt*job.Attempt) * time.Second)
}

// Work runs one chunk. It is safe to repeat at any point, even on two workers at once: see
// [store.Store.RecordProgress].
func (w *worker) Work(ctx context.Context, job *river.Job[chunkArgs]) error {
	key := job.Args.ChunkKey
	fail := func(problem string) error {
		w.options.Logger.Error("scheme failed", "scheme", key.Scheme, "chunk", key.Number, "attempt", job.Attempt)
		return w.store.StopScheme(ctx, "", key.Scheme, store.Failed, problem)
	}
	if job.Attempt > maxAttempts {
		return fail(fmt.Sprintf("Part of the list was tried %d times, for up to %v each, and did not finish. "+
			"Use fewer paths or a longer --job-timeout.",
			maxAttempts, w.options.Timeout))
	}
	watched, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	go w.cancelWhenRunEnds(watched, key.Scheme, stop)
	finished, err := w.runChunk(watched, key, job.Attempt)
	if refusal, refused := errors.AsType[*core.InputError](err); refused {
		return fail(refusal.Error())
	}
	switch {
	case finished, errors.Is(err, store.ErrNotFound), errors.Is(err, store.ErrConflict), errors.Is(context.Cause(watched), errRunEnded):
		return nil
	case err == nil, errors.Is(ctx.Err(), context.Canceled):
		// The job ran out of time or the process is stopping. Snoozing requeues it without using an attempt.
		return river.JobSnooze(0)
	}
	w.options.Logger.Warn("chunk will be tried again", "scheme", key.Scheme, "chunk", key.Number, "error", err)
	return err
}

// runChunk saves its work in batches, and stops well before the job's timeout. The batches start small and
// grow, because a member may take a millisecond or many seconds.
func (w *worker) runChunk(ctx context.Context, key store.ChunkKey, attempt int) (finished bool, err error) {
	chunk, work, err := w.store.TakeChunk(ctx, key)
	if err != nil {
		return false, err
	}
	var members []core.Member
	var shared sharedInputs
	result := new(core.SchemeResult)
	err = errors.Join(json.Unmarshal([]byte(chunk.Members), &members), json.Unmarshal([]byte(work.Project), &shared),
		json.Unmarshal([]byte(chunk.Result), result))
	if err != nil {
		return false, err
	}
	size, started := max(2*runtime.GOMAXPROCS(0)/(attempt*attempt), 1), time.Now()
	for chunk.Done < chunk.Total {
		batch, batchStarted := members[chunk.Done:min(chunk.Done+size, chunk.Total)], time.Now()
		if result, err = runMembers(ctx, result, batch, shared, w.store.Env(store.User{}, work.Data)); err != nil {
			return false, err
		}
		text, err := json.Marshal(result)
		if err != nil {
			return false, err
		}
		if err := w.store.RecordProgress(ctx, chunk, len(batch), string(text)); err != nil {
			return false, err
		}
		chunk.Done += len(batch)
		if time.Since(started) > w.options.Timeout/4 {
			break
		}
		if time.Since(batchStarted) < w.options.Timeout/50 {
			size *= 8
		}
	}
	w.options.Logger.Debug("chunk", "scheme", key.Scheme, "chunk", key.Number, "done", chunk.Done, "total", chunk.Total,
		"duration", time.Since(started))
	return chunk.Done == chunk.Total, nil
}

// cancelWhenRunEnds checks the run every second, and calls stop once any process has cancelled or deleted it.
func (w *worker) cancelWhenRunEnds(ctx context.Context, id string, stop context.CancelCauseFunc) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Second):
		}
		if scheme, err := w.store.Scheme(ctx, id); errors.Is(err, store.ErrNotFound) || err == nil && !scheme.State.Active() {
			stop(errRunEnded)
		}
	}
}
