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

	// Columns and ValuationDate say how to read a member list, as in a scheme's request.
	Columns       map[string]string
	ValuationDate string

	dividends string
	// chosenColumns holds the form's menu for each field of a member list.
	chosenColumns map[string]*string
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
	return &page.Spec[struct{}]{
		Path:    r.Path,
		Title:   "Check the data",
		Intro:   "Correct anything that was misread, then save it for the other pages.",
		Form:    func(_ *struct{}, site page.Site) forms.Form { return r.form(ctx, site.Now) },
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
	if r.inspections == nil {
		r.inspections = map[readingOptions]cachedInspection{}
	}
	cached, ok := r.inspections[key]
	if !ok {
		cached.inspection, cached.err = core.Inspect(ctx, d)
		r.inspections[key] = cached
	}
	return cached.inspection, cached.err
}

// GuessContents says what a file holds, by its headings.
func GuessContents(ctx context.Context, d core.Dataset) string {
	inspection, _ := core.Inspect(ctx, d) // A file that cannot be read is taken for a series, and refused as one.
	return cmp.Or(inspection.LooksLike, core.HoldsSeries)
}

// Resolved is a file that is ready to be saved.
type Resolved struct {
	// Dataset has every reading option filled in.
	Dataset core.Dataset
	// Inspection is nil if nothing could be read.
	Inspection *core.Inspection
	// Members is nil unless the file is a member list.
	Members  *core.MemberList
	Warnings []string
}

// Resolve reads the file. Beside an error, which says why it cannot be saved yet, it returns what it could read.
func (r *Review) Resolve(ctx context.Context) (resolved Resolved, err error) {
	if r.Dataset.Holds == core.HoldsMembers {
		resolved, err = r.resolvedMembers(ctx)
	} else if resolved.Dataset, resolved.Inspection, err = r.resolvedFile(ctx); resolved.Inspection != nil {
		resolved.Warnings = resolved.Inspection.Warnings
	}
	resolved.Dataset.Title, resolved.Dataset.Source = cmp.Or(r.Dataset.Title, r.suggestedTitle()), cmp.Or(r.Dataset.Source, r.Label)
	return resolved, err
}

// resolvedFile resolves a series or a life table, whose file is kept as it is.
func (r *Review) resolvedFile(ctx context.Context) (core.Dataset, *core.Inspection, error) {
	d := r.Dataset
	inspection, err := r.inspect(ctx, d)
	if inspection.Values == nil && inspection.Records == nil {
		return d, nil, err
	}
	if err != nil {
		return d, inspection, err
	}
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
		inspection, err = r.inspect(ctx, d)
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
