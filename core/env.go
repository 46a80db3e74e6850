package core

import (
	"context"
	"io"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// InputError is a refusal of a bad request. Field is the JSON path of the input at fault, and
// Message gives its value and what would do.
type InputError = invalid.Error

// Env is what a study may reach outside its request. The zero value offers the built-in data sets only.
type Env struct {
	// OpenFile opens the path in a request's "file" field. When it is nil such requests are refused,
	// which is what a server wants.
	OpenFile func(path string) (io.ReadCloser, error)
	// FindDataset looks up a saved data set that is not built in. It returns nil, nil if there is none.
	FindDataset func(ctx context.Context, name string) (*Dataset, error)
	// Progress hears how far a long study has come. Calls do not overlap.
	Progress func(done, total int)
}
