// Package volatility is the Volatility page, which ranks a grid of models on one series and examines one of them.
package volatility

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// significance is the p value below which a test is said to have found something.
const significance = 0.05

type inputs struct {
	request        core.VolatilityRequest
	grid, examine  string
	models, shocks []string
	// shockLags to ma are the highest orders that are tried.
	shockLags, varianceLags, ar, ma int
	lowerMeans                      bool
	difference                      int
	site                            page.Site
	remembered                      volatilityMemory
	result                          *core.VolatilityResult
}

// Page declares the page's form, results and downloads.
func Page() page.Page {
	remembered := newVolatilityMemory()
	form := func(in *inputs, site page.Site) forms.Form {
		in.remembered = remembered
		return in.form(site)
	}
	return &page.Spec[inputs]{
		Path: "/volatility", Title: "Volatility", Group: page.Research, Intro: "Find the model that best describes how calm and stormy spells come and go.",
		Form: form, Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "ranking", Label: "Ranking", View: (*inputs).ranking},
			{Name: "model", Label: "The model", View: (*inputs).model},
			{Name: "checks", Label: "Checks", View: (*inputs).checks},
			{Name: "forecast", Label: "Forecast", View: (*inputs).forecast},
		},
		Panels: map[string]page.View[inputs]{"paper": (*inputs).besidePaper},
		Study:  func(in *inputs) (string, any) { return "volatility", in.study() },
	}
}

func (in *inputs) study() core.VolatilityRequest {
	request := in.request
	if in.grid == paperGrid {
		request.Series = paperSeries(in.site)
	}
	request.Models = in.candidates()
	if in.site.Dataset(request.Series.Dataset).Kind == "rate" {
		request.Difference = &in.difference
	}
	for _, model := range append(slices.Clip(request.Models), flatLike(request.Models)) {
		if modelKey(model) == in.examine {
			request.Examine = &model
		}
	}
	return request
}

// flatLike is the constant variance that core adds to a grid.
func flatLike(models []core.VolatilityModel) core.VolatilityModel {
	flat := core.VolatilityModel{Model: "constant", Order: []int{0, 0}, ARMA: []int{0, 0}, Shocks: "normal"}
	if len(models) > 0 {
		flat.ARMA = models[0].ARMA
	}
	return flat
}

func (in *inputs) candidates() []core.VolatilityModel {
	if in.grid == paperGrid {
		return paperModels()
	}
	var means [][]int
	for ar := range in.ar + 1 {
		for ma := range in.ma + 1 {
			if in.lowerMeans || ar == in.ar && ma == in.ma {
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
						models = append(models, core.VolatilityModel{Model: model, Order: []int{p, q}, ARMA: mean, Shocks: shocks})
					}
				}
			}
		}
	}
	return models
}

// modelKey names a model in an address.
func modelKey(m core.VolatilityModel) string {
	return fmt.Sprintf("%s-%d%d-%d%d-%s", m.Model, m.Order[0], m.Order[1], m.ARMA[0], m.ARMA[1], m.Shocks)
}

func shapeLabel(m core.VolatilityModel) string {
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

// yearly is what turns a period's volatility into a year's, and the words that say which is shown.
func (in *inputs) yearly() (scale float64, span string) {
	if in.result.PeriodsPerYear == 0 {
		return 1, "a period"
	}
	return math.Sqrt(float64(in.result.PeriodsPerYear)), "a year"
}

func (in *inputs) periods() string {
	switch in.result.Frequency {
	case "daily":
		return "trading days"
	case "weekly", "monthly", "quarterly", "yearly":
		return strings.TrimSuffix(in.result.Frequency, "ly") + "s"
	}
	return "periods"
}

func (in *inputs) isRate() bool {
	return in.site.Dataset(in.study().Series.Dataset).Kind == "rate"
}

func (in *inputs) summary(run *page.Run) (blocks []view.Block, err error) {
	request := in.study()
	if request.Series.Dataset == "" {
		return []view.Block{view.Notice{
			Level: view.Info, Text: "The paper uses DGS10, the daily ten-year Treasury yield, which is not built in. Download or add it first.",
			Links: view.Links{{Label: "Go to the Data page", Href: run.AddressOf("/data", nil), Primary: true}},
		}}, nil
	}
	if in.result, err = in.remembered.study(run, request); err != nil {
		return nil, err
	}
	f, r, fit := run.Format, in.result, in.examined().Fit
	scale, span := in.yearly()
	halfLife := view.Figure{Label: "Half-life", Value: f.Significant(format.Value(fit.HalfLife), 2), Note: "In " + in.periods() + ", for a rise to halve"}
	if format.Value(fit.HalfLife) > float64(r.N) {
		halfLife.Value = ">" + f.Count(r.N)
	}
	blocks = []view.Block{in.answer(f), view.Figures{
		{Label: "Volatility now", Value: f.Percent(scale*math.Sqrt(fit.NextVariance), in.volatilityDecimals()), Note: "Over " + span + ", from the last date"},
		{Label: "Long-run volatility", Value: f.Percent(scale*math.Sqrt(format.Value(fit.LongRunVariance)), in.volatilityDecimals()), Note: "The level that it reverts to"},
		{Label: "Persistence", Value: f.Number(fit.Persistence, 3), Note: "Share of a rise that lasts a period"},
		halfLife,
	}}
	blocks = append(blocks, kit.Warnings(slices.Concat(r.Warnings, fit.Warnings)...)...)
	return append(blocks, in.toStrategy(run)...), nil
}

func (in *inputs) volatilityDecimals() int {
	if in.isRate() {
		return 2
	}
	return 1
}

func (in *inputs) answer(f format.Style) view.Answer {
	r, best := in.result, in.result.Ranking[0]
	found, modelled := r.Clustering.PValue < significance, best.Model != "constant"
	var text string
	switch {
	case found && modelled:
		text = "Volatility clusters in this series: large moves tend to follow large moves."
	case found:
		text = "There are signs that volatility clusters, but no model of it earns its extra parameters."
	case modelled:
		text = "The evidence of clustering is mixed: the test finds none, yet a model of it ranks first."
	default:
		text = "There is no clear sign that volatility clusters in this series."
	}
	dates := ""
	if r.FirstDate != "" {
		dates = " from " + format.Month(r.FirstDate) + " to " + format.Month(r.LastDate)
	}
	detail := fmt.Sprintf("%s ranks first by %s among %d models, on %s %s observations%s. The ARCH-LM test for clustering has a p value %s.",
		shapeLabel(best.VolatilityModel), strings.ToUpper(in.request.RankBy), len(r.Ranking), f.Count(r.N), r.Frequency, dates,
		strings.Replace("of "+pValueText(f, r.Clustering.PValue), "of <", "below ", 1))
	if r.Examined != 0 {
		detail += " The figures below are for " + shapeLabel(in.examined().VolatilityModel) + "."
	}
	return view.Answer{Text: text, Detail: detail}
}

func pValueText(f format.Style, p float64) string {
	if p < 0.001 {
		return "<" + f.Number(0.001, 3)
	}
	return f.Number(p, 3)
}

// toStrategy carries the history and the kind of model. The Strategy page fits them again at the plan's frequency.
func (in *inputs) toStrategy(run *page.Run) []view.Block {
	if in.isRate() || in.result.Frequency == "" {
		return nil
	}
	series, m := in.request.Series, in.examined()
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
	return []view.Block{view.Notice{Level: view.Info, Text: note + ".",
		Links: view.Links{{Label: "Use it in a strategy", Href: run.AddressOf("/strategy", texts), Primary: true}}}}
}

func (in *inputs) ranking(run *page.Run) ([]view.Block, error) {
	if in.result == nil {
		return nil, nil
	}
	f := run.Format
	table := view.Table{
		Title: "Models, best first", Columns: []string{"Model", "Parameters", "Log-likelihood", "AIC", "BIC", "Persistence"},
		Note: "Choose a model to examine it. AIC and BIC weigh fit against the number of parameters, BIC more strictly; lower is better, and a gap under 2 means little.",
	}
	criterion := func(value float64, rank int) view.Cell {
		return view.Cell{Text: f.Number(value, 1), Note: "rank " + strconv.Itoa(rank), Marked: rank == 1}
	}
	for i, m := range in.result.Ranking {
		row := view.Row{Label: shapeLabel(m.VolatilityModel), Color: charts.ColorOf(m.Model), Strong: i == in.result.Examined}
		if m.Fit != nil {
			row.Href = run.Address(forms.Texts{"examine": modelKey(m.VolatilityModel), "tab": "model"})
		}
		row.Cells = []view.Cell{{Text: f.Count(m.Parameters)}, {Text: "Failed", Note: m.Failure}, {Text: format.Undefined}, {Text: format.Undefined}, {Text: format.Undefined}}
		if m.Failure == "" {
			copy(row.Cells[1:], []view.Cell{{Text: f.Number(m.Fit.LogLik, 2)}, criterion(m.Fit.AIC, *m.AICRank), criterion(m.Fit.BIC, *m.BICRank), {Text: f.Number(m.Fit.Persistence, 3)}})
		}
		table.Rows = append(table.Rows, row)
	}
	if in.grid == paperGrid {
		return []view.Block{table, view.Panel{Name: "paper", Title: "Beside the published figures"}}, nil
	}
	return []view.Block{in.volatilityChart(), table}, nil
}
