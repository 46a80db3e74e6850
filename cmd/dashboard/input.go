package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// standardInput is the path that stands for it.
const standardInput = "-"

// readInput stops one byte past the limit, which is enough to refuse the input. Its error leaves out the
// path, which the caller's message names.
func readInput(path string, source io.Reader, limit int64) (data []byte, err error) {
	defer func() {
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathError.Err
		}
	}()
	if path != standardInput {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }() // it was only read
		source = file
	}
	return io.ReadAll(io.LimitReader(source, limit+1))
}
