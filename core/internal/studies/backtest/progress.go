package backtest

import "sync"

// progressCounter adds up the progress of work that is spread over cores.
type progressCounter struct {
	mutex       sync.Mutex
	done, total int
	// report may be nil.
	report func(done, total int)
}

func (t *progressCounter) add(done int) {
	if t.report == nil {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.done += done
	t.report(t.done, t.total)
}
