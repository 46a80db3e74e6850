package core

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"strings"
	"testing"
)

func decode[Request any](tb testing.TB, text string) Request {
	tb.Helper()
	request, err := Decode[Request]([]byte(text))
	if err != nil {
		tb.Fatal(err)
	}
	return request
}

// mustRun also proves that the result holds no NaN, which JSON cannot carry.
func mustRun[Request, Result any](tb testing.TB, study func(context.Context, Request, Env) (*Result, error), request Request) *Result {
	tb.Helper()
	result, err := study(tb.Context(), request, Env{})
	if _, benchmark := tb.(*testing.B); err == nil && !benchmark {
		_, err = json.Marshal(result)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func checkNear(tb testing.TB, what string, got, want, within float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= within) {
		tb.Errorf("%s is %.10g, want %.10g within %.3g", what, got, want, within)
	}
}

func withFile(text string) Env {
	return Env{OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}
}

func studyOf(tb testing.TB, kind string) Study {
	tb.Helper()
	found, err := FindStudy(kind)
	if err != nil {
		tb.Fatal(err)
	}
	return found
}

// checkRefusals makes one replacement at a time in a good request, and expects a refusal of the field that it is
// filed under. Words after a space in the key only keep keys apart.
func checkRefusals(t *testing.T, kind, request string, changes map[string][2]string) {
	t.Helper()
	for key, change := range changes {
		if !strings.Contains(request, change[0]) {
			t.Fatalf("the request has no %s", change[0])
		}
		field, _, _ := strings.Cut(key, " ")
		_, err := studyOf(t, kind).Run(t.Context(), []byte(strings.Replace(request, change[0], change[1], 1)), Env{})
		if refusal, refused := errors.AsType[*InputError](err); !refused || refusal.Field != field {
			t.Errorf("%s: got %v, want a refusal of %s", change[1], err, field)
		}
	}
}

var freshMarkets float64

// freshMarket moves the cash rate by too little to matter, so that a benchmark gets no solve from the cache.
func freshMarket(request ProjectRequest) ProjectRequest {
	freshMarkets++
	request.Market.RiskFree += 1e-13 * freshMarkets
	return request
}
