package main

import (
	"bytes"
	"strings"
	"testing"
)

func TestInspectPrintsAReadingOrNamesTheFlag(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		says   string
	}{
		{"inspect -", badInput, "--date-order"},
		{"inspect - --date-order dmy", 0, `"last_date": "2024-03-01"`},
		{"inspect - --date-order mdy --decimal ,", 0, `"last_value": 2.5`},
		{"inspect no-such-file.csv", badInput, "cannot be read"},
	} {
		var said bytes.Buffer
		status := execute(t.Context(), strings.Fields(c.args), console{strings.NewReader("Datum;Kurs\n01/02/2024;1,5\n01/03/2024;2,5"), &said, &said})
		if status != c.status || !strings.Contains(said.String(), c.says) {
			t.Errorf("%s: got status %d and %s", c.args, status, &said)
		}
	}
}
