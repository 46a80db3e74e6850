package volatility

import (
	"strconv"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (in *inputs) rankingTab(run *page.Run) ([]view.Block, error) {
	if in.result == nil {
		return nil, nil
	}
	f := run.Format
	table := view.Table{
		Title:   "Models, best first",
		Columns: []string{"Model", "Parameters", "Log-likelihood", "AIC", "BIC", "Persistence"},
		Note: "Choose a model to examine it. AIC and BIC weigh fit against the number of parameters, " +
			"BIC more strictly; lower is better, and a gap under 2 means little.",
	}
	criterion := func(value float64, rank int) view.Cell {
		return view.Cell{Text: f.Number(value, 1), Note: "rank " + strconv.Itoa(rank), Marked: rank == 1}
	}
	for i, m := range in.result.Ranking {
		row := view.Row{
			Label:  fullModelLabel(m.VolatilityModel),
			Color:  kit.ModelColor(m.Model),
			Strong: i == in.result.Examined,
		}
		if m.Fit != nil {
			row.Href = run.Address(forms.Texts{"examine": modelKey(m.VolatilityModel), page.TabKey: "model"})
		}
		row.Cells = []view.Cell{
			{Text: f.Count(m.Parameters)},
			{Text: "Failed", Note: m.Failure},
			{Text: format.Undefined},
			{Text: format.Undefined},
			{Text: format.Undefined},
		}
		if m.Failure == "" {
			copy(row.Cells[1:], []view.Cell{
				{Text: f.Number(m.Fit.LogLik, 2)},
				criterion(m.Fit.AIC, *m.AICRank),
				criterion(m.Fit.BIC, *m.BICRank),
				{Text: f.Number(m.Fit.Persistence, 3)},
			})
		}
		table.Rows = append(table.Rows, row)
	}
	if in.grid == paperGrid {
		return []view.Block{table, view.Panel{Name: "paper", Title: "Beside the published figures"}}, nil
	}
	return []view.Block{in.volatilityChart(), table}, nil
}
