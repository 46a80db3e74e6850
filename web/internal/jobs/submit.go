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
	// A scheme is divided into about targetChunkCount chunks, so that several workers can share it. The sizes are in
	// members.
	targetChunkCount           = 32
	minChunkSize, maxChunkSize = 10, 1000
	maxActive                  = 20
)

// ErrBusy means that too many schemes are under way to take another.
var ErrBusy = errors.New("too many schemes are under way")

// sharedInputs is a scheme's request without its members. The first release stored the project request alone, so that is
// embedded, and both forms read alike.
type sharedInputs struct {
	core.ProjectRequest
	BySex             bool `json:"by_sex,omitempty"`
	Compare           bool `json:"compare,omitempty"`
	FindContributions bool `json:"find_contributions,omitempty"`
}

func sharedInputsOf(r core.SchemeRequest) sharedInputs {
	return sharedInputs{ProjectRequest: r.Project, BySex: r.BySex, Compare: r.Compare, FindContributions: r.FindContributions}
}

func (s sharedInputs) requestFor(members []core.Member) core.SchemeRequest {
	return core.SchemeRequest{
		Members: core.Members{List: members}, Project: s.ProjectRequest,
		BySex: s.BySex, Compare: s.Compare, FindContributions: s.FindContributions,
	}
}

// fingerprint pins a request's data sets, and returns a hash of the request and those pins.
func (q *Queue) fingerprint(ctx context.Context, u store.User, request core.SchemeRequest,
	kept store.Pins) (string, store.Pins, error) {
	text, err := json.Marshal(request)
	if err != nil {
		return "", nil, err
	}
	pins, err := q.store.Pin(ctx, u, kept, text)
	sum := sha256.Sum256(append(text, strings.Join(pins, "\n")...))
	return hex.EncodeToString(sum[:]), pins, err
}

// Find looks for a run of the same request on the same data, or gives [store.ErrNotFound].
func (q *Queue) Find(ctx context.Context, u store.User, request core.SchemeRequest, kept store.Pins) (store.Scheme, error) {
	fingerprint, _, err := q.fingerprint(ctx, u, request, kept)
	if err != nil {
		return store.Scheme{}, err
	}
	return q.store.FindScheme(ctx, fingerprint)
}

// Submit reads the member list, runs one member so that an invalid plan is refused at once, and queues the rest. It
// uses the versions of data sets that kept pins, and otherwise the current ones.
func (q *Queue) Submit(ctx context.Context, u store.User, request core.SchemeRequest, kept store.Pins) (store.Scheme, error) {
	if active, _, err := q.store.Backlog(ctx); err != nil || active >= maxActive {
		return store.Scheme{}, cmp.Or(err, ErrBusy)
	}
	fingerprint, pins, err := q.fingerprint(ctx, u, request, kept)
	if err != nil {
		return store.Scheme{}, err
	}
	env := q.store.Env(u, pins)
	list, err := core.ReadMembers(ctx, request.Members, env)
	if err != nil {
		return store.Scheme{}, err
	}
	first, rest := splitMembers(list.Members, request.Project.Plan)
	firstResult := &core.SchemeResult{Rejected: list.Rejected, Warnings: list.Warnings, Currency: list.Currency}
	shared := sharedInputsOf(request)
	if len(first) == 0 {
		firstResult, err = core.Scheme(ctx, request, env) // Every row is invalid, but the plan must still be checked.
	} else {
		firstResult, err = runMembers(ctx, firstResult, first, shared, env)
	}
	if err != nil {
		return store.Scheme{}, err
	}
	doneAtOnce := len(first) + len(list.Rejected)
	chunks := []store.Chunk{{Done: doneAtOnce, Total: doneAtOnce, Members: "[]", Result: encode(firstResult, &err)}}
	for members := range slices.Chunk(rest, min(max(len(rest)/targetChunkCount, minChunkSize), maxChunkSize)) {
		chunks = append(chunks, store.Chunk{Total: len(members), Members: encode(members, &err), Result: "{}"})
	}
	work := store.SchemeInput{Project: encode(shared, &err), Data: pins}
	if err != nil {
		return store.Scheme{}, err
	}
	return q.store.AddScheme(ctx, u.Email, fingerprint, work, chunks, q.Enqueue)
}

// splitMembers chooses the members to run at once, and sorts the rest by years to retirement so that neighbours can
// share solved policies. The first group has the member nearest to retirement, who is the quickest to run. It also has
// everyone with no retirement date, because core would refuse a chunk that had only such members.
func splitMembers(members []core.Member, plan core.Plan) (first, rest []core.Member) {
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

// runMembers runs more members and merges them into the previous result. It leaves the summaries empty until the whole
// scheme is merged.
func runMembers(ctx context.Context, previous *core.SchemeResult, members []core.Member, shared sharedInputs,
	env core.Env) (*core.SchemeResult, error) {
	more, err := core.Scheme(ctx, shared.requestFor(members), env)
	if err != nil {
		return nil, err
	}
	joined := core.MergeSchemes(previous, more)
	joined.Summary = core.SchemeSummary{}
	for i := range joined.Alternatives {
		joined.Alternatives[i].Summary = core.SchemeSummary{}
	}
	return joined, nil
}

// encode returns value as JSON. It stores an error in firstErr, unless that already holds one.
func encode(value any, firstErr *error) string {
	text, err := json.Marshal(value)
	*firstErr = cmp.Or(*firstErr, err)
	return string(text)
}

// Result returns the result of a finished run. It equals what [core.Scheme] returns for the same request.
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

// ResultFor returns a finished run's result, and records who has had its members' figures.
func (q *Queue) ResultFor(ctx context.Context, user store.User, use store.Use, id string) (*core.SchemeResult, error) {
	versions, err := q.store.SchemeData(ctx, id)
	if err != nil {
		return nil, err
	}
	for _, v := range versions {
		if err := q.store.RecordUse(ctx, user, use, v); err != nil {
			return nil, err
		}
	}
	return q.Result(ctx, id)
}
