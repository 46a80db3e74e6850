package page

import (
	"cmp"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// Offer lists the data sets that hold this, and are of one of the kinds if any are given.
func (s Site) Offer(holds string, kinds ...string) []forms.Option {
	var options []forms.Option
	for _, dataset := range s.Datasets {
		if dataset.Holds == holds && (kinds == nil || slices.Contains(kinds, dataset.Kind)) {
			options = append(options, forms.Option{Value: dataset.Name, Label: cmp.Or(dataset.Title, dataset.Name)})
		}
	}
	return options
}

// Dataset is the data set of this name, or the zero value.
func (s Site) Dataset(name string) core.Dataset {
	for _, dataset := range s.Datasets {
		if dataset.Name == name {
			return dataset
		}
	}
	return core.Dataset{}
}
