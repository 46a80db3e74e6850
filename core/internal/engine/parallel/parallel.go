// Package parallel spreads numbered tasks over the processor's cores.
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

// Each runs tasks 0 to n − 1, telling each which worker it is on, and reports each one finished to progress,
// which may be nil. After a failure no more are started. The error is that of the first task to fail in
// the tasks' own order, so it does not depend on the number of cores.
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
				if errs[index] = guarded(task, worker, index); errs[index] != nil {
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

// guarded turns a panic into an error: on a goroutine of its own it would take a whole server down.
func guarded(task func(worker, index int) error, worker, index int) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal fault: %v\n%s", cause, debug.Stack())
		}
	}()
	return task(worker, index)
}
