package web

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
)

// queue bounds the studies that run at once and those that wait, and so the server's memory.
type queue struct {
	// places counts the running and the waiting, and slots the running.
	places, slots chan struct{}
	patience      time.Duration
}

func newQueue(running, waiting int, patience time.Duration) *queue {
	return &queue{make(chan struct{}, running+waiting), make(chan struct{}, running), patience}
}

// run waits for a slot and does the work in it. The work's context ends when the client leaves or
// time runs out. Anything that is slow but idle, such as reading an upload, belongs in prepare, which
// holds a place in the queue but no slot, and may be nil.
func (q *queue) run(c echo.Context, prepare func() error, work func(context.Context) error) error {
	select {
	case q.places <- struct{}{}:
		defer func() { <-q.places }()
	default:
		return echo.NewHTTPError(http.StatusTooManyRequests, "The server is busy with other studies. Try again in a moment.")
	}
	if prepare != nil {
		if err := prepare(); err != nil {
			return err
		}
	}
	ctx, cancel := context.WithTimeout(c.Request().Context(), studyTimeout)
	defer cancel()
	queued, patience := time.Now(), q.patience
	if len(q.places) > 3*cap(q.slots) {
		patience /= 5 // far back in the line, a prompt refusal serves better than a long wait for one
	}
	select {
	case q.slots <- struct{}{}:
		defer func() { <-q.slots }()
	case <-time.After(patience):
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

// queued reads a form and does its work in the queue. The response that the work returns is sent
// outside it, so that a slow client holds no slot.
func (s *server) queued(c echo.Context, work func(context.Context) (respond func() error, err error)) error {
	var respond func() error
	err := s.queue.run(c, func() error { return unreadable(c.Request().ParseForm()) }, func(ctx context.Context) (err error) {
		respond, err = work(ctx)
		return err
	})
	if err != nil {
		return err
	}
	return respond()
}
