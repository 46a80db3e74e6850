package sources

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/core"
)

func mock(t *testing.T, handler http.HandlerFunc) Sites {
	site := httptest.NewServer(handler)
	t.Cleanup(site.Close)
	return Sites{FREDAddress: site.URL, FrenchAddress: site.URL}
}

func TestFREDReadsBothLayouts(t *testing.T) {
	for _, layout := range []string{"observation_date,%s\n2024-01-01,\n2024-01-02,3.5\n", "DATE,%s\n2024-01-01,.\n2024-01-02,3.5\n"} {
		sites := mock(t, func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path == "/graph/fredgraph.csv" {
				fmt.Fprintf(w, layout, r.URL.Query().Get("id"))
			}
		})
		for id, kind := range map[string]string{"dgs10": "rate", "UNRATE": ""} {
			if d, err := sites.FRED(t.Context(), " "+id); err != nil || d.Kind != kind || d.Name != "fred-"+strings.ToLower(id) {
				t.Errorf("%s: got %+v, %v", id, d, err)
			}
		}
	}
}

func TestFrenchMarketAddsTheBillToTheExcessReturn(t *testing.T) {
	sites := mock(t, func(w http.ResponseWriter, _ *http.Request) {
		archive := zip.NewWriter(w)
		file, _ := archive.Create("F-F_Research_Data_Factors.CSV")
		fmt.Fprint(file, "A note, with a comma.\r\n\r\n,Mkt-RF,SMB,HML,RF\r\n200011,  1.50, 9, 9, 0.25\r\n200012, "+
			"-2.00, 9, 9, 0.50\r\n200101,  3.00, 9, 9, 0.10\r\n",
			"\r\n Annual Factors: January-December \r\n,Mkt-RF,SMB,HML,RF\r\n  2000, 7, 9, 9, 5\r\n\r\nCopyright 2001\r\n")
		_ = archive.Close()
	})
	dataset, err := sites.FrenchMarket(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	inspection, err := core.Inspect(t.Context(), dataset)
	if err != nil || !slices.Equal(inspection.Values, []float64{1.75, -1.5, 3.1}) || *inspection.Frequency != "monthly" ||
		inspection.Unit != "percent" {
		t.Errorf("got %+v, %v", inspection, err)
	}
}

func TestFailuresAreExplained(t *testing.T) {
	other := mock(t, func(http.ResponseWriter, *http.Request) { t.Error("another site was asked") })
	for message, handler := range map[string]http.HandlerFunc{
		"closed the":      func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"no":              http.NotFound,
		"status 503":      func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) },
		"something other": func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>Sorry") },
		"interrupted":     func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "100") },
		"32 MB":           func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(make([]byte, core.MaxFileBytes+1)) },
		"moved":           func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, other.FREDAddress, http.StatusFound) },
	} {
		sites := mock(t, handler)
		_, fredErr := sites.FRED(t.Context(), "DGS10")
		_, frenchErr := sites.FrenchMarket(t.Context())
		for _, err := range []error{fredErr, frenchErr} {
			if failure, ok := errors.AsType[Failure](err); !ok || !strings.Contains(string(failure), message) {
				t.Errorf("got %v, want a failure that says %q", err, message)
			}
		}
	}
	if _, err := other.FRED(t.Context(), "A&id=B"); err == nil || !strings.Contains(err.Error(), "not a FRED series ID") {
		t.Errorf("got %v", err)
	}
}

func TestASlowSiteIsNotTakenForBeingOffline(t *testing.T) {
	slow := mock(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	ctx, stop := context.WithTimeout(t.Context(), time.Second)
	defer stop()
	if _, err := slow.FRED(ctx, "DGS10"); err == nil || !strings.Contains(err.Error(), "took too long") {
		t.Errorf("from a slow site, got %v", err)
	}
	closed := httptest.NewServer(nil)
	closed.Close()
	if _, err := (Sites{FREDAddress: closed.URL}).FRED(t.Context(), "DGS10"); err == nil || !strings.Contains(err.Error(), "offline") {
		t.Errorf("with no connection, got %v", err)
	}
}
