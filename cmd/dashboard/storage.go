package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web"
)

// storageFlags belong to every command that touches stored data.
type storageFlags struct {
	Data     string `placeholder:"DIR" help:"The directory of saved data; glidepath in the user's configuration directory by default."`
	Database string `placeholder:"URL" help:"A PostgreSQL database to use instead, such as postgres://USER@HOST/DATABASE."`
}

func (f storageFlags) storage() (web.Storage, error) {
	if f.Data != "" || f.Database != "" {
		return web.Storage{Dir: f.Data, Database: f.Database}, nil
	}
	base, err := os.UserConfigDir()
	if err != nil {
		return web.Storage{}, &core.InputError{Field: "--data", Message: "is needed, because this user has no home directory; name a directory for saved data"}
	}
	return web.Storage{Dir: filepath.Join(base, "glidepath")}, nil
}

// findDataset opens the store only when a request names a data set that is not built in.
func (f storageFlags) findDataset(ctx context.Context, name string) (*core.Dataset, error) {
	storage, err := f.storage()
	if err != nil {
		return nil, err
	}
	return storage.FindDataset(ctx, name)
}

// change does the work and says that it is done.
func (f storageFlags) change(streams console, done string, work func(web.Storage) error) error {
	storage, err := f.storage()
	if err != nil {
		return err
	}
	if err := work(storage); err != nil {
		return err
	}
	_, err = fmt.Fprintln(streams.out, done)
	return err
}
