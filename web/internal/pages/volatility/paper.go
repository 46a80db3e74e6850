package volatility

import (
	"math"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

const paperGrid = "paper"

// publishedFit is a row of Table 2 or 4 of Goral and Talawar (2025). Rates are in percent, and criteria are per
// observation.
type publishedFit struct {
	model            core.VolatilityModel
	logLik, aic, bic float64
}

// publishedFits gives each row the ARMA order of the best model in its table, since the paper states no other.
func publishedFits() []publishedFit {
	egarch := func(p, q int) core.VolatilityModel {
		return core.VolatilityModel{Model: "egarch", Order: []int{p, q}, ARMA: []int{3, 4}, Shocks: "normal"}
	}
	return []publishedFit{
		{model: egarch(1, 1), logLik: 259.1678, aic: -2.2041, bic: -2.0683},
		{model: egarch(1, 2), logLik: 266.0853, aic: -2.2386, bic: -2.0576},
		{model: egarch(2, 2), logLik: 272.1538, aic: -2.2657, bic: -2.0394},
		{
			model:  core.VolatilityModel{Model: "gjr", Order: []int{1, 1}, ARMA: []int{2, 2}, Shocks: "normal"},
			logLik: 266.2895,
			aic:    -2.2669,
			bic:    -2.1311,
		},
	}
}

func paperModels() []core.VolatilityModel {
	models := []core.VolatilityModel{constantModelFor(nil)}
	for _, published := range publishedFits() {
		models = append(models, published.model)
	}
	return models
}

// paperSeries returns the paper's year of DGS10. Its Dataset is empty if the user has not saved DGS10. A copy that was
// downloaded from FRED is preferred to an uploaded one.
func paperSeries(site page.Site) core.Series {
	series := core.Series{From: "2022-01-01", To: "2022-12-01"}
	for _, dataset := range site.Datasets {
		isDGS10 := strings.EqualFold(dataset.Column, "DGS10") || strings.Contains(dataset.Name, "dgs10")
		if isDGS10 && dataset.Kind == "rate" && (series.Dataset == "" || dataset.Name == "fred-dgs10") {
			series.Dataset = dataset.Name
		}
	}
	return series
}

func (in *inputs) paperPanel(run *page.Run) ([]view.Block, error) {
	blocks := []view.Block{view.Section{
		Title: "Beside the published figures",
		Text: "These tables use the paper's units: rates in percent, and AIC and BIC divided by the number of " +
			"observations. Its figures are for second differences, " +
			"which over-difference the series. It allows parameters that we forbid, such as a fall that makes the " +
			"variance negative, so some of its likelihoods " +
			"are higher. It states the ARMA order only for its two winners, and we use those orders throughout; " +
			"its other rows had fewer ARMA terms.",
	}}
	const papersDifferences = 2
	titles := []string{"Second differences, as in the paper", "First differences"}
	err := run.Each(len(titles), func(i int, env core.Env) error {
		differences := papersDifferences - i
		request := core.VolatilityRequest{Series: paperSeries(run.Site), Difference: &differences, Models: paperModels()}
		result, err := core.Volatility(run.Context, request, env)
		if err == nil {
			blocks = append(blocks, comparisonWithPaper(run.Format, result, titles[i], differences == papersDifferences))
		}
		return err
	})
	return blocks, err
}

func comparisonWithPaper(f format.Style, result *core.VolatilityResult, title string, showPublished bool) view.Table {
	table := view.Table{
		Title:   title,
		Note:    f.Count(result.N) + " observations, best first by BIC.",
		Columns: []string{"Model", "Log-likelihood", "AIC", "BIC"},
	}
	n := float64(result.N)
	// Measuring rates in percent instead of decimals divides each observation's density by 100.
	logLikShift := n * math.Log(100)
	for _, m := range result.Ranking {
		row := view.Row{
			Label: fullModelLabel(m.VolatilityModel),
			Color: kit.ModelColor(m.Model),
			Cells: view.Cells("Failed", format.Undefined, format.Undefined),
		}
		if m.Fit != nil {
			row.Cells = view.Cells(
				f.Number(m.Fit.LogLik-logLikShift, 2),
				f.Number((m.Fit.AIC+2*logLikShift)/n, 4),
				f.Number((m.Fit.BIC+2*logLikShift)/n, 4),
			)
			if m.Failure != "" {
				row.Label += " (did not converge)"
			}
		}
		at := slices.IndexFunc(publishedFits(), func(p publishedFit) bool {
			return modelKey(p.model) == modelKey(m.VolatilityModel)
		})
		if showPublished && at >= 0 {
			p := publishedFits()[at]
			row.Cells[0].Note = "paper " + f.Number(p.logLik, 2)
			row.Cells[1].Note = "paper " + f.Number(p.aic, 4)
			row.Cells[2].Note = "paper " + f.Number(p.bic, 4)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}
