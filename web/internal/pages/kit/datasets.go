package kit

import (
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// NoDataset is the choice of no data set. It has a space, so no data set is named so.
const NoDataset = "no data"

const BuiltInLifeTable = "us-life-2014"

func IsBuiltIn(name string) bool {
	return slices.ContainsFunc(core.BuiltInDatasets(), func(d core.Dataset) bool { return d.Name == name })
}

// FindSavedSeries is the first of the user's series of a kind whose name or title has one of the words.
func FindSavedSeries(site page.Site, kind string, words ...string) string {
	for _, offer := range site.Offer(core.HoldsSeries, kind) {
		about := strings.ToLower(offer.Value + " " + offer.Label)
		if !IsBuiltIn(offer.Value) && slices.ContainsFunc(words, func(word string) bool { return strings.Contains(about, word) }) {
			return offer.Value
		}
	}
	return ""
}
