// Package sources downloads current market data from FRED and from Kenneth French's data library, only when a user
// asks.
package sources

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
	"time"

	"github.com/glidepath-dc/glidepath/core"
)

// Sites holds the base address of each source. A download that fails returns a Failure.
type Sites struct{ FREDAddress, FrenchAddress string }

// Public returns the addresses of the real sites.
func Public() Sites {
	return Sites{FREDAddress: "https://fred.stlouisfed.org", FrenchAddress: "https://mba.tuck.dartmouth.edu"}
}

// Failure explains to the user why a download failed.
type Failure string

func (f Failure) Error() string { return string(f) }

func failed(format string, args ...any) error { return Failure(fmt.Sprintf(format, args...)) }

const downloadTimeout = 45 * time.Second

var errRedirected = errors.New("redirected elsewhere")

// refuseOtherSites stops a redirect from sending the server to another site.
func refuseOtherSites(next *http.Request, before []*http.Request) error {
	if first := before[0].URL; len(before) > 5 || next.URL.Host != first.Host || next.URL.Scheme != first.Scheme {
		return errRedirected
	}
	return nil
}

// get downloads a file. site is the source's name in messages.
func get(ctx context.Context, site, address, notFoundMessage string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	const advice = "Try again later, or download the file in your browser and add it here."
	// Once there has been a connection, a failure is not that of being offline.
	var connected atomic.Bool
	trace := &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }}
	request = request.WithContext(httptrace.WithClientTrace(ctx, trace))
	response, err := (&http.Client{Timeout: downloadTimeout, CheckRedirect: refuseOtherSites}).Do(request)
	if errors.Is(err, errRedirected) {
		return nil, failed("%s has moved this file elsewhere. Download it in your browser and add it here.", site)
	}
	if err != nil && connected.Load() {
		return nil, failed("%s was reached, but %s. %s", site, silenceOf(err), advice)
	}
	if err != nil {
		return nil, failed("%s cannot be reached, so this computer may be offline. %s", site, advice)
	}
	defer func() { _ = response.Body.Close() }() // Closing after a read cannot lose data.
	switch response.StatusCode {
	case http.StatusOK:
	case http.StatusNotFound:
		return nil, Failure(notFoundMessage)
	default:
		return nil, failed("%s answered with status %d. %s", site, response.StatusCode, advice)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, core.MaxFileBytes+1))
	switch {
	case err != nil:
		return nil, failed("The download from %s was interrupted. %s", site, advice)
	case len(body) > core.MaxFileBytes:
		return nil, failed("%s sent more than 32 MB, which is more than can be read.", site)
	}
	return body, nil
}

// inspect refuses anything that is not a dated series, such as an error page sent with status 200.
func inspect(ctx context.Context, site string, dataset core.Dataset) (*core.Inspection, error) {
	inspection, err := core.Inspect(ctx, dataset)
	if err == nil && inspection.Dates == nil {
		err = errors.New("it has no dates")
	}
	if err != nil {
		return nil, failed("%s sent something other than the expected table (%v). Nothing was saved.", site, err)
	}
	return inspection, nil
}

// silenceOf says why a site that was reached gave no answer.
func silenceOf(err error) string {
	if errors.Is(err, context.DeadlineExceeded) {
		return "took too long to answer"
	}
	return "closed the connection without an answer"
}
