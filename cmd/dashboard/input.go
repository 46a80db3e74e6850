package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// standardInput is the path that means standard input.
const standardInput = "-"

// readInput reads a file, or source if the path is "-". It reads at most one byte more than the limit, which is enough
// to tell that the input is too large. Its error leaves out the path, because the caller's message includes it.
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
		defer func() { _ = file.Close() }() // Closing after a read cannot lose data.
		source = file
	}
	return io.ReadAll(io.LimitReader(source, limit+1))
}
