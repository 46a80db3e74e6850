// Package jobs runs schemes in the background, as River jobs over short chunks of their members.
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

// defaultTimeout is also how long a dead worker keeps its chunks. River looks for those every 30 s, so
// they are running again within about 80 s.
const defaultTimeout = 45 * time.Second

// Options say what part a process takes. With no Workers, it only submits and reads schemes.
type Options struct {
	// Workers is how many chunks run at once. Each uses every core.
	Workers int
	// Timeout is the longest that a job may take.
	Timeout time.Duration
	Logger  *slog.Logger
}

// Queue is a store's schemes and their jobs.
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
	logger := slog.New(warningsOnly{options.Logger.Handler()})
	migrator, err := rivermigrate.New(driver, &rivermigrate.Config{Logger: logger})
	if err != nil {
		return nil, err
	}
	err = s.Exclusively(ctx, func() error {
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

// Start runs jobs until stop is called, which hands any that are under way back to the queue.
func (q *Queue) Start(ctx context.Context) (stop func() error, err error) {
	if q.options.Workers == 0 {
		return func() error { return nil }, nil
	}
	ctx = context.WithoutCancel(ctx)
	return func() error {
		deadline, cancel := context.WithTimeout(ctx, 10*time.Second)
		defer cancel()
		return q.river.StopAndCancel(deadline)
	}, q.river.Start(ctx)
}

// Enqueue is a [store.Enqueue].
func (q *Queue) Enqueue(ctx context.Context, tx *sql.Tx, chunks []store.ChunkKey) error {
	if len(chunks) == 0 {
		return nil
	}
	jobs := make([]river.InsertManyParams, len(chunks))
	for i, key := range chunks {
		// Every scheme's first chunks go before the rest, so a small scheme does not wait for a large one.
		jobs[i] = river.InsertManyParams{Args: chunkArgs{key}, InsertOpts: &river.InsertOpts{Priority: min(1+key.Number/(2*usualChunks), 4)}}
	}
	_, err := q.river.InsertManyTx(ctx, tx, jobs)
	return err
}

// warningsOnly keeps River's running commentary out of the log.
type warningsOnly struct{ slog.Handler }

func (w warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && w.Handler.Enabled(ctx, level)
}
