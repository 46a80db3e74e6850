// Package jobs runs schemes in the background, using the River job queue.
//
// A scheme applies one plan to every member of a list. The list is divided into chunks, and each chunk is one job. A
// job saves its progress after every batch of members, so any worker can resume it, and repeating it does no harm.
package jobs

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// defaultTimeout limits a job's time. It is also how long the jobs of a dead worker stay blocked. River looks for such
// jobs every 30 s, so they are running again within about 80 s.
const defaultTimeout = 45 * time.Second

// Options configure a process's part in the queue. With no Workers, it only submits schemes and reads their results.
type Options struct {
	// Workers is how many chunks run at once. Each uses every core.
	Workers int
	// Timeout is the longest that a job may take.
	Timeout time.Duration
	Logger  *slog.Logger
}

// Queue submits and runs the schemes in a store.
type Queue struct {
	store   *store.Store
	river   *river.Client[*sql.Tx]
	options Options
}

// Open brings River's tables up to date. No job runs before Start.
func Open(ctx context.Context, s *store.Store, options Options) (*Queue, error) {
	options.Timeout, options.Logger = cmp.Or(options.Timeout, defaultTimeout), cmp.Or(options.Logger, slog.Default())
	db, postgres := s.Pool()
	var driver riverdriver.Driver[*sql.Tx] = riversqlite.New(db)
	if postgres {
		driver = riverdatabasesql.New(db)
	}
	logger := slog.New(warningsOnly{Handler: options.Logger.Handler()})
	migrator, err := rivermigrate.New(driver, &rivermigrate.Config{Logger: logger})
	if err != nil {
		return nil, err
	}
	err = s.ChangeSchema(ctx, func() error {
		_, err := migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("preparing the job queue: %w", err)
	}
	q := &Queue{store: s, options: options}
	config := &river.Config{
		Logger: logger, JobTimeout: options.Timeout, RescueStuckJobsAfter: options.Timeout,
		PollOnly: true, FetchCooldown: 10 * time.Millisecond, FetchPollInterval: 500 * time.Millisecond,
	}
	if options.Workers > 0 {
		config.Workers, config.Queues = river.NewWorkers(), map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: options.Workers}}
		river.AddWorker(config.Workers, &worker{Queue: q})
	}
	q.river, err = river.NewClient(driver, config)
	return q, err
}

// Start runs jobs until stop is called. Stopping returns any running jobs to the queue.
func (q *Queue) Start(ctx context.Context) (stop func() error, err error) {
	if q.options.Workers == 0 {
		return func() error { return nil }, nil
	}
	ctx = context.WithoutCancel(ctx)
	stop = func() error {
		deadline, cancel := context.WithTimeout(ctx, 10*time.Second)
		defer cancel()
		return q.river.StopAndCancel(deadline)
	}
	return stop, q.river.Start(ctx)
}

// Enqueue adds a job for each chunk. It implements [store.Enqueue].
func (q *Queue) Enqueue(ctx context.Context, tx *sql.Tx, chunks []store.ChunkKey) error {
	if len(chunks) == 0 {
		return nil
	}
	jobs := make([]river.InsertManyParams, len(chunks))
	for i, key := range chunks {
		// Every scheme's first chunks go before the rest, so a small scheme does not wait for a large one.
		jobs[i] = river.InsertManyParams{
			Args:       chunkArgs{ChunkKey: key},
			InsertOpts: &river.InsertOpts{Priority: min(1+key.Number/(2*targetChunkCount), 4)},
		}
	}
	_, err := q.river.InsertManyTx(ctx, tx, jobs)
	return err
}

// warningsOnly keeps River's routine messages out of the log.
type warningsOnly struct{ slog.Handler }

func (w warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && w.Handler.Enabled(ctx, level)
}
