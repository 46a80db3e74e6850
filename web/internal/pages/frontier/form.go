package frontier

import (
	"fmt"
	"slices"
	"sync"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

const maxAssets = 100

func paperPreset() forms.Preset {
	return forms.Preset{Label: "The paper's example", Texts: forms.Texts{
		"age": "20", "years": "40", "balance": "1", "contribution": "1", "table": kit.NoDataset, "cash": "2",
		"aversion": "0.05",
		// The paper's loan has two independent risks, with volatilities of 1 and 0.6. Together they give √1.36.
		"assets": "Equity; 3.5; 85\nLoan; 4.5; 116.619038", "correlation": "1\n0; 1",
	}}
}

func (in *inputs) form(site page.Site) forms.Form {
	r := &in.base
	in.sources = kit.NewAssetSources(site, 2) // This rule has no limits, and would borrow wildly to hold hedge fund indices.
	in.estimates = sync.OnceValues(func() (*core.PortfolioResult, error) { return in.estimateAssets(site) })
	isTyped := func() bool { return !in.fromData }
	hasTable := func() bool { return in.lifeTable != kit.NoDataset }
	usesDeMoivre := func() bool { return !hasTable() }
	return forms.Form{Presets: []forms.Preset{{Label: "Three assets"}, paperPreset()}, Groups: []forms.Group{
		{Title: "Member", Fields: []forms.Field{
			{Name: "age", Label: "Age", Default: "40", Value: forms.Whole(&r.Age)},
			kit.YearsField(&r.Years, "years", "25"), kit.BalanceField(&r.Balance, "balance", "100,000"),
			{Name: "contribution", Label: "Paid in a year", Default: "6,000", Value: forms.Money(&r.Contribution)},
			{
				Name:         "aversion",
				Label:        "Risk aversion",
				Default:      "0.000015",
				Value:        forms.Number(&r.RiskAversion),
				RequestPaths: []string{"risk_aversion"},
				Hint: "Per unit of money: the rule maximises the mean less half of this times the variance. " +
					"Try 5 to 10 divided by the final fund.",
			},
			kit.CashField(&r.RiskFree, "risk_free", "3"),
		}},
		{Title: "Risky assets", Fields: []forms.Field{
			{
				Name: "estimate", Label: "Estimate them from data", Default: "no", Value: forms.Switch(&in.fromData),
				Hint:         "Takes the premiums, volatilities and correlations from histories, over the periods that they share.",
				RequestPaths: []string{"frequency"},
			},
			{
				When:         isTyped,
				Name:         "assets",
				Label:        "Name; premium %; volatility %",
				Default:      "Equity; 4.5; 17\nLoans; 1; 8\nProperty; 2.5; 14",
				RequestPaths: []string{"assets"},
				Hint:         "An asset on each line. Its premium is its expected return above cash, continuously compounded.",
				Value:        forms.NamedRows(&in.assetNames, &in.assets, maxAssets, forms.AsPercent, forms.AsPercent),
			},
			{
				When:      isTyped,
				Name:      "correlation",
				Label:     "Correlations",
				Default:   "1\n0.3; 1\n0.5; 0.2; 1",
				WhenEmpty: "independent",
				Hint: "A line for each asset, with its correlation to each asset above it, and then 1. " +
					"A whole matrix will do too.",
				Value:        forms.RaggedRows(&in.correlation, maxAssets, forms.AsNumber),
				RequestPaths: []string{"correlation"},
			},
		}},
		{Title: "Histories", When: func() bool { return in.fromData }, List: in.sources.List()},
		{Title: "Mortality", Fields: slices.Concat(
			[]forms.Field{{
				Name:         "table",
				Label:        "Death rates",
				Default:      kit.BuiltInLifeTable,
				Wide:         true,
				RequestPaths: []string{"mortality"},
				Value: forms.Choice(
					&in.lifeTable,
					append(site.DatasetOptions(core.HoldsLifeTable), kit.Option(kit.NoDataset, "De Moivre's law"))...,
				),
			}},
			kit.ShownWhen(hasTable,
				forms.Field{
					Name:         "column",
					Label:        "Column",
					Default:      "unisex",
					Value:        forms.Text(&r.Mortality.Column, 100),
					RequestPaths: []string{"mortality.column"},
					Hint: "The table's heading, such as male_qx or female_qx. " +
						"“unisex” mixes a male and a female column.",
				},
				forms.Field{
					Name:         "improvement",
					Label:        "Yearly improvement",
					Default:      "0",
					Value:        forms.Percent(&r.Mortality.Improvement),
					RequestPaths: []string{"mortality.improvement"},
				}),
			kit.ShownWhen(usesDeMoivre, forms.Field{
				Name:         "oldest",
				Label:        "Last age",
				Default:      "100",
				Value:        forms.Number(&r.Mortality.DeMoivre),
				Limits:       forms.Range{1, 1000},
				RequestPaths: []string{"mortality.de_moivre"},
				Hint:         "Deaths are spread evenly up to this age.",
			}),
			[]forms.Field{{
				Name:    "refund",
				Label:   "Refund premiums on death",
				Default: "yes",
				Value:   forms.Switch(&r.RefundPremiums),
				Hint:    "The estate gets the contributions back. Survivors share the rest of the fund.",
			}},
		)},
		kit.SimulationGroup(&r.Paths, &r.Seed, "10,000"),
		{
			Tabs: []string{"sensitivity"},
			Fields: []forms.Field{{
				Name:    "show",
				Label:   "Show",
				Default: "-1",
				Value: forms.ChoiceOf(&in.sensitivityAsset, func() []forms.Option {
					options := []forms.Option{kit.Option("-1", "All risky assets")}
					for i, asset := range in.request().Assets {
						options = append(options, kit.Option(fmt.Sprint(i), asset.Name))
					}
					return options
				}),
			}},
		},
	}}
}

func (in *inputs) request() core.FrontierRequest {
	request := in.base
	if in.lifeTable != kit.NoDataset {
		request.Mortality.Dataset = in.lifeTable
	}
	if in.fromData {
		// Without estimates the request has no assets, and the summary says why.
		if estimates, err := in.estimates(); err == nil {
			request.Assets, request.Correlation = continuousAssets(estimates, request.RiskFree), estimates.Correlation
		}
		return request
	}
	for i, asset := range in.assets {
		request.Assets = append(request.Assets, core.Asset{Name: in.assetNames[i], Premium: asset[0], Volatility: asset[1]})
	}
	// The user may type only the lower triangle of the correlations. The upper triangle is then filled in by symmetry.
	for i, line := range in.correlation {
		row := slices.Clone(line)
		for j := i + 1; j < len(in.correlation) && len(line) == i+1 && len(in.correlation[j]) > i; j++ {
			row = append(row, in.correlation[j][i])
		}
		request.Correlation = append(request.Correlation, row)
	}
	return request
}
