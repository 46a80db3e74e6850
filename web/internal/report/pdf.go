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

// The Inter font covers Latin, Greek and Cyrillic, and the symbol of every supported currency.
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
	contentWidth          = pageWidth - 2*margin
	pageBottom            = pageHeight - 18
	blockGap              = 4.5
	millimetresPerPoint   = 25.4 / 72
)

// rgb is a colour as 0xRRGGBB. The constants below match the stylesheet's light theme.
type rgb int

const (
	textColor    rgb = 0x17222e
	mutedColor   rgb = 0x566373
	gridColor    rgb = 0xe2e7ec
	axisColor    rgb = 0xb4bec9
	accentColor  rgb = 0x0b62a4
	warningColor rgb = 0xe69f00
)

func (c rgb) components() (r, g, b int) { return int(c >> 16), int(c >> 8 & 0xff), int(c & 0xff) }

// tint mixes the colour with white. A share of 1 is the colour itself, and 0 is white.
func (c rgb) tint(share float64) rgb {
	mix := func(part int) rgb { return rgb(255 - share*float64(255-part)) }
	r, g, b := c.components()
	return mix(r)<<16 | mix(g)<<8 | mix(b)
}

func paletteColor(color view.Color) rgb {
	return cmp.Or(map[view.Color]rgb{
		view.Blue: 0x0072b2, view.Orange: 0xd55e00, view.Green: 0x009e73, view.Pink: 0xcc79a7, view.Amber: 0xe69f00,
		view.Sky:    0x56b4e9,
		view.Indigo: 0x4b3a9e, view.Brown: 0x8a5a33, view.Olive: 0x85851f, view.Wine: 0x882255, view.Grey: 0x7b8794,
	}[color], textColor)
}

// textStyle is the size in points, the weight and the colour of some text.
type textStyle struct {
	size  float64
	bold  bool
	color rgb
}

func (f textStyle) lineHeight() float64 { return 1.38 * f.size * millimetresPerPoint }

// PDF lays out blocks and charts down A4 pages, and starts a new page when the next one does not fit.
type PDF struct {
	doc   *fpdf.Fpdf
	font  *sfnt.Font
	style format.Style
	// y is the top of the free part of the page.
	y float64
}

// NewPDF starts a document. The footer is printed on every page, beside the page number.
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
		small := textStyle{size: 7, color: mutedColor}
		p.horizontalLine(margin, pageWidth-margin, pageBottom+4, gridColor)
		p.drawText(small, margin, pageBottom+5.5, left, footer)
		p.drawText(small, pageWidth-margin, pageBottom+5.5, right, fmt.Sprintf("Glidepath · page %d", doc.PageNo()))
	})
	p.newPage()
	return p, doc.Error()
}

// Write finishes the document and writes it.
func (p *PDF) Write(w io.Writer) error { return p.doc.Output(w) }

// BreakBeforePage starts a new page if the document has not yet reached the given page number.
func (p *PDF) BreakBeforePage(number int) {
	if p.doc.PageNo() < number {
		p.newPage()
	}
}

// BreakPage starts a new page, unless the current one is still empty.
func (p *PDF) BreakPage() { p.ensureRoom(pageHeight) }

func (p *PDF) newPage() {
	p.doc.AddPage()
	p.y = margin
}

// ensureRoom starts a new page unless the current one has the given height left.
func (p *PDF) ensureRoom(height float64) {
	if p.y+height > pageBottom && p.y > margin {
		p.newPage()
	}
}

// Unprintable finds the first character in a text that the font lacks. It would be printed as a question mark.
func (p *PDF) Unprintable(text string) (rune, bool) {
	for _, r := range norm.NFC.String(text) {
		if !unicode.IsSpace(r) && !p.hasGlyph(r) {
			return r, true
		}
	}
	return 0, false
}

func (p *PDF) hasGlyph(r rune) bool {
	glyph, err := p.font.GlyphIndex(nil, r)
	return err == nil && glyph != 0 && r <= 0xffff // fpdf supports only Unicode's Basic Multilingual Plane
}

// printable prepares text for fpdf. It joins accents to their letters, since fpdf cannot place combining marks, and
// replaces characters that the font lacks.
func (p *PDF) printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r < unicode.MaxASCII && r > ' ' || p.hasGlyph(r):
			return r
		}
		return '?'
	}, norm.NFC.String(text))
}

func (p *PDF) setTextStyle(f textStyle) {
	weight := ""
	if f.bold {
		weight = "B"
	}
	p.doc.SetFont("Inter", weight, f.size)
	p.doc.SetTextColor(f.color.components())
}

func (p *PDF) textWidth(f textStyle, text string) float64 {
	p.setTextStyle(f)
	return p.doc.GetStringWidth(p.printable(text))
}

// alignment is the share of a text's width that lies to the left of its x position.
type alignment float64

const (
	left   alignment = 0
	centre alignment = 0.5
	right  alignment = 1
)

// drawText draws one line of text, whose top is at y.
func (p *PDF) drawText(f textStyle, x, y float64, align alignment, text string) {
	x -= float64(align) * p.textWidth(f, text)
	p.doc.Text(x, y+0.76*f.lineHeight(), p.printable(text))
}

// wrap breaks a text into lines at its spaces. It breaks a word only if the word is wider than a line.
func (p *PDF) wrap(f textStyle, width float64, text string) []string {
	var lines []string
	line := ""
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || r == '\n' }) {
		if line != "" && p.textWidth(f, line+" "+word) <= width {
			line += " " + word
			continue
		}
		if line != "" {
			lines, line = append(lines, line), ""
		}
		for _, r := range word {
			if line != "" && p.textWidth(f, line+string(r)) > width+1e-6 {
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

// drawLines draws wrapped text, and returns the y position below it.
func (p *PDF) drawLines(f textStyle, x, y float64, align alignment, lines []string) float64 {
	for _, line := range lines {
		p.drawText(f, x, y, align, line)
		y += f.lineHeight()
	}
	return y
}

func heightOf(f textStyle, lines []string) float64 { return float64(len(lines)) * f.lineHeight() }

// shrinkToFit reduces a style's size until the text fits on one line.
func (p *PDF) shrinkToFit(f textStyle, width float64, text string) textStyle {
	f.size *= min(1, width/max(p.textWidth(f, text), 1))
	return f
}

func (p *PDF) setPen(color rgb, width float64) {
	p.doc.SetDrawColor(color.components())
	p.doc.SetLineWidth(width)
}

func (p *PDF) horizontalLine(from, to, y float64, color rgb) {
	p.setPen(color, 0.2)
	p.doc.Line(from, y, to, y)
}

func (p *PDF) fillRectangle(color rgb, x, y, width, height, radius float64) {
	p.doc.SetFillColor(color.components())
	if radius == 0 {
		p.doc.Rect(x, y, width, height, "F")
		return
	}
	p.doc.RoundedRect(x, y, width, height, radius, "1234", "F")
}
