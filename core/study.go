package core

import (
	"context"
	"reflect"

	"github.com/glidepath-dc/glidepath/core/internal/strictjson"
)

// Study lets a caller that only has JSON, such as a command or a route, run one kind of study.
type Study struct {
	// Kind is the study's name in `dashboard run KIND` and `POST /api/v1/KIND`.
	Kind    string
	Summary string
	// Request and Result are the Go types on either side, for describing an API.
	Request, Result reflect.Type
	// Run decodes the request, refusing unknown fields, and returns a pointer to a Result.
	Run func(ctx context.Context, request []byte, env Env) (any, error)
}

// Studies lists every kind of study.
func Studies() []Study {
	return []Study{
		study("fit", "Fit a volatility model to a series", Fit),
		study("volatility", "Rank volatility models on a series, and examine one", Volatility),
		study("project", "Solve strategies and simulate them on the same paths", Project),
		study("backtest", "Run strategies through history, refitting as they go", Backtest),
		study("rates", "Invest while the interest rate moves", Rates),
		study("salary", "Invest with a salary that moves with equity", Salary),
		study("frontier", "Trade mean against variance in a pooled fund", Frontier),
		study("scheme", "Run one strategy for every member of a scheme", Scheme),
	}
}

func study[Request, Result any](kind, summary string, run func(context.Context, Request, Env) (*Result, error)) Study {
	return Study{
		Kind: kind, Summary: summary, Request: reflect.TypeFor[Request](), Result: reflect.TypeFor[Result](),
		Run: func(ctx context.Context, data []byte, env Env) (any, error) {
			request, err := Decode[Request](data)
			if err != nil {
				return nil, err
			}
			return run(ctx, request, env)
		},
	}
}

// Decode reads a request from JSON. An unknown, repeated or mistyped field is an [*InputError].
func Decode[Request any](data []byte) (Request, error) {
	var request Request
	err := strictjson.Decode(data, &request)
	return request, err
}
