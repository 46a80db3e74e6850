package charts

import "github.com/glidepath-dc/glidepath/internal/view"

// NthColor returns a colour for the nth of several series that are not strategies, such as the values of a sweep.
func NthColor(n int) view.Color {
	colors := [...]view.Color{view.Sky, view.Indigo, view.Amber, view.Pink, view.Brown, view.Green, view.Orange, view.Blue}
	return colors[n%len(colors)]
}
