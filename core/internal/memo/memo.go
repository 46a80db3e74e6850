// Package memo lets related studies share the work that they have in common, through an Env's Memo.
package memo

import (
	"encoding/json"
	"sync"
)

// key includes the type of the value, so that different kinds of work never meet.
type key[T any] string

// Get returns the result of work, which runs only once for the same inputs, even among concurrent callers. The inputs must
// include everything that the result depends on, in a form that JSON can write. Without a store, work runs every time.
func Get[T any](store *sync.Map, work func() (T, error), inputs ...any) (T, error) {
	if store == nil {
		return work()
	}
	text, err := json.Marshal(inputs)
	if err != nil {
		return work() // an input is not finite, which work refuses in its own words
	}
	stored, _ := store.LoadOrStore(key[T](text), sync.OnceValues(work))
	once, _ := stored.(func() (T, error))
	return once()
}

// Shared returns the one T that belongs to the inputs. It starts as the zero value, and must be safe for concurrent use.
func Shared[T any](store *sync.Map, inputs ...any) *T {
	shared, _ := Get(store, func() (*T, error) { return new(T), nil }, inputs...)
	return shared
}
