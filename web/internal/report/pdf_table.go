package report

import (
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

// tableLayout is a table's type, and the left edge of each column and of the margin after the last.
type tableLayout struct {
	head, body, note face
	edges            []float64
	// title, heads and footnote are broken into lines.
	title, footnote    []string
	heads              [][]string
	headHeight, height float64
}

// layOut gives each column the room that it needs and an equal share of the rest. Type shrinks if there is too little.
func (p *PDF) layOut(t view.Table) tableLayout {
	l := tableLayout{head: noteFace(), body: face{size: 8.2, color: ink}, note: face{size: 6.8, color: muted}}
	strong := l.body
	strong.bold = true
	widths := make([]float64, len(t.Columns))
	for i, column := range t.Columns {
		for word := range strings.SplitSeq(column, " ") {
			widths[i] = max(widths[i], p.width(l.head, word))
		}
		widths[i] = max(widths[i], 0.55*p.width(l.head, column)) // so that it takes two lines, or three at worst
	}
	for _, row := range t.Rows {
		widths[0] = max(widths[0], p.width(strong, row.Label)+swatchRoom)
		for i, cell := range row.Cells {
			widths[i+1] = max(widths[i+1], p.width(strong, cell.Text), p.width(l.note, cell.Note))
		}
	}
	room := textWidth - 2*cellPadding*float64(len(widths))
	scale := min(1, room/floats.Sum(widths))
	l.head.size, l.body.size, l.note.size = scale*l.head.size, scale*l.body.size, scale*l.note.size
	spare := (room - scale*floats.Sum(widths)) / float64(len(widths))
	l.edges = []float64{margin}
	for i, width := range widths {
		l.edges = append(l.edges, l.edges[i]+scale*width+spare+2*cellPadding)
		l.heads = append(l.heads, p.wrap(l.head, scale*width+spare, t.Columns[i]))
		l.headHeight = max(l.headHeight, heightOf(l.head, l.heads[i]))
	}
	l.title, l.footnote = p.wrap(titleFace(), textWidth, t.Title), p.wrap(noteFace(), textWidth, t.Note)
	l.height = heightOf(titleFace(), l.title) + l.headHeight + heightOf(noteFace(), l.footnote) + 4*rowPadding
	for _, row := range t.Rows {
		l.height += l.rowHeight(row)
	}
	return l
}

// anchor is where a column's text starts or ends.
func (l tableLayout) anchor(column int) (float64, alignment) {
	if column == 0 {
		return margin, left
	}
	return l.edges[column+1] - cellPadding, right
}

func (l tableLayout) rowHeight(row view.Row) float64 {
	height := l.body.leading() + 2*rowPadding
	if slices.ContainsFunc(row.Cells, func(cell view.Cell) bool { return cell.Note != "" }) {
		height += l.note.leading()
	}
	return height
}

// table keeps a table on one page.
func (p *PDF) table(t view.Table) {
	l := p.layOut(t)
	p.need(l.height)
	p.y = p.lines(titleFace(), margin, p.y, left, l.title) + rowPadding + l.headHeight
	for i, head := range l.heads {
		x, align := l.anchor(i)
		p.lines(l.head, x, p.y-heightOf(l.head, head), align, head)
	}
	p.y += rowPadding
	for _, row := range t.Rows {
		p.row(l, row)
	}
	p.rule(margin, pageWidth-margin, p.y, ruling)
	p.y = p.lines(noteFace(), margin, p.y+2*rowPadding, left, l.footnote) + blockGap
}

func (p *PDF) row(l tableLayout, row view.Row) {
	height, top, body, x := l.rowHeight(row), p.y+rowPadding, l.body, margin
	body.bold = row.Strong
	if row.Color != "" {
		p.doc.SetFillColor(paint(row.Color).parts())
		p.doc.Circle(x+1.1, top+body.leading()/2, 1.1, "F")
		x += swatchRoom
	}
	p.text(body, x, top, left, row.Label)
	for i, cell := range row.Cells {
		if cell.Shade > 0 {
			p.fill(paint(view.Blue).tint(0.04+0.34*min(cell.Shade, 1)), l.edges[i+1], p.y, l.edges[i+2]-l.edges[i+1], height, 0)
		}
		x, align := l.anchor(i + 1)
		p.text(body, x, top, align, cell.Text)
		p.text(l.note, x, top+body.leading(), align, cell.Note)
	}
	p.rule(margin, pageWidth-margin, p.y, ruling)
	p.y += height
}
