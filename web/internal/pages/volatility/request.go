package volatility

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
)

func (in *inputs) request() core.VolatilityRequest {
	request := in.base
	if in.grid == paperGrid {
		request.Series = paperSeries(in.site)
	}
	request.Models = in.candidates()
	if in.site.Dataset(request.Series.Dataset).Kind == "rate" {
		request.Difference = &in.difference
	}
	for _, model := range append(slices.Clip(request.Models), constantModelFor(request.Models)) {
		if modelKey(model) == in.examine {
			request.Examine = &model
		}
	}
	return request
}

// constantModelFor returns the constant-variance model that core adds to every grid. It has the first model's ARMA
// order.
func constantModelFor(models []core.VolatilityModel) core.VolatilityModel {
	constant := core.VolatilityModel{Model: "constant", Order: []int{0, 0}, ARMA: []int{0, 0}, Shocks: "normal"}
	if len(models) > 0 {
		constant.ARMA = models[0].ARMA
	}
	return constant
}

// candidates lists the models to fit.
func (in *inputs) candidates() []core.VolatilityModel {
	if in.grid == paperGrid {
		return paperModels()
	}
	var means [][]int
	for ar := range in.ar + 1 {
		for ma := range in.ma + 1 {
			if in.tryLowerARMA || ar == in.ar && ma == in.ma {
				means = append(means, []int{ar, ma})
			}
		}
	}
	var models []core.VolatilityModel
	for _, mean := range means {
		for _, shocks := range in.shocks {
			models = append(models, core.VolatilityModel{Model: "constant", Order: []int{0, 0}, ARMA: mean, Shocks: shocks})
			for _, model := range in.models {
				for p := 1; p <= in.shockLags; p++ {
					for q := min(1, in.varianceLags); q <= in.varianceLags; q++ {
						models = append(models, core.VolatilityModel{
							Model:  model,
							Order:  []int{p, q},
							ARMA:   mean,
							Shocks: shocks,
						})
					}
				}
			}
		}
	}
	return models
}

// modelKey identifies a model in an address.
func modelKey(m core.VolatilityModel) string {
	return fmt.Sprintf("%s-%d%d-%d%d-%s", m.Model, m.Order[0], m.Order[1], m.ARMA[0], m.ARMA[1], m.Shocks)
}
