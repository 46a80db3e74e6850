// Package parallel runs numbered tasks on all the processor's cores. Its outcome does not depend on the number of
// cores, provided that each task writes only its own result.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Workers is how many goroutines Each uses for a number of tasks.
func Workers(tasks int) int { return min(runtime.GOMAXPROCS(0), tasks) }

// Each runs tasks 0 to n − 1, and passes each the number of the worker that runs it. It calls progress, which may be
// nil, after each task that succeeds. After a failure it starts no more tasks, and returns the error of the failed task
// with the lowest index.
func Each(ctx context.Context, n int, progress func(done, total int), task func(worker, index int) error) error {
	var (
		next   atomic.Int64
		failed atomic.Bool
		group  sync.WaitGroup
		mutex  sync.Mutex
		done   int
	)
	errs := make([]error, n)
	for worker := range Workers(n) {
		group.Go(func() {
			for !failed.Load() && ctx.Err() == nil {
				index := int(next.Add(1)) - 1
				if index >= n {
					return
				}
				if errs[index] = runRecovering(task, worker, index); errs[index] != nil {
					failed.Store(true)
				} else if progress != nil {
					mutex.Lock()
					done++
					progress(done, n)
					mutex.Unlock()
				}
			}
		})
	}
	group.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// runRecovering turns a panic into an error. An unrecovered panic in a worker goroutine would stop the whole server.
func runRecovering(task func(worker, index int) error, worker, index int) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	return task(worker, index)
}
