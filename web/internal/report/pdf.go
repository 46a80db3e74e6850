package report

import (
	"cmp"
	_ "embed"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/text/unicode/norm"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// PDFType is the media type of a PDF file.
const PDFType = "application/pdf"

// Inter covers Latin, Greek and Cyrillic, and the symbol of every currency on offer.
var (
	//go:embed fonts/Inter-Regular.ttf
	regularFont []byte
	//go:embed fonts/Inter-SemiBold.ttf
	boldFont []byte
)

// The page is A4, and lengths are in millimetres.
const (
	pageWidth, pageHeight = 210.0, 297.0
	margin                = 16.0
	textWidth             = pageWidth - 2*margin
	pageBottom            = pageHeight - 18
	blockGap              = 4.5
	millimetresAPoint     = 25.4 / 72
)

// rgb is a colour as the stylesheet writes it. These are its light theme's.
type rgb int

const (
	ink     rgb = 0x17222e
	muted   rgb = 0x566373
	ruling  rgb = 0xe2e7ec
	edge    rgb = 0xb4bec9
	accent  rgb = 0x0b62a4
	caution rgb = 0xe69f00
)

func (c rgb) parts() (r, g, b int) { return int(c >> 16), int(c >> 8 & 0xff), int(c & 0xff) }

// tint is a share of the colour on white paper.
func (c rgb) tint(share float64) rgb {
	mix := func(part int) rgb { return rgb(255 - share*float64(255-part)) }
	r, g, b := c.parts()
	return mix(r)<<16 | mix(g)<<8 | mix(b)
}

func paint(color view.Color) rgb {
	return cmp.Or(map[view.Color]rgb{
		view.Blue: 0x0072b2, view.Orange: 0xd55e00, view.Green: 0x009e73, view.Pink: 0xcc79a7, view.Amber: 0xe69f00, view.Sky: 0x56b4e9,
		view.Indigo: 0x4b3a9e, view.Brown: 0x8a5a33, view.Olive: 0x85851f, view.Wine: 0x882255, view.Grey: 0x7b8794,
	}[color], ink)
}

// face is a way of setting text. Its size is in points.
type face struct {
	size  float64
	bold  bool
	color rgb
}

func (f face) leading() float64 { return 1.38 * f.size * millimetresAPoint }

// PDF lays blocks and charts out down A4 pages, and starts a page when the next does not fit.
type PDF struct {
	doc   *fpdf.Fpdf
	font  *sfnt.Font
	style format.Style
	// y is the top of the free part of the page.
	y float64
}

// NewPDF starts a document. The footer stands on every page, beside its number.
func NewPDF(style format.Style, date time.Time, title, footer string) (*PDF, error) {
	font, err := sfnt.Parse(regularFont)
	if err != nil {
		return nil, fmt.Errorf("reading the report's font: %w", err)
	}
	doc := fpdf.New("P", "mm", "A4", "")
	p := &PDF{doc: doc, font: font, style: style}
	// fpdf writes into a font's bytes as it makes a subset, so each document has its own copy.
	doc.AddUTF8FontFromBytes("Inter", "", append([]byte(nil), regularFont...))
	doc.AddUTF8FontFromBytes("Inter", "B", append([]byte(nil), boldFont...))
	doc.SetTitle(title, true)
	doc.SetCreator("Glidepath", true)
	doc.SetLang("en")
	doc.SetCreationDate(date)
	doc.SetModificationDate(date)
	doc.SetCatalogSort(true)
	doc.SetAutoPageBreak(false, 0)
	doc.SetLineJoinStyle("round")
	doc.SetFooterFunc(func() {
		small := face{size: 7, color: muted}
		p.rule(margin, pageWidth-margin, pageBottom+4, ruling)
		p.text(small, margin, pageBottom+5.5, left, footer)
		p.text(small, pageWidth-margin, pageBottom+5.5, right, fmt.Sprintf("Glidepath · page %d", doc.PageNo()))
	})
	p.newPage()
	return p, doc.Error()
}

// Write ends the document.
func (p *PDF) Write(w io.Writer) error { return p.doc.Output(w) }

// TurnPage leaves the rest of the page empty, unless the text has already run on to page latest.
func (p *PDF) TurnPage(latest int) {
	if p.doc.PageNo() < latest {
		p.newPage()
	}
}

func (p *PDF) newPage() {
	p.doc.AddPage()
	p.y = margin
}

// need starts a page unless this one has so much room left.
func (p *PDF) need(height float64) {
	if p.y+height > pageBottom && p.y > margin {
		p.newPage()
	}
}

// Unprintable finds the first character of a text that the font lacks. Such a one prints as a question mark.
func (p *PDF) Unprintable(text string) (rune, bool) {
	for _, r := range norm.NFC.String(text) {
		if !unicode.IsSpace(r) && !p.has(r) {
			return r, true
		}
	}
	return 0, false
}

func (p *PDF) has(r rune) bool {
	glyph, err := p.font.GlyphIndex(nil, r)
	return err == nil && glyph != 0 && r <= 0xffff // fpdf knows the basic plane only
}

// printable joins accents to their letters, since fpdf places no marks.
func (p *PDF) printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r < unicode.MaxASCII && r > ' ' || p.has(r):
			return r
		}
		return '?'
	}, norm.NFC.String(text))
}

func (p *PDF) use(f face) {
	weight := ""
	if f.bold {
		weight = "B"
	}
	p.doc.SetFont("Inter", weight, f.size)
	p.doc.SetTextColor(f.color.parts())
}

func (p *PDF) width(f face, text string) float64 {
	p.use(f)
	return p.doc.GetStringWidth(p.printable(text))
}

// alignment is the share of a text's width that lies left of its place.
type alignment float64

const (
	left   alignment = 0
	centre alignment = 0.5
	right  alignment = 1
)

// text sets one line, whose top is at y.
func (p *PDF) text(f face, x, y float64, align alignment, text string) {
	x -= float64(align) * p.width(f, text)
	p.doc.Text(x, y+0.76*f.leading(), p.printable(text))
}

// wrap breaks a text at its spaces, and within a word only if that is wider than a line.
func (p *PDF) wrap(f face, width float64, text string) []string {
	var lines []string
	line := ""
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || r == '\n' }) {
		if line != "" && p.width(f, line+" "+word) <= width {
			line += " " + word
			continue
		}
		if line != "" {
			lines, line = append(lines, line), ""
		}
		for _, r := range word {
			if line != "" && p.width(f, line+string(r)) > width+1e-6 {
				lines, line = append(lines, line), ""
			}
			line += string(r)
		}
	}
	if line != "" {
		lines = append(lines, line)
	}
	return lines
}

// lines sets wrapped text, and returns the place under it.
func (p *PDF) lines(f face, x, y float64, align alignment, lines []string) float64 {
	for _, line := range lines {
		p.text(f, x, y, align, line)
		y += f.leading()
	}
	return y
}

func heightOf(f face, lines []string) float64 { return float64(len(lines)) * f.leading() }

// fitted shrinks a face until the text fits on one line.
func (p *PDF) fitted(f face, width float64, text string) face {
	f.size *= min(1, width/max(p.width(f, text), 1))
	return f
}

func (p *PDF) pen(color rgb, width float64) {
	p.doc.SetDrawColor(color.parts())
	p.doc.SetLineWidth(width)
}

func (p *PDF) rule(from, to, y float64, color rgb) {
	p.pen(color, 0.2)
	p.doc.Line(from, y, to, y)
}

func (p *PDF) fill(color rgb, x, y, width, height, radius float64) {
	p.doc.SetFillColor(color.parts())
	if radius == 0 {
		p.doc.Rect(x, y, width, height, "F")
		return
	}
	p.doc.RoundedRect(x, y, width, height, radius, "1234", "F")
}
