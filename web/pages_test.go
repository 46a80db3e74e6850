package web

import (
	"cmp"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// found returns the first capture group of each match in a page.
func found(pattern, page string) []string {
	var texts []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(page, -1) {
		texts = append(texts, html.UnescapeString(match[1]))
	}
	return texts
}

const (
	tabLinks    = `<a id="tab-\d+" href="([^"]+)"`
	presetLinks = `<a id="presets-\d+" href="([^"]+)"`
)

var notANumber = regexp.MustCompile(`\bNaN\b|[+-]Inf\b|%!\w\(`)

// shown fetches a page that must have results.
func shown(t *testing.T, s *server, address string) string {
	t.Helper()
	response := get(s, address)
	page := response.Body.String()
	if response.Code != http.StatusOK || notANumber.MatchString(page) {
		t.Errorf("%s: status %d, %q %q",
			address, response.Code, found(`class="notice failure"><p>([^<]*)`, page), notANumber.FindString(page))
	}
	return page
}

// pagesWithBuiltInData are the pages whose examples need only the built-in data.
var pagesWithBuiltInData = []string{"/", "/strategy", "/backtest", "/rates", "/salary", "/frontier"}

func TestEveryTabOfEveryExampleShowsResults(t *testing.T) {
	s := quietServer()
	for _, path := range pagesWithBuiltInData {
		for _, example := range found(presetLinks, shown(t, s, path)) {
			if strings.Contains(example, "example=none") {
				continue // a new client is blank until its fields are filled in
			}
			example = strings.Replace(example, "paths=100%2C000", "paths=2000", 1)
			for _, tab := range found(tabLinks, shown(t, s, example)) {
				page := shown(t, s, tab)
				for _, panel := range found(`class="panel card" hx-get="([^"]+)"`, page) {
					page += shown(t, s, panel)
				}
				hasCards := strings.Count(page, `class="figures"`) > 1 // the summary has one row
				if !strings.Contains(page, "<glide-chart") && !strings.Contains(page, "<table") && !hasCards {
					t.Errorf("%s shows no chart, table or figures", tab)
				}
			}
		}
	}
}

// Each field in turn gets values at and beyond its limits. The tab changes with each value, so that all tabs are tried.
func TestExtremeInputsGiveResultsOrAMarkedField(t *testing.T) {
	s := quietServer()
	for _, path := range pagesWithBuiltInData {
		page := shown(t, s, path+"?paths=200&years=3")
		tabs, try := found(tabLinks, page), 0
		for _, name := range found(`<input type="text"[^>]* name="([^"]+)"`, page) {
			for _, text := range []string{"0", "-1", "1", "99", "999999999999"} {
				address, err := url.Parse(tabs[try%len(tabs)])
				if err != nil {
					t.Fatal(err)
				}
				try++
				query := address.Query()
				query.Set(name, text)
				if strings.Contains(name, "_") {
					query.Set("source", "typed")
				}
				response := get(s, path+"?"+query.Encode())
				body := response.Body.String()
				marked := response.Code == http.StatusUnprocessableEntity && strings.Contains(body, `aria-invalid="true"`)
				if response.Code != http.StatusOK && !marked || notANumber.MatchString(body) {
					t.Errorf("%s?%s: status %d, %q %q", path, query.Encode(), response.Code,
						found(`class="notice failure"><p>([^<]*)`, body), notANumber.FindString(body))
				}
			}
		}
	}
}

func TestPagesShowTheExpectedText(t *testing.T) {
	const thesis = "/strategy?source=typed&years=20&balance=300&contribution=300&cash=1&target=4&paths=2000"
	s := quietServer()
	for address, want := range map[string]string{
		// 300 and 80 payments of 300 at 4% a year, by the formula for an annuity.
		thesis:                                                "steer to $36,923 in 20 years",
		thesis + "&locale=de&currency=EUR":                    "36.923\u00a0€",
		thesis + "&tab=outcomes":                              "As printed in the thesis",
		thesis + "&egarch_beta=1.2":                           "β, memory: 1.2 lets the variance grow without limit",
		thesis + "&tab=parameters&values=0.1;.9":              "not stationary",
		"/strategy?swing=5":                                   "Solved without salary risk",
		"/strategy?moving=yes&tab=frontier":                   "only simulated with the moving rate",
		"/strategy?pooled=yes&age=100":                        "Age today: The plan runs to age 120",
		"/strategy?tab=clustering&paths=2000":                 "following volatility does worse",
		"/backtest?start=2010":                                "the plan needs 80 observations",
		"/backtest?strategies=mix&tab=risk":                   "None of these strategies",
		"/backtest?strategies=utility,merton,glide&tab=sheet": "Merton's rule",
		"/backtest?strategies=salary,mean_variance&tab=sheet": "Merton's rule with salary</th>",
		"/rates?data=no+data":                                 "Rate today: ",
		"/rates?min=&max=&start=9":                            "sells equity short",
		"/salary?balance=0":                                   "This rule borrows",
		"/frontier?balance=0&tab=weights":                     "What to hold today",
		"/frontier?age=100":                                   "Age: The plan runs to age 125",
		"/frontier?assets=A;1;10":                             "Correlations: ",
		"/strategy?target=2":                                  "Cash alone gets there",
		"/strategy?target=0.04":                               "For 4%, type 4.",
		"/strategy?from=2018":                                 "History: ",
		"/strategy?models=&model=constant":                    "Constant variance, fitted to",
	} {
		page := html.UnescapeString(get(s, strings.ReplaceAll(address, ";", "%3B")).Body.String())
		if !strings.Contains(page, want) {
			t.Errorf("%s lacks %q; it says %q", address, want, found(`class="(?:lead"|notice \w+"><p)>([^<]*)`, page))
		}
	}
}

// BenchmarkPage times the whole answer to each page's example. Solved policies are cached, so
// the starting fund changes each time, as it would for a user who types.
func BenchmarkPage(b *testing.B) {
	s, changes := quietServer(), 0
	for _, path := range pagesWithBuiltInData {
		b.Run(cmp.Or(path[1:], "planner"), func(b *testing.B) {
			for b.Loop() {
				changes++
				if response := get(s, path+"?all=yes&balance="+strconv.Itoa(100000+changes)); response.Code != http.StatusOK {
					b.Fatal(response.Code)
				}
			}
		})
	}
}
