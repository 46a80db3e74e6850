// Package datareview is the page on which a user checks how an uploaded file was read, before saving it as a data set.
package datareview

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// Review shows how a file was read, and lets the user correct that before saving it. Each request needs its own Review.
type Review struct {
	// Path is the page's address. Its form is posted to Path + "/save".
	Path string
	// Label says where the file came from.
	Label string
	// Dataset starts with only its Data, and the form fills in the rest.
	Dataset core.Dataset
	// Replace allows saving under the name of an existing data set.
	Replace bool

	dividends string
	// inspections caches each way of reading the file, since several fields list its sheets or columns and it may be
	// large.
	inspections map[readingOptions]cachedInspection
}

// readingOptions are the fields of a data set that change how its file is read.
type readingOptions struct{ holds, column, sheet, dateOrder, decimal, kind, unit string }

type cachedInspection struct {
	inspection *core.Inspection
	err        error
}

// Page declares the review. Its form lists the file's own sheets and columns, so it needs the request's context.
func (r *Review) Page(ctx context.Context) page.Page {
	r.inspections = map[readingOptions]cachedInspection{}
	return &page.Spec[struct{}]{
		Path:    r.Path,
		Title:   "Check the data",
		Intro:   "Correct anything that was misread, then save it for the other pages.",
		Form:    func(*struct{}, page.Site) forms.Form { return r.form(ctx) },
		Summary: func(_ *struct{}, run *page.Run) ([]view.Block, error) { return r.summary(run) },
	}
}

func (r *Review) inspect(ctx context.Context, d core.Dataset) (*core.Inspection, error) {
	key := readingOptions{
		holds:     d.Holds,
		column:    d.Column,
		sheet:     d.Sheet,
		dateOrder: d.DateOrder,
		decimal:   d.Decimal,
		kind:      d.Kind,
		unit:      d.Unit,
	}
	cached, ok := r.inspections[key]
	if !ok {
		cached.inspection, cached.err = core.Inspect(ctx, d)
		r.inspections[key] = cached
	}
	return cached.inspection, cached.err
}

// ResolvedDataset returns the data set with every reading option filled in, or an error that says why it cannot be
// saved yet. The inspection is nil if nothing could be read.
func (r *Review) ResolvedDataset(ctx context.Context) (core.Dataset, *core.Inspection, error) {
	d := r.Dataset
	inspection, err := r.inspect(ctx, d)
	if inspection.Values == nil && inspection.Records == nil {
		return d, nil, err
	}
	if err != nil {
		return d, inspection, err
	}
	d.Title, d.Source = cmp.Or(d.Title, r.suggestedTitle()), cmp.Or(d.Source, r.Label)
	d.Column, d.Sheet, d.Kind, d.Unit = inspection.Column, inspection.Sheet, inspection.Kind, inspection.Unit
	if d.Holds != core.HoldsSeries {
		return d, inspection, nil
	}
	if d.Kind == "" {
		return d, inspection, &core.InputError{
			Field:   "kind",
			Code:    core.CodeMissing,
			Message: "the file does not say what these numbers are, so choose one",
		}
	}
	if d.Kind == "price" {
		d.Unit = ""
	}
	if d.Kind != "rate" && r.dividends != "" {
		d.Dividends = new(r.dividends == "yes")
	}
	if r.Dataset.Kind == "" {
		// The kind was guessed from a heading, so check that the values are plausible for it.
		_, err = r.inspect(ctx, d)
	}
	return d, inspection, err
}

func (r *Review) suggestedTitle() string {
	title, _, _ := strings.Cut(r.Label, ", from ")
	if extension := path.Ext(title); len(extension) <= 5 {
		title = strings.TrimSuffix(title, extension)
	}
	return fmt.Sprintf("%.60s", cmp.Or(title, "My data"))
}
