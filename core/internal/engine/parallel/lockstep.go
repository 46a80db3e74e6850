package parallel

import (
	"cmp"
	"iter"
	"slices"
)

// Lockstep runs tasks 0 to n − 1 in turns, one at a time. A task calls reach with its position in some shared data, and goes on
// once no other is behind it. The tasks then read each part of the data together, while it is in the processor's cache.
func Lockstep(n int, task func(index int, reach func(position int))) {
	type runner struct {
		resume   func() (int, bool)
		position int
	}
	runners := make([]*runner, n)
	for i := range runners {
		resume, stop := iter.Pull(func(yield func(int) bool) { task(i, func(position int) { yield(position) }) })
		defer stop()
		runners[i] = &runner{resume: resume, position: -1}
	}
	for len(runners) > 0 {
		last := slices.MinFunc(runners, func(a, b *runner) int { return cmp.Compare(a.position, b.position) })
		var running bool
		if last.position, running = last.resume(); !running {
			runners = slices.DeleteFunc(runners, func(r *runner) bool { return r == last })
		}
	}
}
