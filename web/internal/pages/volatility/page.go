// Package volatility is the Volatility page, which ranks a grid of models on one series and examines one of them.
package volatility

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// significanceLevel is the p value below which a test's result is called significant.
const significanceLevel = 0.05

// smallestPValue is the smallest p value that is written out.
const smallestPValue = 0.001

type inputs struct {
	base core.VolatilityRequest
	// grid is paperGrid or "own", and examine is the modelKey of the model to show in detail.
	grid, examine  string
	models, shocks []string
	// shockLags, varianceLags, ar and ma are the highest orders to try.
	shockLags, varianceLags, ar, ma int
	tryLowerARMA                    bool
	difference                      int
	site                            page.Site
	cache                           resultCache
	result                          *core.VolatilityResult
}

// Page declares the page's form, results and downloads.
func Page() page.Page {
	cache := newResultCache()
	form := func(in *inputs, site page.Site) forms.Form {
		in.cache = cache
		return in.form(site)
	}
	return &page.Spec[inputs]{
		Path:    "/volatility",
		Title:   "Volatility",
		Group:   page.Research,
		Manual:  "volatility",
		Intro:   "Find the model that best describes how calm and stormy spells come and go.",
		Form:    form,
		Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "ranking", Label: "Ranking", View: (*inputs).rankingTab},
			{Name: "model", Label: "The model", View: (*inputs).modelTab},
			{Name: "checks", Label: "Checks", View: (*inputs).checksTab},
			{Name: "forecast", Label: "Forecast", View: (*inputs).forecastTab},
		},
		Panels: map[string]page.View[inputs]{"paper": (*inputs).paperPanel},
		Study:  func(in *inputs) (string, any) { return "volatility", in.request() },
	}
}

// fullModelLabel names a model with its orders, its mean and its shocks.
func fullModelLabel(m core.VolatilityModel) string {
	label := kit.ModelLabel(m.Model)
	if m.Model != "constant" {
		label += fmt.Sprintf("(%d,\u00a0%d)", m.Order[0], m.Order[1])
	}
	var extras []string
	if m.ARMA[0]+m.ARMA[1] > 0 {
		extras = append(extras, fmt.Sprintf("an ARMA(%d,\u00a0%d) mean", m.ARMA[0], m.ARMA[1]))
	}
	if m.Shocks == "t" {
		extras = append(extras, "t\u00a0shocks")
	}
	if extras == nil {
		return label
	}
	return label + " with " + strings.Join(extras, " and ")
}

func (in *inputs) examined() core.RankedModel { return in.result.Ranking[in.result.Examined] }

// annualisation returns the factor that converts a period's volatility to a year's, and the words for that span. A
// series without a frequency stays per period.
func (in *inputs) annualisation() (scale float64, span string) {
	if in.result.PeriodsPerYear == 0 {
		return 1, "a period"
	}
	return math.Sqrt(float64(in.result.PeriodsPerYear)), "a year"
}

// periodsName returns the plural name of the series' period, such as "months".
func (in *inputs) periodsName() string {
	switch in.result.Frequency {
	case "daily":
		return "trading days"
	case "weekly", "monthly", "quarterly", "yearly":
		return strings.TrimSuffix(in.result.Frequency, "ly") + "s"
	}
	return "periods"
}

func (in *inputs) isRate() bool {
	return in.site.Dataset(in.request().Series.Dataset).Kind == "rate"
}

func (in *inputs) summary(run *page.Run) (blocks []view.Block, err error) {
	request := in.request()
	if request.Series.Dataset == "" {
		return []view.Block{view.Notice{
			Level: view.Info,
			Text:  "The paper uses DGS10, the daily ten-year Treasury yield, which is not built in. Download or add it first.",
			Links: view.Links{{Label: "Go to the Data page", Href: run.AddressOf("/data", nil), Primary: true}},
		}}, nil
	}
	if in.result, err = in.cache.run(run, request); err != nil {
		return nil, err
	}
	f, r, fit := run.Format, in.result, in.examined().Fit
	scale, span := in.annualisation()
	halfLife := view.Figure{
		Label: "Half-life",
		Value: f.Significant(format.Value(fit.HalfLife), 2),
		Note:  "In " + in.periodsName() + ", for a rise to halve",
	}
	if format.Value(fit.HalfLife) > float64(r.N) {
		halfLife.Value = ">" + f.Count(r.N)
	}
	blocks = []view.Block{in.answer(f), view.Figures{
		{
			Label: "Volatility now",
			Value: f.Percent(scale*math.Sqrt(fit.NextVariance), in.volatilityDecimals()),
			Note:  "Over " + span + ", from the last date",
		},
		{
			Label: "Long-run volatility",
			Value: f.Percent(scale*math.Sqrt(format.Value(fit.LongRunVariance)), in.volatilityDecimals()),
			Note:  "The level that it reverts to",
		},
		{Label: "Persistence", Value: f.Number(fit.Persistence, 3), Note: "Share of a rise that lasts a period"},
		halfLife,
	}}
	blocks = append(blocks, kit.Warnings(slices.Concat(r.Warnings, fit.Warnings)...)...)
	return append(blocks, in.linkToStrategyPage(run)...), nil
}

func (in *inputs) volatilityDecimals() int {
	if in.isRate() {
		return 2
	}
	return 1
}

func (in *inputs) answer(f format.Style) view.Answer {
	r, best := in.result, in.result.Ranking[0]
	testFindsClustering, bestModelClusters := r.Clustering.PValue < significanceLevel, best.Model != "constant"
	var text string
	switch {
	case testFindsClustering && bestModelClusters:
		text = "Volatility clusters in this series: large moves tend to follow large moves."
	case testFindsClustering:
		text = "There are signs that volatility clusters, but no model of it fits well enough to justify its extra parameters."
	case bestModelClusters:
		text = "The evidence of clustering is mixed: the test finds none, yet a model of it ranks first."
	default:
		text = "There is no clear sign that volatility clusters in this series."
	}
	pValue := "of " + pValueText(f, r.Clustering.PValue)
	if r.Clustering.PValue < smallestPValue {
		pValue = "below " + f.Number(smallestPValue, 3)
	}
	dates := ""
	if r.FirstDate != "" {
		dates = " from " + format.Month(r.FirstDate) + " to " + format.Month(r.LastDate)
	}
	detail := fmt.Sprintf(
		"%s ranks first by %s among %d models, on %s %s observations%s. The ARCH-LM test for clustering has a p value %s.",
		fullModelLabel(best.VolatilityModel), strings.ToUpper(in.base.RankBy), len(r.Ranking), f.Count(r.N),
		r.Frequency, dates,
		pValue,
	)
	if r.Examined != 0 {
		detail += " The figures below are for " + fullModelLabel(in.examined().VolatilityModel) + "."
	}
	return view.Answer{Text: text, Detail: detail}
}

func pValueText(f format.Style, p float64) string {
	if p < smallestPValue {
		return "<" + f.Number(smallestPValue, 3)
	}
	return f.Number(p, 3)
}

// linkToStrategyPage offers the Strategy page with this history and kind of model, which it fits again at the plan's
// frequency.
func (in *inputs) linkToStrategyPage(run *page.Run) []view.Block {
	if in.isRate() || in.result.Frequency == "" {
		return nil
	}
	series, m := in.base.Series, in.examined()
	texts := forms.Texts{"data": series.Dataset, "from": series.From, "to": series.To, "model": m.Model, "shocks": m.Shocks}
	for name, text := range texts {
		if text == "" {
			delete(texts, name)
		}
	}
	note := "The Strategy page fits this model again at the plan's frequency"
	if max(m.Order[0], m.Order[1]) > 1 || m.ARMA[0]+m.ARMA[1] > 0 {
		note += ", at order (1, 1) with a constant mean, which is what its solver takes"
	}
	return []view.Block{view.Notice{
		Level: view.Info,
		Text:  note + ".",
		Links: view.Links{{Label: "Use it in a strategy", Href: run.AddressOf("/strategy", texts), Primary: true}},
	}}
}
