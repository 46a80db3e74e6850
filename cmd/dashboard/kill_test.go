package main

import (
	"database/sql"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/internal/testenv"
)

func TestEveryAcknowledgedSaveSurvivesKill9(t *testing.T) {
	dir := t.TempDir()
	var acknowledged []record
	for range 3 {
		server, saves := launch(t, "serve", "--data", dir), make(chan record)
		var savers sync.WaitGroup
		for range 6 {
			savers.Go(func() { saveUntilRefused(t, server, saves) })
		}
		go func() { savers.Wait(); close(saves) }()
		for save := range saves {
			if acknowledged = append(acknowledged, save); len(acknowledged)%60 == 0 {
				server.kill()
			}
		}
	}
	server := launch(t, "serve", "--data", dir)
	for _, save := range acknowledged {
		got := server.call(t, 200, "GET", fmt.Sprintf("/api/v1/studies/%s?version=%d", save.ID, save.Version), "")
		if got.record().Version != save.Version ||
			!strings.Contains(string(got.body), fmt.Sprintf(`"balance": %d`+"\n", 100+save.Version)) {
			t.Errorf("%+v came back as %s", save, got.body)
		}
	}
	if len(acknowledged) < 180 {
		t.Errorf("only %d saves were acknowledged", len(acknowledged))
	}
}

// saveUntilRefused makes studies of three versions each, until the server is gone.
func saveUntilRefused(t *testing.T, server *process, saves chan<- record) {
	for last := (record{}); ; last.Version %= 3 {
		method, path := "POST", "/api/v1/studies"
		if last.Version > 0 {
			method, path = "PUT", path+"/"+last.ID
		}
		body := strings.Replace(studyNamed("Plan", fmt.Sprintf(`, "version": %d`,
			last.Version)), `"balance": 100`, fmt.Sprintf(`"balance": %d`, 101+last.Version), 1)
		got, err := server.try(method, path, body)
		if err != nil {
			return
		}
		if got.status > 201 {
			t.Errorf("a save gave %d %s", got.status, got.body)
			return
		}
		last = got.record()
		saves <- last
	}
}

// These tests share one cluster, because starting it takes longer than most tests.
func TestWithPostgreSQL(t *testing.T) {
	cluster := testenv.Postgres(t)
	for name, test := range map[string]func(t *testing.T, address string){
		"a scheme survives kill -9 of one of two workers": testSchemeSurvivesKilledWorker,
		"the services of compose.yaml start together":     testComposeServices,
		"a team moves from SQLite to PostgreSQL and back": testMoveBetweenDatabases,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, cluster.Database(t))
		})
	}
}

func testSchemeSurvivesKilledWorker(t *testing.T, address string) {
	timeout := "5s"
	if *full {
		timeout = "45s"
	}
	db := must(sql.Open("pgx", address))
	defer func() { _ = db.Close() }()
	waitUntil := func(what string, condition func() bool) {
		t.Helper()
		for deadline := time.Now().Add(2 * time.Minute); !condition(); time.Sleep(20 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("after two minutes, %s", what)
			}
		}
	}
	var members []string
	for i := range 640 {
		members = append(members, fmt.Sprintf(`{"id": "m%d", "age": %d, "balance": %d, "salary": 50000}`, i, 40+i%20, 50000+500*i))
	}
	request := `{"members": {"list": [` + strings.Join(members, ",") + `]}, "project": ` +
		projection(`"retirement_age": 65, "contribution_rate": 0.1, "goal": {"replacement": 0.4}, "annuity": {"factor": 18}`, "2000") + `}`

	// The worker to be killed starts first and becomes River's leader, so the other must take over both its leadership
	// and its chunks.
	server := launch(t, "serve", "--database", address, "--no-jobs")
	workerToKill := launch(t, "worker", "--database", address, "--job-timeout", timeout)
	var leader string
	waitUntil("there is no leader", func() bool { return db.QueryRow(`SELECT leader_id FROM river_leader`).Scan(&leader) == nil })
	launch(t, "worker", "--database", address, "--job-timeout", timeout)
	path := "/api/v1/schemes/" + server.call(t, 202, "POST", "/api/v1/schemes", request).record().ID

	// Locking the later chunks stops them from being saved, so the kill is sure to interrupt one.
	hold := must(db.Begin())
	must(hold.Exec(`SELECT 1 FROM scheme_chunks WHERE number > 8 FOR UPDATE`))
	waitUntil("the workers are not both busy", func() (both bool) {
		return db.QueryRow(`SELECT COUNT(*) = 4 FROM pg_stat_activity WHERE wait_event_type = 'Lock'`).Scan(&both) == nil && both
	})
	workerToKill.kill()
	killed := time.Now()
	_ = hold.Rollback()
	if !*full && !testenv.InCI() {
		// Expire the dead worker's jobs and leadership now, instead of waiting about 20 s for them to time out.
		must(db.Exec(`UPDATE river_job SET attempted_at = attempted_at - interval '1 minute'
			WHERE state = 'running' AND attempted_by[1] = $1`, leader))
		must(db.Exec(`DELETE FROM river_leader WHERE leader_id = $1`, leader))
	}

	waitUntil("the scheme is not done", func() bool {
		time.Sleep(200 * time.Millisecond)
		return server.call(t, 200, "GET", path, "").record().State == "done"
	})
	t.Logf("done %v after the kill", time.Since(killed).Round(time.Second))
	var rescued int
	if err := db.QueryRow(`SELECT COUNT(*) FROM river_job WHERE attempt > 1 AND attempted_by[1] = $1`,
		leader).Scan(&rescued); err != nil || rescued == 0 {
		t.Errorf("%d jobs were taken over: %v", rescued, err)
	}
	if status := server.call(t, 200, "GET", path, "").record(); status.Done != 640 || status.Total != 640 {
		t.Errorf("the status is %+v", status)
	}
	got, want := string(server.call(t, 200, "GET", path+"/result", "").body), command(t, 0, request, "run", "scheme")
	if got != want || strings.Count(got, `"id": "m`) != 640 {
		t.Errorf("the workers' result differs from one run's:\n%.600s\n%.600s", got, want)
	}
}
