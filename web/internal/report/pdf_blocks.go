package report

import (
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
)

func bodyStyle() textStyle  { return textStyle{size: 8.8, color: textColor} }
func noteStyle() textStyle  { return textStyle{size: 7.2, color: mutedColor} }
func titleStyle() textStyle { return textStyle{size: 9.2, bold: true, color: textColor} }

// Heading draws the title at the top of the first page.
func (p *PDF) Heading(title, subtitle string) {
	large := textStyle{size: 19, bold: true, color: textColor}
	p.fillRectangle(accentColor, 0, 0, pageWidth, 5, 0)
	if p.textWidth(large, title) > contentWidth {
		large.size = 14
	}
	p.y = p.drawLines(large, margin, p.y-2, left, p.wrap(large, contentWidth, title))
	p.y = p.drawLines(textStyle{size: 9, color: mutedColor}, margin, p.y, left, []string{subtitle}) + blockGap
}

// Add draws a page's answers, figures, notices, sections and tables. Their buttons are left out.
func (p *PDF) Add(blocks ...view.Block) {
	for i, block := range blocks {
		switch block := block.(type) {
		case view.Answer:
			var sentences []paragraph
			for line := range strings.Lines(block.Text) {
				sentences = append(sentences, paragraph{style: textStyle{size: 12, bold: true, color: textColor}, text: line})
			}
			detail := paragraph{style: textStyle{size: 8.4, color: mutedColor}, text: block.Detail}
			p.drawBox(accentColor.tint(0.09), 5, append(sentences, detail)...)
		case view.Notice:
			tone := accentColor
			if block.Level == view.Warning {
				tone = warningColor
			}
			p.drawBox(tone.tint(0.07), 3.2, paragraph{style: bodyStyle(), text: block.Text})
		case view.Figures:
			p.drawFigures(block)
		case view.Section:
			p.drawSection(block, blocks[i+1:])
		case view.Table:
			p.drawTable(block)
		default:
			p.doc.SetErrorf("a report cannot hold a %T", block)
		}
	}
}

type paragraph struct {
	style textStyle
	text  string
}

func (p *PDF) drawBox(color rgb, padding float64, paragraphs ...paragraph) {
	const gap = 1.5
	height := 2*padding - gap
	var wrapped [][]string
	for i, each := range paragraphs {
		wrapped = append(wrapped, p.wrap(each.style, contentWidth-2*padding, each.text))
		height += heightOf(each.style, wrapped[i]) + gap
	}
	p.ensureRoom(height)
	p.fillRectangle(color, margin, p.y, contentWidth, height, 2)
	y := p.y + padding
	for i, each := range paragraphs {
		y = p.drawLines(each.style, margin+padding, y, left, wrapped[i]) + gap
	}
	p.y += height + blockGap
}

func (p *PDF) drawFigures(figures view.Figures) {
	const gap, padding, noteTop = 3.0, 3.2, 14.2
	width := (contentWidth+gap)/float64(len(figures)) - gap
	height, notes := 20.0, make([][]string, len(figures))
	for i, figure := range figures {
		notes[i] = p.wrap(noteStyle(), width-2*padding, figure.Note)
		height = max(height, noteTop+heightOf(noteStyle(), notes[i])+2.2)
	}
	p.ensureRoom(height)
	for i, figure := range figures {
		x, room := margin+float64(i)*(width+gap), width-2*padding
		p.setPen(gridColor, 0.3)
		p.doc.RoundedRect(x, p.y, width, height, 2, "1234", "D")
		p.drawText(textStyle{size: 7.8, color: mutedColor}, x+padding, p.y+2.2, left, figure.Label)
		valueStyle := p.shrinkToFit(textStyle{size: 16, bold: true, color: textColor}, room, figure.Value)
		p.drawText(valueStyle, x+padding, p.y+6, left, figure.Value)
		p.drawLines(noteStyle(), x+padding, p.y+noteTop, left, notes[i])
	}
	p.y += height + blockGap
}

// drawSection keeps a heading on the same page as the table or figures that follow it. Without a title it is a paragraph.
func (p *PDF) drawSection(section view.Section, following []view.Block) {
	text := p.wrap(bodyStyle(), contentWidth, section.Text)
	if section.Title == "" {
		p.ensureRoom(heightOf(bodyStyle(), text))
		p.y = p.drawLines(bodyStyle(), margin, p.y, left, text) + blockGap/2
		return
	}
	roomForWhatFollows := 26.0
	if len(following) > 0 {
		if table, ok := following[0].(view.Table); ok {
			roomForWhatFollows = p.layOutTable(table).roomToStart() + blockGap
		}
	}
	heading := textStyle{size: 13, bold: true, color: accentColor}
	p.ensureRoom(heading.lineHeight() + heightOf(bodyStyle(), text) + roomForWhatFollows)
	p.y = p.drawLines(heading, margin, p.y, left, []string{section.Title}) + 1
	if text != nil {
		p.y = p.drawLines(bodyStyle(), margin, p.y, left, text) + blockGap/2
	}
}

// Facts lists labelled values in two columns. Consecutive facts with the same Note are grouped under it as a heading.
func (p *PDF) Facts(facts []view.Figure) {
	for len(facts) > 0 {
		count := slices.IndexFunc(facts, func(fact view.Figure) bool { return fact.Note != facts[0].Note })
		if count < 0 {
			count = len(facts)
		}
		p.ensureRoom(15)
		p.y = p.drawLines(titleStyle(), margin, p.y, left, []string{facts[0].Note}) + 0.6
		for pair := range slices.Chunk(facts[:count], 2) {
			p.drawFactRow(pair)
		}
		p.y, facts = p.y+2.5, facts[count:]
	}
}

func (p *PDF) drawFactRow(pair []view.Figure) {
	const gap, padding = 10.0, 0.45
	const width = (contentWidth - gap) / 2
	label, value := textStyle{size: 8, color: mutedColor}, textStyle{size: 8, color: textColor}
	var values [][]string
	height := value.lineHeight()
	for i, fact := range pair {
		values = append(values, p.wrap(value, width-p.textWidth(label, fact.Label)-3, fact.Value))
		height = max(height, heightOf(value, values[i]))
	}
	p.ensureRoom(height + 2*padding)
	for i, fact := range pair {
		x := margin + float64(i)*(width+gap)
		p.horizontalLine(x, x+width, p.y, gridColor)
		p.drawText(label, x, p.y+padding, left, fact.Label)
		p.drawLines(value, x+width, p.y+padding, right, values[i])
	}
	p.y += height + 2*padding
}

// KeepWithChart draws a section's heading on the same page as the chart that follows it.
func (p *PDF) KeepWithChart(section view.Section) {
	p.ensureRoom(chartHeight + 20)
	p.drawSection(section, nil)
}

// Footnote draws a paragraph in small type.
func (p *PDF) Footnote(text string) {
	lines := p.wrap(noteStyle(), contentWidth, text)
	p.ensureRoom(heightOf(noteStyle(), lines))
	p.y = p.drawLines(noteStyle(), margin, p.y, left, lines) + 1
}
