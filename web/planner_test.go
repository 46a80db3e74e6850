package web

import (
	"bytes"
	"encoding/json"
	"html"
	"log/slog"
	"math"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/browsertest"
	"github.com/glidepath-dc/glidepath/internal/testenv"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const (
	largeFigures = `<dd class="value">([^<]*)`
	clientName   = "Zoë Nguyễn-Łukasz, Αλέξης Παπαδόπουλος, Дарья Щербакова"
	// shortPlan is quick to solve, and its goal is neither secured nor out of reach.
	shortPlan = "/?date=2026-06-30&age=60&balance=400000"
	// annuityExample is today's worked example, for buying an annuity.
	annuityExample = "/?v=4&pay=annuity"
)

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// pdfText returns the text of a PDF file on one line, and its number of pages.
func pdfText(t *testing.T, pdf []byte) (text string, pages int) {
	t.Helper()
	if _, err := exec.LookPath("pdftotext"); err != nil {
		testenv.Missing(t, "pdftotext")
	}
	command := exec.CommandContext(t.Context(), "pdftotext", "-raw", "-", "-")
	command.Stdin = bytes.NewReader(pdf)
	out, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return oneLine(string(out)), bytes.Count(out, []byte("\f"))
}

func download(s *server, address, name, client string) *httptest.ResponseRecorder {
	body := strings.NewReader(url.Values{"client": {client}}.Encode())
	return sendRequest(s, http.MethodPost, address+"&download="+name, body, "Content-Type", "application/x-www-form-urlencoded")
}

func openPlanFile(t *testing.T, s *server, plan []byte) *httptest.ResponseRecorder {
	t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	part, err := form.CreateFormFile("file", "plan.json")
	if err == nil {
		_, err = part.Write(plan)
	}
	if err != nil || form.Close() != nil {
		t.Fatal(err)
	}
	return sendRequest(s, http.MethodPost, "/plan", &body, "Content-Type", form.FormDataContentType())
}

func TestPlannerFromTypingToTheReport(t *testing.T) {
	b := browse(t)
	b.Open("/")
	b.Set("pay", "annuity")
	b.Set("client", clientName)
	b.Set("age", strconv.Itoa(time.Now().Year()-52))
	b.Set("currency", "EUR")
	wantFiguresToChange(t, b, "balance", "€260 000")
	b.Press("Add lump sum")
	b.Set("lump1-age", "60")
	b.Set("lump1-amount", "25,000")
	if address := b.Address(); strings.Contains(address, "client") || !strings.Contains(address, "date=") {
		t.Errorf("the address is %s", address)
	}
	onPage := []string{b.Text(".answer .lead"), clientName, "€25,000", "€260,000", "not advice or a promise"}
	for _, tab := range []string{"Outlook", "The rule", "Bonds", "History", "Income", "Stress tests"} {
		b.Press(tab)
		rows := `[...document.querySelectorAll("#detail tbody tr")].map((row) => row.innerText)`
		if tab == "Stress tests" { // its cells have two lines
			rows = `[...document.querySelectorAll("#detail td small")].map((cell) => cell.innerText)`
		}
		onPage = append(onPage, browsertest.Eval[[]string](b, rows)...)
	}
	text, pages := pdfText(t, b.Download("Report (PDF)"))
	if pages < 4 || pages > 6 || len(onPage) < 50 {
		t.Errorf("the report has %d pages, and the page has %d figures", pages, len(onPage))
	}
	for _, want := range onPage {
		if !strings.Contains(text, oneLine(want)) {
			t.Errorf("the report lacks %q", oneLine(want))
		}
	}

	// Printing has kept the rule, in the form and in the address.
	b.WaitFor(`location.search.includes("target=")`)
	b.Settle()
	wantParts(t, b.Text("#summary"), "keeps its rule", "Choosing again would not help")

	figures, file := b.Text(".figures"), filepath.Join(t.TempDir(), "plan.json")
	if err := os.WriteFile(file, b.Download("Plan file (JSON)"), 0o600); err != nil {
		t.Fatal(err)
	}
	b.Open("/")
	b.Set("client", "Someone else")
	b.Upload("#upload", file)
	b.WaitFor(`location.search.includes("lump1")`)
	b.Settle()
	name := browsertest.Eval[string](b, `document.getElementById("input-client").value`)
	if name != clientName || b.Text(".figures") != figures {
		t.Errorf("the plan file opens for %q with %q, want %q", name, b.Text(".figures"), figures)
	}
}

func TestPlannerTabsInABrowser(t *testing.T) {
	b := browse(t)
	b.Open(annuityExample)
	reviewTabs(b, "planner",
		tab{label: "Outlook", charts: 2},
		tab{label: "The rule", charts: 0},
		tab{label: "Bonds", charts: 2},
		tab{label: "History", charts: 1},
		tab{label: "Income", charts: 1},
		tab{label: "Risk and reward", charts: 2},
		tab{label: "Closing the gap", charts: 0},
		tab{label: "Stress tests", charts: 0},
		tab{label: "Two versions", charts: 0},
	)
	b.Press("Keep this version")
	wantFiguresToChange(t, b, "retire", "65")
	differs := oneLine(b.Text(".columns .card:last-child tbody"))
	if differs != "Retire at 67 (example) 65" || b.Count(".columns mark") < 5 {
		t.Errorf("the versions differ in %q, with %d marks", differs, b.Count(".columns mark"))
	}
	b.CheckCharts(1)
	b.Review("planner-versions")
	b.Press("Swap the two")
	if differs := oneLine(b.Text(".columns .card:last-child tbody")); differs != "Retire at 65 67 (example)" {
		t.Errorf("swapped, the versions differ in %q", differs)
	}
	for _, example := range []string{"Behind", "Safe"} {
		b.Open(annuityExample)
		b.Press(example)
		b.Review("planner-" + strings.ToLower(example))
	}
}

func TestEachApplyButtonGivesTheWantedChance(t *testing.T) {
	s := quietServer()
	for _, plan := range []string{
		shortPlan + "&income=47000",
		shortPlan + "&aim=share&share=66&locale=de",
		shortPlan + "&aim=fund&fund=440000&approach=utility",
	} {
		buttons := found(`href="([^"]+)">Apply`, shown(t, s, plan+"&panel=gap"))
		if len(buttons) != 3 {
			t.Errorf("%s has the buttons %q", plan, buttons)
		}
		for _, button := range buttons {
			chance, _ := strconv.Atoi(strings.Trim(found(largeFigures, shown(t, s, button))[1], ">%"))
			// The retirement age moves in whole years, so it may overshoot.
			if chance < 89 || chance > 91 && !strings.Contains(button, "retire=") {
				t.Errorf("%s gives a chance of %d%%, want 90%%", button, chance)
			}
		}
	}
}

func TestThePlannerShowsTheExpectedText(t *testing.T) {
	s := quietServer()
	for address, want := range map[string]string{
		"&income=90000":                       "far short of the 90% wanted.\n<span>Close the gap",
		"&income=90000&approach=utility":      "far short of the 90% wanted.\n<span>Close the gap",
		"&income=90000&tab=rule":              "follow the target-date path",
		"&income=30000":                       "is secured: matched bonds alone would reach it",
		"&income=30000&all=yes":               "you could aim for $4",
		"&income=15000&all=yes":               "other income already pay it",
		"&income=30000&approach=utility":      "gives up that safety",
		"&approach=utility":                   "Against the goal strategy, keeping the upside raises a good outcome",
		"&return=5.5&reviews=4":               "return 5.5% in an average year, which its swings turn into compound growth of 4.2%",
		"&reviews=4&tab=rule":                 "The market data end in Dec 2019, too long ago",
		"&reviews=4&tab=rule&date=2020-03-30": "Today counts as calm",
		"&reviews=4&tab=rule&date=2020-03-31": "too long ago",
		"&reviews=4&tab=rule&date=2019-01-15": "Today counts as stormy: on data to Dec 2018", // stocks lost 14% in that quarter
		"&money=nominal":                      "$52,300 a year",                              // 44,000 × 1.025⁷
		"&aim=share&share=60":                 "$45,000 a year",                              // 60% of 70,000 × (1.035 ÷ 1.025)⁷
		"&age=1966":                           "from age 67",
		"&age=1950":                           "67 is not after today's age, 76",
		"&age=2030":                           "neither an age up to 110 nor a birth year",
		"&lumps=50%3B1000":                    "Age 50 is outside the plan",
		"&path=60%3B50%0A55%3B40":             "list the ages in rising order",
		"&path=62%3B80%0A72%3B20":             "Your own path</th><td class=\"\">80%",
		"&target=12x":                         "Kept target:",
		"&target=150":                         "Kept target:",
		"&cash=2&rate=5":                      "The annuity rate of 5% no longer prices the annuity",
		"&v=3&date=2018":                      "The life table is for 2019",
		"&tab=risk&all=yes&paths=500":         "Frontier",
		"&fee=50":                             "50% is out of range. Use 0% to 5%",
		"&max=40":                             "None holds more than your limit of 40%",
		"&rises=0":                            "will buy less each year",
		"&salary=0&all=yes&tab=gap":           "Retire at",
		"&tab=versions&kept=nonsense":         "The kept version cannot be used",
		"&tab=stress&all=yes&paths=2000":      "35% crash just before retiring",
		"&currency=INR&locale=en-IN&fee=":     "Yearly fee: Enter a percentage",
	} {
		if page := html.UnescapeString(get(s, shortPlan+address).Body.String()); !strings.Contains(page, want) {
			t.Errorf("%s lacks %q; it says %q", address, want, found(`class="(?:lead"|notice \w+"><p)>([^<]*)`, page))
		}
	}
}

// With no equity and no growth in real terms, every figure is a sum that can be done by hand.
func TestThePlannersWorkbookMatchesAHandCalculation(t *testing.T) {
	const plan = shortPlan + "&aim=fund&fund=450000&max=0&cash=0&fee=0&inflation=0&growth=0&lumps=62%3B10000&paths=200" +
		"&rate=0&real_swing=0&inflation_swing=0&surprise=0"
	book, err := excelize.OpenReader(download(quietServer(), plan, "xlsx", "=1+1").Body)
	if err != nil {
		t.Fatal(err)
	}
	const payments = 7*0.11*70000 + 10000
	for _, cell := range []struct {
		sheet, name string
		want        float64
	}{
		{"Strategies", "I2", 400000 + payments},
		{"Strategies", "D2", 1},
		{"By age, in money of today", "B2", 450000 - payments},
		{"Stress tests", "I14", 400000 + payments},
	} {
		text, _ := book.GetCellValue(cell.sheet, cell.name, excelize.Options{RawCellValue: true})
		if got, _ := strconv.ParseFloat(text, 64); math.Abs(got/cell.want-1) > 1e-6 {
			t.Errorf("%s!%s is %q, want %g", cell.sheet, cell.name, text, cell.want)
		}
	}
	if cells, _ := book.SearchSheet("Plan", "=1+1"); len(cells) != 1 {
		t.Errorf("the client's name is text in the cells %q", cells)
	}
}

func TestWomenPayMoreForAnIncomeForLife(t *testing.T) {
	s, last := quietServer(), ""
	for _, sex := range []string{"male", "unisex", "female"} {
		price := found(`of yearly income costs (\S+), priced`, shown(t, s, shortPlan+"&tab=income&sex="+sex))[0]
		if price <= last {
			t.Errorf("%s pays %s, after %s", sex, price, last)
		}
		last = price
	}
}

func TestAPlanFileOpensAsItWasSaved(t *testing.T) {
	var log bytes.Buffer
	s := newServer(Config{Logger: slog.New(slog.NewTextHandler(&log, nil))})
	const address = shortPlan + "&locale=de&currency=EUR&path=&fee=0,8&aim=fund"
	plan := download(s, address, "plan", clientName).Body.Bytes()
	opened := openPlanFile(t, s, plan).Header().Get("Location")
	want := found(largeFigures, shown(t, s, address))
	got := found(largeFigures, shown(t, s, opened))
	if !slices.Equal(got, want) || !strings.Contains(opened, "date=2026-06-30") {
		t.Errorf("%s shows %q, want %q", opened, got, want)
	}
	if strings.Contains(opened+log.String(), "Zo") || !bytes.Contains(plan, []byte(clientName)) {
		t.Errorf("the name belongs in the file alone: %s %s", opened, &log)
	}

	var file struct{ Request core.ProjectRequest }
	if err := json.Unmarshal(plan, &file); err != nil {
		t.Fatal(err)
	}
	result, err := core.Project(t.Context(), file.Request, core.Env{})
	if err != nil {
		t.Fatal(err)
	}
	if chance := strconv.FormatFloat(100**result.Strategies[0].Simulated.GoalChance, 'f', 0, 64) + "%"; chance != want[1] {
		t.Errorf("the file's request gives %s, and the page %s", chance, want[1])
	}

	for bad, want := range map[string]string{
		"age,balance":              "was not saved with the planner",
		string(plan[:len(plan)/2]): "it is damaged",
		strings.Replace(string(plan), `"version": 1`, `"version": 2`, 1): "version 2",
		strings.Replace(string(plan), `"age": "60"`, `"age": 60`, 1):     "text in quotes",
		strings.Replace(string(plan), `"retire"`, `"retier"`, 1):         "no input named “retier”",
	} {
		response := openPlanFile(t, s, []byte(bad))
		if response.Code != http.StatusUnprocessableEntity || !strings.Contains(response.Body.String(), want) {
			t.Errorf("status %d, and no %q in %s", response.Code, want, response.Body)
		}
	}
}

func TestEveryKindOfReportHasFourToSixPages(t *testing.T) {
	s := quietServer()
	for address, want := range map[string]string{
		"&income=90000&currency=NGN":                                                          "₦90,000",
		"&income=30000&currency=THB&money=nominal":                                            "is secured",
		"&income=10000&currency=PLN&locale=fr":                                                "10 000 zł",
		"&approach=utility&currency=INR&locale=en-IN&rises=0":                                 "₹4,00,000",
		"&age=66&aim=fund&balance=4000000000000&fund=4100000000000&currency=CHF&locale=de-CH": "CHF 4’000’000’000’000",
	} {
		response := download(s, shortPlan+"&paths=2000"+address, "pdf", "Rene\u0301e")
		text, pages := pdfText(t, response.Body.Bytes())
		if pages < 4 || pages > 6 || !strings.Contains(text, want) || !strings.Contains(text, "Renée") ||
			strings.Contains(text, "?") || notANumber.MatchString(text) {
			t.Errorf("%s has %d pages, and should say %q: %s", address, pages, want, text)
		}
		if opening, _, _ := strings.Cut(text, "How your fund may grow"); !strings.Contains(opening, "real markets may be worse") {
			t.Errorf("%s does not open with its disclaimer: %s", address, opening)
		}
	}
	first, second := download(s, shortPlan, "pdf", ""), download(s, shortPlan, "pdf", "")
	if !bytes.Equal(first.Body.Bytes(), second.Body.Bytes()) {
		t.Error("the same plan gives two different reports")
	}
	response := download(s, shortPlan, "pdf", "李 😀")
	if response.Code != http.StatusUnprocessableEntity || !strings.Contains(response.Body.String(), "cannot print “李”") {
		t.Errorf("a name that the font cannot print gets status %d", response.Code)
	}
}

func TestSavingAPlanKeepsItsTarget(t *testing.T) {
	editor := addTestUser(t, storedServer(t), "editor", store.Editor)
	naming := editor.send(303, "POST", draftPath+"?save_from=/", "v=3&age=60&balance=400000&paths=500",
		"Content-Type", "application/x-www-form-urlencoded").Header().Get("Location")
	study := editor.save(must(url.Parse(naming)).Query().Get("address"), "name", "Kept")
	open := found(`href="([^"]+)">Open<`, editor.read(200, study))[0]
	wantParts(t, editor.read(200, open+"&balance=380000&all=yes"), "keeps its rule")
}

func TestASavedPlanKeepsItsDateAndItsLinkIsReadOnly(t *testing.T) {
	editor := addTestUser(t, storedServer(t), "editor", store.Editor)
	study := editor.save("/?age=60&balance=100000&paths=2000", "name", "Behind")
	wantParts(t, editor.read(200, study), "date="+time.Now().Format(time.DateOnly))
	shared := editor.read(200, secretIn(editor.submit(200, study+"/links", "days", "1")))
	wantParts(t, shared, "What closes the gap", "Retire at", "Report (PDF)")
	if strings.Contains(shared, ">Apply") || strings.Contains(shared, "Open a plan file") {
		t.Error("the shared page offers to change the plan")
	}
}
