package auth

import (
	"maps"
	"sync"
	"time"
)

const window = 15 * time.Minute

// throttle allows each key so many failures in a window that starts with the first.
type throttle struct {
	limit int

	mutex sync.Mutex
	tries map[string]tally
	swept time.Time
}

type tally struct {
	count int
	ends  time.Time
}

func newThrottle(limit int) *throttle { return &throttle{limit: limit, tries: map[string]tally{}} }

// take counts a try before its outcome is known, so that tries made at once cannot pass the limit. If none
// is left, it says how long to wait.
func (t *throttle) take(key string, now time.Time) (wait time.Duration) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if now.Sub(t.swept) > time.Minute {
		maps.DeleteFunc(t.tries, func(_ string, old tally) bool { return !old.ends.After(now) })
		t.swept = now
	}
	tries := t.tries[key]
	if !tries.ends.After(now) {
		tries = tally{ends: now.Add(window)}
	}
	if tries.count >= t.limit {
		return tries.ends.Sub(now)
	}
	t.tries[key] = tally{tries.count + 1, tries.ends}
	return 0
}

// refund takes back a try that was no failure.
func (t *throttle) refund(key string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if tries := t.tries[key]; tries.count > 1 {
		t.tries[key] = tally{tries.count - 1, tries.ends}
	} else {
		delete(t.tries, key)
	}
}

func (t *throttle) forget(key string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	delete(t.tries, key)
}
