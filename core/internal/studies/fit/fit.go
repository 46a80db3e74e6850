// Package fit is the study that fits one volatility model to a series.
package fit

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/fitting"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Run estimates a model of a series' mean and variance by maximum likelihood.
func Run(ctx context.Context, request study.FitRequest, env study.Env) (*study.FitResult, error) {
	if _, err := fitting.Spec(request); err != nil {
		return nil, err
	}
	observed, err := fitting.Load(ctx, request.Series, request.Difference, env)
	if err != nil {
		return nil, err
	}
	request.Difference = nil
	result, err := fitting.Values(ctx, observed.Values, request)
	if err != nil {
		return nil, err
	}
	fitting.DescribeSample(result, observed)
	return result, nil
}
