package web

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// FindDataset looks up a data set that a server saved in a data directory, for [core.Env]. It
// returns nil, nil if there is none, and never makes the directory.
func FindDataset(ctx context.Context, dataDir, name string) (*core.Dataset, error) {
	if _, err := os.Stat(store.Path(dataDir)); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	saved, err := store.Open(ctx, dataDir)
	if err != nil {
		return nil, err
	}
	dataset, err := saved.FindDataset(ctx, name)
	return dataset, errors.Join(err, saved.Close())
}

// env is what a study may reach. It has no OpenFile: a server never reads a path from a request.
func (s *server) env() core.Env {
	if s.store == nil {
		return core.Env{}
	}
	return core.Env{FindDataset: s.store.FindDataset}
}

func (s *server) savedDatasets(ctx context.Context) ([]store.Version, error) {
	if s.store == nil {
		return nil, nil
	}
	return s.store.Datasets(ctx)
}

// datasets lists the data sets on offer. The saved ones come without their Data.
func (s *server) datasets(ctx context.Context) ([]core.Dataset, error) {
	saved, err := s.savedDatasets(ctx)
	datasets := core.BuiltInDatasets()
	for _, version := range saved {
		datasets = append(datasets, version.Dataset)
	}
	return datasets, err
}
