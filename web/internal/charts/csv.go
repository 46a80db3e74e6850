package charts

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
)

// WriteCSV writes records for a spreadsheet to open. It starts with a byte order mark, so that the file is read as
// UTF-8.
func WriteCSV(w io.Writer, records [][]string) error {
	if _, err := io.WriteString(w, "\uFEFF"); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	for _, record := range records {
		cells := make([]string, len(record))
		for i, cell := range record {
			cells[i] = escapeFormula(cell)
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// escapeFormula puts an apostrophe before text that a spreadsheet would run as a formula. Numbers are left alone.
func escapeFormula(cell string) string {
	if start := strings.TrimLeft(cell, " \t\r\n"); start == "" || !strings.ContainsAny(start[:1], "=+-@") {
		return cell
	}
	if value, err := strconv.ParseFloat(cell, 64); err == nil && isFinite(value) {
		return cell
	}
	return "'" + cell
}
