package web

import (
	"bytes"
	"html"
	"log/slog"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/browsertest"
	"github.com/glidepath-dc/glidepath/web/internal/api"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

func logIn(b *browsertest.Browser, name string) {
	b.Fill("#login-email", name+"@example.com")
	b.Fill("#login-password", teamPassword)
	b.Press("Log in")
}

func TestLogInSaveShareAndOpenTheLinkLoggedOut(t *testing.T) {
	t.Parallel()
	s := storedServer(t)
	addTestUser(t, s, "admin", store.Admin)
	base := listen(t, s)
	b := browsertest.Start(t, base)
	b.Open("/?paths=2000")
	b.Review("login")
	logIn(b, "admin")
	b.Fill("#input-client", "Client <b>7</b>")
	b.Set("balance", "250,000")
	b.Updating(func() { must(chromedp.Run(b.Context, chromedp.SendKeys("#input-balance", "\r"))) }) // Enter updates; it does not save
	answer := b.Text(".answer")
	b.Press("Save study")
	b.Fill("#save-name", "Retire at <i>67</i>")
	wantParts(t, b.Text("#save"), "even a private member list")
	b.Review("save")
	b.Press("Save")
	wantParts(t, b.Text("main"), "Retire at <i>67</i>", "for Client <b>7</b>", "Saved as version 1", "Private")
	b.Press("Share with the team")
	b.Press("Make a link")
	link := strings.TrimPrefix(browsertest.Eval[string](b, `document.querySelector("#secret").value`), base)
	b.Review("saved-study")

	b.Press("Open")
	if got := b.Text(".answer"); got != answer {
		t.Errorf("reopened, it says %q, not %q", got, answer)
	}
	b.Set("balance", "300,000")
	b.Press("Save study")
	b.Press("Save as version 2")
	wantParts(t, b.Text("main"), "Version 1", "Version 2", "Shared with the team")
	for _, name := range []string{"Saved", "Admin", "Account"} {
		b.Press(name)
		b.Review("team-" + strings.ToLower(name))
	}
	b.Press("Log out")

	b.Open(link)
	if got := b.Text(".answer"); got != answer || b.Count("#study, #navigation a") != 0 {
		t.Errorf("the link shows %q, not %q, or more than the study", got, answer)
	}
	b.Review("share")
	b.Press("The rule")
	if pdf := b.Download("Report (PDF)"); !bytes.HasPrefix(pdf, []byte("%PDF")) {
		t.Errorf("the report is %.20q", pdf)
	}
	b.Open("/saved")
	wantParts(t, b.Address(), loginPath)
}

func answerIn(page string) string {
	return regexp.MustCompile(`(?s)class="lead">.+?</dl>`).FindString(page)
}

func linkTo(label, page string) string {
	return html.UnescapeString(regexp.MustCompile(`href="([^"]+)">` + label + `</a>`).FindStringSubmatch(page)[1])
}

func TestEveryPageIsSavedAndShared(t *testing.T) {
	m := testUser{t: t, s: storedServer(t)}
	for _, p := range m.s.pages {
		path, title, _ := p.About()
		address := path + "?paths=200&currency=EUR&strategy=mix"
		shown := m.read(200, address)
		wantParts(t, shown, "Save study")
		study := m.save(address, "name", title)
		link := secretIn(m.submit(200, study+"/links", "days", "1"))
		for _, again := range []string{linkTo("Open", m.read(200, study)), link + "?paths=300&currency=USD"} {
			if got, want := answerIn(m.read(200, again)), answerIn(shown); got != want || want == "" {
				t.Errorf("%s shows %s, not %s", again, got, want)
			}
		}
		m.read(200, api.Path+"/studies/"+strings.TrimPrefix(study, "/saved/")+"/result")
	}
}

func TestAnOldReportIsMadeAgainAfterItsDataChanges(t *testing.T) {
	m := testUser{t: t, s: storedServer(t)}
	prices := func(rows int) {
		keepDataset(t, m.s, core.Dataset{
			Name:   "fund",
			Holds:  core.HoldsSeries,
			Kind:   "price",
			Column: "Schlusskurs",
			Data:   []byte(strings.Join(strings.Split(germanPrices(), "\n")[:rows], "\n")),
		})
	}
	prices(503)
	study := m.save("/volatility?data=fund", "name", "Old report")
	opened, link := linkTo("Open", m.read(200, study)), secretIn(m.submit(200, study+"/links", "days", "0"))
	result := api.Path + "/studies/" + strings.TrimPrefix(study, "/saved/") + "/result"
	before := m.read(200, result)
	prices(603)
	wantParts(t, m.read(200, opened), "499 weekly", "Use the newer data")
	current := study + "/v/1/current?data=fund"
	wantParts(t, m.read(200, current), "599 weekly")
	m.save(current, "name", "New report", "update", "yes", "version", "1")
	m.submit(303, "/data/delete", "name", "fund")
	for address, want := range map[string]string{
		opened:                   "499 weekly",
		link:                     "499 weekly",
		study + "/v/2?data=fund": "599 weekly",
		study:                    "Deleted; this copy is kept",
		result + "?version=1":    before,
	} {
		wantParts(t, m.read(200, address), want)
	}
}

func TestTwoEditorsGetAConflictAndLoseNothing(t *testing.T) {
	s := storedServer(t)
	first, second := addTestUser(t, s, "first", store.Editor), addTestUser(t, s, "second", store.Editor)
	study := first.save("/salary", "name", "Ours", "shared", "yes")
	first.save(study+"/v/1?years=11", "name", "Ours", "update", "yes", "version", "1")
	mine := []string{"address", study + "/v/1?years=12", "name", "My name for it", "update", "yes", "version"}
	wantParts(t, second.submit(409, newPath, append(mine, "1")...).Body.String(), "first@example.com saved version 2",
		"My name for it", "years=12", "version 3 anyway")
	second.submit(303, newPath, append(mine, "2")...)
	wantParts(t, first.read(200, study), "/v/2?v=4&amp;years=11", "/v/3?v=4&amp;years=12")
	second.submit(409, study+"/rename", "name", "Late", "version", "2")
	second.submit(403, study+"/delete")
	duplicate := second.submit(303, study+"/duplicate").Header().Get("Location")
	wantParts(t, second.read(200, duplicate), "My name for it (copy)", "years=12")
	for _, hidden := range []string{duplicate, duplicate + "/v/1", newPath + "?address=" + url.QueryEscape(duplicate+"/v/1")} {
		first.read(404, hidden)
	}
}

func TestAMistakeIsMarkedInsteadOfSaved(t *testing.T) {
	m := testUser{t: t, s: storedServer(t)}
	for _, years := range []string{"many", "900"} {
		if back := m.submit(303, draftPath+"?save_from=/salary", "years",
			years).Header().Get("Location"); back != "/salary?v=4&years="+years {
			t.Errorf("saving %s years leads to %s", years, back)
		}
	}
	wantParts(t, m.submit(422, newPath, "address", "/salary", "name", " ", "client", "Kept").Body.String(), "name is missing",
		`value="Kept"`)
}

func TestDeletingRevokingAndErasing(t *testing.T) {
	s, log := storedServer(t), new(bytes.Buffer)
	s.log = slog.New(slog.NewTextHandler(log, nil))
	admin, editor, nobody := addTestUser(t, s, "admin", store.Admin), addTestUser(t, s, "editor", store.Editor), testUser{t: t, s: s}
	study := editor.save("/salary?balance=123456", "name", "Plan", "client", "Zed")
	made := editor.submit(200, study+"/links", "days", "7")
	link := secretIn(made)
	editor.submit(303, study+"/delete")
	nobody.read(404, link)
	wantParts(t, editor.read(200, "/saved?deleted=yes&q=zed"), "Restore")
	editor.submit(303, study+"/restore")
	nobody.read(200, link)
	editor.submit(303, regexp.MustCompile(`/saved/[^"]+/revoke`).FindString(made.Body.String()))
	wantParts(t, nobody.read(404, link), "been revoked")

	wantParts(t, admin.submit(200, erasePath, "client", "zed").Body.String(), "Erase 1 study")
	editor.read(200, study)
	admin.submit(200, erasePath, "client", "zed", "confirm", "yes")
	editor.read(404, study)
	records := log.String() + admin.read(200, auditPath) + admin.read(200, "/metrics")
	for _, private := range []string{"Zed", "zed", "balance=", link[strings.LastIndex(link, "/"):], teamPassword} {
		if regexp.MustCompile(`\b` + private).MatchString(records) {
			t.Errorf("%q is in the log, the audit log or the metrics", private)
		}
	}
}

func TestLinksAreRemovedWhenNobodyCouldRevokeThem(t *testing.T) {
	s := storedServer(t)
	admin, nobody := addTestUser(t, s, "admin", store.Admin), testUser{t: t, s: s}
	for name, change := range map[string][]string{"left": {"role", "editor", "disabled", "yes"}, "demoted": {"role", "viewer"}} {
		editor, account := addTestUser(t, s, name, store.Editor), []string{"email", name + "@example.com"}
		private, shared := editor.save("/salary", "name", "Private"), editor.save("/salary", "name", "Shared", "shared", "yes")
		link := func(study string) string { return secretIn(editor.submit(200, study+"/links", "days", "0")) }
		toPrivate, toShared := link(private), link(shared)
		admin.submit(303, userPath+"/access", append(account, "role", "admin")...)
		nobody.read(200, toPrivate)
		admin.submit(303, userPath+"/access", append(account, change...)...)
		nobody.read(404, toPrivate)
		if name == "left" { // A disabled account's links to shared studies are only suspended.
			nobody.read(404, toShared)
			admin.submit(303, userPath+"/access", append(account, "role", "viewer")...)
		}
		nobody.read(200, toShared)
		admin.submit(303, shared+"/share?shared=no")
		nobody.read(404, toShared)
	}
}

func TestTheAPINamesWhatIsWrongWithAnAddress(t *testing.T) {
	editor := addTestUser(t, storedServer(t), "editor", store.Editor)
	study := strings.Replace(editor.save("/salary", "name", "Plan"), savedPath, "/api/v1/studies", 1)
	wantParts(t, editor.read(422, "/api/v1/studies?deleted=1"), "deleted:", "true or false")
	wantParts(t, editor.read(422, "/api/v1/studies?skip=ten"), "skip:", "0 or more")
	wantParts(t, editor.read(422, study+"?version=-1"), "version:", "1 or more")
	wantParts(t, editor.read(404, study+"?version=2"), "no version 2", "latest is 1")
	wantParts(t, editor.read(405, "/api/v1/project"), "use POST")
}

func TestSavedInputsAreWrittenLikeResults(t *testing.T) {
	alone := testUser{t: t, s: storedServer(t)}
	wantParts(t, alone.read(200, newPath+"?address="+url.QueryEscape("/?salary=70,000&fee=0.5")), "<dd>$70,000</dd>", "<dd>0.5%</dd>")
}
