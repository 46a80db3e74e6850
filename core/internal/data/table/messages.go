package table

import (
	"fmt"
	"strings"
)

// rowList collects row numbers, in ascending order, for a warning.
type rowList struct {
	count int
	// runs are the first few stretches of consecutive rows, and shown is how many rows they hold.
	runs  [][2]int
	shown int
}

func (l *rowList) add(row int) {
	l.count++
	switch last := len(l.runs) - 1; {
	case last >= 0 && l.runs[last][1] == row-1:
		l.runs[last][1] = row
	case len(l.runs) < 4:
		l.runs = append(l.runs, [2]int{row, row})
	default:
		return
	}
	l.shown++
}

func (l *rowList) String() string {
	if l.count == 1 {
		return fmt.Sprintf("row %d", l.runs[0][0])
	}
	parts := make([]string, len(l.runs))
	for i, run := range l.runs {
		if parts[i] = fmt.Sprint(run[0]); run[1] > run[0] {
			parts[i] += fmt.Sprintf("–%d", run[1])
		}
	}
	text := "rows " + strings.Join(parts, ", ")
	if l.count > l.shown {
		text += fmt.Sprintf(" and %d more", l.count-l.shown)
	}
	return text
}

// report adds a warning that the rows were skipped, if there are any.
func (l *rowList) report(warnings *[]string, reason string) {
	if l.count > 0 {
		*warnings = append(*warnings, fmt.Sprintf("Skipped %s: %s.", reason, l))
	}
}

// quoteAll lists names in quotes for a message, shortening a long list.
func quoteAll(names []string) string {
	const most = 40
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, fmt.Sprintf("%.80q", name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}
