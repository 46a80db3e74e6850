package backtest

import (
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// A factor file holds the market's return above cash, and each period's return on cash under the heading RF.

// addColumnField offers to add the two.
func (in *inputs) addColumnField(site page.Site) forms.Field {
	options := func() []forms.Option {
		options, dataset := []forms.Option{kit.Option("", "Nothing")}, site.Dataset(in.base.Series.Dataset)
		if dataset.Kind != "return" || page.IsBuiltIn(dataset) {
			return options
		}
		for _, column := range site.Columns(dataset.Name) {
			if kit.IsCashColumn(column) && column != dataset.Column {
				options = append(options, kit.Option(column, "The file's column "+column))
			}
		}
		return options
	}
	return forms.Field{
		Name: "add", Label: "Add to its returns", Wide: true, RequestPaths: []string{"series.add_column"},
		Hint:  "A return in excess of cash, such as Mkt-RF, becomes the whole return when the return on cash is added.",
		When:  func() bool { return len(options()) > 1 },
		Value: forms.ChoiceOf(&in.base.Series.AddColumn, options).OrUnset(),
	}
}

// warnings shows each warning, with a button for its remedy if it has one.
func (in *inputs) warnings(run *page.Run) (blocks []view.Block) {
	for _, warning := range in.result.Warnings {
		notice := view.Notice{Level: view.Warning, Text: warning}
		if at := slices.IndexFunc(in.result.Remedies, func(r core.Remedy) bool { return r.Warning == warning }); at >= 0 {
			switch remedy := in.result.Remedies[at]; remedy.Field {
			case "series.add_column":
				notice.Links = view.Links{{Label: "Add " + remedy.Value, Href: run.Address(forms.Texts{"add": remedy.Value})}}
			case "risk_free.kind":
				notice.Links = view.Links{{Label: "Read it as returns", Href: run.Address(forms.Texts{"cash_kind": remedy.Value})}}
			}
		}
		blocks = append(blocks, notice)
	}
	return blocks
}
