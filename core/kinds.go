package core

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"reflect"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/strictjson"
)

// Study lets a caller that only has JSON, such as a command or a route, run one kind of study.
type Study struct {
	// Kind is the study's name in `dashboard run KIND` and `POST /api/v1/KIND`.
	Kind string
	// Summary says in a line what the study does.
	Summary string
	// Request and Result are the Go types on either side, for describing an API.
	Request, Result reflect.Type
	// Run decodes the request, refusing unknown fields, and returns a pointer to a Result.
	Run func(ctx context.Context, request []byte, env Env) (any, error)
}

// Studies lists every kind of study.
func Studies() []Study {
	return []Study{
		newStudy("fit", "Fit a volatility model to a series", Fit),
		newStudy("volatility", "Rank volatility models on a series, and examine one", Volatility),
		newStudy("project", "Solve strategies and simulate them on the same paths", Project),
		newStudy("lifetime", "Plan a household's spending and investment for life, after tax", Lifetime),
		newStudy("backtest", "Run strategies through history, refitting as they go", Backtest),
		newStudy("portfolio", "Choose the weights of many assets, and walk them through history", Portfolio),
		newStudy("rates", "Invest while the interest rate moves", Rates),
		newStudy("salary", "Invest with a salary that moves with equity", Salary),
		newStudy("frontier", "Trade mean against variance in a pooled fund", Frontier),
		newStudy("scheme", "Run one strategy for every member of a scheme", Scheme),
	}
}

// FindStudy looks up a study by its kind. An unknown kind is an [*InputError] whose field is "kind".
func FindStudy(kind string) (Study, error) {
	var kinds []string
	for _, s := range Studies() {
		if s.Kind == kind {
			return s, nil
		}
		kinds = append(kinds, s.Kind)
	}
	return Study{}, invalid.UnknownChoice("kind", "%.60q is not a kind of study; use one of %s", kind, strings.Join(kinds, ", "))
}

func newStudy[Request, Result any](kind, summary string, run func(context.Context, Request, Env) (*Result, error)) Study {
	return Study{
		Kind:    kind,
		Summary: summary,
		Request: reflect.TypeFor[Request](),
		Result:  reflect.TypeFor[Result](),
		Run: func(ctx context.Context, text []byte, env Env) (any, error) {
			request, err := Decode[Request](text)
			if err != nil {
				return nil, err
			}
			env.RiskFreeGiven = env.RiskFreeGiven || givesRiskFree(text)
			return run(ctx, request, env)
		},
	}
}

// givesRiskFree reports whether a request's JSON has a risk_free. Once it is decoded, 0 and none look alike.
func givesRiskFree(text []byte) bool {
	type fields struct {
		RiskFree *json.RawMessage `json:"risk_free"`
		Market   *fields          `json:"market"`
		Project  *fields          `json:"project"`
	}
	found := new(fields)
	_ = json.Unmarshal(bytes.TrimPrefix(text, []byte("\uFEFF")), found) // The text has already been decoded once.
	for found != nil && found.RiskFree == nil {
		found = cmp.Or(found.Market, found.Project)
	}
	return found != nil
}

// Decode reads a request from JSON. An unknown, repeated or mistyped field is an [*InputError].
func Decode[Request any](text []byte) (Request, error) {
	var request Request
	err := strictjson.Decode(text, &request)
	return request, err
}
