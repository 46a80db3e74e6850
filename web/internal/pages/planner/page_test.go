package planner

import (
	"net/url"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/pagetest"
)

func openPlanner(t *testing.T, query url.Values) *page.Run {
	t.Helper()
	query.Set("paths", "1000")
	return Page().Open(t.Context(), page.Site{Datasets: core.BuiltInDatasets()}, query)
}

func TestTheSavedRequestStartsFromTheSameVarianceAsThePage(t *testing.T) {
	for date, current := range map[string]bool{"2020-02-01": true, "2020-04-01": false} {
		run := openPlanner(t, url.Values{dateField: {date}, "reviews": {"4"}})
		_, study, _ := run.Study()
		request, _ := study.(core.ProjectRequest)
		if got := request.Market.Equity.Variance != nil; got != current {
			t.Errorf("on %s, starting from the latest variance is %t, want %t", date, got, current)
		}
		result, err := core.Project(t.Context(), request, core.Env{})
		if err != nil {
			t.Fatal(err)
		}
		results, err := run.Results(false)
		if err != nil {
			t.Fatal(err)
		}
		answer, _ := results.Summary[0].(view.Answer)
		pagetest.WantAll(t, strings.ToLower(answer.Text+answer.Detail),
			"hold "+run.Format.Percent(result.Strategies[0].Solved.InitialWeight, 0)+" in equity")
	}
}

func TestAWithdrawalThatEmptiesTheFundIsNamed(t *testing.T) {
	for lumps, want := range map[string]string{
		"55; -900,000": "most futures", "55; -250,000": "1 future in 20", "55; -20,000": "", "67; 20,000": "",
	} {
		results, err := openPlanner(t, url.Values{dateField: {"2026-01-01"}, "lumps": {lumps}}).Results(false)
		if err != nil {
			t.Fatal(err)
		}
		var got string
		for _, block := range results.Summary {
			if notice, ok := block.(view.Notice); ok && notice.Level == view.Warning {
				got += notice.Text
			}
		}
		if !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s gives the notice %q, want one with %q", lumps, got, want)
		}
	}
}
