package main

import (
	"context"

	"github.com/glidepath-dc/glidepath/web"
)

type backupCommand struct {
	storageFlags
	File string `arg:"" help:"The new file to write."`
}

func (c backupCommand) Run(ctx context.Context, streams console) error {
	return c.runAdminCommand(streams, func(storage web.Storage) (string, error) {
		return "Backed up " + describeStorage(storage) + " to " + c.File, storage.Backup(ctx, c.File)
	})
}

type restoreCommand struct {
	storageFlags
	File    string `arg:"" help:"A file that backup wrote."`
	Replace bool   `help:"Replace everything that the database holds."`
}

func (c restoreCommand) Run(ctx context.Context, streams console) error {
	return c.runAdminCommand(streams, func(storage web.Storage) (string, error) {
		return "Restored " + c.File + " into " + describeStorage(storage), storage.Restore(ctx, c.File, c.Replace)
	})
}
