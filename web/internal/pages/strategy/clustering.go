package strategy

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// clusteringBatches is how many smaller runs are used to estimate the standard error of the difference between two
// policies. The policies share their paths, so it cannot be derived from their own standard errors.
const clusteringBatches = 8

func (in *inputs) clusteringTab(run *page.Run) ([]view.Block, error) {
	if in.mainModel == "constant" {
		return []view.Block{noClusteringNotice()}, nil
	}
	f, market, request := run.Format, in.result.Equity, in.request(in.mainModel)
	// The second policy gets the same mean and long-run variance, so the two differ only in whether they know of clustering.
	assumesConstant := request.Strategies[0]
	assumesConstant.Assumes = &core.Equity{Model: "constant", Mu: market.Mu, Omega: market.LongRunVariance}
	request.Strategies[0].Name, assumesConstant.Name = "Follows volatility", "Assumes it is constant"
	request.Strategies = append(request.Strategies, assumesConstant)
	request.HistogramYears = []int{in.result.Years}
	// The runs are the comparison itself, the same on resampled history if there is one, and then the batches.
	var result, resampled *core.ProjectResult
	var batchGains []float64
	err := run.Each(2+clusteringBatches, func(i int, env core.Env) (err error) {
		switch {
		case i == 0:
			result, err = in.project(run, request, env)
			return err
		case i == 1 && in.source == "history":
			stressed := request
			stressed.Stress = &core.Stress{Equity: &core.Equity{Model: "history"}}
			resampled, err = in.project(run, stressed, env)
			return err
		case i == 1:
			return nil
		}
		batch := request
		batch.Paths, batch.Seed = new(max(result.Paths/clusteringBatches, 100)), new(*request.Seed+int64(i))
		batchResult, err := in.project(run, batch, env)
		if err == nil {
			// A batch is noisier than the full run, by the square root of the ratio of their paths.
			scale := math.Sqrt(float64(batchResult.Paths) / float64(result.Paths))
			batchGains = append(batchGains, shortfallSaved(batchResult)*scale)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	weights := charts.Lines{Title: "The average share in equity", X: kit.YearsAxis(), Y: kit.WeightAxis()}
	final := charts.Histogram{
		Title: "The final fund",
		X:     kit.FundAxis(),
		Edges: result.Strategies[0].Histograms[0].Fund.Edges,
		Note:  "The end bars hold the tails too.",
	}
	for i, strategy := range result.Strategies {
		series := modelSeries([]string{in.mainModel, "constant"}[i])
		series.Name = strategy.Name
		series.Y = strategy.Histograms[0].Fund.Shares
		final.Series = append(final.Series, series)
		years, _, spreads := kit.SplitFan(strategy.Fan)
		series.X, series.Y = years[:len(spreads)], kit.Means(spreads)
		weights.Series = append(weights.Series, series)
	}
	blocks := []view.Block{
		clusteringVerdict(f, result, stat.StdDev(batchGains, nil)),
		in.policyTable(
			f,
			result,
			"Two policies on the same "+kit.ModelLabel(in.mainModel)+" paths",
			"Both know the mean and the long-run variance.",
		),
		view.Columns{weights.Chart(), final.Chart()},
	}
	if resampled != nil {
		if caveat, applies := historyCaveat(f, resampled); applies {
			blocks = slices.Insert(blocks, 1, view.Block(caveat))
		}
		blocks = append(blocks, in.policyTable(
			f, resampled, "The same two on resampled history",
			"Neither was solved for this market: the history's returns, in blocks of about five years.",
		))
	}
	return blocks, nil
}

func (in *inputs) policyTable(f format.Style, result *core.ProjectResult, title, note string) view.Table {
	table := view.Table{
		Title:   title,
		Columns: append(kit.OutcomeColumns("Policy"), "RMS shortfall"),
		Note:    note + " In future money; ± is a standard error.",
	}
	for i, strategy := range result.Strategies {
		table.Rows = append(table.Rows, view.Row{
			Label: strategy.Name,
			Color: kit.ModelColor([]string{in.mainModel, "constant"}[i]),
			Cells: append(kit.OutcomeCells(f, strategy),
				kit.EstimateCell(
					f,
					format.Value(strategy.Simulated.RMSShortfall),
					format.Value(strategy.Simulated.RMSShortfallSE),
				)),
		})
	}
	return table
}

// historyCaveat returns a warning, and whether it applies: it does if following volatility is clearly worse on
// resampled history than ignoring it.
func historyCaveat(f format.Style, resampled *core.ProjectResult) (view.Notice, bool) {
	lost := -shortfallSaved(resampled)
	standardError := math.Hypot(
		format.Value(resampled.Strategies[0].Simulated.RMSShortfallSE),
		format.Value(resampled.Strategies[1].Simulated.RMSShortfallSE),
	)
	return view.Notice{Level: view.Warning, Text: fmt.Sprintf(
		"On resampled history, following volatility does worse: its RMS shortfall is %s higher. "+
			"It sells after a fall, and so misses any rebound, which the model does not have.",
		f.MoneyWithin(lost, standardError))}, lost > 2*standardError
}

// shortfallSaved returns how much lower the RMS shortfall is when the policy follows volatility.
func shortfallSaved(result *core.ProjectResult) float64 {
	return format.Value(result.Strategies[1].Simulated.RMSShortfall) - format.Value(result.Strategies[0].Simulated.RMSShortfall)
}

func clusteringVerdict(f format.Style, result *core.ProjectResult, standardError float64) view.Section {
	saved := shortfallSaved(result)
	verdict := view.Section{
		Title: "In this model's market, knowing about clustering makes no clear difference",
		Text: fmt.Sprintf(
			"The RMS shortfall of a policy that assumes constant variance, less that of one that follows volatility, "+
				"is %s, with a standard error of about %s.",
			f.MoneyWithin(saved, standardError), f.MoneyWithin(standardError, standardError/10),
		),
	}
	if share := saved / format.Value(result.Strategies[1].Simulated.RMSShortfall); saved > 2*standardError && share > 0.001 {
		verdict.Title = "In this model's market, knowing about clustering cuts the RMS shortfall by " +
			f.PercentWithin(share, share*standardError/saved)
	}
	return verdict
}
