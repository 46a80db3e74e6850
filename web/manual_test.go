package web

import (
	"html"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/internal/browsertest"
	"github.com/glidepath-dc/glidepath/web/internal/manual"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// wantLinkToResolve follows a link from a page, and looks for its anchor. Links to other sites are not followed.
func wantLinkToResolve(t *testing.T, s *server, from, href string) {
	t.Helper()
	link := must(must(url.Parse(from)).Parse(html.UnescapeString(href)))
	if link.Host != "" {
		return
	}
	response := get(s, link.Path)
	anchors := strings.Count(response.Body.String(), ` id="`+link.Fragment+`"`)
	if response.Code != http.StatusOK || link.Fragment != "" && anchors != 1 {
		t.Errorf("%s links to %s, which gives %d and has the anchor %d times", from, href, response.Code, anchors)
	}
}

func TestEveryLinkInTheManualResolves(t *testing.T) {
	s, links := quietServer(), regexp.MustCompile(` (?:href|src)="([^"]*)"`)
	for i, chapter := range must(readManual()) {
		wantParts(t, get(s, chapter.Address).Body.String(), "<h1>"+html.EscapeString(chapter.Title)+"</h1>", chapter.HTML)
		if strings.Contains(chapter.HTML, "raw HTML omitted") {
			t.Errorf("%s has HTML, which is not shown; put it in backticks", chapter.Address)
		}
		if i > 0 && !strings.Contains(must(readManual())[0].HTML, `href="`+chapter.Address) {
			t.Errorf("the README does not link to %s", chapter.Address)
		}
		for _, link := range links.FindAllStringSubmatch(chapter.HTML, -1) {
			wantLinkToResolve(t, s, chapter.Address, link[1])
		}
		for _, section := range chapter.Sections {
			wantLinkToResolve(t, s, chapter.Address, section.Href)
		}
	}
	for _, missing := range []string{"/manual/nothing", manual.FilesPath + "docs", manual.FilesPath + "../go.mod"} {
		if status := get(s, missing).Code; status != http.StatusNotFound {
			t.Errorf("%s gives %d", missing, status)
		}
	}
}

func TestEveryPageLinksToItsPartOfTheManual(t *testing.T) {
	admin := addTestUser(t, storedServer(t), "admin", store.Admin)
	paths := []string{dataPath, savedPath, accountPath, adminPath, adminPath + "/data", adminPath + "/erase"}
	for _, p := range pages() {
		paths = append(paths, locationOf(p).path)
	}
	for _, path := range paths {
		link := regexp.MustCompile(`class="help" href="(/manual/[^"]+)"`).FindStringSubmatch(admin.read(http.StatusOK, path))
		if link == nil {
			t.Errorf("%s has no link to its part; set Manual on its Spec", path)
			continue
		}
		wantLinkToResolve(t, quietServer(), path, link[1])
	}
}

func TestTheManualInABrowser(t *testing.T) {
	b := browse(t)
	b.Open("/salary?paths=200")
	b.Press("Help with this page")
	wantParts(t, b.Text(":target"), "the Salary page")
	b.Review("manual-papers")
	b.Open("/manual/planner")
	b.WaitFor(`[...document.images].every((image) => image.complete)`)
	widths := browsertest.Eval[[]int](b, `[...document.querySelectorAll("article img")].map((image) => image.naturalWidth)`)
	if len(widths) == 0 || slices.Contains(widths, 0) {
		t.Errorf("the images' widths are %v", widths)
	}
	b.Review("manual-planner")
}
