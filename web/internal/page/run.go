package page

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// These keys of an address select what is returned. Every other key is a field of the form, or forms.VersionKey.
const (
	// TabKey selects a tab.
	TabKey = "tab"
	// PanelKey asks for one panel alone.
	PanelKey = "panel"
	// AllKey asks for the page with its panels already computed, for a browser without JavaScript.
	AllKey = "all"
	// CSVKey asks for a chart's data, by the chart's number.
	CSVKey = "csv"
	// DownloadKey asks for one of the page's downloads.
	DownloadKey = "download"
)

// Run is one request for a page, after its form has been read.
type Run struct {
	// Context is cancelled when the user leaves the page or changes an input.
	Context context.Context
	Site
	Form   *forms.Filled
	Format format.Style
	// Tab is the name of the selected tab.
	Tab string
	// Settled holds inputs that the user left open and that the results chose. Downloads and saved studies keep them.
	Settled forms.Texts

	path            string
	tabs            []forms.Option
	summary, detail boundView
	panels          map[string]boundView
	downloads       map[string]File
	study           func() (string, any)
}

// boundView is a View with its inputs and its Run already supplied.
type boundView func() ([]view.Block, error)

// File is a download that is ready to be written.
type File struct {
	Name, ContentType string
	Write             func(io.Writer) error
}

// Each runs count studies one after another, and reports their progress as a single bar.
func (r *Run) Each(count int, study func(i int, env core.Env) error) error {
	const stepsPerStudy = 1000
	for i := range count {
		env := r.Env
		if report := r.Env.Progress; report != nil {
			report(i*stepsPerStudy, count*stepsPerStudy)
			env.Progress = func(done, total int) {
				report(i*stepsPerStudy+done*stepsPerStudy/max(total, 1), count*stepsPerStudy)
			}
		}
		if err := study(i, env); err != nil {
			return err
		}
	}
	return nil
}

// Together is Each for studies that may run at the same time, which keeps every core busy while one of them is solving.
// It returns the error of the first that fails.
func (r *Run) Together(count int, study func(i int, env core.Env) error) error {
	if count == 1 {
		return study(0, r.Env)
	}
	const mostAtOnce = 4 // each holds its own paths in memory
	var group sync.WaitGroup
	var mutex sync.Mutex
	errs, slots, env, done := make([]error, count), make(chan struct{}, min(runtime.GOMAXPROCS(0), mostAtOnce)), r.Env, 0
	env.Progress = nil
	for i := range count {
		slots <- struct{}{}
		group.Go(func() {
			defer func() {
				// The server recovers only from a panic in the request's own goroutine.
				if cause := recover(); cause != nil {
					errs[i] = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
				}
				mutex.Lock()
				defer mutex.Unlock()
				if done++; r.Env.Progress != nil {
					r.Env.Progress(done, count)
				}
				<-slots
			}()
			errs[i] = study(i, env)
		})
	}
	group.Wait()
	return cmp.Or(errs...)
}

// Study returns the kind of study and the core request that the form stands for. The result is not ok if a field is
// invalid, or if the page does not stand for a single study.
func (r *Run) Study() (kind string, request any, ok bool) {
	if r.study == nil || r.Form.FirstError() != "" {
		return "", nil, false
	}
	kind, request = r.study()
	return kind, request, true
}

// Refusal is an error that describes bad input in words for the page. The field at fault, if any, has been marked.
type Refusal struct{ Text string }

func (r *Refusal) Error() string { return r.Text }

// ErrNotFound means that an address names a panel, chart or download that the page does not have.
var ErrNotFound = errors.New("the page has no such part")

// ifValid runs work only if the form is valid. It returns a *Refusal for an invalid form or a core.InputError.
func (r *Run) ifValid(work func() error) error {
	if r.Form.FirstError() == "" {
		err := work()
		input, refused := errors.AsType[*core.InputError](err)
		if !refused {
			return err
		}
		if !r.Form.Refuse(input.Field, input.Sentence()) {
			// No visible field is at fault, so the message has to say which part of the request is.
			text := input.Sentence()
			if input.Field != "" {
				text = input.Field + ": " + text
			}
			return &Refusal{Text: "These inputs cannot be used. " + text}
		}
	}
	return &Refusal{Text: r.Form.FirstError()}
}
