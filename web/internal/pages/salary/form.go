package salary

import (
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func paperPreset() forms.Preset {
	return forms.Preset{Label: "The paper's example", Texts: forms.Texts{
		"years": "20", "balance": "100", "salary": "50,000", "share": "7.5", "drift": "5", "slope": "0.01%", "swing": "23",
		"cash": "4", "return": "10", "volatility": "25", "aversion": "0.5",
	}}
}

func (in *inputs) form(page.Site) forms.Form {
	r := &in.request
	return forms.Form{Presets: []forms.Preset{{Label: "Mid-career"}, paperPreset()}, Groups: []forms.Group{
		{Title: "Member", Fields: []forms.Field{
			kit.YearsField(&r.Years, "years", "25"), kit.BalanceField(&r.Balance, "balance", "60,000"),
			{Name: "salary", Label: "Yearly salary", Default: "60,000", Value: forms.Money(&r.Salary)},
			{
				Name:         "share",
				Label:        "Share paid in",
				Default:      "10",
				Value:        forms.Percent(&r.ContributionRate),
				Usual:        forms.Range{0.01, 0.4},
				RequestPaths: []string{"contribution_rate"},
			},
			kit.RiskAversionField(&r.RiskAversion, "risk_aversion", "3"),
		}},
		{Title: "Salary", Fields: []forms.Field{
			{
				Name:         "drift",
				Label:        "Yearly growth",
				Default:      "3",
				Value:        forms.Percent(&r.SalaryDrift),
				Usual:        forms.Range{0, 0.1},
				RequestPaths: []string{"salary_drift"},
			},
			{
				Name:         "slope",
				Label:        "Growth rises by",
				Default:      "0",
				Value:        forms.Percent(&r.SalaryDriftSlope),
				RequestPaths: []string{"salary_drift_slope"},
				Hint:         "What each year adds to the growth rate. Below zero, a career flattens out.",
			},
			{
				Name:         "swing",
				Label:        "Salary volatility",
				Default:      "3",
				Value:        forms.Percent(&r.SalaryVolatility),
				Usual:        forms.Range{0, 0.25},
				RequestPaths: []string{"salary_volatility"},
				Hint:         "In this model the salary moves one for one with equity's shocks.",
			},
		}},
		{
			Title:  "Market",
			Fields: append(kit.EquityFields(&r.ExpectedReturn, &r.Volatility), kit.CashField(&r.RiskFree, "risk_free", "3")),
		},
		kit.SimulationGroup(&r.Paths, &r.Seed, "10,000"),
	}}
}
