package page

import (
	"maps"
	"net/url"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// Address returns this page's address with some inputs changed. A change to TabKey selects another tab.
func (r *Run) Address(changes forms.Texts) string {
	tab, changed := changes[TabKey]
	if !changed {
		tab = r.Tab
	}
	return r.address(r.Form.Query(changes), tab)
}

// At makes the page's links to itself use another path, such as that of a saved study.
func (r *Run) At(path string) *Run {
	r.path = path
	return r
}

// AddressOf returns the address of another page with the given inputs, keeping the user's currency and number format.
func (r *Run) AddressOf(path string, texts forms.Texts) string {
	query := forms.Display(r.Form.Query(nil))
	for name, text := range texts {
		query.Set(name, text)
	}
	return LinkTo(path, query)
}

// Download returns a button for one of the page's downloads. The report stands out, as the one that is usually wanted.
func (r *Run) Download(name, label string) view.Link {
	query := r.Form.Query(r.Settled)
	query.Set(DownloadKey, name)
	return view.Link{Label: label, Href: r.address(query, r.Tab), Post: true, Primary: name == "pdf"}
}

// address leaves the first tab out of the address, since it is the default.
func (r *Run) address(query url.Values, tab string) string {
	if len(r.tabs) > 0 && tab != r.tabs[0].Value {
		query.Set(TabKey, tab)
	}
	return Join(r.path, query)
}

// addressWith returns this page's address with extra keys, given as a key and its value in turn.
func (r *Run) addressWith(keysAndValues ...string) string {
	query := r.Form.Query(nil)
	for i := 0; i < len(keysAndValues); i += 2 {
		query.Set(keysAndValues[i], keysAndValues[i+1])
	}
	return r.address(query, r.Tab)
}

// Join joins a path and a query into an address.
func Join(path string, query url.Values) string {
	if len(query) == 0 {
		return path
	}
	return path + "?" + query.Encode()
}

// LinkTo returns a new address for a study page. With inputs it carries the current version, and without any it is the
// bare path, which opens the page's example.
func LinkTo(path string, inputs url.Values) string {
	if len(inputs) == 0 {
		return path
	}
	query := maps.Clone(inputs)
	forms.SetVersion(query, forms.CurrentVersion)
	return Join(path, query)
}
