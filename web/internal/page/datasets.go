package page

import (
	"cmp"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// DatasetOptions lists, for a menu, the data sets whose Holds matches. If any kinds are given, it lists only those
// kinds.
func (s Site) DatasetOptions(holds string, kinds ...string) []forms.Option {
	var options []forms.Option
	for _, dataset := range s.Datasets {
		if dataset.Holds == holds && (kinds == nil || slices.Contains(kinds, dataset.Kind)) {
			options = append(options, forms.Option{Value: dataset.Name, Label: cmp.Or(dataset.Title, dataset.Name)})
		}
	}
	return options
}

// Dataset returns the data set with this name, or the zero value if there is none.
func (s Site) Dataset(name string) core.Dataset {
	for _, dataset := range s.Datasets {
		if dataset.Name == name {
			return dataset
		}
	}
	return core.Dataset{}
}

// IsBuiltIn reports whether a data set comes with the program. Its name is not enough to tell, since a data set that was
// saved before a built-in one of the same name existed keeps that name.
func IsBuiltIn(dataset core.Dataset) bool {
	return slices.ContainsFunc(core.BuiltInDatasets(), func(d core.Dataset) bool {
		return d.Name == dataset.Name && d.Source == dataset.Source
	})
}

// BuiltInBeside lists the built-in data sets, apart from any whose name one of the saved data sets has.
func BuiltInBeside(saved []core.Dataset) []core.Dataset {
	return slices.DeleteFunc(core.BuiltInDatasets(), func(builtIn core.Dataset) bool {
		return slices.ContainsFunc(saved, func(d core.Dataset) bool { return d.Name == builtIn.Name })
	})
}
