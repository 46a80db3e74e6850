// Package frontier is the Frontier page, on mean against variance in a fund that survivors share (Akpanibah et al. 2019).
package frontier

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path:    "/frontier",
		Title:   "Frontier",
		Group:   page.Papers,
		Manual:  "papers#akpanibah-et-al-the-frontier-page",
		Intro:   "Return against risk, in a fund that survivors share.",
		Form:    (*inputs).form,
		Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "frontier", Label: "Efficient frontier", View: (*inputs).frontierTab},
			{Name: "weights", Label: "Weights", View: (*inputs).weightsTab},
			{Name: "sensitivity", Label: "Sensitivity", View: (*inputs).sensitivityTab},
			{Name: "fund", Label: "Fund and refunds", View: (*inputs).fundTab},
		},
		Study: func(in *inputs) (string, any) { return "frontier", in.request() },
	}
}

// allRiskyAssets is used in place of an asset's index, to mean all of them together.
const allRiskyAssets = -1

type inputs struct {
	base core.FrontierRequest
	// lifeTable names a life table, or is kit.NoDataset for de Moivre's law.
	lifeTable string
	// assetNames has a name for each row of assets, which holds a premium and a volatility.
	assetNames          []string
	assets, correlation [][]float64
	// fromData takes the assets from the sources' histories instead. The estimates are made once, when first needed.
	fromData  bool
	sources   *kit.AssetSources
	estimates func() (*core.PortfolioResult, error)
	// sensitivityAsset is the index of the asset on the Sensitivity tab, or allRiskyAssets.
	sensitivityAsset int

	result *core.FrontierResult
}

func (in *inputs) summary(run *page.Run) (blocks []view.Block, err error) {
	var estimates *core.PortfolioResult
	if in.fromData {
		if estimates, err = in.estimates(); err != nil {
			return nil, err
		}
	}
	if in.result, err = core.Frontier(run.Context, in.request(), run.Env); err != nil {
		return nil, err
	}
	f, r := run.Format, in.result
	riskyAmount := floats.Sum(r.InitialAmounts)
	holdingToday, refundLabel := f.Money(riskyAmount), "What refunds would cost"
	if r.InitialWeights != nil {
		holdingToday = f.Percent(floats.Sum(r.InitialWeights), 0) + " of the fund"
	}
	if in.base.RefundPremiums {
		refundLabel = "What refunds cost"
	}
	blocks = []view.Block{
		view.Answer{
			Text: fmt.Sprintf("Hold %s in risky assets today, for an expected %s at %d.",
				holdingToday, f.Money(r.Mean), in.base.Age+in.base.Years),
			Detail: fmt.Sprintf(
				"That is in future money, for the %s of members who live so long. They share what the others leave.",
				f.Percent(r.Survival, 0),
			),
		},
		view.Figures{
			{Label: "Expected fund", Value: f.Money(r.Mean), Note: "For a survivor"},
			{Label: "Standard deviation", Value: f.Money(r.SD), Note: "2 in 3 end this close to it"},
			{Label: "With no risk", Value: f.Money(r.RisklessFund), Note: "All in cash"},
			{Label: refundLabel, Value: f.Money(r.RefundCost), Note: "From a survivor's fund"},
		},
	}
	// A user may type a risk aversion such as 3, as on other pages. Here that would leave almost nothing at risk.
	if r.SD > 0 && r.SD < r.Mean/1000 {
		blocks = append(blocks, kit.Warnings(fmt.Sprintf(
			"Almost nothing is at risk, because risk aversion on this page is per unit of money. "+
				"For a fund of this size, try about %s.",
			f.Significant(7/r.Mean, 2),
		))...)
	}
	var borrows, sellsShort bool
	for _, year := range r.Years {
		borrows = borrows || floats.Sum(year.Amounts) > year.ExpectedFund
		sellsShort = sellsShort || floats.Min(year.Amounts) < 0
	}
	if borrows {
		const text = "This rule borrows, which few pension plans allow. A higher risk aversion borrows less."
		blocks = append(blocks, kit.Warnings(text)...)
	}
	if sellsShort {
		blocks = append(blocks, kit.Warnings("This rule sells an asset short, which few pension plans allow.")...)
	}
	blocks = append(blocks, kit.Warnings(r.Warnings...)...)
	if in.fromData {
		blocks = slices.Concat(blocks, kit.Warnings(estimates.Warnings...), in.estimateNotices(estimates))
	}
	return blocks, nil
}
