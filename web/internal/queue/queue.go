// Package queue limits how many studies a server runs at once.
package queue

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
)

// StudyTimeout is several times as long as the largest allowed study takes.
const StudyTimeout = 5 * time.Minute

// Queue limits how many studies run at once and how many wait, which bounds the server's memory.
type Queue struct {
	// admitted and running are semaphores. admitted counts the studies that are running or waiting.
	admitted, running chan struct{}
	maxWait           time.Duration
}

// New makes an empty queue.
func New(maxRunning, maxWaiting int, maxWait time.Duration) *Queue {
	return &Queue{admitted: make(chan struct{}, maxRunning+maxWaiting), running: make(chan struct{}, maxRunning), maxWait: maxWait}
}

// Load is the number of studies that are running, and the number waiting.
func (q *Queue) Load() (running, waiting int) {
	running = len(q.running)
	return running, max(len(q.admitted)-running, 0)
}

// Run waits for a turn and then calls work, whose context ends when the client disconnects or the study times out. Slow
// steps that use no processor, such as reading an upload, belong in prepare. It is called before the wait, and may be
// nil.
func (q *Queue) Run(c echo.Context, prepare func() error, work func(context.Context) error) error {
	select {
	case q.admitted <- struct{}{}:
		defer func() { <-q.admitted }()
	default:
		return echo.NewHTTPError(http.StatusTooManyRequests, "The server is busy with other studies. Try again in a moment.")
	}
	if prepare != nil {
		if err := prepare(); err != nil {
			return err
		}
	}
	ctx, cancel := context.WithTimeout(c.Request().Context(), StudyTimeout)
	defer cancel()
	queued := time.Now()
	select {
	case q.running <- struct{}{}:
		defer func() { <-q.running }()
	case <-time.After(q.maxWait):
		return echo.NewHTTPError(http.StatusServiceUnavailable, "The server is busy with long studies. Try again in a moment.")
	case <-ctx.Done():
		return ctx.Err()
	}
	started := time.Now()
	err := work(ctx)
	c.Response().Header().Set("Server-Timing",
		fmt.Sprintf("queue;dur=%.1f, study;dur=%.1f", started.Sub(queued).Seconds()*1000, time.Since(started).Seconds()*1000))
	return err
}
