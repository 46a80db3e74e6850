package planner

import (
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

const holdingsTitle = "What to hold besides equity"

func (p *projection) holdingsTab() ([]view.Block, error) {
	inflation, realRate := p.economyFans()
	return []view.Block{view.Panel{Name: "holdings", Title: holdingsTitle}, view.Columns{inflation.Chart(), realRate.Chart()}}, nil
}

func (p *projection) economyFans() (inflation, realRate charts.Lines) {
	inflation, realRate = kit.EconomyFans(p.Economy, present.AgeAxis(), p.in.Client().Age)
	present.NameForClients(inflation.Series)
	present.NameForClients(realRate.Series)
	return inflation, realRate
}

// holdingChanges returns the inputs that switch to a holding. A target suits only the holding that it was chosen for.
func holdingChanges(holding string) forms.Texts {
	return forms.Texts{kit.HoldingField: holding, targetField: ""}
}

// withEachHolding projects the plan with each of kit.HoldingOptions.
func (p *projection) withEachHolding() ([]*projection, error) {
	options := kit.HoldingOptions()
	all := make([]*projection, len(options))
	return all, p.run.Together(len(options), func(i int, env core.Env) (err error) {
		if all[i] = p; options[i].Value != p.in.Holding {
			all[i], err = p.variant(env, holdingChanges(options[i].Value))
		}
		return err
	})
}

func (p *projection) holdingsPanel() ([]view.Block, error) {
	all, err := p.withEachHolding()
	if err != nil {
		return nil, err
	}
	table := view.Table{
		Title:   holdingsTitle + ": " + strings.ToLower(p.outcomeName()),
		Columns: []string{"The rest is in", "Duration", "Equity today", "Chance of the goal", "Worst 1%", "Poor", "Middle", "Good"},
		Note: "The strategy is worked out again for each. Matched bonds lock the goal in, which raises its chance and gives up " +
			"good outcomes. They are taken to be on sale at every maturity and at no cost; real ones stop at 30 to 50 years, " +
			"so buy the longest there are and lengthen them later.",
	}
	var links view.Links
	for i, option := range kit.HoldingOptions() {
		other := all[i]
		s := other.recommended()
		table.Rows = append(table.Rows, view.Row{Label: option.Label, Strong: other == p, Cells: view.Cells(
			other.durationText(s, 0), other.weightTodayText(s), other.chanceText(s),
			other.worstText(s), other.poorText(s), other.middleText(s), other.goodText(s),
		)})
		if other != p {
			address := p.run.Address(holdingChanges(option.Value))
			links = append(links, view.Link{Label: "Hold " + kit.HoldingName(option.Value), Href: address})
		}
	}
	return []view.Block{table, links}, nil
}
