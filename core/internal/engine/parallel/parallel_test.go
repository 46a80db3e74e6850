package parallel

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestEachRunsEveryTaskOnceAndReportsProgress(t *testing.T) {
	for _, n := range []int{0, 1, 100} {
		runs, reported := make([]int, n), 0
		progress := func(done, total int) {
			if reported++; done != reported || total != n {
				t.Errorf("report %d says %d of %d", reported, done, total)
			}
		}
		err := Each(t.Context(), n, progress, func(worker, index int) error {
			if worker < 0 || worker >= Workers(n) {
				t.Errorf("worker %d is out of range", worker)
			}
			runs[index]++
			return nil
		})
		if err != nil || reported != n || !slices.Equal(runs, slices.Repeat([]int{1}, n)) {
			t.Errorf("%d tasks: got runs %v, %d reports and error %v", n, runs, reported, err)
		}
	}
}

func TestEachReturnsTheErrorWithTheLowestIndexAndStops(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	errFirst, secondFailed := errors.New("first"), make(chan struct{})
	err := Each(t.Context(), 10, nil, func(_, index int) error {
		switch index {
		case 0:
			<-secondFailed
			return errFirst
		case 1:
			defer close(secondFailed)
			return errors.New("second")
		}
		t.Errorf("task %d started after a failure", index)
		return nil
	})
	if !errors.Is(err, errFirst) {
		t.Errorf("got error %v, want that of task 0", err)
	}
}

func TestEachStartsNothingOnceCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Each(ctx, 5, nil, func(_, _ int) error { return errors.New("a task ran") }); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want context.Canceled", err)
	}
}

func TestAPanicBecomesAnError(t *testing.T) {
	err := Each(t.Context(), 1, nil, func(_, _ int) error { panic("broken task") })
	if err == nil || !strings.Contains(err.Error(), "broken task") {
		t.Errorf("got error %v, want the panic's message", err)
	}
}
