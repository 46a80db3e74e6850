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

// errOver means that the run was cancelled or deleted while a chunk was under way.
var errOver = errors.New("the run is over")

type chunkArgs struct{ store.ChunkKey }

func (chunkArgs) Kind() string { return "scheme_chunk" }

type worker struct {
	river.WorkerDefaults[chunkArgs]
	*Queue
}

func (*worker) NextRetry(job *river.Job[chunkArgs]) time.Time {
	return time.Now().Add(time.Duration(job.Attempt*job.Attempt) * time.Second)
}

// Work may be repeated at any point, even by two workers at once: see [store.Store.Advance].
func (w *worker) Work(ctx context.Context, job *river.Job[chunkArgs]) error {
	key := job.Args.ChunkKey
	fail := func(problem string) error {
		w.options.Logger.Error("scheme failed", "scheme", key.Scheme, "chunk", key.Number, "attempt", job.Attempt)
		return w.store.StopScheme(ctx, "", key.Scheme, store.Failed, problem)
	}
	if job.Attempt > maxAttempts {
		return fail(fmt.Sprintf("Part of the list was tried %d times, for up to %v each, and did not finish. Use fewer paths or a longer --job-timeout.",
			maxAttempts, w.options.Timeout))
	}
	watched, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	go w.watch(watched, key.Scheme, stop)
	finished, err := w.runChunk(watched, key, job.Attempt)
	if refusal, refused := errors.AsType[*core.InputError](err); refused {
		return fail(refusal.Error())
	}
	switch {
	case finished, errors.Is(err, store.ErrNotFound), errors.Is(err, store.ErrConflict), errors.Is(context.Cause(watched), errOver):
		return nil
	case err == nil, errors.Is(ctx.Err(), context.Canceled):
		return river.JobSnooze(0) // its time is up, or the process is stopping; neither counts as an attempt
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
	var project core.ProjectRequest
	result := new(core.SchemeResult)
	err = errors.Join(json.Unmarshal([]byte(chunk.Members), &members), json.Unmarshal([]byte(work.Project), &project), json.Unmarshal([]byte(chunk.Result), result))
	if err != nil {
		return false, err
	}
	size, started := max(2*runtime.GOMAXPROCS(0)/(attempt*attempt), 1), time.Now()
	for chunk.Done < chunk.Total {
		batch, began := members[chunk.Done:min(chunk.Done+size, chunk.Total)], time.Now()
		if result, err = extend(ctx, result, batch, project, w.store.Env(work.Data)); err != nil {
			return false, err
		}
		text, err := json.Marshal(result)
		if err != nil {
			return false, err
		}
		if err := w.store.Advance(ctx, chunk, len(batch), string(text)); err != nil {
			return false, err
		}
		chunk.Done += len(batch)
		if time.Since(started) > w.options.Timeout/4 {
			break
		}
		if time.Since(began) < w.options.Timeout/50 {
			size *= 4
		}
	}
	w.options.Logger.Debug("chunk", "scheme", key.Scheme, "chunk", key.Number, "done", chunk.Done, "total", chunk.Total, "duration", time.Since(started))
	return chunk.Done == chunk.Total, nil
}

// watch stops a chunk once its run has been cancelled or deleted, in this process or another.
func (w *worker) watch(ctx context.Context, id string, stop context.CancelCauseFunc) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Second):
		}
		if scheme, err := w.store.Scheme(ctx, id); errors.Is(err, store.ErrNotFound) || err == nil && !scheme.State.Active() {
			stop(errOver)
		}
	}
}
