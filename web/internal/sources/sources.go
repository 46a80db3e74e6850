// Package sources downloads current market data from public sites, and only when it is asked to.
package sources

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/glidepath-dc/glidepath/core"
)

// Sites holds the base address of each source. Every error of its methods is a sentence for the user.
type Sites struct{ FREDAddress, FrenchAddress string }

// Public is the real sites.
func Public() Sites {
	return Sites{FREDAddress: "https://fred.stlouisfed.org", FrenchAddress: "https://mba.tuck.dartmouth.edu"}
}

// Failure says why a download brought nothing.
type Failure string

func (f Failure) Error() string { return string(f) }

func failed(format string, args ...any) error { return Failure(fmt.Sprintf(format, args...)) }

const patience = 45 * time.Second

var errRedirected = errors.New("redirected elsewhere")

// stayOnSite keeps a site from sending the server to any other.
func stayOnSite(next *http.Request, before []*http.Request) error {
	if first := before[0].URL; len(before) > 5 || next.URL.Host != first.Host || next.URL.Scheme != first.Scheme {
		return errRedirected
	}
	return nil
}

// get fetches a file from the named site. Missing is what to say if it is not there.
func get(ctx context.Context, site, address, missing string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	const instead = "Try again later, or download the file in your browser and add it here."
	response, err := (&http.Client{Timeout: patience, CheckRedirect: stayOnSite}).Do(request)
	if errors.Is(err, errRedirected) {
		return nil, failed("%s has moved this file elsewhere. Download it in your browser and add it here.", site)
	}
	if err != nil {
		return nil, failed("%s cannot be reached, so this computer may be offline. %s", site, instead)
	}
	defer func() { _ = response.Body.Close() }() // it was only read
	switch response.StatusCode {
	case http.StatusOK:
	case http.StatusNotFound:
		return nil, Failure(missing)
	default:
		return nil, failed("%s answered with status %d. %s", site, response.StatusCode, instead)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, core.MaxFileBytes+1))
	switch {
	case err != nil:
		return nil, failed("The download from %s broke off. %s", site, instead)
	case len(body) > core.MaxFileBytes:
		return nil, failed("%s sent more than 32 MB, which is more than can be read.", site)
	}
	return body, nil
}

// inspect refuses what is not a dated series, such as a page of apology sent with status 200.
func inspect(ctx context.Context, site string, dataset core.Dataset) (*core.Inspection, error) {
	seen, err := core.Inspect(ctx, dataset)
	if err == nil && seen.Dates == nil {
		err = errors.New("it has no dates")
	}
	if err != nil {
		return nil, failed("%s sent something other than the expected table (%v). Nothing was saved.", site, err)
	}
	return seen, nil
}
