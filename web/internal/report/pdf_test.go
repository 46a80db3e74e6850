package report

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// The Planner's tests read the report's text, but they need pdftotext. This one runs anywhere.
func TestTheEmbeddedFontPrintsEveryCurrency(t *testing.T) {
	pdf, err := NewPDF(format.New("", ""), time.Date(2026, 6, 30, 0, 0, 0, 0, time.UTC), "Title", "Footer")
	if err != nil {
		t.Fatal(err)
	}
	for _, currency := range format.Currencies() {
		if letter, found := pdf.Unprintable(currency.Symbol); found {
			t.Errorf("the font lacks %q, for %s", letter, currency.Code)
		}
	}
	if letter, _ := pdf.Unprintable("Zoë 李"); letter != '李' {
		t.Errorf("the first unprintable letter is %q", letter)
	}
	pdf.Heading("Title", "Subtitle")
	var file bytes.Buffer
	if err := pdf.Write(&file); err != nil || !bytes.HasPrefix(file.Bytes(), []byte("%PDF-")) {
		t.Errorf("the file starts with %.10q, %v", file.Bytes(), err)
	}
}

func TestASectionWithoutATitleLeavesNoRoomForOne(t *testing.T) {
	pdf, err := NewPDF(format.New("", ""), time.Time{}, "Title", "Footer")
	if err != nil {
		t.Fatal(err)
	}
	pdf.y = pageBottom - 1.5*bodyStyle().lineHeight()
	if pdf.Add(view.Section{Text: "One line."}); pdf.doc.PageNo() != 1 {
		t.Error("a line that fits was moved to the next page")
	}
}

func TestALogarithmicAxisHasATickAtEachPowerOfTen(t *testing.T) {
	axis, pdf := charts.Axis{Logarithmic: true}, PDF{style: format.New("", "")}
	series := drawable(charts.Series{Y: []float64{0.8, 1, 40}}, charts.Axis{}, axis)
	var labels []string
	for _, tick := range newScale(axis, series.Y, true).ticks() {
		labels = append(labels, pdf.tickLabel(axis, tick))
	}
	if !slices.Equal(labels, []string{"0.1", "1", "10", "100"}) {
		t.Errorf("the ticks are %q", labels)
	}
}
