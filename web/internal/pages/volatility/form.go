package volatility

import (
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func orderOptions(lowest int) []forms.Option {
	var options []forms.Option
	for order := lowest; order <= 5; order++ {
		options = append(options, kit.Option(strconv.Itoa(order), strconv.Itoa(order)))
	}
	return options
}

func (in *inputs) form(site page.Site) forms.Form {
	in.site = site
	series := &in.base.Series
	isOwnStudy := func() bool { return in.grid != paperGrid }
	return forms.Form{
		Presets: []forms.Preset{
			{Label: "US stocks"},
			{Label: "With second lags", Texts: forms.Texts{"p": "2", "q": "2"}},
			{Label: "Ten-year yield", Texts: forms.Texts{"data": "us-10-year", "ma": "1"}},
			{Label: "Goral and Talawar (2025)", Texts: forms.Texts{"grid": paperGrid}},
		},
		Groups: []forms.Group{
			{Title: "Series", Fields: []forms.Field{
				{
					Name:    "grid",
					Label:   "Study",
					Default: "own",
					Wide:    true,
					Value: forms.Choice(
						&in.grid,
						kit.Option("own", "Your series and models"),
						kit.Option(paperGrid, "The paper's, on DGS10 in 2022"),
					),
				},
				{
					Name:         "data",
					Label:        "Data set",
					Default:      "us-stocks",
					Wide:         true,
					When:         isOwnStudy,
					RequestPaths: []string{"series"},
					Hint:         "Add your own on the Data page.",
					Value:        forms.Choice(&series.Dataset, site.DatasetOptions(core.HoldsSeries)...),
				},
				{
					Name:         "from",
					Label:        "From",
					WhenEmpty:    "the start",
					When:         isOwnStudy,
					Value:        forms.FirstDay(&series.From),
					RequestPaths: []string{"series.from"},
				},
				{
					Name:         "to",
					Label:        "To",
					WhenEmpty:    "the end",
					When:         isOwnStudy,
					Value:        forms.LastDay(&series.To),
					RequestPaths: []string{"series.to"},
				},
				{
					Name:         "frequency",
					Label:        "Frequency",
					When:         isOwnStudy,
					RequestPaths: []string{"series.frequency"},
					Value: forms.Choice(
						&series.Frequency,
						kit.Option("", "Its own"),
						kit.Option("daily", "Daily"),
						kit.Option("weekly", "Weekly"),
						kit.Option("monthly", "Monthly"),
						kit.Option("quarterly", "Quarterly"),
						kit.Option("yearly", "Yearly"),
					),
				},
				{
					Name:         "difference",
					Label:        "Differences",
					Default:      "1",
					When:         in.isRate,
					RequestPaths: []string{"difference"},
					Hint: "A rate has no stable level, so the models are fitted to its changes. " +
						"Second differences are seldom right.",
					Value: forms.Choice(
						&in.difference,
						kit.Option("0", "None"),
						kit.Option("1", "First"),
						kit.Option("2", "Second"),
					),
				},
				{
					Name:         "log",
					Label:        "Log returns",
					Default:      "no",
					When:         func() bool { return isOwnStudy() && !in.isRate() },
					Value:        forms.Switch(&series.Log),
					RequestPaths: []string{"series.log"},
					Hint:         "Many papers fit log returns. Plans always use simple ones.",
				},
			}},
			{Title: "Models to try", When: isOwnStudy, Fields: []forms.Field{
				{
					Name:         "models",
					Label:        "Variance",
					Default:      "garch,gjr,egarch",
					WhenEmpty:    "none",
					Wide:         true,
					RequestPaths: []string{"models"},
					Hint: "In GARCH a large move raises volatility. " +
						"In GJR and EGARCH a fall may raise it more than a rise. Constant variance is always tried.",
					Value: forms.Choices(&in.models, kit.ModelOptions("garch", "gjr", "egarch")...),
				},
				{
					Name:    "shocks",
					Label:   "Shocks",
					Default: "normal,t",
					Wide:    true,
					Hint:    "Student's t makes very large moves more likely.",
					Value:   forms.Choices(&in.shocks, kit.Option("normal", "Normal"), kit.Option("t", "Student's t")),
				},
				{Name: "p", Label: "Shock lags, up to", Default: "1", Value: forms.Choice(&in.shockLags, orderOptions(1)...)},
				{
					Name:    "q",
					Label:   "Variance lags, up to",
					Default: "1",
					Value:   forms.Choice(&in.varianceLags, orderOptions(0)...),
				},
				{
					Name:    "ar",
					Label:   "AR lags",
					Default: "0",
					Hint:    "How many past values the mean depends on.",
					Value:   forms.Choice(&in.ar, orderOptions(0)...),
				},
				{
					Name:    "ma",
					Label:   "MA lags",
					Default: "0",
					Hint:    "How many past shocks the mean depends on.",
					Value:   forms.Choice(&in.ma, orderOptions(0)...),
				},
				{
					Name:    "lower",
					Label:   "Also try fewer AR and MA lags",
					Default: "no",
					Wide:    true,
					Value:   forms.Switch(&in.tryLowerARMA),
					When:    func() bool { return in.ar+in.ma > 0 },
				},
			}},
			{Title: "Results", Fields: []forms.Field{
				{
					Name:         "examine",
					Label:        "Examine",
					Wide:         true,
					RequestPaths: []string{"examine"},
					Value:        forms.ChoiceOf(&in.examine, in.examineOptions).OrUnset(),
				},
				{
					Name:    "rank",
					Label:   "Rank by",
					Default: "bic",
					Hint:    "Both weigh fit against the number of parameters. BIC is the stricter.",
					Value:   forms.Choice(&in.base.RankBy, kit.Option("bic", "BIC"), kit.Option("aic", "AIC")),
				},
			}},
			{Title: "Forecast", Tabs: []string{"forecast"}, Fields: []forms.Field{
				{
					Name:         "horizon",
					Label:        "Periods ahead",
					WhenEmpty:    "usual",
					Value:        forms.Whole(&in.base.Horizon),
					RequestPaths: []string{"horizon"},
				},
			}},
		},
	}
}

// examineOptions lists the models that can be examined. It stops at core's limit on the number of models, since a
// larger grid is refused anyway.
func (in *inputs) examineOptions() []forms.Option {
	options, models := []forms.Option{kit.Option("", "The best")}, in.candidates()
	if constant := constantModelFor(models); len(models) == 0 || modelKey(models[0]) != modelKey(constant) {
		models = append([]core.VolatilityModel{constant}, models...)
	}
	for _, model := range models[:min(len(models), 201)] {
		options = append(options, kit.Option(modelKey(model), fullModelLabel(model)))
	}
	return options
}
