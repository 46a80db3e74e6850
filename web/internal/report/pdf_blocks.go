package report

import (
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
)

func bodyFace() face  { return face{size: 8.8, color: ink} }
func noteFace() face  { return face{size: 7.2, color: muted} }
func titleFace() face { return face{size: 9.2, bold: true, color: ink} }

// Heading opens the document.
func (p *PDF) Heading(title, subtitle string) {
	large := face{size: 19, bold: true, color: ink}
	p.fill(accent, 0, 0, pageWidth, 5, 0)
	if p.width(large, title) > textWidth {
		large.size = 14
	}
	p.y = p.lines(large, margin, p.y-2, left, p.wrap(large, textWidth, title))
	p.y = p.lines(face{size: 9, color: muted}, margin, p.y, left, []string{subtitle}) + blockGap
}

// Add sets a page's answers, figures, notices, sections and tables. Buttons mean nothing on paper, and are left out.
func (p *PDF) Add(blocks ...view.Block) {
	for i, block := range blocks {
		switch block := block.(type) {
		case view.Answer:
			var sentences []paragraph
			for line := range strings.Lines(block.Text) {
				sentences = append(sentences, paragraph{face: face{size: 12, bold: true, color: ink}, text: line})
			}
			p.box(accent.tint(0.09), 5, append(sentences, paragraph{face: face{size: 8.4, color: muted}, text: block.Detail})...)
		case view.Notice:
			tone := accent
			if block.Level == view.Warning {
				tone = caution
			}
			p.box(tone.tint(0.07), 3.2, paragraph{face: bodyFace(), text: block.Text})
		case view.Figures:
			p.figures(block)
		case view.Section:
			p.section(block, blocks[i+1:])
		case view.Table:
			p.table(block)
		default:
			p.doc.SetErrorf("a report cannot hold a %T", block)
		}
	}
}

type paragraph struct {
	face face
	text string
}

func (p *PDF) box(color rgb, padding float64, paragraphs ...paragraph) {
	const between = 1.5
	height := 2*padding - between
	var wrapped [][]string
	for i, each := range paragraphs {
		wrapped = append(wrapped, p.wrap(each.face, textWidth-2*padding, each.text))
		height += heightOf(each.face, wrapped[i]) + between
	}
	p.need(height)
	p.fill(color, margin, p.y, textWidth, height, 2)
	y := p.y + padding
	for i, each := range paragraphs {
		y = p.lines(each.face, margin+padding, y, left, wrapped[i]) + between
	}
	p.y += height + blockGap
}

func (p *PDF) figures(figures view.Figures) {
	const height, between, padding = 20.0, 3.0, 3.2
	p.need(height)
	width := (textWidth+between)/float64(len(figures)) - between
	for i, figure := range figures {
		x, room := margin+float64(i)*(width+between), width-2*padding
		p.pen(ruling, 0.3)
		p.doc.RoundedRect(x, p.y, width, height, 2, "1234", "D")
		p.text(face{size: 7.8, color: muted}, x+padding, p.y+2.2, left, figure.Label)
		p.text(p.fitted(face{size: 16, bold: true, color: ink}, room, figure.Value), x+padding, p.y+6, left, figure.Value)
		p.text(p.fitted(noteFace(), room, figure.Note), x+padding, p.y+14.2, left, figure.Note)
	}
	p.y += height + blockGap
}

// section keeps a heading on the page of the table or figures that follow it.
func (p *PDF) section(section view.Section, following []view.Block) {
	roomForWhatFollows := 26.0
	if len(following) > 0 {
		if table, ok := following[0].(view.Table); ok {
			roomForWhatFollows = p.layOut(table).height + blockGap
		}
	}
	heading, text := face{size: 13, bold: true, color: accent}, p.wrap(bodyFace(), textWidth, section.Text)
	p.need(heading.leading() + heightOf(bodyFace(), text) + roomForWhatFollows)
	p.y = p.lines(heading, margin, p.y, left, []string{section.Title}) + 1
	if text != nil {
		p.y = p.lines(bodyFace(), margin, p.y, left, text) + blockGap/2
	}
}

// Facts lists labelled values in two columns, under the heading that each has as its Note.
func (p *PDF) Facts(facts []view.Figure) {
	for len(facts) > 0 {
		count := slices.IndexFunc(facts, func(fact view.Figure) bool { return fact.Note != facts[0].Note })
		if count < 0 {
			count = len(facts)
		}
		p.need(15)
		p.y = p.lines(titleFace(), margin, p.y, left, []string{facts[0].Note}) + 0.6
		for pair := range slices.Chunk(facts[:count], 2) {
			p.factRow(pair)
		}
		p.y, facts = p.y+3.5, facts[count:]
	}
}

func (p *PDF) factRow(pair []view.Figure) {
	const between, padding = 10.0, 0.75
	const width = (textWidth - between) / 2
	label, value := face{size: 8, color: muted}, face{size: 8, color: ink}
	var values [][]string
	height := value.leading()
	for i, fact := range pair {
		values = append(values, p.wrap(value, width-p.width(label, fact.Label)-3, fact.Value))
		height = max(height, heightOf(value, values[i]))
	}
	p.need(height + 2*padding)
	for i, fact := range pair {
		x := margin + float64(i)*(width+between)
		p.rule(x, x+width, p.y, ruling)
		p.text(label, x, p.y+padding, left, fact.Label)
		p.lines(value, x+width, p.y+padding, right, values[i])
	}
	p.y += height + 2*padding
}
