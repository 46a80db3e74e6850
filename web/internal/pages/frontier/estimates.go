package frontier

import (
	"fmt"
	"math"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// estimateAssets estimates the chosen histories' means and covariance.
func (in *inputs) estimateAssets(site page.Site) (*core.PortfolioResult, error) {
	request := core.PortfolioRequest{Strategies: []core.PortfolioStrategy{{Type: "equal"}}, Details: true}
	for _, asset := range in.sources.Assets() {
		request.Assets = append(request.Assets, asset.PortfolioAsset)
	}
	estimates, err := core.Portfolio(site.RequestContext, request, site.Env)
	return estimates, in.sources.AtField(err)
}

// continuousAssets gives each asset the geometric Brownian motion whose return over a period has the history's mean and variance.
func continuousAssets(estimates *core.PortfolioResult, cash float64) (assets []core.Asset) {
	perYear := float64(estimates.PeriodsPerYear)
	for _, a := range estimates.Assets {
		growth := 1 + a.ExpectedReturn/perYear
		variance := perYear * math.Log1p(a.Volatility*a.Volatility/perYear/(growth*growth))
		assets = append(assets, core.Asset{Name: a.Name, Premium: perYear*math.Log(growth) - cash, Volatility: math.Sqrt(variance)})
	}
	return assets
}

// estimateNotices says what was taken from the histories.
func (in *inputs) estimateNotices(estimates *core.PortfolioResult) []view.Block {
	return append(in.sources.Caveats(), view.Notice{Level: view.Info, Text: fmt.Sprintf(
		"The assets are estimated from %s returns from %s to %s, and the Weights tab lists them. The rule takes the estimates as certain.",
		estimates.Frequency, format.Month(estimates.Start), format.Month(estimates.End))})
}
