package page

import (
	"context"
	"errors"
	"io"
	"maps"
	"net/url"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// The keys of an address that are not fields.
const (
	tabKey = "tab"
	// PanelKey asks for one panel, and AllKey for a page with its panels in place.
	PanelKey = "panel"
	AllKey   = "all"
	// CSVKey asks for a chart's data, and DownloadKey for one of the page's downloads.
	CSVKey      = "csv"
	DownloadKey = "download"
)

// Run is one request for a page, with its form read.
type Run struct {
	// Context ends when the user leaves or asks for something newer.
	Context context.Context
	Site
	Form   *forms.Filled
	Format format.Style
	// Tab is the name of the tab on show.
	Tab string

	path            string
	tabs            []forms.Option
	summary, detail boundView
	panels          map[string]boundView
	downloads       map[string]File
	study           func() (string, any)
}

type boundView func() ([]view.Block, error)

// File is a download that is ready to be written.
type File struct {
	Name, ContentType string
	Write             func(io.Writer) error
}

// Address is this page with some inputs changed. The name "tab" changes the tab.
func (r *Run) Address(changes forms.Texts) string {
	tab, changed := changes[tabKey]
	if !changed {
		tab = r.Tab
	}
	return r.address(r.Form.Query(changes), tab)
}

// At moves the page's own addresses to another path, such as that of a saved study.
func (r *Run) At(path string) *Run {
	r.path = path
	return r
}

// AddressOf is another page with the given inputs, in the user's currency and locale.
func (r *Run) AddressOf(path string, texts forms.Texts) string {
	query := forms.Display(r.Form.Query(nil))
	for name, text := range texts {
		query.Set(name, text)
	}
	return LinkTo(path, query)
}

// Download is a button for one of the page's downloads.
func (r *Run) Download(name, label string) view.Link {
	return view.Link{Label: label, Href: r.addressWith(DownloadKey, name), Post: true}
}

func (r *Run) address(query url.Values, tab string) string {
	if len(r.tabs) > 0 && tab != r.tabs[0].Value {
		query.Set(tabKey, tab)
	}
	return Join(r.path, query)
}

func (r *Run) addressWith(keysAndValues ...string) string {
	query := r.Form.Query(nil)
	for i := 0; i < len(keysAndValues); i += 2 {
		query.Set(keysAndValues[i], keysAndValues[i+1])
	}
	return r.address(query, r.Tab)
}

// Join makes an address of a path and a query.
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

// Each runs several studies in turn and reports their progress as one.
func (r *Run) Each(count int, study func(i int, env core.Env) error) error {
	const parts = 1000
	for i := range count {
		env := r.Env
		if report := r.Env.Progress; report != nil {
			report(i*parts, count*parts)
			env.Progress = func(done, total int) { report(i*parts+done*parts/max(total, 1), count*parts) }
		}
		if err := study(i, env); err != nil {
			return err
		}
	}
	return nil
}

// Study is the kind and the core request that the form stands for. It is not ok when a field was
// refused, or the page stands for no one study.
func (r *Run) Study() (kind string, request any, ok bool) {
	if r.study == nil || r.Form.Mistake() != "" {
		return "", nil, false
	}
	kind, request = r.study()
	return kind, request, true
}

// Refusal is bad input, in words for the page. The field at fault, if there is one, has been marked.
type Refusal struct{ Text string }

func (r *Refusal) Error() string { return r.Text }

// ErrNotFound means that an address names a panel, chart or download that the page does not have.
var ErrNotFound = errors.New("the page has no such part")

// guard runs work unless a field was refused, and turns core's refusals into the page's.
func (r *Run) guard(work func() error) error {
	if r.Form.Mistake() == "" {
		err := work()
		input, refused := errors.AsType[*core.InputError](err)
		if !refused {
			return err
		}
		if !r.Form.Refuse(input.Field, sentence(input.Message)) {
			return &Refusal{Text: "These inputs cannot be used. " + sentence(input.Error())}
		}
	}
	return &Refusal{Text: r.Form.Mistake()}
}

// sentence drops the advice about decimals that core adds for programs, since a page takes percentages.
func sentence(message string) string {
	message, _, _ = strings.Cut(message, " (as decimals")
	if rest, found := strings.CutPrefix(message, "is "); found {
		message = "this is " + rest
	}
	first, size := utf8.DecodeRuneInString(message)
	if word, _, _ := strings.Cut(message, " "); first < unicode.MaxASCII && !strings.ContainsAny(word, "._[") {
		message = string(unicode.ToUpper(first)) + message[size:]
	}
	return strings.TrimSuffix(message, ".") + "."
}
