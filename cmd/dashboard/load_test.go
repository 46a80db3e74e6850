package main

import (
	"bytes"
	"regexp"
	"strconv"
	"sync"
	"testing"
	"time"
)

// Response times are always logged, but checked only with -full, which needs a quiet machine.
func TestFiftyClientsGetAnswersOrRefusals(t *testing.T) {
	server, length := launch(t, "serve", "--data", t.TempDir()), 2*time.Second
	if *full {
		length = time.Minute
	}
	study := projection(`"years": 30, "balance": 100`, "30000")
	want := server.call(t, 200, "POST", "/api/v1/project", study).body
	var mutex sync.Mutex
	counts, slowest := map[int]int{}, map[int]time.Duration{}
	var clients sync.WaitGroup
	end := time.Now().Add(length)
	for client := range 50 {
		clients.Go(func() {
			for sent := 0; sent < 300 && time.Now().Before(end); sent++ {
				method, path, body := "POST", "/api/v1/project", study
				if client%5 == 0 {
					method, path, body = "GET", "/?balance="+strconv.Itoa(200_000+1000*client+sent), ""
				}
				start := time.Now()
				got, err := server.try(method, path, body)
				busy := (got.status == 429 || got.status == 503) && got.header.Get("Retry-After") != ""
				if err != nil || !busy && (got.status != 200 || body != "" && !bytes.Equal(got.body, want)) {
					t.Errorf("%s gave %d %.200s, %v", path, got.status, got.body, err)
					return
				}
				mutex.Lock()
				counts[got.status]++
				slowest[got.status] = max(slowest[got.status], time.Since(start))
				mutex.Unlock()
				time.Sleep(200 * time.Millisecond)
			}
		})
	}
	var health time.Duration
	for ; time.Now().Before(end); time.Sleep(100 * time.Millisecond) {
		start := time.Now()
		server.call(t, 200, "GET", "/healthz", "")
		health = max(health, time.Since(start))
	}
	clients.Wait()
	// The memory taken from the system never falls, so its final value is the peak.
	metrics := server.call(t, 200, "GET", "/metrics", "").body
	memoryText := regexp.MustCompile(`\ngo_memstats_sys_bytes (\S+)`).FindSubmatch(metrics)[1]
	memory := int(must(strconv.ParseFloat(string(memoryText), 64)))
	t.Logf("by status %v, the slowest %v; /healthz %v at worst; %d MB", counts, slowest, health, memory>>20)
	if counts[200] == 0 || counts[429] == 0 || memory > 512<<20 || !bytes.Contains(metrics, []byte("\nglidepath_studies_waiting 0\n")) {
		t.Errorf("the load was not both served and bounded:\n%s", metrics)
	}
	if *full && (health > time.Second || slowest[429] > time.Second || slowest[503] > 11*time.Second) {
		t.Error("a refusal or the health check was slow")
	}
}
