package web

import (
	"context"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// env returns the data that a study may read. It has no OpenFile, because a server must never open a path from a
// request.
func (s *server) env(pins store.Pins) core.Env {
	if s.store == nil {
		return core.Env{}
	}
	return s.store.Env(pins)
}

func (s *server) savedDatasets(ctx context.Context) ([]store.Version, error) {
	if s.store == nil {
		return nil, nil
	}
	return s.store.Datasets(ctx)
}

// datasets lists the available data sets, with pinned versions in place of the current ones. Saved data sets are listed
// without their Data.
func (s *server) datasets(ctx context.Context, pins store.Pins) ([]core.Dataset, error) {
	saved, err := s.savedDatasets(ctx)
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
	datasets := datasetsOf(saved)
	return append(page.BuiltInBeside(datasets), datasets...), nil
}

func datasetsOf(saved []store.Version) []core.Dataset {
	var datasets []core.Dataset
	for _, version := range saved {
		datasets = append(datasets, version.Dataset)
	}
	return datasets
}
