package web

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"

	"github.com/glidepath-dc/glidepath/web/internal/store"
)

func TestSavedStudiesThroughTheAPI(t *testing.T) {
	s := storedServer(t)
	owner, viewer := addTestUser(t, s, "owner", store.Editor), addTestUser(t, s, "viewer", store.Viewer)
	receipt := decoded[studyReceipt](owner.send(201, "POST", "/api/v1/studies",
		`{"name": "First", "kind": "project", "request": `+smallProjection+`}`))
	path := "/api/v1/studies/" + receipt.ID
	viewer.read(404, path)
	changed := strings.NewReplacer(`"balance": 100`, `"balance": 200`, `"shared": false`, `"shared": true`).Replace(owner.read(200, path))
	if second := decoded[studyReceipt](owner.send(200, "PUT", path, changed)); receipt.Version != 1 || second.Version != 2 {
		t.Errorf("the versions are %v and %v", receipt, second)
	}
	owner.send(409, "PUT", path, changed)
	owner.send(200, "PUT", path, `{"version": 2, "name": "Renamed"}`)
	for target, want := range map[string]string{
		path:                            `"balance": 200`,
		path + "?version=1":             `"balance": 100`,
		path + "/versions":              `"version": 3`,
		"/api/v1/studies?q=renamed":     receipt.ID,
		path + "/result?version=1":      owner.send(200, "POST", "/api/v1/project", smallProjection).Body.String(),
		"/saved/" + receipt.ID + "/v/3": "saved through the API",
	} {
		wantParts(t, viewer.read(200, target), want)
	}
	for body, field := range map[string]string{
		`{"kind": "project", "request": ` + smallProjection + `}`: "name",
		`{"name": "a\u0000"}`:                                                                         "name",
		`{"name": "a", "kind": "guess", "request": {}}`:                                               "kind",
		`{"name": "a", "kind": "fit"}`:                                                                "request",
		`{"name": "a", "kind": "fit", "request": {"modell": "gjr"}}`:                                  "request.modell",
		`{"name": "a", "kind": "fit", "request": {}, "colour": "red"}`:                                "colour",
		`{"name": "a", "kind": "fit", "request": {"model": "gjr", "series": {"dataset": "unknown"}}}`: "dataset",
	} {
		if got := decoded[problem](owner.send(422, "POST", "/api/v1/studies", body)); !strings.HasSuffix(got.Field, field) {
			t.Errorf("%s gave %+v", body, got)
		}
	}
	owner.send(422, "PUT", path, `{"name": "No version"}`)
	owner.send(204, "DELETE", path, "")
	owner.read(404, path)
	owner.send(404, "PUT", path, `{"version": 3}`)
	owner.send(204, "POST", path+"/restore", "")
	owner.read(200, path)
}

func TestTheOpenAPIDocumentMatchesTheRoutesAndTheirJSON(t *testing.T) {
	m := testUser{t: t, s: storedServer(t)}
	document := must(openapi3.NewLoader().LoadFromData([]byte(m.read(200, "/api/v1/openapi.json"))))
	if err := document.Validate(t.Context()); err != nil {
		t.Fatal(err)
	}
	undescribed := 0
	for _, item := range document.Paths.Map() {
		undescribed -= len(item.Operations())
	}
	for _, route := range m.s.router.Routes() {
		if strings.HasPrefix(route.Path, "/api/") {
			if item := document.Paths.Value(strings.NewReplacer(":id", "{id}", ":name", "{name}").Replace(route.Path)); item == nil ||
				item.GetOperation(route.Method) == nil {
				t.Errorf("%s %s is not described", route.Method, route.Path)
			}
			undescribed++
		}
	}
	if undescribed != 0 {
		t.Errorf("routes and operations differ by %d", undescribed)
	}

	fit := func(content openapi3.Content, text string) error {
		var value any
		return content.Get("application/json").Schema.Value.VisitJSON(*must(&value, json.Unmarshal([]byte(text), &value)))
	}
	requests := [][2]string{{"fit", `{"model": "gjr", "series": {"dataset": "us-stocks"}}`}}
	for _, p := range m.s.pages {
		if kind, request, ok := must(m.s.openPage(t.Context(), m.s.router.NewContext(nil, nil), locationOf(p),
			map[string][]string{"paths": {"200"}, "strategy": {"mix"}})).Study(); ok {
			requests = append(requests, [2]string{kind, string(must(json.Marshal(request)))})
		}
	}
	for _, r := range requests {
		operation := document.Paths.Value("/api/v1/" + r[0]).Post
		if err := fit(operation.RequestBody.Value.Content, r[1]); err != nil {
			t.Errorf("the %s request: %.500v", r[0], err)
		}
		if err := fit(operation.Responses.Status(200).Value.Content, m.send(200, "POST", "/api/v1/"+r[0], r[1]).Body.String()); err != nil {
			t.Errorf("the %s result: %.500v", r[0], err)
		}
	}
	for rate, valid := range map[string]bool{`0.02`: true, `{"dataset": "us-bills"}`: true, `"high"`: false, `{"Constant": 1}`: false} {
		request := fmt.Sprintf(`{"series": {}, "plan": {}, "strategies": [{"type": "goal"}], "risk_free": %s}`, rate)
		if err := fit(document.Paths.Value("/api/v1/backtest").Post.RequestBody.Value.Content, request); (err == nil) != valid {
			t.Errorf("a cash rate of %s gave %v", rate, err)
		}
	}
}

func TestPrometheusReadsTheMetrics(t *testing.T) {
	m := testUser{t: t, s: storedServer(t)}
	m.read(404, "/api/v1/studies/a")
	m.read(404, "/api/v1/studies/b")
	m.send(404, "BREW", "/%ff", "")
	text := m.read(200, "/metrics")
	wantParts(t, text,
		`glidepath_http_requests_total{method="GET",route="/api/v1/studies/:id",status="404"} 2`,
		`glidepath_http_requests_total{method="other",route="none",status="404"} 1`,
		`glidepath_http_request_duration_seconds_bucket{route="/api/v1/studies/:id",le="60"} 2`,
		`glidepath_http_request_duration_seconds_count{route="/api/v1/studies/:id"} 2`,
		"\nglidepath_database_up 1\n")
	parser := expfmt.NewTextParser(model.LegacyValidation)
	families := must(parser.TextToMetricFamilies(strings.NewReader(text)))
	if series := families["glidepath_http_requests_total"].GetMetric(); len(series) != 2 {
		t.Errorf("three requests to two routes gave %v", series)
	}
	for _, name := range []string{
		"glidepath_studies_running", "glidepath_studies_waiting", "glidepath_schemes_active", "glidepath_scheme_members_waiting",
		"go_memstats_heap_alloc_bytes", "go_memstats_sys_bytes", "go_goroutines",
	} {
		if series := families[name].GetMetric(); len(series) != 1 || series[0].GetGauge() == nil {
			t.Errorf("the gauge %s is %v", name, series)
		}
	}
}

type studyReceipt struct {
	ID      string
	Version int
}
