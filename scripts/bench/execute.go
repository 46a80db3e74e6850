package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// usage holds a process's output, exit status, running time and peak memory.
type usage struct {
	output, stderr     string
	status             int
	seconds, megabytes float64
	// processorSeconds adds up the time on every core. Other work on the machine changes it little.
	processorSeconds float64
}

// execute runs a program under GNU time, to measure its peak memory. Go's own figure for a child process would include
// the parent's memory.
func execute(dir, program string, args ...string) (usage, error) {
	report := filepath.Join(os.TempDir(), fmt.Sprint("glidepath-bench-", os.Getpid()))
	defer func() { _ = os.Remove(report) }() // A leftover report does no harm.
	var output, stderr strings.Builder
	command := exec.Command("/usr/bin/time", append([]string{"--quiet", "--format=%M", "--output=" + report, program}, args...)...)
	command.Dir, command.Stdout, command.Stderr = dir, &output, &stderr
	start := time.Now()
	err := command.Run()
	u := usage{
		output:  output.String(),
		stderr:  stderr.String(),
		status:  command.ProcessState.ExitCode(),
		seconds: time.Since(start).Seconds(),
	}
	if state := command.ProcessState; state != nil {
		u.processorSeconds = (state.UserTime() + state.SystemTime()).Seconds()
	}
	if peak, readErr := os.ReadFile(report); readErr == nil {
		// The figure stays 0 if it is unknown.
		u.megabytes, _ = strconv.ParseFloat(strings.TrimSpace(string(peak))+"e-3", 64)
	}
	if err != nil {
		return u, fmt.Errorf("%s: %w\n%s%s", program, err, u.output, u.stderr)
	}
	return u, nil
}
