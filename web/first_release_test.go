package web

import (
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"math"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/testenv"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// The tests in this file keep bookmarks, plan files and databases of the first release working. They allow
// additions, such as new routes, fields, choices and tabs. The README in firstRelease describes their data.
const firstRelease = "testdata/first-release/"

func readJSONFile[T any](t *testing.T, path string) (value T) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &value)
	}
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// openStudyPage reads an address into the form of its study page, with only the built-in data sets on offer.
func openStudyPage(t *testing.T, address string) *page.Run {
	t.Helper()
	parsed := must(url.Parse(address))
	for _, p := range pages() {
		if path, _, _ := p.About(); path == parsed.Path {
			return p.Open(t.Context(), page.Site{Datasets: core.BuiltInDatasets(), Now: time.Now()}, parsed.Query())
		}
	}
	t.Fatalf("no study page is at %s", parsed.Path)
	return nil
}

// wantInputs fails unless the form has each of the wanted fields with its wanted text. It may have other fields too.
func wantInputs(t *testing.T, address string, want forms.Texts) {
	t.Helper()
	got := openStudyPage(t, address).Form.Texts()
	for name, text := range want {
		if current, found := got[name]; !found {
			t.Errorf("%s no longer has the input %q", address, name)
		} else if current != text {
			t.Errorf("%s now sets %q to %q, and used to set it to %q", address, name, current, text)
		}
	}
}

func TestEveryReleasedRouteIsServedToTheSameRoles(t *testing.T) {
	s := quietServer()
	for line := range strings.Lines(string(must(os.ReadFile(firstRelease + "routes.txt")))) {
		words := strings.Fields(line)
		route, role := words[0]+" "+words[1], store.Role(words[2])
		if role == "anyone" {
			role = anyone
		}
		if current, found := s.access[route]; !found || current != role {
			t.Errorf("%s was released for the role %q; now it exists: %t, for the role %q", route, role, found, current)
		}
	}
}

func TestReleasedPagesKeepTheirTabsDownloadsAndChoices(t *testing.T) {
	type releasedPage struct {
		Tabs, Downloads []string
		Choices         map[string][]string
	}
	for path, released := range readJSONFile[map[string]releasedPage](t, firstRelease+"pages.json") {
		// Addresses leave the first tab out, so it must stay the first.
		run := openStudyPage(t, path+"?locale=en")
		if run.Tab != released.Tabs[0] {
			t.Errorf("%s opens on the tab %q, and used to open on %q", path, run.Tab, released.Tabs[0])
		}
		for _, tab := range released.Tabs {
			if openStudyPage(t, path+"?tab="+tab).Tab != tab {
				t.Errorf("%s has lost its tab %q", path, tab)
			}
		}
		for _, download := range released.Downloads {
			if _, err := run.File(download); err != nil {
				t.Errorf("%s has lost its download %q", path, download)
			}
		}
		offered := offeredChoices(run)
		for name, values := range released.Choices {
			for _, value := range values {
				if !slices.Contains(offered[name], value) {
					t.Errorf("%s no longer offers %s=%s", path, name, value)
				}
			}
		}
	}
}

// offeredChoices lists the values of each menu and each set of tick boxes, by the field's name.
func offeredChoices(run *page.Run) map[string][]string {
	offered, form := map[string][]string{}, run.View().Form
	for _, group := range slices.Concat(form.Groups, form.Controls) {
		for _, field := range group.Fields {
			for _, option := range field.Options {
				offered[field.Name] = append(offered[field.Name], option.Value)
			}
		}
	}
	return offered
}

func TestReleasedAddressesKeepTheirDefaults(t *testing.T) {
	for path, defaults := range readJSONFile[map[string]forms.Texts](t, "testdata/defaults/v1.json") {
		wantInputs(t, path+"?locale=en", defaults)
	}
}

func TestReleasedBookmarksStandForTheSameStudies(t *testing.T) {
	type bookmark struct {
		Address, Kind string
		Request       any
	}
	defaults := readJSONFile[map[string]forms.Texts](t, "testdata/defaults/v1.json")
	for _, released := range readJSONFile[[]bookmark](t, firstRelease+"addresses.json") {
		address := must(url.Parse(released.Address))
		inputs := maps.Clone(defaults[address.Path])
		for name, texts := range address.Query() {
			inputs[name] = texts[0]
		}
		delete(inputs, "tab")
		wantInputs(t, released.Address, inputs)

		run := openStudyPage(t, released.Address)
		kind, request, ok := run.Study()
		if !ok || kind != released.Kind {
			t.Errorf("%s is a study of kind %q, want %q. %s", released.Address, kind, released.Kind, run.Form.FirstError())
			continue
		}
		switch whole, _ := released.Request.(map[string]any); address.Path {
		case "/":
			moveIntoEconomy(whole)
		case "/scheme":
			moveIntoEconomy(objectAt(whole, "project"))
		}
		for _, change := range changedValues("", released.Request, asGenericJSON(t, request)) {
			t.Errorf("%s: request%s", released.Address, change)
		}
	}
}

func objectAt(object map[string]any, keys ...string) map[string]any {
	for _, key := range keys {
		object, _ = object[key].(map[string]any)
	}
	return object
}

// moveIntoEconomy rewrites a released request of an advice page as it must be made today: each fixed rate becomes the
// long run of a moving one, and the chances assume the yearly review that the client was told to follow.
func moveIntoEconomy(request map[string]any) {
	plan, market := objectAt(request, "plan"), objectAt(request, "market")
	annuity, equity := objectAt(plan, "annuity"), objectAt(market, "equity")
	take := func(object map[string]any, key string) float64 {
		value, _ := object[key].(float64)
		delete(object, key)
		return value
	}
	cash, inflation, annuityRate := take(market, "risk_free"), take(plan, "inflation"), take(annuity, "rate")
	market["economy"] = map[string]any{
		"real_rate":    map[string]any{"long_run": (1+cash)/(1+inflation) - 1},
		"inflation":    map[string]any{"long_run": inflation},
		"term_premium": math.Log((1 + annuityRate) / (1 + cash)),
	}
	if annuity["escalation"] == inflation {
		annuity["escalation"], annuity["indexed"] = nil, true
	}
	plan["periods_per_year"], equity["model"], equity["variance"] = 1.0, "constant", nil
}

func asGenericJSON(t *testing.T, value any) (generic any) {
	t.Helper()
	if err := json.Unmarshal(must(json.Marshal(value)), &generic); err != nil {
		t.Fatal(err)
	}
	return generic
}

// changedValues describes each released JSON value that is now missing or different. An object may gain fields.
func changedValues(path string, released, current any) (changes []string) {
	isStrategyLabel := strings.Contains(path, ".strategies[") && strings.HasSuffix(path, "].name") // it changes no figure
	if isStrategyLabel {
		return nil
	}
	switch released := released.(type) {
	case map[string]any:
		object, _ := current.(map[string]any)
		for name, value := range released {
			changes = append(changes, changedValues(path+"."+name, value, object[name])...)
		}
		return changes
	case float64:
		if number, isNumber := current.(float64); isNumber && math.Abs(number-released) <= 1e-12*math.Abs(released) {
			return nil
		}
	case []any:
		if list, _ := current.([]any); len(list) == len(released) {
			if strings.HasSuffix(path, ".points") { // a glide path means the same in any order
				byText := func(a, b any) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) }
				slices.SortFunc(released, byText)
				slices.SortFunc(list, byText)
			}
			for i, value := range released {
				changes = append(changes, changedValues(fmt.Sprintf("%s[%d]", path, i), value, list[i])...)
			}
			return changes
		}
	}
	if !reflect.DeepEqual(released, current) {
		return []string{fmt.Sprintf("%s was %v, and is now %v", path, released, current)}
	}
	return nil
}

func TestAReleasedPlanFileOpensWithItsInputs(t *testing.T) {
	s := quietServer()
	address := openPlanFile(t, s, must(os.ReadFile(firstRelease+"plan.json"))).Header().Get("Location")
	wantInputs(t, address, readJSONFile[struct{ Inputs forms.Texts }](t, firstRelease+"plan.json").Inputs)
	wantParts(t, shown(t, s, address), "The goal is 60% of final salary", "€")
}

// serveReleasedDatabase starts a server on a copy of the database that the first release wrote. If postgres is an
// address, the copy is first restored there.
func serveReleasedDatabase(t *testing.T, postgres string) *server {
	t.Helper()
	s := quietServer()
	s.config.Storage = Storage{Dir: t.TempDir(), Database: postgres}
	path := filepath.Join(s.config.Storage.Dir, "glidepath.db")
	err := os.WriteFile(path, must(os.ReadFile(firstRelease+"glidepath.db")), 0o600)
	if err == nil && postgres != "" {
		err = s.config.Storage.Restore(t.Context(), path, false)
	}
	if err != nil {
		t.Fatal(err)
	}
	stop := must(s.openStorage(t.Context()))
	t.Cleanup(func() {
		if err := stop(); err != nil {
			t.Error(err)
		}
	})
	return s
}

// The IDs and secrets in the released database.
const (
	releasedPlan        = "/saved/4luir6job4xprd7d"
	releasedSalary      = "/saved/ntjw4zzdlvtx7bgh" // saved with every input at its default, so its query is empty
	releasedVolatility  = "/saved/7kwxt5bsuxhoysxl"
	releasedScheme      = "/saved/bexsjq2lomr2gble"
	releasedPlanLink    = "/share/M7GWBAH24IZ5NUK7YODWTV5LIM"
	releasedSalaryLink  = "/share/TYBI4AZILBBYEHDTNPGANGPJ2H"
	releasedSchemeRun   = "/api/v1/schemes/wrglfokvgxoileba"
	releasedEditorToken = "ZJL3VMKSTA7E7FL3QBAC6DZW4O"
	releasedPassword    = "a long password"
)

func TestAReleasedDatabaseOpensThroughThePages(t *testing.T) {
	t.Run("SQLite", func(t *testing.T) { useReleasedDatabase(t, "") })
	t.Run("PostgreSQL", func(t *testing.T) { useReleasedDatabase(t, testenv.Postgres(t).Database(t)) })
}

func useReleasedDatabase(t *testing.T, postgres string) {
	nobody := testUser{t: t, s: serveReleasedDatabase(t, postgres)}
	editor, viewer := nobody.login("editor", releasedPassword), nobody.login("viewer", releasedPassword)
	admin := nobody.login("admin", releasedPassword)
	wantParts(t, admin.read(http.StatusOK, "/admin"), "editor@example.com", "viewer@example.com")
	wantParts(t, viewer.read(http.StatusOK, "/data"), "Made-up fund", "Staff")
	savedList := editor.read(http.StatusOK, "/saved")
	wantParts(t, savedList, "Plan at 60", "Zoë Example", "Salary example", "Fund volatility", "Staff scheme")
	viewer.read(http.StatusNotFound, releasedVolatility) // the editor did not share it

	for study, want := range map[string][]string{
		releasedPlan:       {`value="400,000"`, `value="Zoë Example"`, "$44,000 a year from age 67"},
		releasedSalary:     {"of $60,000", "Future contributions"},
		releasedVolatility: {"239 monthly observations from Feb 2000 to Dec 2019"},
		releasedScheme:     {"3 members"},
	} {
		open := found(`href="([^"]+)">Open<`, editor.read(http.StatusOK, study))[0]
		wantParts(t, html.UnescapeString(editor.read(http.StatusOK, open)), want...)
	}
	wantParts(t, nobody.read(http.StatusOK, releasedPlanLink), "Plan at 60", "$400,000", "$44,000 a year from age 67")
	wantParts(t, nobody.read(http.StatusOK, releasedSalaryLink), "Salary example", "of $60,000")

	program := testUser{t: t, s: nobody.s, headers: []string{"Authorization", "Bearer " + releasedEditorToken}}
	wantParts(t, program.read(http.StatusOK, releasedSchemeRun+"/result"), `"A-1"`, `"A-2"`, `"A-3"`)
}
