package auth

import (
	"maps"
	"sync"
	"time"
)

const throttleWindow = 15 * time.Minute

// throttle allows each key a limited number of failures within a window of time, which starts at the first failure.
type throttle struct {
	limit int

	mutex       sync.Mutex
	tries       map[string]attemptCount
	lastCleanup time.Time
}

type attemptCount struct {
	count int
	ends  time.Time
}

func newThrottle(limit int) *throttle {
	return &throttle{limit: limit, tries: map[string]attemptCount{}}
}

// reserve counts an attempt before its outcome is known, so that simultaneous attempts cannot exceed the limit. If the
// limit has been reached, it returns how long to wait.
func (t *throttle) reserve(key string, now time.Time) (wait time.Duration) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if now.Sub(t.lastCleanup) > time.Minute {
		maps.DeleteFunc(t.tries, func(_ string, old attemptCount) bool { return !old.ends.After(now) })
		t.lastCleanup = now
	}
	tries := t.tries[key]
	if !tries.ends.After(now) {
		tries = attemptCount{ends: now.Add(throttleWindow)}
	}
	if tries.count >= t.limit {
		return tries.ends.Sub(now)
	}
	t.tries[key] = attemptCount{count: tries.count + 1, ends: tries.ends}
	return 0
}

// release removes a reserved attempt from the count, because it did not fail.
func (t *throttle) release(key string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if tries := t.tries[key]; tries.count > 1 {
		t.tries[key] = attemptCount{count: tries.count - 1, ends: tries.ends}
	} else {
		delete(t.tries, key)
	}
}

func (t *throttle) reset(key string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	delete(t.tries, key)
}
