package report

import (
	"bytes"
	"testing"
	"time"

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
