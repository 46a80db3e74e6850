package report

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/internal/view"
)

const (
	cellPadding = 1.6
	rowPadding  = 0.8
	swatchRoom  = 3.6
)

// tableLayout holds the text styles and measurements of a table.
type tableLayout struct {
	head, body, note textStyle
	// edges holds the left edge of each column, and then the right edge of the last.
	edges []float64
	// title, footnote and heads are already wrapped into lines.
	title, footnote    []string
	heads              [][]string
	headHeight, height float64
}

// layOutTable gives each column the width that it needs and an equal share of the rest. If the columns do not fit, it
// reduces the size of the text.
func (p *PDF) layOutTable(t view.Table) tableLayout {
	l := tableLayout{
		head: noteStyle(),
		body: textStyle{size: 8.2, color: textColor},
		note: textStyle{size: 6.8, color: mutedColor},
	}
	strong := l.body
	strong.bold = true
	widths := make([]float64, len(t.Columns))
	for i, column := range t.Columns {
		for word := range strings.SplitSeq(column, " ") {
			widths[i] = max(widths[i], p.textWidth(l.head, word))
		}
		widths[i] = max(widths[i], 0.55*p.textWidth(l.head, column)) // so that the heading wraps to three lines at most
	}
	for _, row := range t.Rows {
		widths[0] = max(widths[0], p.textWidth(strong, row.Label)+swatchRoom)
		for i, cell := range row.Cells {
			widths[i+1] = max(widths[i+1], p.textWidth(strong, cell.Text), p.textWidth(l.note, cell.Note))
		}
	}
	room := contentWidth - 2*cellPadding*float64(len(widths))
	scale := min(1, room/floats.Sum(widths))
	l.head.size, l.body.size, l.note.size = scale*l.head.size, scale*l.body.size, scale*l.note.size
	spare := (room - scale*floats.Sum(widths)) / float64(len(widths))
	l.edges = []float64{margin}
	for i, width := range widths {
		l.edges = append(l.edges, l.edges[i]+scale*width+spare+2*cellPadding)
		l.heads = append(l.heads, p.wrap(l.head, scale*width+spare, t.Columns[i]))
		l.headHeight = max(l.headHeight, heightOf(l.head, l.heads[i]))
	}
	l.title, l.footnote = p.wrap(titleStyle(), contentWidth, t.Title), p.wrap(noteStyle(), contentWidth, t.Note)
	l.height = heightOf(titleStyle(), l.title) + l.headHeight + heightOf(noteStyle(), l.footnote) + 4*rowPadding
	for _, row := range t.Rows {
		l.height += l.rowHeight(row)
	}
	return l
}

// anchor returns the x position and the alignment of a column's text.
func (l tableLayout) anchor(column int) (float64, alignment) {
	if column == 0 {
		return margin, left
	}
	return l.edges[column+1] - cellPadding, right
}

func (l tableLayout) rowHeight(row view.Row) float64 {
	height := l.body.lineHeight() + 2*rowPadding
	if slices.ContainsFunc(row.Cells, func(cell view.Cell) bool { return cell.Note != "" }) {
		height += l.note.lineHeight()
	}
	return height
}

// roomToStart is the height that a table needs on the page where it starts. Only one that is taller than half a page is split.
func (l tableLayout) roomToStart() float64 {
	if l.height > (pageBottom-margin)/2 {
		return 60
	}
	return l.height
}

// drawTable draws a table, and repeats its headings on any further page.
func (p *PDF) drawTable(t view.Table) {
	l := p.layOutTable(t)
	drawHead := func() {
		p.y = p.drawLines(titleStyle(), margin, p.y, left, l.title) + rowPadding + l.headHeight
		for i, head := range l.heads {
			x, align := l.anchor(i)
			p.drawLines(l.head, x, p.y-heightOf(l.head, head), align, head)
		}
		p.y += rowPadding
	}
	p.ensureRoom(l.roomToStart())
	drawHead()
	for i, row := range t.Rows {
		height := l.rowHeight(row)
		if i == len(t.Rows)-1 {
			height += heightOf(noteStyle(), l.footnote)
		}
		if p.y+height > pageBottom {
			p.newPage()
			drawHead()
		}
		p.drawRow(l, row)
	}
	p.horizontalLine(margin, pageWidth-margin, p.y, gridColor)
	p.y = p.drawLines(noteStyle(), margin, p.y+2*rowPadding, left, l.footnote) + blockGap
}

func (p *PDF) drawRow(l tableLayout, row view.Row) {
	height, top, body, x := l.rowHeight(row), p.y+rowPadding, l.body, margin
	body.bold = row.Strong
	if row.Color != "" {
		p.doc.SetFillColor(paletteColor(row.Color).components())
		p.doc.Circle(x+1.1, top+body.lineHeight()/2, 1.1, "F")
		x += swatchRoom
	}
	p.drawText(body, x, top, left, row.Label)
	for i, cell := range row.Cells {
		if strength := math.Abs(cell.Shade); strength > 0 {
			tint := view.Blue
			if cell.Shade < 0 {
				tint = view.Orange
			}
			shade := paletteColor(tint).tint(0.04 + 0.34*min(strength, 1))
			p.fillRectangle(shade, l.edges[i+1], p.y, l.edges[i+2]-l.edges[i+1], height, 0)
		}
		if cell.Marked {
			p.fillRectangle(warningColor.tint(0.15), l.edges[i+1], p.y, l.edges[i+2]-l.edges[i+1], height, 0)
		}
		x, align := l.anchor(i + 1)
		body.bold = row.Strong || cell.Marked
		p.drawText(body, x, top, align, cell.Text)
		p.drawText(l.note, x, top+body.lineHeight(), align, cell.Note)
	}
	p.horizontalLine(margin, pageWidth-margin, p.y, gridColor)
	p.y += height
}
