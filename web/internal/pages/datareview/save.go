package datareview

import (
	"context"
	"errors"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// ErrBuiltInName means that a built-in data set has the name or the title that was chosen.
var ErrBuiltInName = errors.New("a built-in data set has this name")

// Save stores the data set, and says whether its name is new.
func (r Resolved) Save(ctx context.Context, s *store.Store, u store.User,
	options store.SaveOptions) (v store.Version, created bool, err error) {
	saved, err := s.Datasets(ctx, u)
	if err != nil {
		return v, false, err
	}
	if slices.ContainsFunc(page.BuiltInBeside(store.DatasetsOf(saved)), func(d core.Dataset) bool {
		return d.Name == r.Dataset.Name || d.Title == r.Dataset.Title
	}) {
		return v, false, ErrBuiltInName
	}
	return s.SaveDataset(ctx, u, r.Dataset, store.ExtentOf(r.Inspection), options)
}
