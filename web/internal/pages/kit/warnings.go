package kit

import (
	"context"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
)

// Warnings returns a warning notice for each distinct text.
func Warnings(texts ...string) []view.Block {
	var blocks []view.Block
	for i, text := range texts {
		if !slices.Contains(texts[:i], text) {
			blocks = append(blocks, view.Notice{Level: view.Warning, Text: text})
		}
	}
	return blocks
}

// SeriousWarnings returns a result's warnings, apart from the one about a parameter of its fit being on a bound. That is
// usual, and the tables of parameters explain it. The fit may be nil.
func SeriousWarnings(warnings []string, fit *core.FitResult) []string {
	if fit == nil {
		return warnings
	}
	return slices.DeleteFunc(slices.Clone(warnings), func(warning string) bool {
		index := slices.Index(fit.Warnings, warning)
		return index >= 0 && fit.WarningCodes[index] == core.WarningOnBound
	})
}

// FitEquity fits the equity model of a projection, without solving or simulating any of its strategies.
func FitEquity(ctx context.Context, request core.ProjectRequest, env core.Env) (*core.FitResult, error) {
	request.Strategies, request.SolveOnly = []core.Strategy{{Type: "mix", Weight: new(0.0)}}, true
	result, err := core.Project(ctx, request, env)
	if err != nil {
		return nil, err
	}
	return result.Equity.Fit, nil
}

// AtField returns a copy of one of core's errors that the page will show beside the field with the given key.
func AtField(refusal *core.InputError, key string) error {
	moved := *refusal
	moved.Field = key
	return &moved
}
