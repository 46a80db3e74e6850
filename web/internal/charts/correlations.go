package charts

import (
	echarts "github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// Correlations is a heat map of the correlation between each pair of named things.
type Correlations struct {
	Title, Note string
	Names       []string
	// Values has a row and a column for each name.
	Values [][]float64
}

// Chart builds the heat map, with the first name at the top left.
func (c Correlations) Chart() view.Chart {
	var cells [][]jsonNumber
	for i, row := range c.Values {
		for j, value := range row {
			cells = append(cells, []jsonNumber{jsonNumber(j), jsonNumber(i), jsonNumber(value)})
		}
	}
	plot := echarts.NewLine()
	plot.Tooltip = opts.Tooltip{Show: opts.Bool(true), Trigger: "item"}
	plot.GridList = []opts.Grid{{Top: "8", Bottom: "130", Left: "56", Right: "8"}}
	plot.XAxisList = []opts.XAxis{{Type: "category", Data: c.Names}}
	plot.YAxisList = []opts.YAxis{{Type: "category", Data: c.Names, Inverse: opts.Bool(true)}}
	plot.VisualMapList = []opts.VisualMap{{
		Type: "continuous", Min: -1, Max: 1, Dimension: "2",
		InRange: &opts.VisualMapInRange{Color: []string{"#b34700", "#f0b080", "#f7f7f7", "#86bbdc", "#03477a"}},
	}}
	plot.MultiSeries = echarts.MultiSeries{{Type: "heatmap", Data: cells}}
	return view.Chart{
		Title: c.Title, Note: c.Note, Height: 760, Records: c.records,
		Spec: view.ChartSpec{
			Option: echartsOption(plot),
			X:      Axis{Label: "Between", Unit: names}.spec(),
			Y:      []view.ChartAxis{Axis{Label: "And", Unit: names}.spec()},
			Z:      new(Axis{Label: "Correlation"}.spec()),
		},
	}
}

func (c Correlations) records() [][]string {
	records := [][]string{append([]string{"Name"}, c.Names...)}
	for i, row := range c.Values {
		record := []string{c.Names[i]}
		for _, value := range row {
			record = append(record, Axis{}.csvCell(value))
		}
		records = append(records, record)
	}
	return records
}
