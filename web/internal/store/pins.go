package store

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
)

// Pins lists the exact versions of the saved data sets that a study uses, in the form of [Version.Pinned].
type Pins []string

// resolve returns the pin for a data set's name, or the name itself if it is not pinned.
func (p Pins) resolve(name string) string {
	for _, pinned := range p {
		if strings.HasPrefix(pinned, name+"@") {
			return pinned
		}
	}
	return name
}

// Pin returns pins for the saved data sets that a JSON request names, and for those in others. It reuses a pin from
// kept if there is one, and otherwise pins the current version, which the user must be able to read.
func (s *Store) Pin(ctx context.Context, u User, kept Pins, request []byte, others ...string) (Pins, error) {
	pins := Pins{}
	names := append(datasetsIn(request), others...)
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		// A data set that was saved before a built-in one took its name keeps the name, so the store is asked first.
		v, err := s.ReadableDataset(ctx, u, kept, name)
		if errors.Is(err, ErrNotFound) && slices.ContainsFunc(core.BuiltInDatasets(), func(d core.Dataset) bool { return d.Name == name }) {
			continue
		}
		if errors.Is(err, ErrNotFound) {
			return nil, &core.InputError{
				Field:   "dataset",
				Message: fmt.Sprintf("%.60q is not known; use a built-in data set, or one saved on the Data page", name),
			}
		}
		if err != nil {
			return nil, err
		}
		switch pins.resolve(v.Name) {
		case v.Name:
			pins = append(pins, v.Pinned())
		case v.Pinned():
		default:
			return nil, &core.InputError{Field: "dataset", Message: fmt.Sprintf("%.60q is named in two versions; use one", v.Name)}
		}
	}
	return pins, nil
}

// datasetsIn lists the values of every "dataset" field, which is how all requests name their data.
func datasetsIn(request []byte) []string {
	var names []string
	decoder := json.NewDecoder(bytes.NewReader(request))
	decoder.UseNumber()
	for {
		token, err := decoder.Token()
		if err != nil {
			return names
		}
		// Only a key is followed by a colon.
		if token == "dataset" && bytes.HasPrefix(bytes.TrimSpace(request[decoder.InputOffset():]), []byte(":")) {
			value, _ := decoder.Token() // An error is returned again by the next call.
			if name, _ := value.(string); name != "" {
				names = append(names, name)
			}
		}
	}
}

// Outdated returns the pins whose data sets have since been replaced, and those whose data sets have been deleted or
// are not the user's to read.
func (s *Store) Outdated(ctx context.Context, u User, pins Pins) (replaced, deleted Pins, err error) {
	for _, pinned := range pins {
		name, _, _ := strings.Cut(pinned, "@")
		switch current, err := s.ReadableDataset(ctx, u, nil, name); {
		case errors.Is(err, ErrNotFound):
			deleted = append(deleted, pinned)
		case err != nil:
			return nil, nil, err
		case current.Pinned() != pinned:
			replaced = append(replaced, pinned)
		}
	}
	return replaced, deleted, nil
}
