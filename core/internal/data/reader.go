package data

import (
	"cmp"
	"context"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Reader reads series. It opens and parses each file only once, however many of its columns are asked for.
type Reader struct {
	Env study.Env
	// ColumnsAlike applies a data set's kind and unit to all its columns, and not only to the one that they were saved for.
	ColumnsAlike bool

	repair   func(*table.Series)
	datasets map[sourceKey]*study.Dataset
	sheets   map[sheetKey]*table.Columns
	// previous is the last series that was read.
	previous *Observations
	observer series.Observer
}

// shareDates lets a series use the dates and row numbers of the one before, where they are equal. Each column of a wide file
// would otherwise keep its own copies, which take several times the room of its values.
func (r *Reader) shareDates(o *Observations) {
	if p := r.previous; p != nil {
		shareIfEqual(&o.Dates, p.Dates)
		shareIfEqual(&o.raw.Dates, p.raw.Dates)
		shareIfEqual(&o.raw.Rows, p.raw.Rows)
	}
	r.previous = o
}

func shareIfEqual[T comparable](own *[]T, other []T) {
	if len(other) > 0 && slices.Equal(*own, other) {
		*own = slices.Clip(other)
	}
}

type sourceKey struct{ file, dataset string }

type sheetKey struct {
	dataset *study.Dataset
	options table.Options
}

// open finds the file or data set that a series names. It also returns the name of that field.
func (r *Reader) open(ctx context.Context, s study.Series) (dataset *study.Dataset, field string, err error) {
	key := sourceKey{file: s.File, dataset: s.Dataset}
	if key == (sourceKey{}) {
		return nil, "", invalid.Missing("", "has no source; give one of file, dataset and values")
	}
	if field = "dataset"; s.File != "" {
		field = "file"
	}
	if dataset = r.datasets[key]; dataset != nil {
		return dataset, field, nil
	}
	if dataset, _, err = openSource(ctx, s.File, s.Dataset, r.Env); err != nil {
		return nil, "", err
	}
	if dataset.Holds != "" && dataset.Holds != study.HoldsSeries {
		return nil, "", invalid.Field("dataset", "%q is a table, not a series; use one such as us-stocks", dataset.Name)
	}
	if r.datasets == nil {
		r.datasets, r.sheets = map[sourceKey]*study.Dataset{}, map[sheetKey]*table.Columns{}
	}
	r.datasets[key] = dataset
	return dataset, field, nil
}

func readingOptions(s study.Series, dataset *study.Dataset) table.Options {
	return table.Options{
		Column: cmp.Or(s.Column, dataset.Column), Sheet: cmp.Or(s.Sheet, dataset.Sheet),
		DateOrder: cmp.Or(s.DateOrder, dataset.DateOrder), Decimal: cmp.Or(s.Decimal, dataset.Decimal),
	}
}

func (r *Reader) sheet(dataset *study.Dataset, options table.Options) (columns *table.Columns, err error) {
	key := sheetKey{dataset: dataset, options: options}
	key.options.Column = ""
	if r.sheets[key] == nil {
		if columns, err = table.ReadColumns(dataset.Data, options); err != nil {
			return nil, err
		}
		r.sheets[key] = columns
	}
	return r.sheets[key], nil
}

func (r *Reader) read(dataset *study.Dataset, options table.Options) (*table.Series, error) {
	if r.ColumnsAlike && options.Column != "" {
		if columns, err := r.sheet(dataset, options); err == nil && columns.Has(options.Column) {
			return columns.Series(options.Column)
		}
	}
	return table.ReadSeries(dataset.Data, options)
}

// Columns lists the columns of numbers in the file or data set that a series names.
func (r *Reader) Columns(ctx context.Context, s study.Series) ([]string, error) {
	dataset, field, err := r.open(ctx, s)
	if err != nil {
		return nil, err
	}
	columns, err := r.sheet(dataset, readingOptions(s, dataset))
	if err != nil {
		return nil, invalid.DefaultField(field, err)
	}
	return columns.Names, nil
}
