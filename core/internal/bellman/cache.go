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

// Cache keeps the policies last used, up to a size. A policy depends on its problem alone, so a hit never
// changes a result.
type Cache struct {
	mutex        sync.Mutex
	policies     *simplelru.LRU[[sha256.Size]byte, *Policy]
	bytes, limit int
}

// NewCache makes a cache that holds about limit bytes.
func NewCache(limit int) *Cache {
	policies, _ := simplelru.NewLRU[[sha256.Size]byte, *Policy](math.MaxInt32, nil) // fails only on a size below 1
	return &Cache{policies: policies, limit: limit}
}

// Solve is the package's Solve, remembered.
func (c *Cache) Solve(ctx context.Context, problem Problem) (*Policy, error) {
	key := problem.fingerprint()
	c.mutex.Lock()
	policy, found := c.policies.Get(key)
	c.mutex.Unlock()
	if found {
		return policy, nil
	}
	policy, err := Solve(ctx, problem)
	if err != nil {
		return nil, err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.policies.Contains(key) {
		c.policies.Add(key, policy)
		c.bytes += policy.bytes()
	}
	for c.bytes > c.limit {
		_, oldest, _ := c.policies.RemoveOldest()
		c.bytes -= oldest.bytes()
	}
	return policy, nil
}

func (p Problem) fingerprint() [sha256.Size]byte {
	text := make([]byte, 0, 16*len(p.Steps)+512)
	for _, step := range p.Steps {
		text = binary.LittleEndian.AppendUint64(text, math.Float64bits(step.Carry))
		text = binary.LittleEndian.AppendUint64(text, math.Float64bits(step.Pay))
	}
	p.Steps = nil
	return sha256.Sum256(fmt.Appendf(text, "%#v", p))
}
