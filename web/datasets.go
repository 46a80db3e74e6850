package web

import (
	"context"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

func (s *server) savedDatasets(ctx context.Context, u store.User) ([]store.Version, error) {
	if s.store == nil {
		return nil, nil
	}
	return s.store.Datasets(ctx, u)
}

// datasets lists the available data sets, with pinned versions in place of the current ones. Saved data sets are listed
// without their Data.
func (s *server) datasets(ctx context.Context, u store.User, pins store.Pins) ([]core.Dataset, error) {
	saved, err := s.savedDatasets(ctx, u)
	if err != nil {
		return nil, err
	}
	for _, pinned := range pins {
		version, err := s.store.DatasetInfo(ctx, pinned)
		if err != nil {
			return nil, err
		}
		if at := slices.IndexFunc(saved, func(v store.Version) bool { return v.Name == version.Name }); at >= 0 {
			saved[at] = version
		} else {
			saved = append(saved, version)
		}
	}
	datasets := store.DatasetsOf(saved)
	return append(page.BuiltInBeside(datasets), datasets...), nil
}
