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
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// OpenPlanPath is the route to which the Planner posts a plan file to open it.
const OpenPlanPath = present.OpenPlanPath

const (
	planFormat   = "glidepath-plan"
	planVersion  = 1
	maxPlanBytes = 1 << 20
	// maxPlanAddressLength keeps a plan's address well inside the server's limit on headers.
	maxPlanAddressLength = 16000
)

// planFile is the JSON file in which a client's plan is kept. Inputs includes those at their defaults, so that the plan
// stays the same if a default changes.
type planFile struct {
	Format  string      `json:"format"`
	Version int         `json:"version"`
	Client  string      `json:"client,omitempty"`
	Notes   string      `json:"notes,omitempty"`
	Inputs  forms.Texts `json:"inputs"`
	// AddressVersion chooses the defaults for inputs that the file lacks, such as those added since it was written.
	// The first release's files do not have it.
	AddressVersion int `json:"address_version,omitempty"`
	// Request gives the same figures from `dashboard run lifetime` or, for an annuity, `project`. Opening the file ignores it.
	Request json.RawMessage `json:"request,omitempty"`
}

func (p *projection) writePlan(w io.Writer) error {
	return p.in.writePlan(w, p.keptForm(), p.requestFor(p.Strategies...))
}

func (in *inputs) writePlan(w io.Writer, form *forms.Filled, study any) error {
	request, err := json.Marshal(study)
	if err != nil {
		return err
	}
	texts := form.Texts()
	delete(texts, household.PlanKeyField) // it means something only in the browser that made it
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(planFile{
		Format:         planFormat,
		Version:        planVersion,
		Client:         in.Name,
		Notes:          in.Notes,
		Inputs:         texts,
		AddressVersion: forms.CurrentVersion,
		Request:        request,
	})
}

// PlanAddress reads a plan file and returns the Planner's address for it, which leaves out the client's name. It does
// not check the values of inputs: the page marks a bad one beside its field.
func PlanAddress(r io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxPlanBytes+1))
	if err != nil {
		return "", err
	}
	if len(data) > maxPlanBytes {
		return "", errors.New("it is over 1 MB, far more than a plan takes")
	}
	var file planFile
	err = json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &file)
	_, wrongType := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case file.Format != planFormat:
		return "", errors.New("it is damaged, or was not saved with the planner's “Plan file” button")
	case file.Version != planVersion:
		return "", fmt.Errorf("it is of version %d, and this Glidepath reads version %d", file.Version, planVersion)
	case wrongType:
		return "", errors.New(`the client and every input must be text in quotes, such as "45"`)
	case file.AddressVersion < 0 || file.AddressVersion > forms.CurrentVersion:
		return "", fmt.Errorf("its address_version is %d, so it is damaged or comes from a newer Glidepath",
			file.AddressVersion)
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
	address := page.Join(pagePath, form.Query(nil))
	if len(address) > maxPlanAddressLength {
		return "", errors.New("its inputs are too long")
	}
	return address, nil
}
