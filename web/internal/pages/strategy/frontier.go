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

func (in *inputs) frontier(run *page.Run) ([]view.Block, error) {
	f, cash := run.Format, in.base.Market.RiskFree
	step := max(math.Ceil((in.result.Equity.ExpectedReturn-cash)/9/0.005), 1) * 0.005
	var targets, mixes []core.Strategy
	for _, rate := range charts.Steps(cash, min(cash+step*9, 1), 10) {
		rate = math.Round(rate*1000) / 1000
		targets = append(targets, core.Strategy{Type: "target", Name: "Target of " + f.Rate(rate), TargetReturn: &rate})
	}
	for _, weight := range charts.Steps(in.base.Plan.MinWeight, *in.base.Plan.MaxWeight, 6) {
		mixes = append(mixes, core.Strategy{Type: "mix", Name: f.Percent(weight, 0) + " in equity", Weight: &weight})
	}
	utility := core.Strategy{Type: "utility", Name: "Power utility", RiskAversion: &in.riskAversion}
	// One seed gives both runs the same paths.
	var results [2][]core.StrategyResult
	err := run.Each(len(results), func(i int, env core.Env) error {
		request := in.request(in.lead)
		request.Strategies = [][]core.Strategy{targets, append(mixes, kit.TargetDatePath(), utility)}[i]
		result, err := in.project(run, request, env)
		if err == nil {
			results[i] = result.Strategies
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	own := in.result.Strategies[0]
	own.Name = "Your target"
	groups := []struct {
		charts.Series
		members []core.StrategyResult
	}{
		{Series: charts.Series{Name: "Steering to a target", Color: charts.ColorOf(in.lead), Style: charts.Joined}, members: results[0]},
		{Series: charts.Series{Name: "Fixed mixes", Color: charts.ColorOf("mix"), Style: charts.Joined}, members: results[1][:len(mixes)]},
		{Series: charts.Series{Name: "Target-date path", Color: charts.ColorOf("glide"), Style: charts.Points}, members: results[1][len(mixes):][:1]},
		{Series: charts.Series{Name: utility.Name, Color: charts.ColorOf("utility"), Style: charts.Points}, members: results[1][len(mixes)+1:]},
		{Series: charts.Series{Name: own.Name, Color: view.Ink, Style: charts.Points}, members: []core.StrategyResult{own}},
	}
	money := func(label string) charts.Axis {
		return charts.Axis{Label: label + ", future money", Unit: charts.Money}
	}
	spread := charts.Scatter{Title: "The efficient frontier of the final fund", X: money("Standard deviation"), Y: money("Mean"),
		Note: "Higher and further left is better."}
	tail := charts.Scatter{Title: "The middle outcome against a poor one", X: money("5th percentile"), Y: money("Median"),
		Note: "Higher and further right is better."}
	table := view.Table{Title: "The final fund under each strategy", Columns: kit.OutcomeColumns("Strategy"),
		Note: "All on the same paths, in future money; ± is a standard error. The target-date path holds 90% until 25 years to go, then falls to 50%."}
	for _, group := range groups {
		first, second := group.Series, group.Series
		for _, member := range group.members {
			s := member.Simulated
			first.X, first.Y, first.Labels = append(first.X, s.SD), append(first.Y, s.Mean), append(first.Labels, member.Name)
			second.X, second.Y, second.Labels = append(second.X, s.P5), append(second.Y, s.P50), first.Labels
			table.Rows = append(table.Rows, view.Row{Label: member.Name, Color: group.Color, Strong: member.Name == own.Name, Cells: kit.OutcomeCells(f, member)})
		}
		spread.Series, tail.Series = append(spread.Series, first), append(tail.Series, second)
	}
	return []view.Block{view.Columns{spread.Chart(), tail.Chart()}, table}, nil
}

// clusteringBatches is how many smaller runs measure the noise in the difference between two
// strategies. They share their paths, so their own standard errors do not give it.
const clusteringBatches = 8

func (in *inputs) clustering(run *page.Run) ([]view.Block, error) {
	if in.lead == "constant" {
		return []view.Block{noClustering()}, nil
	}
	f, market, request := run.Format, in.result.Equity, in.request(in.lead)
	// The same mean and long-run variance, so that clustering is all that it does not know.
	unaware := request.Strategies[0]
	unaware.Assumes = &core.Equity{Model: "constant", Mu: market.Mu, Omega: market.LongRunVariance}
	request.Strategies[0].Name, unaware.Name = "Follows volatility", "Assumes it is constant"
	request.Strategies = append(request.Strategies, unaware)
	request.HistogramYears = []int{in.result.Years}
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
		small, err := in.project(run, batch, env)
		if err == nil {
			batchGains = append(batchGains, shortfallSaved(small)*math.Sqrt(float64(small.Paths)/float64(result.Paths)))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	weights := charts.Lines{Title: "The average share in equity", X: kit.YearsAxis(), Y: kit.WeightAxis()}
	final := charts.Histogram{Title: "The final fund", X: kit.FundAxis(), Edges: result.Strategies[0].Histograms[0].Fund.Edges, Note: "The end bars hold the tails too."}
	for i, strategy := range result.Strategies {
		series := modelSeries([]string{in.lead, "constant"}[i])
		series.Name = strategy.Name
		series.Y = strategy.Histograms[0].Fund.Shares
		final.Series = append(final.Series, series)
		years, _, spreads := kit.SplitFan(strategy.Fan)
		series.X, series.Y = years[:len(spreads)], kit.Means(spreads)
		weights.Series = append(weights.Series, series)
	}
	blocks := []view.Block{
		clusteringVerdict(f, result, stat.StdDev(batchGains, nil)),
		in.policyTable(f, result, "Two policies on the same "+kit.ModelLabel(in.lead)+" paths", "Both know the mean and the long-run variance."),
		view.Columns{weights.Chart(), final.Chart()},
	}
	if resampled != nil {
		if caveat, reversed := historyCaveat(f, resampled); reversed {
			blocks = slices.Insert(blocks, 1, view.Block(caveat))
		}
		blocks = append(blocks, in.policyTable(f, resampled, "The same two on resampled history", "Neither was solved for this market: the history's returns, in blocks of about five years."))
	}
	return blocks, nil
}

func (in *inputs) policyTable(f format.Style, result *core.ProjectResult, title, note string) view.Table {
	table := view.Table{Title: title, Columns: append(kit.OutcomeColumns("Policy"), "RMS shortfall"), Note: note + " In future money; ± is a standard error."}
	for i, strategy := range result.Strategies {
		table.Rows = append(table.Rows, view.Row{Label: strategy.Name, Color: charts.ColorOf([]string{in.lead, "constant"}[i]), Cells: append(kit.OutcomeCells(f, strategy),
			kit.EstimateCell(f, format.Value(strategy.Simulated.RMSShortfall), format.Value(strategy.Simulated.RMSShortfallSE)))})
	}
	return table
}

// historyCaveat speaks up when following volatility does clearly worse on history than ignoring it.
func historyCaveat(f format.Style, resampled *core.ProjectResult) (view.Notice, bool) {
	lost := -shortfallSaved(resampled)
	noise := math.Hypot(format.Value(resampled.Strategies[0].Simulated.RMSShortfallSE), format.Value(resampled.Strategies[1].Simulated.RMSShortfallSE))
	return view.Notice{Level: view.Warning, Text: fmt.Sprintf(
		"On resampled history, following volatility does worse: its RMS shortfall is %s higher. It sells after a fall, and so misses any rebound, which the model does not have.",
		f.MoneyWithin(lost, noise))}, lost > 2*noise
}

func shortfallSaved(result *core.ProjectResult) float64 {
	return format.Value(result.Strategies[1].Simulated.RMSShortfall) - format.Value(result.Strategies[0].Simulated.RMSShortfall)
}

func clusteringVerdict(f format.Style, result *core.ProjectResult, standardError float64) view.Section {
	saved := shortfallSaved(result)
	verdict := view.Section{
		Title: "In this model's market, knowing about clustering makes no clear difference",
		Text: fmt.Sprintf("The RMS shortfall of a policy that assumes constant variance, less that of one that follows volatility, is %s, with a standard error of about %s.",
			f.MoneyWithin(saved, standardError), f.MoneyWithin(standardError, standardError/10)),
	}
	if share := saved / format.Value(result.Strategies[1].Simulated.RMSShortfall); saved > 2*standardError && share > 0.001 {
		verdict.Title = "In this model's market, knowing about clustering cuts the RMS shortfall by " + f.PercentWithin(share, share*standardError/saved)
	}
	return verdict
}
