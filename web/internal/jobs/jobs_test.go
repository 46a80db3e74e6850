package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"reflect"
	"runtime"
	"testing"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newQueue(t *testing.T) *Queue {
	s := must(store.Open(t.Context(), t.TempDir()))
	t.Cleanup(func() { _ = s.Close() })
	return must(Open(t.Context(), s, Options{Workers: 2, Logger: slog.New(slog.DiscardHandler)}))
}

func start(t *testing.T, q *Queue) {
	stop := must(q.Start(t.Context()))
	t.Cleanup(func() {
		if err := stop(); err != nil {
			t.Error(err)
		}
	})
}

func await(t *testing.T, q *Queue, id string, state store.State) store.Scheme {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		if scheme := must(q.store.Scheme(t.Context(), id)); scheme.State == state {
			return scheme
		} else if time.Now().After(deadline) {
			t.Fatalf("the scheme is stuck at %+v", scheme)
		}
	}
}

func request(list string) core.SchemeRequest {
	return must(core.Decode[core.SchemeRequest]([]byte(`{"members": {"dataset": "` + list + `"},
		"project": {"paths": 200, "strategies": [{"type": "goal"}],
		"plan": {"periods_per_year": 1, "contribution_rate": 0.1, "goal": {"replacement": 0.2}, "annuity": {"factor": 18}},
		"market": {"risk_free": 0.02, "equity": {"model": "constant", "mu": 0.07, "omega": 0.03}}}}`)))
}

var editor = store.User{Email: "editor@example.com", Role: store.Editor}

func saveList(t *testing.T, q *Queue, name, rows string) {
	saveFile(t, q, name, "id,age,balance,salary,retirement_age\n"+rows)
}

func saveFile(t *testing.T, q *Queue, name, content string) {
	list := core.Dataset{Name: name, Holds: core.HoldsMembers, Data: []byte(content)}
	if _, _, err := q.store.SaveDataset(t.Context(), editor, list, store.Extent{}, store.SaveOptions{Replace: true}); err != nil {
		t.Fatal(err)
	}
}

func TestChunksKeepPricingBySexAndTheCurrency(t *testing.T) {
	t.Parallel()
	q := newQueue(t)
	start(t, q)
	saveFile(t, q, "pair", "id,age,sex,balance,salary,retirement_age,currency\n"+
		"first,64,F,1,1,65,GBP\nman,60,M,200000,50000,65,GBP\nwoman,60,F,200000,50000,65,GBP\n")
	bySex := request("pair")
	bySex.BySex, bySex.Project.Strategies[0] = true, core.Strategy{Type: "mix", Weight: new(0.5)}
	bySex.Project.Plan.Annuity = &core.Annuity{Rate: 0.02, Mortality: &core.Mortality{Dataset: "us-life-2019", Column: "unisex"}}
	got := must(q.Result(t.Context(), await(t, q, must(q.Submit(t.Context(), editor, bySex, nil)).ID, store.Done).ID))
	if man, woman := *got.Members[1].MedianIncome, *got.Members[2].MedianIncome; man < 1.08*woman || got.Currency != "GBP" {
		t.Errorf("a man gets %g and a woman %g, in %q", man, woman, got.Currency)
	}
}

func TestChunksCompareStrategiesAndFindContributions(t *testing.T) {
	t.Parallel()
	q := newQueue(t)
	start(t, q)
	rows := ""
	for i := range 25 {
		rows += fmt.Sprintf("m%d,%d,%d,40000,65\n", i, 58+i%3, 60000+4000*i)
	}
	saveList(t, q, "staff", rows)
	compared := request("staff")
	compared.Compare, compared.FindContributions = true, true
	compared.Project.Strategies = append(compared.Project.Strategies, core.Strategy{Type: "mix", Weight: new(0.5)})
	want := must(core.Scheme(t.Context(), compared, q.store.Env(editor, nil)))
	got := must(q.Result(t.Context(), await(t, q, must(q.Submit(t.Context(), editor, compared, nil)).ID, store.Done).ID))
	if !reflect.DeepEqual(got, want) || got.Alternatives[0].Summary.Count != 25 || got.Members[0].RequiredRate == nil {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestChunksGiveTheResultOfOneRun(t *testing.T) {
	t.Parallel()
	q := newQueue(t)
	start(t, q)
	mixed := "old,70,1,1,65\nm0,60,1,1,65\nword,sixty,1,1,65\n"
	for i := range 60 {
		retirement := "65"
		if i%4 == 0 {
			retirement = "" // More than a chunk's worth of members have no retirement date.
		}
		mixed += fmt.Sprintf("m%d,%d,%d,40000,%s\n", i, 60+i%3, 80000+1000*i, retirement)
	}
	for name, rows := range map[string]string{"mixed": mixed, "one": "a,60,1000,100,65\n", "bad": "a,x,1,1,65\nb,y,1,1,65\n"} {
		saveList(t, q, name, rows)
		want := must(core.Scheme(t.Context(), request(name), q.store.Env(editor, nil)))
		scheme := await(t, q, must(q.Submit(t.Context(), editor, request(name), nil)).ID, store.Done)
		if got := must(q.Result(t.Context(), scheme.ID)); !reflect.DeepEqual(got, want) ||
			scheme.Done != len(want.Members)+len(want.Rejected) {
			t.Errorf("%s: %d rows gave %+v, want %+v", name, scheme.Done, got, want)
		}
		if found := must(q.Find(t.Context(), editor, request(name), nil)); found.ID != scheme.ID {
			t.Errorf("%s: found %+v", name, found)
		}
	}
	saveList(t, q, "one", "a,61,1000,100,65\n")
	if _, err := q.Find(t.Context(), editor, request("one"), nil); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("a run of the old list is offered for the new: %v", err)
	}
}

func TestAnEndedRunDoesNoMoreWork(t *testing.T) {
	q := newQueue(t)
	saveList(t, q, "two", "a,60,1000,100,65\nb,61,1000,100,65\n")
	attempt := func(number int) store.Scheme {
		id := must(q.Submit(t.Context(), editor, request("two"), nil)).ID
		if number == 1 {
			_ = q.store.StopScheme(t.Context(), "", id, store.Cancelled, "")
		}
		if err := (&worker{Queue: q}).Work(t.Context(), secondChunk(id, number)); err != nil {
			t.Error(err)
		}
		return must(q.store.Scheme(t.Context(), id))
	}
	for number, want := range map[int]store.State{1: store.Cancelled, 2: store.Done, maxAttempts + 1: store.Failed} {
		if got := attempt(number); got.State != want || (got.Done == 2) != (want == store.Done) {
			t.Errorf("attempt %d left %+v, want %s", number, got, want)
		}
	}
}

func secondChunk(id string, attempt int) *river.Job[chunkArgs] {
	return &river.Job[chunkArgs]{
		JobRow: &rivertype.JobRow{Attempt: attempt},
		Args:   chunkArgs{ChunkKey: store.ChunkKey{Scheme: id, Number: 1}},
	}
}

func TestAJobThatRunsOutOfTimeResumesWhereItStopped(t *testing.T) {
	q := newQueue(t)
	q.options.Timeout = time.Nanosecond
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // With one core, a batch has two members.
	saveList(t, q, "six", "a,60,1,9,65\nb,60,2,9,65\nc,60,3,9,65\nd,60,4,9,65\ne,60,5,9,65\nf,60,6,9,65\n")
	id := must(q.Submit(t.Context(), editor, request("six"), nil)).ID
	for _, want := range []int{3, 5, 6} {
		_, snoozed := errors.AsType[*river.JobSnoozeError]((&worker{Queue: q}).Work(t.Context(), secondChunk(id, 1)))
		if done := must(q.store.Scheme(t.Context(), id)).Done; done != want || snoozed != (want < 6) {
			t.Fatalf("%d are done, want %d; snoozed is %v", done, want, snoozed)
		}
	}
	if got, want := must(q.Result(t.Context(), id)),
		must(core.Scheme(t.Context(), request("six"), q.store.Env(editor, nil))); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCancellingStopsARunningChunk(t *testing.T) {
	t.Parallel()
	q := newQueue(t)
	saveList(t, q, "two", "a,60,1000,100,65\nb,61,1000,100,65\n")
	id := must(q.Submit(t.Context(), editor, request("two"), nil)).ID
	chunk, stop := context.WithCancelCause(t.Context())
	go (&worker{Queue: q}).cancelWhenRunEnds(chunk, id, stop)
	if err := q.store.StopScheme(t.Context(), "", id, store.Cancelled, ""); err != nil {
		t.Fatal(err)
	}
	if <-chunk.Done(); !errors.Is(context.Cause(chunk), errRunEnded) {
		t.Errorf("it stopped for %v", context.Cause(chunk))
	}
}

func TestABadPlanAndAFullQueueAreRefusedAtOnce(t *testing.T) {
	q := newQueue(t)
	saveList(t, q, "two", "a,60,1000,100,65\nb,61,1000,100,65\n")
	bad := request("two")
	bad.Project.Plan.Fee = 7
	_, err := q.Submit(t.Context(), editor, bad, nil)
	if refusal, ok := errors.AsType[*core.InputError](err); !ok || refusal.Field != "project.plan.fee" {
		t.Errorf("got %v", err)
	}
	for range maxActive {
		must(q.Submit(t.Context(), editor, request("two"), nil))
	}
	if _, err := q.Submit(t.Context(), editor, request("two"), nil); !errors.Is(err, ErrBusy) {
		t.Errorf("got %v", err)
	}
}
