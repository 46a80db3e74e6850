package main

import (
	"context"
	"os"
	"path/filepath"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web"
)

// storageFlags belong to every command that touches stored data.
type storageFlags struct {
	Data string `placeholder:"DIR" help:"The directory of saved data; glidepath in the user's configuration directory by default."`
}

func (f storageFlags) dataDir() (string, error) {
	if f.Data != "" {
		return f.Data, nil
	}
	base, err := os.UserConfigDir()
	if err != nil {
		return "", &core.InputError{Field: "--data", Message: "is needed, because this user has no home directory; name a directory for saved data"}
	}
	return filepath.Join(base, "glidepath"), nil
}

// findDataset opens the store only when a request names a data set that is not built in.
func (f storageFlags) findDataset(ctx context.Context, name string) (*core.Dataset, error) {
	dir, err := f.dataDir()
	if err != nil {
		return nil, err
	}
	return web.FindDataset(ctx, dir, name)
}
