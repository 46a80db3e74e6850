package view

// Color names a colour of the palette. The stylesheet gives each a light and a dark value.
type Color string

// The palette is based on those that Okabe and Ito, and Tol, designed for colour-blind readers.
const (
	Blue   Color = "blue"
	Orange Color = "orange"
	Green  Color = "green"
	Pink   Color = "pink"
	Amber  Color = "amber"
	Sky    Color = "sky"
	Indigo Color = "indigo"
	Brown  Color = "brown"
	Olive  Color = "olive"
	Wine   Color = "wine"
	Grey   Color = "grey"
	Ink    Color = "ink"
)

// Chart is a chart with its title, legend and note. Package charts builds it.
type Chart struct {
	Title, Note string
	Legend      []LegendEntry
	// Height is in CSS pixels.
	Height int
	Spec   ChartSpec
	// Records returns the chart's data, headings first, for the CSV download. The server sets CSVHref to its address.
	Records func() [][]string
	CSVHref string
}

// LegendEntry names a series. Shape is "line", "dashed", "dot", "box" or "band".
type LegendEntry struct {
	Name, Shape string
	Color       Color
}

// ChartSpec is the data from which charts.js draws a chart. It holds no code: the script adds the theme, and formats
// numbers by their unit.
type ChartSpec struct {
	// Option is an ECharts option, with colours by their palette names.
	Option any `json:"option"`
	// Surface is the 3D option of a chart whose Option is a heat map.
	Surface any `json:"surface,omitempty"`
	// X and Y are the axes, with one Y for each panel. Z is the height of a surface.
	X ChartAxis   `json:"x"`
	Y []ChartAxis `json:"y"`
	Z *ChartAxis  `json:"z,omitempty"`
	// Locale is a BCP 47 tag, and Money a pattern with # for the amount. The server sets both.
	Locale string `json:"locale"`
	Money  string `json:"money"`
}

// ChartAxis gives the label and the unit of an axis's values in ticks and tooltips.
type ChartAxis struct {
	Label string `json:"label"`
	Unit  string `json:"unit"`
}
