package core

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
)

// MaxFileBytes is the size of the largest data file that is read.
const MaxFileBytes = table.MaxBytes

// BuiltInDatasets lists the data sets that every request may name.
func BuiltInDatasets() []Dataset { return data.BuiltIn() }

// Inspect reads a data set as a study would. If the data set has a Kind, values that cannot be of that kind are
// refused; if not, they get a warning. Even with a refusal, the result has whatever was read, such as the
// Columns and Sheets to choose from.
func Inspect(ctx context.Context, dataset Dataset) (*Inspection, error) {
	return data.Inspect(ctx, dataset)
}
