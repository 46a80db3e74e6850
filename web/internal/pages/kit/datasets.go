package kit

import (
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// NoDataset is the value of a menu's choice of no data set. Names of data sets have no spaces, so it cannot be one.
const NoDataset = "no data"

// BuiltInLifeTable is the name of the built-in life table that the papers' examples and older addresses use.
const BuiltInLifeTable = "us-life-2014"

// IsBuiltIn reports whether a data set comes with the program.
func IsBuiltIn(name string) bool {
	return slices.ContainsFunc(core.BuiltInDatasets(), func(d core.Dataset) bool { return d.Name == name })
}

// FindSavedSeries returns the name of the user's first series of the given kind whose name or title contains one of the
// words. It returns "" if there is none.
func FindSavedSeries(site page.Site, kind string, words ...string) string {
	for _, option := range site.DatasetOptions(core.HoldsSeries, kind) {
		nameAndTitle := strings.ToLower(option.Value + " " + option.Label)
		mentions := func(word string) bool { return strings.Contains(nameAndTitle, word) }
		if !page.IsBuiltIn(site.Dataset(option.Value)) && slices.ContainsFunc(words, mentions) {
			return option.Value
		}
	}
	return ""
}
