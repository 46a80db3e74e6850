package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
)

const maxRequest = 32 << 20

type runCommand struct {
	storageFlags
	Kind string `arg:"" help:"One of ${kinds}."`
	File string `arg:"" optional:"" help:"The request; standard input by default."`
}

func studyKinds() string {
	var kinds []string
	for _, study := range core.Studies() {
		kinds = append(kinds, study.Kind)
	}
	return strings.Join(kinds, ", ")
}

func (c runCommand) Run(ctx context.Context, streams console) error {
	study, err := core.FindStudy(c.Kind)
	if err != nil {
		return err
	}
	request, err := c.request(streams.in)
	if err != nil {
		return err
	}
	bar := newProgressBar(streams.err, c.Kind)
	result, err := study.Run(ctx, request, core.Env{OpenFile: openFile, FindDataset: c.findDataset, Progress: bar.report})
	bar.clear()
	if err != nil {
		return err
	}
	return streams.printJSON(result)
}

func openFile(path string) (io.ReadCloser, error) { return os.Open(path) }

func (c runCommand) request(source io.Reader) ([]byte, error) {
	request, err := readInput(cmp.Or(c.File, standardInput), source, maxRequest)
	switch {
	case err != nil:
		return nil, &core.InputError{Message: fmt.Sprintf("the request %q cannot be read: %v", c.File, err)}
	case len(request) > maxRequest:
		return nil, &core.InputError{Message: "the request is larger than 32 MB; put a long series in a file and name it"}
	}
	return request, nil
}
