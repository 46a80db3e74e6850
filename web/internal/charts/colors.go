package charts

import "github.com/glidepath-dc/glidepath/internal/view"

// ColorOf is the colour that a volatility model or a strategy keeps on every page. Those that share
// a colour are not shown together.
func ColorOf(name string) view.Color {
	switch name {
	case "gjr", "target", "goal":
		return view.Blue
	case "garch", "lifestyling":
		return view.Orange
	case "egarch":
		return view.Green
	case "utility":
		return view.Olive
	case "merton":
		return view.Wine
	case "constant", "history":
		return view.Grey
	case "glide", "target_date":
		return view.Pink
	case "mix":
		return view.Amber
	case "salary":
		return view.Indigo
	case "age_rule", "mean_variance":
		return view.Sky
	case "own", "buy_and_hold":
		return view.Brown
	}
	return view.Ink
}

// NthColor returns a colour for the nth of several series that are not strategies, such as the values of a sweep.
func NthColor(n int) view.Color {
	colors := [...]view.Color{view.Sky, view.Indigo, view.Amber, view.Pink, view.Brown, view.Green, view.Orange, view.Blue}
	return colors[n%len(colors)]
}
