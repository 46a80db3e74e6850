package web

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

var recordDefaults = flag.Bool("record-defaults", false, "add the defaults of new fields to testdata/defaults")

// defaultsByPath holds the defaults of each study page's fields.
type defaultsByPath = map[string]forms.Texts

func defaultsFile(version int) string { return fmt.Sprintf("testdata/defaults/v%d.json", version) }

// If this test fails because you changed a default, see forms.CurrentVersion. Do not edit the recorded defaults.
func TestAddressesOfEveryVersionKeepTheirDefaults(t *testing.T) {
	if *recordDefaults {
		recordNewDefaults(t)
	}
	for version := forms.FirstVersion; version <= forms.CurrentVersion; version++ {
		for path, defaults := range readJSONFile[defaultsByPath](t, defaultsFile(version)) {
			wantInputs(t, fmt.Sprintf("%s?v=%d", path, version), defaults)
		}
	}
	recorded := readJSONFile[defaultsByPath](t, defaultsFile(forms.CurrentVersion))
	for path, defaults := range currentDefaults(t) {
		for name := range defaults {
			if _, found := recorded[path][name]; !found {
				t.Errorf("the default of %q on %s is not recorded; run go test ./web -run EveryVersion -record-defaults",
					name, path)
			}
		}
	}
}

func currentDefaults(t *testing.T) defaultsByPath {
	t.Helper()
	defaults := defaultsByPath{}
	for _, p := range pages() {
		path, _, _ := p.About()
		defaults[path] = openStudyPage(t, path).Form.Defaults()
	}
	return defaults
}

// recordNewDefaults adds new fields to the current version's file. It never changes a default that is already there.
func recordNewDefaults(t *testing.T) {
	t.Helper()
	file, defaults := defaultsFile(forms.CurrentVersion), currentDefaults(t)
	if _, err := os.Stat(file); err == nil {
		for path, recorded := range readJSONFile[defaultsByPath](t, file) {
			if defaults[path] == nil {
				defaults[path] = forms.Texts{}
			}
			maps.Copy(defaults[path], recorded)
		}
	}
	if err := os.WriteFile(file, append(must(json.MarshalIndent(defaults, "", " ")), '\n'), 0o644); err != nil {
		t.Fatal(err)
	}
}

// salaryPageWithANewDefault stands for a later release of the Salary page, whose example has a different fund.
func salaryPageWithANewDefault() page.Page {
	type inputs struct{ balance float64 }
	return &page.Spec[inputs]{
		Path: "/salary",
		Form: func(in *inputs, _ page.Site) forms.Form {
			return forms.Form{Groups: []forms.Group{{Fields: []forms.Field{{
				Name:           "balance",
				Default:        "75,000",
				FormerDefaults: map[int]string{forms.FirstVersion: "60,000"},
				Value:          forms.Money(&in.balance),
			}}}}}
		},
		Summary: func(in *inputs, run *page.Run) ([]view.Block, error) {
			return []view.Block{view.Answer{Text: "The fund is " + run.Format.Money(in.balance)}}, nil
		},
	}
}

func TestSavedStudiesAndLinksKeepTheDefaultsThatTheyWereSavedWith(t *testing.T) {
	s := serveReleasedDatabase(t, "")
	s.pages = []page.Page{salaryPageWithANewDefault()}
	editor := testUser{t: t, s: s}.login("editor", releasedPassword)
	savedToday := editor.save("/salary", "name", "Today's example")
	for address, want := range map[string]string{
		releasedSalary + "/v/1":         "The fund is $60,000",
		releasedSalary + "/v/1/current": "The fund is $60,000",
		releasedSalaryLink:              "The fund is $60,000",

		found(`href="([^"]+)">Open<`, editor.read(http.StatusOK, savedToday))[0]: "The fund is $75,000",
		secretIn(editor.submit(http.StatusOK, savedToday+"/links", "days", "1")): "The fund is $75,000",
	} {
		wantParts(t, editor.read(http.StatusOK, address), want)
	}
}

func TestEveryLinkWithInputsCarriesAVersion(t *testing.T) {
	s := quietServer()
	for _, address := range []string{
		"/salary?currency=EUR&paths=200", "/volatility?models=garch&shocks=normal", shortPlan + "&paths=200",
	} {
		body := shown(t, s, address)
		wantParts(t, body, fmt.Sprintf(`name="v" value="%d"`, forms.CurrentVersion))
		for _, link := range found(`(?:href|formaction|hx-get)="(/[^"]*\?[^"]+)"`, body) {
			if !must(url.Parse(link)).Query().Has(forms.VersionKey) {
				t.Errorf("%s links to %s", address, link)
			}
		}
	}
}

func TestPlanFilesAndKeptVersionsCarryAVersion(t *testing.T) {
	const plan = shortPlan + "&paths=200"
	s := quietServer()
	keep := must(url.Parse(found(`href="([^"]+)">Keep this version`, shown(t, s, plan+"&tab=versions"))[0]))
	if kept := keep.Query().Get("kept"); !must(url.ParseQuery(kept)).Has(forms.VersionKey) {
		t.Errorf("the kept version is %s", kept)
	}
	keptByLaterRelease := url.QueryEscape("date=2026-06-30&v=999")
	wantParts(t, shown(t, s, plan+"&tab=versions&kept="+keptByLaterRelease), "This address has version “999”")

	current := fmt.Sprintf(`"address_version": %d`, forms.CurrentVersion)
	file := download(s, plan, "plan", "").Body.String()
	wantParts(t, file, current)
	fromLaterRelease := strings.Replace(file, current, `"address_version": 999`, 1)
	wantParts(t, openPlanFile(t, s, []byte(fromLaterRelease)).Body.String(), "newer Glidepath")
}
