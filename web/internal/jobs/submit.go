package jobs

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const (
	// A scheme is cut into usualChunks, so that several workers can share it, within these sizes.
	usualChunks                 = 32
	smallestChunk, largestChunk = 10, 250
	maxActive                   = 20
)

// ErrBusy means that too many schemes are under way to take another.
var ErrBusy = errors.New("too many schemes are under way")

// identify pins a request's data, and gives the fingerprint of the two.
func (q *Queue) identify(ctx context.Context, request core.SchemeRequest, kept store.Pins) (string, store.Pins, error) {
	text, err := json.Marshal(request)
	if err != nil {
		return "", nil, err
	}
	pins, err := q.store.Pin(ctx, kept, text)
	sum := sha256.Sum256(append(text, strings.Join(pins, "\n")...))
	return hex.EncodeToString(sum[:]), pins, err
}

// Find looks for a run of the same request on the same data, or gives [store.ErrNotFound].
func (q *Queue) Find(ctx context.Context, request core.SchemeRequest, kept store.Pins) (store.Scheme, error) {
	fingerprint, _, err := q.identify(ctx, request, kept)
	if err != nil {
		return store.Scheme{}, err
	}
	return q.store.FindScheme(ctx, fingerprint)
}

// Submit reads the list, runs one member so that a bad plan is refused at once, and queues the rest.
// Data sets are used as kept has them, or else as they are now.
func (q *Queue) Submit(ctx context.Context, owner string, request core.SchemeRequest, kept store.Pins) (store.Scheme, error) {
	if active, _, err := q.store.Backlog(ctx); err != nil || active >= maxActive {
		return store.Scheme{}, cmp.Or(err, ErrBusy)
	}
	fingerprint, pins, err := q.identify(ctx, request, kept)
	if err != nil {
		return store.Scheme{}, err
	}
	env := q.store.Env(pins)
	list, err := core.ReadMembers(ctx, request.Members, env)
	if err != nil {
		return store.Scheme{}, err
	}
	first, rest := divide(list.Members, request.Project.Plan)
	head := &core.SchemeResult{Rejected: list.Rejected, Warnings: list.Warnings}
	if len(first) == 0 {
		head, err = core.Scheme(ctx, request, env) // every row is bad, and the plan must still be checked
	} else {
		head, err = extend(ctx, head, first, request.Project, env)
	}
	if err != nil {
		return store.Scheme{}, err
	}
	settled := len(first) + len(list.Rejected)
	chunks := []store.Chunk{{Done: settled, Total: settled, Members: "[]", Result: encode(head, &err)}}
	for members := range slices.Chunk(rest, min(max(len(rest)/usualChunks, smallestChunk), largestChunk)) {
		chunks = append(chunks, store.Chunk{Total: len(members), Members: encode(members, &err), Result: "{}"})
	}
	work := store.Work{Project: encode(request.Project, &err), Data: pins}
	if err != nil {
		return store.Scheme{}, err
	}
	return q.store.AddScheme(ctx, owner, fingerprint, work, chunks, q.Enqueue)
}

// divide sorts members by their years to go, since those who share them share their solves. First are the
// quickest member, and all who have no date of retirement: core refuses a list of only such members outright.
func divide(members []core.Member, plan core.Plan) (first, rest []core.Member) {
	yearsToGo := func(m core.Member) int {
		if retirement := cmp.Or(m.RetirementAge, plan.RetirementAge); retirement != nil {
			return *retirement - m.Age
		}
		return plan.Years
	}
	for _, m := range members {
		if m.RetirementAge == nil && plan.RetirementAge == nil && plan.Years == 0 {
			first = append(first, m)
		} else {
			rest = append(rest, m)
		}
	}
	slices.SortStableFunc(rest, func(a, b core.Member) int { return cmp.Compare(yearsToGo(a), yearsToGo(b)) })
	if len(rest) == 0 {
		return first, nil
	}
	return append(first, rest[0]), rest[1:]
}

// extend runs more members, and adds them to a result. The summary is left for the whole scheme.
func extend(ctx context.Context, sofar *core.SchemeResult, members []core.Member, project core.ProjectRequest, env core.Env) (*core.SchemeResult, error) {
	more, err := core.Scheme(ctx, core.SchemeRequest{Members: core.Members{List: members}, Project: project}, env)
	if err != nil {
		return nil, err
	}
	joined := core.MergeSchemes(sofar, more)
	joined.Summary = core.SchemeSummary{}
	return joined, nil
}

// encode gives JSON, and keeps the first fault.
func encode(value any, fault *error) string {
	text, err := json.Marshal(value)
	*fault = cmp.Or(*fault, err)
	return string(text)
}

// Result is what [core.Scheme] gives for the request of a run that is done.
func (q *Queue) Result(ctx context.Context, id string) (*core.SchemeResult, error) {
	texts, err := q.store.SchemeResults(ctx, id)
	if err != nil || len(texts) == 0 {
		return nil, cmp.Or(err, store.ErrNotFound)
	}
	parts := make([]*core.SchemeResult, len(texts))
	for i, text := range texts {
		if err := json.Unmarshal([]byte(text), &parts[i]); err != nil {
			return nil, err
		}
	}
	return core.MergeSchemes(parts...), nil
}
