package web

import (
	"context"

	"github.com/glidepath-dc/glidepath/web/internal/jobs"
)

// Work runs the jobs of the schemes in config's Storage until ctx ends.
func Work(ctx context.Context, config Config) error {
	// With two at once, the cores stay busy while one waits for the database.
	_, _, stop, err := config.Storage.start(ctx, jobs.Options{Workers: 2, Timeout: config.JobTimeout, Logger: config.Logger})
	if err != nil {
		return err
	}
	if config.Ready != nil {
		config.Ready()
	}
	<-ctx.Done()
	return stop()
}
