package web

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/browsertest"
	"github.com/glidepath-dc/glidepath/web/internal/jobs"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// memberList has 120 good rows and two bad ones.
func memberList() []byte {
	list := []byte("id,age,balance,salary\n=1+1,50,90000,50000\nunreadable,fifty,1,1\nretired,70,1,1\n")
	for i := range 119 {
		list = fmt.Appendf(list, "m%d,%d,%d,%d\n", i, 45+i%20, 60000+(i*7919)%400000, 35000+(i*613)%40000)
	}
	return list
}

// serverWithPausedJobs returns a server whose schemes wait until the returned function is called.
func serverWithPausedJobs(t *testing.T) (*server, func()) {
	s := quietServer()
	s.config.Storage.Dir, s.config.NoJobs = t.TempDir(), true
	stop := must(s.openStorage(t.Context()))
	t.Cleanup(func() { _ = stop() })
	return s, func() {
		stop := must(must(jobs.Open(t.Context(), s.store, jobs.Options{Workers: 2, Logger: s.log})).Start(t.Context()))
		t.Cleanup(func() { _ = stop() })
	}
}

func TestASchemeIsUploadedCancelledRunAndDownloaded(t *testing.T) {
	file := filepath.Join(t.TempDir(), "staff.csv")
	if err := os.WriteFile(file, memberList(), 0o600); err != nil {
		t.Fatal(err)
	}
	s, work := serverWithPausedJobs(t)
	b := browsertest.Start(t, listen(t, s))
	b.Open("/scheme?paths=500&model=constant")
	b.CheckCharts(4)
	b.Press("Add your own list")
	b.Upload("input[type=file]", file)
	b.WaitFor(`document.querySelector("#study")`)
	b.Settle()
	b.Press("Save")
	b.Press("Plan for these members")
	b.Set("strategy", "glide")
	b.Set("second_strategy", "mix")
	b.Set("paths", "300")
	wantParts(t, b.Text("#summary"), "Read 121 members from “staff”", "not been run", `"fifty" is not a number`)
	b.Press("Run the scheme")
	wantParts(t, b.Text("#summary"), "Waiting for a worker")
	b.Review("scheme-waiting")
	b.Press("Cancel the run")
	wantParts(t, b.Text("#summary"), "was cancelled")
	b.Press("Run the scheme")
	work()
	b.WaitFor(`document.querySelector(".figures")`)
	b.Settle()
	wantParts(t, b.Text("#summary"), " of 120 members are off track", "leave out 2 rows")
	b.CheckCharts(4)
	b.Review("scheme")
	b.Press("Compare")
	wantParts(t, b.Text("#detail"), "The same members under each strategy", "Fixed mix")
	b.CheckCharts(4)
	b.Review("scheme-compare")
	b.Press("Off track")
	wantParts(t, b.Text("#detail"), "the lowest chance first", "back on track")
	b.Review("scheme-off-track")
	b.Press("Rows left out")
	wantParts(t, b.Text("#detail"), "unreadable", "retired")
	rows := must(csv.NewReader(bytes.NewReader(b.Download("Every member (CSV)"))).ReadAll())
	if len(rows) != 121 || rows[1][0] != "'=1+1" {
		t.Errorf("the download has %d rows, starting %v", len(rows), rows[:2])
	}
	if pdf := b.Download("Trustees' report (PDF)"); !bytes.HasPrefix(pdf, []byte("%PDF")) {
		t.Errorf("the report is %.20q", pdf)
	}
	if workbook := b.Download("Every member (xlsx)"); !bytes.HasPrefix(workbook, []byte("PK")) {
		t.Errorf("the workbook is %.20q", workbook)
	}
}

func TestASchemeThroughTheAPIGivesTheSameBytesAsTheStudy(t *testing.T) {
	s, work := serverWithPausedJobs(t)
	owner, other := addTestUser(t, s, "owner", store.Editor), addTestUser(t, s, "other", store.Editor)
	keepDataset(t, s, core.Dataset{Name: "staff", Holds: core.HoldsMembers, Data: memberList()})
	request := `{"members": {"dataset": "staff"}, "project": ` +
		strings.Replace(smallProjection, `"years": 2`, `"retirement_age": 67`, 1) + `}`
	want := owner.send(200, "POST", "/api/v1/scheme", request).Body.String()
	start := func() string { return owner.send(202, "POST", "/api/v1/schemes", request).Header().Get("Location") }
	cancelled, path := start(), start()
	owner.read(409, path+"/result")
	other.read(404, path)
	other.send(404, "POST", path+"/cancel", "")
	owner.send(200, "POST", cancelled+"/cancel", "")
	keepDataset(t, s, core.Dataset{
		Name:  "staff",
		Holds: core.HoldsMembers,
		Data:  []byte("id,age,balance,salary\nnew,30,1,1\n"),
	})
	work()
	deadline := time.Now().Add(time.Minute)
	for !strings.Contains(owner.read(200, path), `"state": "done"`) && time.Now().Before(deadline) {
		time.Sleep(20 * time.Millisecond)
	}
	wantParts(t, owner.read(200, path), `"done": 122`, `"total": 122`)
	wantParts(t, owner.read(200, cancelled), `"cancelled"`, `"done": 2,`)
	if got := owner.read(200, path+"/result"); got != want {
		t.Errorf("got %.500s, want %.500s", got, want)
	}
	owner.send(204, "DELETE", path, "")
	owner.read(404, path)
}

func TestAMemberWithNoSalaryCanAimForAnIncome(t *testing.T) {
	alone := testUser{t: t, s: storedServer(t)}
	keepDataset(t, alone.s, core.Dataset{
		Name:  "deferred",
		Holds: core.HoldsMembers,
		Data:  []byte("id,age,balance,salary\nA-105,58,1000,0\n"),
	})
	const address = "/scheme?members=deferred&aim=income&income=25000&paths=500&model=constant"
	alone.submit(303, schemesPath+"?address="+url.QueryEscape(address)) // a list of one member is run at once
	wantParts(t, alone.read(200, address), "1 of 1 member is off track", "$25,000 a year")
}

func TestTheTrusteesReportGivesTheRatesAndAgesOfTheList(t *testing.T) {
	alone := testUser{t: t, s: storedServer(t)}
	list := "id,age,balance,salary,contribution_rate,retirement_age\nA,58,1000,10000,4%,60\n"
	keepDataset(t, alone.s, core.Dataset{Name: "staff", Holds: core.HoldsMembers, Data: []byte(list)})
	const address = "/scheme?v=4&members=staff&paths=500&date=2026"
	alone.submit(303, schemesPath+"?address="+url.QueryEscape(address))
	text, _ := pdfText(t, []byte(alone.read(200, address+"&download=pdf")))
	wantParts(t, text, "off track under “Reach the goal”", "retire at 60, and 4.0% of their salaries of $10,000 a year is paid in")
}

func TestTheLifeTablesAgeFollowsTheDateOnBothAdvicePages(t *testing.T) {
	for address, want := range map[string]float64{
		"/scheme?v=3&date=2026": 7, "/scheme?v=3&date=2040": 21, "/scheme?v=3&date=2040&table=us-life-2014": 26,
		"/?v=3&date=2040": 21, "/scheme?date=2040&table_age=": 26,
	} {
		_, request, _ := openStudyPage(t, address).Study()
		project, _ := request.(core.ProjectRequest)
		if scheme, isScheme := request.(core.SchemeRequest); isScheme {
			project = scheme.Project
		}
		if age := project.Plan.Annuity.Mortality.TableAge; age != want {
			t.Errorf("%s has a table that is %g years old, want %g", address, age, want)
		}
	}
}

func TestASchemeNamesItsHoldingAndCallsNothingCertain(t *testing.T) {
	s := quietServer()
	members := shown(t, s, "/scheme?v=3&paths=200&share=30&tab=members")
	wantParts(t, members, "the rest in matched bonds", "a review every year", "&gt;99%")
	if strings.Contains(members, "100%</td><td class=\"\">$") {
		t.Error("a member has a chance of 100%")
	}
	wantParts(t, shown(t, s, "/scheme?paths=200&strategy=mix&weight=60&max=30"),
		"the rest in ordinary bonds", "holds 30% in equity, which is the limit", "no longer held fixed", "12 years old")
}

func TestASchemeComparesStrategiesAndPricesItsGaps(t *testing.T) {
	const address = "/scheme?v=3&paths=500&share=70&third_strategy=mix&third_weight=25&third_rule_holding=cash"
	_, request, _ := openStudyPage(t, address).Study()
	result, cost := must(core.Scheme(t.Context(), request.(core.SchemeRequest), core.Env{})), 0.0
	if len(result.Alternatives) != 2 || *result.Alternatives[1].Summary.EquityShare != 0.25 {
		t.Fatalf("the alternatives are %+v", result.Alternatives)
	}
	for _, m := range result.Members {
		if m.RequiredRate != nil {
			cost += (*m.RequiredRate - *m.ContributionRate) * m.Salary
		}
	}
	s := quietServer()
	wantParts(t, shown(t, s, address+"&tab=compare"), "Share in equity 25%; the rest in cash.", "Income in a poor outcome",
		fmt.Sprintf("Under “Fixed mix”, %d would be", result.Alternatives[1].Summary.OffTrack))
	wantParts(t, shown(t, s, address+"&tab=off"), fmt.Sprintf("Paying in $%.0f,", cost/1000), "What it would take", "Needs")
	wantParts(t, shown(t, s, address+"&second_strategy=none&tab=compare"), "Choose a strategy")
	wantParts(t, shown(t, s, address+"&second_strategy=mix&tab=compare"), "Fixed mix 2")
	wantParts(t, shown(t, s, "/scheme?v=3&paths=500&strategy=glide&tab=compare"), "other than the scheme&#39;s own")
	if _, old, _ := openStudyPage(t, "/scheme?paths=500").Study(); old.(core.SchemeRequest).Compare {
		t.Error("an address from the first release compares strategies")
	}
}
