package frontier

import (
	"math"
	"net/url"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

func TestAssetsMayComeFromData(t *testing.T) {
	query := url.Values{"v": {"3"}, "estimate": {"yes"}, "source": {"3"}, "tab": {"sensitivity"}, "show": {"4"}}
	run := Page().Open(t.Context(), page.Site{Datasets: core.BuiltInDatasets()}, query)
	if _, err := run.Results(true); err != nil {
		t.Fatal(err)
	}
	_, request, _ := run.Study()
	if r := request.(core.FrontierRequest); len(r.Assets) != 5 || len(r.Correlation) != 5 || r.Assets[0].Name != "US stocks" {
		t.Errorf("%+v", r)
	}
}

func TestEstimatesBecomeTheMatchingBrownianMotion(t *testing.T) {
	// These are the mean and the standard deviation of a year's return, for a drift of 8% and a volatility of 20%.
	yearly := core.AssetEstimate{ExpectedReturn: math.Expm1(0.08), Volatility: math.Exp(0.08) * math.Sqrt(math.Expm1(0.04))}
	got := continuousAssets(&core.PortfolioResult{PeriodsPerYear: 1, Assets: []core.AssetEstimate{yearly}}, 0.03)[0]
	if math.Abs(got.Premium-0.05) > 1e-12 || math.Abs(got.Volatility-0.2) > 1e-12 {
		t.Errorf("%+v", got)
	}
}
