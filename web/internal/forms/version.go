package forms

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
)

// An address leaves out the inputs that equal their defaults, so changing a default would change what an old
// bookmark means. Each address therefore carries a version, and is read with the defaults of that version.
//
// To change a default, record the old one in the field's FormerDefaults under the present CurrentVersion, and then
// raise CurrentVersion. Adding a field needs no new version, unless old addresses should get a different default.
const (
	// VersionKey is the key of the version in an address.
	VersionKey = "v"
	// CurrentVersion is the version of the addresses that are made today.
	CurrentVersion = 4
	// FirstVersion is the version of the first release's addresses, which had no VersionKey.
	FirstVersion = 1
)

// versionOf returns the version of the defaults that a query is read with. An empty query is a page's bare path, which
// opens today's example. For a version that this program does not know, it returns CurrentVersion and a message.
func versionOf(query url.Values) (version int, message string) {
	if len(query) == 0 {
		return CurrentVersion, ""
	}
	if !query.Has(VersionKey) {
		return FirstVersion, ""
	}
	version, err := strconv.Atoi(query.Get(VersionKey))
	if err != nil || version < FirstVersion || version > CurrentVersion {
		return CurrentVersion, fmt.Sprintf(
			"This address has version “%.20s”, and this Glidepath reads versions %d to %d. "+
				"It is mistyped, or comes from a newer Glidepath.",
			query.Get(VersionKey), FirstVersion, CurrentVersion)
	}
	return version, ""
}

// SetVersion marks a query as written for a version's defaults.
func SetVersion(query url.Values, version int) { query.Set(VersionKey, strconv.Itoa(version)) }

// AssumeFirstVersion gives FirstVersion to a query that has no version. It is for the queries of saved studies, where an
// empty query means that the first release saved its own example.
func AssumeFirstVersion(query url.Values) {
	if !query.Has(VersionKey) {
		SetVersion(query, FirstVersion)
	}
}

// defaultIn returns the field's default for an address of the given version.
func (f Field) defaultIn(version int) string {
	for _, lastVersion := range slices.Sorted(maps.Keys(f.FormerDefaults)) {
		if version <= lastVersion {
			return f.FormerDefaults[lastVersion]
		}
	}
	return f.Default
}

// Defaults returns today's default for each field that an address may leave out.
func (f *Filled) Defaults() Texts {
	defaults := Texts{}
	for _, e := range f.entries {
		if !e.Private && !e.AlwaysInAddress {
			defaults[e.Name] = e.Default
		}
	}
	return defaults
}
