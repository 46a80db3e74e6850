package web

import (
	"bytes"
	"context"
	"fmt"
	"html"
	"io"
	"math/rand/v2"
	"net/http"
	"regexp"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/queue"
)

// teamLoad counts what a team's browsers get from one server.
type teamLoad struct {
	base                      string
	mutex                     sync.Mutex
	changes, panels, refusals int
	waits                     []time.Duration
}

// fetch asks as htmx does. It returns false for a request that was refused or abandoned.
func (l *teamLoad) fetch(ctx context.Context, address string) (body string, answered bool) {
	request := must(http.NewRequestWithContext(ctx, http.MethodGet, l.base+address, nil))
	request.Header.Set("HX-Request", "true")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", false
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	// An update reports bad input with status 200.
	if response.StatusCode != http.StatusOK || bytes.Contains(text, []byte("notice failure")) {
		l.count(func() { l.refusals++ })
	}
	return string(text), err == nil && response.StatusCode == http.StatusOK
}

func (l *teamLoad) count(change func()) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	change()
}

// work changes an input every two to six seconds until the end, and then waits for its last results. As in a browser, a change
// abandons the request before it, and an answer abandons the panels of the answer before it and asks for its own.
func (l *teamLoad) work(ctx context.Context, end time.Time, random *rand.Rand, address func() string) {
	var requests sync.WaitGroup
	panelAddresses, abandonPanels := regexp.MustCompile(`class="panel card" hx-get="([^"]+)"`), func() {}
	for next := time.Now().Add(time.Duration(random.IntN(4000)) * time.Millisecond); next.Before(end); {
		time.Sleep(time.Until(next))
		start := time.Now()
		next = start.Add(time.Duration(2000+random.IntN(4000)) * time.Millisecond)
		patience := next
		if !next.Before(end) {
			patience = end.Add(queue.StudyTimeout)
		}
		untilNextChange, cancel := context.WithDeadline(ctx, patience)
		page, answered := l.fetch(untilNextChange, address())
		cancel()
		if l.count(func() { l.changes++ }); !answered {
			continue
		}
		l.count(func() { l.waits = append(l.waits, time.Since(start)) })
		abandonPanels()
		untilNextAnswer, abandon := context.WithCancel(ctx)
		abandonPanels = abandon
		for _, panel := range panelAddresses.FindAllStringSubmatch(page, -1) {
			requests.Go(func() {
				if _, answered := l.fetch(untilNextAnswer, html.UnescapeString(panel[1])); answered {
					l.count(func() { l.panels++ })
				}
			})
		}
	}
	requests.Wait()
	abandonPanels()
}

// BenchmarkTeamOfTwenty has fourteen planners and six fund managers use one server for 30 s, and fails on any refusal. It reports
// how long answers took, and how long after the end the last person's panels were filled in.
func BenchmarkTeamOfTwenty(b *testing.B) {
	load := &teamLoad{base: listen(b, quietServer())}
	var lastPanel time.Duration
	for b.Loop() {
		end := time.Now().Add(30 * time.Second)
		var team sync.WaitGroup
		for person := range 20 {
			random := rand.New(rand.NewPCG(1, uint64(person)))
			address := func() string {
				if person >= 14 {
					page := []string{"/portfolio?window=", "/backtest?years=", "/strategy?years="}[person%3]
					return fmt.Sprintf("%s%d&v=%d", page, 5+random.IntN(10), forms.CurrentVersion)
				}
				return fmt.Sprintf("/?v=%d&age=%d&retire=%d&balance=%d",
					forms.CurrentVersion, 30+2*person, 64+random.IntN(4), 20_000*(1+person)+random.IntN(9999))
			}
			team.Go(func() { load.work(b.Context(), end, random, address) })
		}
		team.Wait()
		lastPanel = max(lastPanel, time.Since(end))
	}
	if slices.Sort(load.waits); load.refusals > 0 || len(load.waits) == 0 {
		b.Fatalf("%d changes got %d answers, %d panels and %d refusals", load.changes, len(load.waits), load.panels, load.refusals)
	}
	b.ReportMetric(float64(load.changes), "changes")
	b.ReportMetric(float64(len(load.waits)), "answers")
	b.ReportMetric(float64(load.panels), "panels")
	b.ReportMetric(load.waits[len(load.waits)/2].Seconds(), "median-s")
	b.ReportMetric(load.waits[len(load.waits)*95/100].Seconds(), "p95-s")
	b.ReportMetric(lastPanel.Seconds(), "last-panel-s")
}
