package portfolio

import (
	"cmp"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

type inputs struct {
	// base is the request without its assets, groups, strategies, walk and history of cash.
	base    core.PortfolioRequest
	sources *kit.AssetSources
	// assets has a row for each asset of the sources, once they have been read.
	assets []*assetRow
	groups []*groupRow
	// from and to bound every history.
	from, to string
	// cashDataset names a data set, or is kit.NoDataset.
	cashDataset string
	// cashKind replaces the kind of the cash data set, unless it is empty.
	cashKind string
	// chosenKeys are the ticked methods. benchmarkKey is a method or an asset's key, and featuredKey is one of either.
	chosenKeys                []string
	benchmarkKey, featuredKey string
	targetVolatility          *float64
	resamples                 int
	walks                     bool
	walk                      core.PortfolioWalk

	result *core.PortfolioResult
}

type assetRow struct {
	kit.SourcedAsset
	fixedWeight *float64
}

type groupRow struct {
	core.AssetGroup
	assetKeys []string
}

// choice is a strategy that will run.
type choice struct {
	core.PortfolioStrategy
	key   string
	color view.Color
}

func (in *inputs) request() core.PortfolioRequest {
	request := in.base
	for _, row := range in.assets {
		asset, series := row.PortfolioAsset, *row.Series
		series.From, series.To, asset.Series = in.from, in.to, &series
		request.Assets = append(request.Assets, asset)
	}
	for _, row := range in.groups {
		group := row.AssetGroup
		for _, asset := range in.assets {
			if slices.Contains(row.assetKeys, asset.Key) {
				group.Assets = append(group.Assets, asset.Name)
			}
		}
		request.Groups = append(request.Groups, group)
	}
	if in.cashDataset != kit.NoDataset {
		request.RiskFree.History = &core.Series{Dataset: in.cashDataset, Kind: in.cashKind}
	}
	for _, c := range in.chosen() {
		request.Strategies = append(request.Strategies, c.PortfolioStrategy)
	}
	if in.walks {
		request.Walk = new(in.walk)
	}
	return request
}

// fixedWeights returns the typed weights and their sum. The weights are nil unless they add to 100%, which they stop doing whenever
// one is being retyped or its asset is replaced.
func (in *inputs) fixedWeights() (weights map[string]float64, sum float64) {
	const rounding = 2e-4
	weights = map[string]float64{}
	for _, asset := range in.assets {
		if asset.fixedWeight != nil {
			weights[asset.Name] = *asset.fixedWeight
			sum += *asset.fixedWeight
		}
	}
	if math.Abs(sum-1) >= rounding {
		return nil, sum
	}
	return weights, sum
}

// chosen returns the strategies in the order of the request, with the benchmark last.
func (in *inputs) chosen() []choice {
	ticked, benchmarkKey := in.chosenKeys, in.benchmarkKey
	// Equal weights stand in for fixed weights that are incomplete, and the headline says so.
	fixed, _ := in.fixedWeights()
	if fixed == nil && benchmarkKey == "fixed" {
		benchmarkKey = "equal"
	}
	if fixed == nil && slices.Contains(ticked, "fixed") {
		ticked = append(slices.Clip(ticked), "equal")
	}
	var others, benchmark []choice
	for _, method := range core.PortfolioMethods() {
		c := choice{
			PortfolioStrategy: core.PortfolioStrategy{Type: method.Name, Name: method.Label},
			key:               method.Name,
			color:             view.Color(method.Color),
		}
		switch method.Name {
		case "fixed":
			if c.Weights = fixed; fixed == nil {
				continue
			}
			c.IgnoreLimits = benchmarkKey == "fixed"
		case "target_volatility":
			c.Volatility = in.targetVolatility
		}
		if c.key == benchmarkKey {
			benchmark = append(benchmark, c)
		} else if slices.Contains(ticked, c.key) {
			others = append(others, c)
		}
	}
	for _, asset := range in.assets {
		if asset.Key == benchmarkKey {
			alone := core.PortfolioStrategy{
				Type: "fixed", Name: "Only " + asset.Name, Weights: map[string]float64{asset.Name: 1}, IgnoreLimits: true,
			}
			benchmark = append(benchmark, choice{PortfolioStrategy: alone, key: asset.Key, color: view.Brown})
		}
	}
	return append(others, benchmark...)
}

// featured is the index of the strategy that the headline describes, whose holdings and months are shown, and whose history can be saved.
func (in *inputs) featured() int {
	if i := slices.IndexFunc(in.chosen(), func(c choice) bool { return c.key == in.featuredKey }); i >= 0 {
		return i
	}
	return in.highestSharpe()
}

// highestSharpe is the index of the strategy with the highest Sharpe ratio: in the walk, if there is one.
func (in *inputs) highestSharpe() (best int) {
	sharpe := func(i int) float64 {
		if s := in.result.Strategies[i]; s.Backtest != nil {
			return format.Value(s.Backtest.Sharpe)
		}
		return format.Value(in.result.Strategies[i].Sharpe)
	}
	for i := range in.result.Strategies {
		if cmp.Less(sharpe(best), sharpe(i)) {
			best = i
		}
	}
	return best
}
