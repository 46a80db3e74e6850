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
	Data     string `placeholder:"DIR" help:"Where saved data is kept; by default, glidepath in the user's configuration directory."`
	Database string `placeholder:"URL" help:"A PostgreSQL database to use instead, such as postgres://USER@HOST/DATABASE."`
}

func (f storageFlags) storage() (web.Storage, error) {
	if f.Data != "" || f.Database != "" {
		return web.Storage{Dir: f.Data, Database: f.Database}, nil
	}
	base, err := os.UserConfigDir()
	if err != nil {
		return web.Storage{}, &core.InputError{
			Field:   "--data",
			Message: "is needed, because this user has no home directory; name a directory for saved data",
		}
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

// runAdminCommand calls work on the chosen storage, and prints the message that it returns.
func (f storageFlags) runAdminCommand(streams console, work func(web.Storage) (string, error)) error {
	// A database takes precedence over a directory. If it comes from the environment and the directory from a flag, a
	// restore could replace data that the user did not intend, so refuse.
	if f.Database != "" && f.Database == os.Getenv("GLIDEPATH_DATABASE") && f.Data != "" && f.Data != os.Getenv("GLIDEPATH_DATA") {
		return &core.InputError{
			Field: "--data",
			Message: fmt.Sprintf(
				"%q would be ignored, because GLIDEPATH_DATABASE is set; unset that to use the directory, "+
					"or leave out --data to use PostgreSQL", f.Data),
		}
	}
	storage, err := f.storage()
	if err != nil {
		return err
	}
	done, err := work(storage)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(streams.out, done)
	return err
}

// describeStorage names the storage in a message. It leaves out a PostgreSQL address, which may hold a password.
func describeStorage(storage web.Storage) string {
	if storage.Database != "" {
		return "the PostgreSQL database"
	}
	return "the database in " + storage.Dir
}
