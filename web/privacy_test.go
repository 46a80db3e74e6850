package web

import (
	"bytes"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/internal/browsertest"
	"github.com/glidepath-dc/glidepath/internal/testenv"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const (
	staffPath = "/api/v1/datasets/staff"
	// staffList has one member, so that its scheme is finished as soon as it is started.
	staffList   = "id,age,balance,salary\nE-4711,58,90000,51234\n"
	staffScheme = "/scheme?v=3&members=staff&paths=200&tab=members"
)

func staffRequest(reference string) string {
	return `{"members": {"dataset": "` + reference + `"}, "project": ` +
		strings.Replace(smallProjection, `"years": 2`, `"retirement_age": 67`, 1) + `}`
}

func wantNone(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q is in %.300s", part, text)
		}
	}
}

func TestDataSetsThroughTheAPI(t *testing.T) {
	alone := testUser{t: t, s: storedServer(t)}
	const path, returns = "/api/v1/datasets/fund", "date;A;B\n2020-01-31;1,5;9\n2020-02-29;-2,5;9,5\n2020-03-31;0,5;8\n"
	wantParts(t, alone.send(201, "PUT", path+"?holds=series&column=A&kind=return&unit=percent", returns).Body.String(),
		`"count": 3`, `"shared": true`)
	alone.send(200, "PUT", path+"?column=B&kind=rate&unit=percent", returns)
	wantParts(t, alone.read(200, "/api/v1/datasets"), `"name": "fund"`, `"kind": "rate"`)
	for target, says := range map[string]string{
		path + "?kind=return&unit=percent": "column",
		path + "?colum=A":                  "is not an option",
		path + "?holds=people":             "holds",
		"/api/v1/datasets/a%20b":           "is not allowed",
	} {
		wantParts(t, alone.send(422, "PUT", target, returns).Body.String(), says)
	}
	alone.send(409, "PUT", "/api/v1/datasets/us-stocks?column=A&kind=return&unit=percent", returns)
	wantParts(t, alone.read(200, path), `"kind": "rate"`)
	alone.send(200, "DELETE", path, "")
	alone.read(404, path)
}

func TestNoRouteShowsAnotherAccountsMembers(t *testing.T) {
	s := storedServer(t)
	admin, owner := addTestUser(t, s, "admin", store.Admin), addTestUser(t, s, "owner", store.Editor)
	editor, viewer := addTestUser(t, s, "editor", store.Editor), addTestUser(t, s, "viewer", store.Viewer)
	owner.send(201, "PUT", staffPath, staffList)
	version := must(s.store.DatasetInfo(t.Context(), "staff"))
	owner.submit(303, schemesPath+"?address="+url.QueryEscape(staffScheme))
	run := owner.send(202, "POST", "/api/v1/schemes", staffRequest("staff")).Header().Get("Location")
	wantParts(t, owner.read(200, staffScheme), "E-4711")

	for _, other := range []testUser{admin, editor, viewer} {
		other.read(404, staffPath)
		for _, target := range []string{
			"/data", "/api/v1/datasets", staffScheme, staffScheme + "&download=csv", run + "/result",
			"/data/files/" + version.FileHash + "?holds=members", strings.Replace(staffScheme, "staff", version.Pinned(), 1),
		} {
			wantNone(t, sendRequest(s, "GET", target, nil, other.headers...).Body.String(), "E-4711", "51234", "51,234", version.ID()+"<")
		}
		for _, reference := range []string{"staff", version.Pinned()} {
			other.send(422, "POST", "/api/v1/scheme", staffRequest(reference))
		}
	}
	// Saving a study would otherwise pin the list, and so open it.
	editor.send(422, "POST", "/api/v1/studies", `{"name": "mine", "kind": "scheme", "request": `+staffRequest(version.Pinned())+`}`)
	editor.send(409, "PUT", staffPath, staffList)

	owner.submit(303, "/data/share?name=staff&shared=yes")
	wantParts(t, viewer.read(200, staffScheme+"&download=csv"), "E-4711")
	editor.send(403, "DELETE", staffPath, "")
	wantParts(t, owner.read(200, "/data"), version.ID())
	wantParts(t, admin.read(200, auditPath+"?q=nobody"), "No entry has")
	wantParts(t, admin.read(200, auditPath+"?q="+version.ID()),
		"read a member list", "exported a member list", "viewer@example.com", version.ID())
}

func TestALeaversLinkStopsAndTheirDataIsTakenOverAndPurged(t *testing.T) {
	s := storedServer(t)
	nobody, admin, leaver := testUser{t: t, s: s}, addTestUser(t, s, "admin", store.Admin), addTestUser(t, s, "leaver", store.Editor)
	leaver.send(201, "PUT", staffPath, staffList)
	leaver.submit(303, schemesPath+"?address="+url.QueryEscape(staffScheme))
	study := leaver.save(staffScheme, "name", "Staff review", "shared", "yes")
	link := must(url.Parse(secretIn(leaver.submit(200, study+"/links", "days", "7")))).Path + "?tab=members"
	wantParts(t, nobody.read(200, link), "E-4711")

	account := []string{"email", "leaver@example.com"}
	admin.submit(303, userPath+"/access", append(account, "role", "editor", "disabled", "yes")...)
	nobody.read(404, link)
	wantParts(t, admin.read(200, userPath+"?email=leaver@example.com"), "Links that it has made", "1 study and 1 data set")
	wantNone(t, admin.submit(200, userPath+"/revoke", account...).Body.String(), "Links that it has made")
	admin.submit(200, userPath+"/transfer", append(account, "to", "admin@example.com")...)

	wantParts(t, admin.read(200, "/data?delete=staff"), "Studies that will keep a copy", "Staff review")
	wantParts(t, admin.send(200, "DELETE", staffPath, "").Body.String(), strings.TrimPrefix(study, savedPath+"/"))
	wantParts(t, admin.read(200, study+"/v/1"+strings.TrimPrefix(staffScheme, "/scheme")), "E-4711")
	admin.submit(200, "/admin/data/purge", "name", "staff")
	afterwards := sendRequest(s, "GET", study+"/v/1"+strings.TrimPrefix(staffScheme, "/scheme"), nil, admin.headers...).Body.String()
	wantParts(t, afterwards, "was purged")
	for _, file := range must(filepath.Glob(filepath.Join(s.config.Storage.Dir, "*"))) {
		if bytes.Contains(must(os.ReadFile(file)), []byte("E-4711")) {
			t.Errorf("%s still holds the member", filepath.Base(file))
		}
	}
}

func TestAProxyInFrontOfAServerWithNoAccountIsPointedOut(t *testing.T) {
	s := storedServer(t)
	var log bytes.Buffer
	s.log = slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: slog.LevelWarn}))
	const notice = "came through a proxy"
	proxied := testUser{t: t, s: s, headers: []string{"X-Forwarded-For", "192.0.2.7"}}
	wantNone(t, testUser{t: t, s: s}.read(200, "/data"), notice)
	for _, path := range []string{"/data", "/saved", "/admin", "/frontier"} {
		wantParts(t, proxied.read(200, path), notice)
	}
	if count := strings.Count(log.String(), notice); count != 1 {
		t.Errorf("it was logged %d times", count)
	}
	admin := addTestUser(t, s, "admin", store.Admin)
	wantNone(t, admin.send(200, "GET", "/data", "", proxied.headers...).Body.String(), notice)
}

func TestASchemeRunsThroughPgBouncer(t *testing.T) {
	s := quietServer()
	s.config.Storage.Database = testenv.PgBouncer(t, testenv.Postgres(t)).Database(t)
	stop := must(s.openStorage(t.Context()))
	defer func() { _ = stop() }()
	alone := testUser{t: t, s: s}
	alone.send(201, "PUT", staffPath, string(memberList()))
	run := alone.send(202, "POST", "/api/v1/schemes", staffRequest("staff")).Header().Get("Location")
	deadline := time.Now().Add(time.Minute)
	for !strings.Contains(alone.read(200, run), `"state": "done"`) && time.Now().Before(deadline) {
		time.Sleep(20 * time.Millisecond)
	}
	wantParts(t, alone.read(200, run+"/result"), `"m118"`)
}

func TestAPayrollExportIsMappedRunAndSearched(t *testing.T) {
	payroll := []byte("Employee No,Surname,Date of Birth,Gender,Pensionable Salary,Col 6,EE %,ER %,NRA\n" +
		"P-BAD,Unreadable,31/02/1970,F,£1,1,4,6,67\n")
	for i := range 70 {
		payroll = fmt.Appendf(payroll, "P-%03d,Surname%d,%d/03/%d,%c,\"£%d,000\",%d,%d,6,67\n",
			i, i, 13+i%15, 1965+i%5, "MF"[i%2], 30+i, 50000+3000*i, 1+i%8)
	}
	file := filepath.Join(t.TempDir(), "payroll.csv")
	if err := os.WriteFile(file, payroll, 0o600); err != nil {
		t.Fatal(err)
	}
	s := storedServer(t)
	b := browsertest.Start(t, listen(t, s))
	b.Open("/data")
	b.Upload("input[type=file]", file)
	b.WaitFor(`document.querySelector("#study")`)
	b.Settle()
	wantParts(t, b.Text("#summary"), "cannot be saved yet", "choose the column for “Fund”")
	b.Set("column_balance", "=Col 6")
	b.Set("valuation_date", "2026-12-31")
	wantParts(t, b.Text("#summary"), "Read 70 members", "P-BAD", "are not used: Surname", "£30,000", "7%")
	b.Review("payroll-review")
	b.Press("Save")
	if kept := string(must(s.store.FindDataset(t.Context(), "payroll")).Data); strings.Contains(kept, "Surname") ||
		strings.Contains(kept, "1965") {
		t.Errorf("names or dates of birth were kept: %.200s", kept)
	}
	b.Review("data-with-members")
	b.Press("Plan for these members")
	b.Set("paths", "200")
	b.Press("Run the scheme")
	b.WaitFor(`document.querySelector(".figures")`)
	b.Settle()
	b.Press("Members")
	wantParts(t, b.Text("#detail"), "Page 1 of 2", "P-049")
	b.Press("Next page")
	wantParts(t, b.Text("#detail"), "rows 51 to 70 of 70", "P-069")
	b.Set("find", "p-01")
	wantParts(t, b.Text("#detail"), "P-010", "P-019")
	wantNone(t, b.Text("#detail"), "P-020")
	b.Review("scheme-search")
}
