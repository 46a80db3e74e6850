package main

import (
	"bytes"
	"strings"
	"testing"
)

func TestInspectPrintsItsResultOrNamesTheFlagNeeded(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"inspect -", exitBadInput, "--date-order"},
		{"inspect - --date-order dmy", 0, `"last_date": "2024-03-01"`},
		{"inspect - --date-order mdy --decimal ,", 0, `"last_value": 2.5`},
		{"inspect no-such-file.csv", exitBadInput, "cannot be read"},
	} {
		var output bytes.Buffer
		status := execute(t.Context(), strings.Fields(c.args), console{
			in: strings.NewReader("Datum;Kurs\n01/02/2024;1,5\n01/03/2024;2,5"), out: &output, err: &output,
		})
		if status != c.status || !strings.Contains(output.String(), c.want) {
			t.Errorf("%s: got status %d and %s", c.args, status, &output)
		}
	}
}
