package planner

import (
	"bytes"
	"net/url"
	"testing"

	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
)

func FuzzPlanAddress(f *testing.F) {
	const start = `{"format":"glidepath-plan","version":1,"client":"A","inputs":{"date":"2026-01-02",`
	for _, inputs := range []string{
		`"age":"50"}}`, `"client":"A"}}`, `"lumps":"50; 1\n60; -2k","kept":"a=b&c"}}`, `"age":5}}`,
		`"download":"pdf"}}`,
	} {
		f.Add([]byte(start + inputs))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		address, err := PlanAddress(bytes.NewReader(file))
		if err != nil {
			return
		}
		parsed, err := url.Parse(address)
		if err != nil || parsed.Host != "" || parsed.Path != pagePath || parsed.Query().Has(household.NameField) ||
			parsed.Query().Has("download") {
			t.Errorf("the file opens at %s (%v)", address, err)
		}
	})
}
