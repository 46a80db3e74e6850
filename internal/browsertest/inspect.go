package browsertest

import (
	_ "embed"
	"os"
	"path/filepath"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

//go:embed testdata/axe.min.js
var axe string

// The widths and the themes in which every page must work.
const (
	Wide, Narrow = 1440, 390
	Light, Dark  = "light", "dark"
)

// SetDisplay sets the window's width and the system's theme, and waits for the charts to be redrawn.
func (b *Browser) SetDisplay(width int64, theme string) {
	b.t.Helper()
	_, err := chromedp.Call(b.Context, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{
			{Name: "prefers-color-scheme", Value: theme},
			{Name: "prefers-reduced-motion", Value: "reduce"},
		},
	})
	b.check(err)
	run(b, chromedp.EmulateViewport(width, 900))
	b.waitForPaint()
}

func (b *Browser) waitForPaint() {
	b.t.Helper()
	Eval[bool](b, `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`)
}

// CheckCharts fails the test unless the page has the given number of charts, each with something drawn in it.
func (b *Browser) CheckCharts(count int) {
	b.t.Helper()
	b.waitForPaint()
	if got := b.Count("glide-chart"); got != count {
		b.t.Errorf("%s has %d charts, want %d", b.Address(), got, count)
	}
	// Axes and grids are nearly grey, so a chart counts as drawn only if some of it has a strong colour.
	blank := Eval[[]string](b, `Promise.all([...document.querySelectorAll("glide-chart")].map(async (chart) => {
		const strong = (r, g, b) => Math.max(r, g, b) - Math.min(r, g, b) > 60;
		const plot = chart.querySelector(".plot");
		let drawn;
		if (chart.dataset.drawn === "surface") {
			const {width, height} = plot.querySelector("canvas");
			const copy = new OffscreenCanvas(width, height).getContext("2d");
			echarts.getInstanceByDom(plot).getZr().refreshImmediately();
			plot.querySelectorAll("canvas").forEach((canvas) => copy.drawImage(canvas, 0, 0));
			const pixels = copy.getImageData(0, 0, width, 0.85 * height).data; // above the colour scale
			let count = 0;
			for (let i = 0; i < pixels.length; i += 4) count += strong(pixels[i], pixels[i + 1], pixels[i + 2]);
			drawn = count > 1000;
		} else {
			const grey = getComputedStyle(chart).getPropertyValue("--grey");
			drawn = [...plot.querySelectorAll("svg :is(path, polygon)")].some((shape) => shape.getTotalLength() > 0 &&
				["fill", "stroke"].some((paint) => {
					const rgb = (getComputedStyle(shape)[paint].match(/\d+/g) ?? [0, 0, 0]).slice(0, 3).map(Number);
					return strong(...rgb) || grey.includes(rgb.map((part) => part.toString(16)).join(""));
				}));
		}
		return drawn ? [] : [chart.querySelector("h2").textContent];
	})).then((titles) => titles.flat())`)
	for _, title := range blank {
		b.t.Errorf("%s: the chart %q is blank", b.Address(), title)
	}
}

// Audit fails the test for anything serious that axe-core finds, or if the page scrolls sideways.
func (b *Browser) Audit() {
	b.t.Helper()
	if !Eval[bool](b, `"axe" in window`) {
		Eval[bool](b, axe+";true")
	}
	const seriousViolations = `axe.run({exclude: [".plot *"]}, {resultTypes: ["violations"], preload: false})
		.then(({violations}) => violations
			.filter(({impact}) => impact === "serious" || impact === "critical")
			.map(({id, nodes}) => id + " at " + nodes[0].target + ": " + nodes[0].failureSummary))`
	for _, violation := range Eval[[]string](b, seriousViolations) {
		b.t.Errorf("%s: %s", b.Address(), violation)
	}
	if Eval[bool](b, `document.documentElement.scrollWidth > innerWidth`) {
		b.t.Errorf("%s is wider than the window", b.Address())
	}
}

// Review audits the page twice, wide in the light theme and narrow in the dark one, and takes a screenshot of each.
func (b *Browser) Review(name string) {
	b.t.Helper()
	b.Audit()
	b.Screenshot(name)
	b.SetDisplay(Narrow, Dark)
	b.Audit()
	b.Screenshot(name + "-narrow-dark")
	b.SetDisplay(Wide, Light)
}

// Screenshot saves the whole page as NAME.png, if GLIDEPATH_SCREENSHOTS names a directory.
func (b *Browser) Screenshot(name string) {
	b.t.Helper()
	b.save(name+".png", chromedp.FullScreenshot(100))
}

// Print saves the page as it prints, as NAME.pdf beside the screenshots.
func (b *Browser) Print(name string) {
	b.t.Helper()
	b.save(name+".pdf", chromedp.PrintToPDF())
}

func (b *Browser) save(name string, capture chromedp.Action[[]byte]) {
	b.t.Helper()
	directory := os.Getenv("GLIDEPATH_SCREENSHOTS")
	if directory == "" {
		return
	}
	b.waitForPaint()
	b.check(os.MkdirAll(directory, 0o755))
	b.check(os.WriteFile(filepath.Join(directory, name), run(b, capture), 0o644))
}
