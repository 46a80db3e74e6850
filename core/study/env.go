package study

import (
	"context"
	"io"
	"sync"
)

// Env is what a study may reach outside its request. The zero value offers the built-in data sets only.
type Env struct {
	// Opens the path in a request's "file" field. When it is nil such requests are refused, as a server needs.
	OpenFile func(path string) (io.ReadCloser, error)
	// Looks up a saved data set. It returns nil, nil if there is none.
	FindDataset func(ctx context.Context, name string) (*Dataset, error)
	// Is told how far a long study has come. Calls do not overlap.
	Progress func(done, total int)
	// Says that the request's risk_free was chosen and not left out, so that a rate of 0 gets no warning.
	RiskFreeGiven bool
	// Lets a series of related studies share their fits, policies and paths, which changes no result. Give an empty one to
	// studies that see the same data sets, and drop it after them, since it only grows. It may be nil.
	Memo *sync.Map
}
