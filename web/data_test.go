package web

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/browsertest"
	"github.com/glidepath-dc/glidepath/internal/testenv"
	"github.com/glidepath-dc/glidepath/web/internal/sources"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// serverWithStore has a new data directory, and gets its downloads from the mock.
func serverWithStore(t *testing.T, mock http.HandlerFunc) *server {
	t.Helper()
	s := quietServer()
	var err error
	if s.store, err = store.Open(t.Context(), t.TempDir()); err != nil {
		t.Fatal(err)
	}
	site := httptest.NewServer(mock)
	s.sites = sources.Sites{FREDAddress: site.URL, FrenchAddress: site.URL}
	t.Cleanup(func() {
		site.Close()
		if err := s.store.Close(); err != nil {
			t.Error(err)
		}
	})
	return s
}

// germanPrices are 30 years of weekly prices whose volatility clusters, as a German spreadsheet saves them.
func germanPrices() string {
	text, random := "Mein Fonds\n\nDatum;Erster;Schlusskurs\n", rand.New(rand.NewPCG(3, 4))
	price, variance := 100.0, 4e-4
	for week := range 1560 {
		text += time.Date(1990, 1, 5+7*week, 0, 0, 0, 0, time.UTC).Format("02.01.2006") +
			strings.Replace(fmt.Sprintf(";1;%.2f\n", price), ".", ",", 1)
		e := math.Sqrt(variance) * random.NormFloat64()
		price, variance = price*(1.0015+e), 2e-5+0.15*e*e+0.8*variance
	}
	return text
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Fatalf("no %q in %.3000s", part, text)
		}
	}
}

func TestAFileIsUploadedFittedAndUsedInAStrategy(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "fonds.csv")
	if err := os.WriteFile(file, []byte(germanPrices()), 0o600); err != nil {
		t.Fatal(err)
	}
	var downloads atomic.Int32
	b := browsertest.Start(t, listen(t, serverWithStore(t, func(http.ResponseWriter, *http.Request) { downloads.Add(1) })))
	b.Open("/data")
	b.Upload("input[type=file]", file)
	b.WaitFor(`document.querySelector(".answer")`)
	b.Settle()
	wantParts(t, b.Text("#summary"), "1,560 weekly prices from “Schlusskurs”, 5 Jan 1990", "Skipped titles")
	b.Set("dividends", "yes")
	b.Set("name", "My <b>fund</b>")
	b.CheckCharts(1)
	b.Review("data-review")
	b.Press("Save")
	wantParts(t, b.Text("main"), "Saved “My <b>fund</b>”", "1,560 weekly", "fonds.csv")
	b.Review("data")

	b.Press("Find its volatility model")
	wantParts(t, b.Text(".answer"), "Volatility clusters", "GARCH(1,\u00a01) ranks first", "1,559 weekly")
	b.Review("volatility")
	for tab, charts := range map[string]int{"The model": 2, "Checks": 3, "Forecast": 1} {
		b.Press(tab)
		b.CheckCharts(charts)
		b.Review("volatility-" + strings.ToLower(strings.TrimPrefix(tab, "The ")))
	}
	b.Press("Use it in a strategy")
	wantParts(t, b.Address(), "/strategy?", "model=garch")
	wantParts(t, b.Text("[name=data] :checked"), "My <b>fund</b>")
	if b.Text("#problem") != "" || b.Count(".figures") == 0 || downloads.Load() != 0 {
		t.Errorf("the strategy says %q, after %d downloads", b.Text("#problem"), downloads.Load())
	}
}

func postForm(s *server, target string, form url.Values) *httptest.ResponseRecorder {
	return sendRequest(s, http.MethodPost, target, strings.NewReader(form.Encode()), "Content-Type", "application/x-www-form-urlencoded")
}

func paste(t *testing.T, s *server, text string) *httptest.ResponseRecorder {
	t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	if form.WriteField("file", "") != nil || form.WriteField("pasted", text) != nil || form.Close() != nil {
		t.Fatal("the form cannot be written")
	}
	return sendRequest(s, http.MethodPost, "/data/files", &body, "Content-Type", form.FormDataContentType())
}

func TestAReviewAsksAboutEachAmbiguity(t *testing.T) {
	s := serverWithStore(t, http.NotFound)
	wantParts(t, paste(t, s, " \n").Body.String(), "Nothing was added")
	review := paste(t, s, "d;a;b\n01/02/2024;1.234;1.111\n01/03/2024;1.250;2.222").Header().Get("Location")
	query := "?"
	for _, step := range [][2]string{
		{"several columns", "column=a"}, {"1 February 2024", "date_order=dmy"}, {"means 1234", "decimal=."},
		{"does not say what these numbers are", "kind=rate"}, {"Set “Unit”", "unit=percent"},
	} {
		wantParts(t, get(s, review+query).Body.String(), step[0])
		if early := postForm(s, review+"/save"+query, nil); early.Code == http.StatusSeeOther {
			t.Fatalf("saved before %s was given", step[1])
		}
		query += step[1] + "&"
	}
	save := func(query, name string) *httptest.ResponseRecorder {
		return postForm(s, review+"/save"+query, url.Values{"name": {name}})
	}
	wantParts(t, save(query, "US stocks").Body.String(), "A built-in data set has this name")
	wantParts(t, save(query, "!").Body.String(), "at least one letter")
	wantParts(t, save(query, "Zins (€)").Header().Get("Location"), "saved=zins")
	wantParts(t, save(query+"column=b", "zins").Body.String(), "holds other data", ">Save<")
	wantParts(t, save(query+"column=b&replace=yes", "zins").Header().Get("Location"), "saved=zins")
	wantParts(t, get(s, "/volatility?data=zins").Body.String(), "a fit needs at least 30")

	wantParts(t, get(s, "/data?delete=zins").Body.String(), "cannot be undone")
	postForm(s, "/data/delete", url.Values{"name": {"zins"}})
	wantParts(t, get(s, review).Body.String(), "no longer here")
}

func TestAMemberListIsSavedButNotOfferedAsASeries(t *testing.T) {
	s := serverWithStore(t, http.NotFound)
	review, known := strings.CutSuffix(paste(t, s, "id,age,balance,salary\nm1,30,100,40000\nm2,40").Header().Get("Location"),
		"?holds=members")
	if !known {
		t.Errorf("%s does not read it as a member list", review)
	}
	wantParts(t, get(s, review+"?holds=members").Body.String(), "Read 1 member. 1 row could not be read.", "m2")
	wantParts(t, postForm(s, review+"/save?holds=members", url.Values{"name": {"Staff"}}).Header().Get("Location"), "saved=staff")
	wantParts(t, get(s, "/volatility?data=staff").Body.String(), "not one of the choices")
}

func TestAMemberListIsReviewedInPlainWordsAndKeepsItsCurrency(t *testing.T) {
	s := serverWithStore(t, http.NotFound)
	review := paste(t, s, "Staff No,Surname,DOB,Pot,Pay\n1,Ash,23/04/1980,£100,£40000\n2,Elm,31/02/1980,£5,£9").Header().Get("Location")
	shown := get(s, review).Body.String()
	wantParts(t, shown, "Date of birth is not a date", "not used: Surname")
	if strings.Contains(shown, "date_of_birth:") || strings.Contains(shown, "kept: Surname") {
		t.Errorf("the review shows a field's name, or lists the unused columns twice: %s", shown)
	}
	saved := postForm(s, strings.Replace(review, "?", "/save?", 1), url.Values{"name": {"Staff"}}).Header().Get("Location")
	data := get(s, saved).Body.String()
	wantParts(t, data, "/scheme?currency=GBP&amp;members=staff")
	if strings.Contains(data, "Not known") {
		t.Error("the dividends of a built-in series are said not to be known")
	}
}

func TestFractionsUnderAPercentHeadingAreNotSavedUnasked(t *testing.T) {
	s := serverWithStore(t, http.NotFound)
	review := paste(t, s, "Date,Return (%)\n2024-01-31,0.027\n2024-02-29,-0.024\n2024-03-31,0.061\n").Header().Get("Location")
	review, _, _ = strings.Cut(review, "?")
	wantParts(t, get(s, review).Body.String(), "It cannot be saved yet. Set “Unit”.", "as small as fractions",
		"unit=decimal", "unit=percent")
	if saved := postForm(s, review+"/save", url.Values{"name": {"Fund"}}); saved.Code == http.StatusSeeOther {
		t.Error("it was saved without a unit")
	}
	wantParts(t, postForm(s, review+"/save?unit=decimal", url.Values{"name": {"Fund"}}).Header().Get("Location"), "saved=fund")
}

func TestAReviewOffersEachColumnAndEachTable(t *testing.T) {
	s := serverWithStore(t, http.NotFound)
	review := func(file string) string {
		response := get(s, paste(t, s, file).Header().Get("Location"))
		if response.Code != http.StatusOK {
			t.Errorf("a file with a choice gives status %d", response.Code)
		}
		return response.Body.String()
	}
	wantParts(t, review("date,name,price\n2024-01-31,A,1\n2024-01-31,B,2\n2024-02-29,A,3\n2024-02-29,B,4\n"),
		"Choose a column.", "?column=A", "?column=B", "?holds=members", ">Cancel<")
	wantParts(t, review("Up\ndate,price\n2024-01-31,1\n2024-02-29,2\n\nDown\ndate,price\n2024-01-31,4\n2024-02-29,3\n"),
		"Skipped a second table", ">Table 1: Up</option>", ">Table 2: Down</option>")
}

func TestADownloadThatFailsSaysSo(t *testing.T) {
	s := serverWithStore(t, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	wantParts(t, postForm(s, "/data/download", url.Values{"series": {"DGS10"}}).Body.String(),
		"closed the connection", "Built-in data sets")
}

func TestThePapersPresetRunsOnceItsSeriesIsDownloaded(t *testing.T) {
	t.Parallel()
	yields, err := os.ReadFile(testenv.Shared(t, "exports/fred-new-dgs10.csv"))
	if err != nil {
		t.Fatal(err)
	}
	b := browsertest.Start(t, listen(t, serverWithStore(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(yields) })))
	b.Open("/volatility?grid=paper")
	b.Press("Go to the Data page")
	b.Fill("#series", "dgs10")
	b.Press("Download from FRED")
	b.Press("Repeat Goral and Talawar (2025)")
	// 256.94 is the closed form for constant variance on first differences.
	wantParts(t, b.Text("#detail"), "227 observations", "paper 272.15", "228 observations", "256.94")
	b.Review("volatility-paper")
}

func TestTheVolatilityPageAnswersEachKindOfGrid(t *testing.T) {
	s := quietServer()
	for address, want := range map[string]string{
		"/volatility?models=&shocks=normal":                                       "Constant variance ranks first",
		"/volatility?models=garch&p=1&examine=gjr-21-00-t":                        "ranks first",
		"/volatility?models=garch&p=1&examine=constant-00-00-normal&tab=forecast": "model=constant",
		"/volatility?data=us-10-year&p=1&shocks=t&ma=1&tab=model":                 "Change in the rate",
		"/volatility?p=5&q=5&ar=5&ma=5&lower=yes":                                 "use at most 200",
		"/volatility?frequency=daily":                                             "Frequency: ",
		"/strategy?model=constant&paths=1000":                                     `class="figures"`,
	} {
		if body := get(s, address).Body.String(); !strings.Contains(body, want) {
			t.Errorf("%s does not say %q", address, want)
		}
	}
}

func TestASavedDataSetKeepsANameThatABuiltInOneTookLater(t *testing.T) {
	s := storedServer(t)
	editor := addTestUser(t, s, "editor", store.Editor)
	const name, builtInTitle = "us-life-2019", "US period life table for 2019"
	table := []byte("age,qx\n")
	for age := range 111 {
		table = fmt.Appendf(table, "%d,0.1\n", age)
	}
	keepDataset(t, s, core.Dataset{Name: name, Holds: core.HoldsLifeTable, Data: table})

	const plan = "/?v=3&age=60&paths=200&vintage=2019"
	planner, data := editor.read(200, plan), editor.read(200, "/data")
	if count := strings.Count(planner, `<option value="`+name+`"`); count != 1 || strings.Contains(planner+data, builtInTitle) {
		t.Errorf("the name is offered %d times, or the built-in table is still listed", count)
	}
	wantParts(t, data, "delete="+name)
	wantParts(t, editor.read(422, "/?v=3"), "the year that this life table describes")
	price := func(address string) string {
		return found(`of yearly income costs (\S+), priced`, editor.read(200, address+"&tab=income"))[0]
	}
	own, study := price(plan), editor.save(plan, "name", "Own table")

	editor.submit(303, "/data/delete", "name", name)
	wantParts(t, editor.read(200, "/data"), builtInTitle)
	if pinned := price(found(`href="([^"]+)">Open<`, editor.read(200, study))[0]); pinned != own || price(plan) == own {
		t.Errorf("an income cost %s, and now costs %s in the saved study and %s in a new one", own, pinned, price(plan))
	}
}
