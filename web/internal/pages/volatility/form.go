package volatility

import (
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func orderOptions(least int) []forms.Option {
	var options []forms.Option
	for order := least; order <= 5; order++ {
		options = append(options, kit.Option(strconv.Itoa(order), strconv.Itoa(order)))
	}
	return options
}

func (in *inputs) form(site page.Site) forms.Form {
	in.site = site
	series := &in.request.Series
	own := func() bool { return in.grid != paperGrid }
	return forms.Form{
		Presets: []forms.Preset{
			{Label: "US stocks"},
			{Label: "With second lags", Texts: forms.Texts{"p": "2", "q": "2"}},
			{Label: "Ten-year yield", Texts: forms.Texts{"data": "us-10-year", "ma": "1"}},
			{Label: "Goral and Talawar (2025)", Texts: forms.Texts{"grid": paperGrid}},
		},
		Groups: []forms.Group{
			{Title: "Series", Fields: []forms.Field{
				{Name: "grid", Label: "Study", Default: "own", Wide: true,
					Value: forms.Choice(&in.grid, kit.Option("own", "Your series and models"), kit.Option(paperGrid, "The paper's, on DGS10 in 2022"))},
				{Name: "data", Label: "Data set", Default: "us-stocks", Wide: true, When: own, Paths: []string{"series"},
					Hint: "Add your own on the Data page.", Value: forms.Choice(&series.Dataset, site.Offer(core.HoldsSeries)...)},
				{Name: "from", Label: "From", Blank: "the start", When: own, Value: forms.FirstDay(&series.From), Paths: []string{"series.from"}},
				{Name: "to", Label: "To", Blank: "the end", When: own, Value: forms.LastDay(&series.To), Paths: []string{"series.to"}},
				{Name: "frequency", Label: "Frequency", When: own, Paths: []string{"series.frequency"}, Value: forms.Choice(&series.Frequency, kit.Option("", "Its own"),
					kit.Option("daily", "Daily"), kit.Option("weekly", "Weekly"), kit.Option("monthly", "Monthly"), kit.Option("quarterly", "Quarterly"), kit.Option("yearly", "Yearly"))},
				{Name: "difference", Label: "Differences", Default: "1", When: in.isRate, Paths: []string{"difference"},
					Hint:  "A rate wanders, so its changes are fitted. Changes of changes are seldom right.",
					Value: forms.Choice(&in.difference, kit.Option("0", "None"), kit.Option("1", "First"), kit.Option("2", "Second"))},
				{Name: "log", Label: "Log returns", Default: "no", When: func() bool { return own() && !in.isRate() }, Value: forms.Switch(&series.Log), Paths: []string{"series.log"},
					Hint: "Many papers fit log returns. Plans always use simple ones."},
			}},
			{Title: "Models to try", When: own, Fields: []forms.Field{
				{Name: "models", Label: "Variance", Default: "garch,gjr,egarch", Blank: "none", Wide: true, Paths: []string{"models"},
					Hint:  "In GARCH a large move raises volatility. In GJR and EGARCH a fall may raise it more than a rise. Constant variance is always tried.",
					Value: forms.Choices(&in.models, kit.ModelOptions("garch", "gjr", "egarch")...)},
				{Name: "shocks", Label: "Shocks", Default: "normal,t", Wide: true, Hint: "Student's t makes very large moves more likely.",
					Value: forms.Choices(&in.shocks, kit.Option("normal", "Normal"), kit.Option("t", "Student's t"))},
				{Name: "p", Label: "Shock lags, up to", Default: "1", Value: forms.Choice(&in.shockLags, orderOptions(1)...)},
				{Name: "q", Label: "Variance lags, up to", Default: "1", Value: forms.Choice(&in.varianceLags, orderOptions(0)...)},
				{Name: "ar", Label: "AR lags", Default: "0", Hint: "How many past values the mean depends on.", Value: forms.Choice(&in.ar, orderOptions(0)...)},
				{Name: "ma", Label: "MA lags", Default: "0", Hint: "How many past shocks the mean depends on.", Value: forms.Choice(&in.ma, orderOptions(0)...)},
				{Name: "lower", Label: "Also try fewer AR and MA lags", Default: "no", Wide: true, Value: forms.Switch(&in.lowerMeans), When: func() bool { return in.ar+in.ma > 0 }},
			}},
			{Title: "Results", Fields: []forms.Field{
				{Name: "examine", Label: "Examine", Wide: true, Paths: []string{"examine"}, Value: forms.ChoiceOf(&in.examine, in.examineOptions).OrUnset()},
				{Name: "rank", Label: "Rank by", Default: "bic", Hint: "Both weigh fit against the number of parameters. BIC is the stricter.",
					Value: forms.Choice(&in.request.RankBy, kit.Option("bic", "BIC"), kit.Option("aic", "AIC"))},
			}},
			{Title: "Forecast", Tabs: []string{"forecast"}, Fields: []forms.Field{
				{Name: "horizon", Label: "Periods ahead", Blank: "usual", Value: forms.Whole(&in.request.Horizon), Paths: []string{"horizon"}},
			}},
		},
	}
}

// examineOptions stops at core's limit on models, past which the grid is refused anyway.
func (in *inputs) examineOptions() []forms.Option {
	options, models := []forms.Option{kit.Option("", "The best")}, in.candidates()
	if flat := flatLike(models); len(models) == 0 || modelKey(models[0]) != modelKey(flat) {
		models = append([]core.VolatilityModel{flat}, models...)
	}
	for _, model := range models[:min(len(models), 201)] {
		options = append(options, kit.Option(modelKey(model), shapeLabel(model)))
	}
	return options
}
