package bellman

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

// Cache keeps the most recently used policies, up to a limit in bytes. A policy depends only on its problem, so using
// the cache never changes a result.
type Cache struct {
	mutex        sync.Mutex
	policies     *simplelru.LRU[[sha256.Size]byte, *Policy]
	bytes, limit int
	// solving has a channel for each problem that is being solved. It is closed when that solve ends, even in failure.
	solving map[[sha256.Size]byte]chan struct{}
}

// NewCache makes a cache that holds about limit bytes.
func NewCache(limit int) *Cache {
	policies, _ := simplelru.NewLRU[[sha256.Size]byte, *Policy](math.MaxInt32, nil) // fails only on a size below 1
	return &Cache{policies: policies, limit: limit, solving: map[[sha256.Size]byte]chan struct{}{}}
}

// Solve returns the cached policy for the problem, or solves it. Concurrent callers with the same problem wait for the
// first one, and one of them takes over if the first is cancelled.
func (c *Cache) Solve(ctx context.Context, problem Problem) (policy *Policy, err error) {
	key := problem.fingerprint()
	for {
		c.mutex.Lock()
		known, found := c.policies.Get(key)
		done, busy := c.solving[key]
		if !found && !busy {
			c.solving[key] = make(chan struct{})
		}
		c.mutex.Unlock()
		if found {
			return known, nil
		}
		if !busy {
			break
		}
		select {
		case <-done:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	defer func() { c.finish(key, policy) }()
	return Solve(ctx, problem)
}

// finish wakes the waiting callers, stores the policy if there is one, and evicts the oldest policies to stay within
// the limit.
func (c *Cache) finish(key [sha256.Size]byte, policy *Policy) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	close(c.solving[key])
	delete(c.solving, key)
	if policy != nil {
		c.policies.Add(key, policy)
		c.bytes += policy.bytes()
	}
	for c.bytes > c.limit {
		_, oldest, _ := c.policies.RemoveOldest()
		c.bytes -= oldest.bytes()
	}
}

// fingerprint is a hash of every field, used as the cache key.
func (p Problem) fingerprint() [sha256.Size]byte {
	text := make([]byte, 0, 40*len(p.Steps)+512)
	add := func(numbers ...float64) {
		for _, number := range numbers {
			text = binary.LittleEndian.AppendUint64(text, math.Float64bits(number))
		}
	}
	add(float64(len(p.Steps)))
	for _, step := range p.Steps {
		add(step.Carry, step.Pay)
	}
	for _, defensive := range p.Defensive {
		add(defensive.Median, defensive.Deviation, defensive.EquityLoading)
	}
	p.Steps, p.Defensive = nil, nil
	return sha256.Sum256(fmt.Appendf(text, "%#v", p))
}
