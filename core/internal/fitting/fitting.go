// Package fitting checks a request for a volatility model, fits it, and reports the estimates. The fit study uses
// it, and so does every market that is fitted to a series.
package fitting

import (
	"cmp"
	"context"
	"errors"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/garch"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Load loads and differences a series, and checks that it can be fitted.
func Load(ctx context.Context, s study.Series, difference *int, env study.Env) (*data.Observations, error) {
	observed, err := data.LoadSeries(ctx, s, env)
	if err != nil {
		return nil, invalid.Under("series", err)
	}
	if difference == nil && observed.Kind == "rate" {
		difference = new(1)
	}
	return observed, observed.PrepareForFit(difference)
}

// Values fits numbers that are already loaded, and ignores request.Series. It differences them
// only if request.Difference says so.
func Values(ctx context.Context, values []float64, request study.FitRequest) (*study.FitResult, error) {
	spec, err := Spec(request)
	if err != nil {
		return nil, err
	}
	observed := &data.Observations{Values: values}
	if err := observed.PrepareForFit(request.Difference); err != nil {
		return nil, err
	}
	fitted, err := garch.Fit(ctx, observed.Values, spec)
	if errors.Is(err, garch.ErrNoFit) {
		return nil, invalid.Field("series", "cannot be fitted by this model: %v", err)
	}
	if err != nil {
		return nil, err
	}
	result := NewResult(fitted, len(observed.Values))
	DescribeSample(result, observed)
	return result, nil
}

// Spec checks the model that a request asks for.
func Spec(r study.FitRequest) (garch.Spec, error) {
	order, orderErr := lagPair("order", r.Order, 1, "[shock lags, variance lags], such as [1, 1]")
	arma, armaErr := lagPair("arma", r.ARMA, 0, "[p, q], such as [1, 0]")
	err := invalid.First(
		invalid.OneOf("model", r.Model, "constant", "garch", "gjr", "egarch"),
		invalid.OneOf("shocks", cmp.Or(r.Shocks, "normal"), "normal", "t"), orderErr, armaErr,
	)
	spec := garch.Spec{Kind: garch.Kind(r.Model), AR: arma[0], MA: arma[1], StudentT: r.Shocks == "t"}
	if err != nil || spec.Kind == garch.Constant {
		return spec, err
	}
	if order[0] == 0 {
		return spec, invalid.Field("order",
			`[0, %d] has no shock lag, which is constant variance; use at least [1, %[1]d], or model "constant"`, order[1])
	}
	spec.ShockLags, spec.VarianceLags = order[0], order[1]
	return spec, nil
}

func lagPair(field string, lags []int, usual int, form string) ([2]int, error) {
	if lags == nil {
		return [2]int{usual, usual}, nil
	}
	if len(lags) != 2 {
		return [2]int{}, invalid.Field(field, "has %d numbers; use %s", len(lags), form)
	}
	return [2]int(lags), invalid.First(
		invalid.Range(field+"[0]", lags[0], 0, garch.MaxOrder), invalid.Range(field+"[1]", lags[1], 0, garch.MaxOrder),
	)
}
