package planner

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/url"
	"slices"

	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// OpenPlanPath is where the planner's page sends a plan file.
const OpenPlanPath = "/plan"

const (
	planFormat  = "glidepath-plan"
	planVersion = 1
	// largestPlan keeps a plan's address well inside the server's limit on headers.
	largestPlan, longestPlanAddress = 1 << 20, 16000
)

// planFile is a plan to keep. Inputs has the defaults too, so that it outlasts a change in them.
type planFile struct {
	Format  string      `json:"format"`
	Version int         `json:"version"`
	Client  string      `json:"client,omitempty"`
	Inputs  forms.Texts `json:"inputs"`
	// AddressVersion chooses the defaults for inputs that the file lacks, such as those added since it was written.
	// The first release's files do not have it.
	AddressVersion int `json:"address_version,omitempty"`
	// Request gives the same figures from `dashboard run project`. Opening the file ignores it.
	Request json.RawMessage `json:"request,omitempty"`
}

func (o *outlook) writePlan(w io.Writer) error {
	request, err := json.Marshal(o.request)
	if err != nil {
		return err
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(planFile{Format: planFormat, Version: planVersion, Client: o.in.client, Inputs: o.run.Form.Texts(), AddressVersion: forms.CurrentVersion, Request: request})
}

// PlanAddress reads a plan file and gives the address that shows it, which leaves the client's name out.
// A bad value is left for the page to mark.
func PlanAddress(r io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, largestPlan+1))
	if err != nil {
		return "", err
	}
	if len(data) > largestPlan {
		return "", errors.New("it is over 1 MB, far more than a plan takes")
	}
	var file planFile
	err = json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &file)
	_, mistyped := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case file.Format != planFormat:
		return "", errors.New("it is damaged, or was not saved with the planner's “Plan file” button")
	case file.Version != planVersion:
		return "", fmt.Errorf("it is of version %d, and this Glidepath reads version %d", file.Version, planVersion)
	case mistyped:
		return "", errors.New(`the client and every input must be text in quotes, such as "45"`)
	case file.AddressVersion < 0 || file.AddressVersion > forms.CurrentVersion:
		return "", fmt.Errorf("its address_version is %d, so it is damaged or comes from a newer Glidepath", file.AddressVersion)
	case file.Inputs[dateField] == "":
		return "", errors.New("its inputs have no date")
	}
	query := url.Values{}
	for name, text := range file.Inputs {
		query.Set(name, text)
	}
	forms.SetVersion(query, max(file.AddressVersion, forms.FirstVersion))
	form := forms.Read(new(inputs).form(page.Site{}), query, "")
	known := form.Texts()
	for _, name := range slices.Sorted(maps.Keys(file.Inputs)) {
		if _, found := known[name]; !found {
			return "", fmt.Errorf("the planner has no input named “%.40s”", name)
		}
	}
	address := page.Join(plannerPath, form.Query(nil))
	if len(address) > longestPlanAddress {
		return "", errors.New("its inputs are too long")
	}
	return address, nil
}
