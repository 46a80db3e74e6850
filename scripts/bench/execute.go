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

// usage is what a process printed and cost.
type usage struct {
	output, complaints string
	status             int
	seconds, megabytes float64
}

// execute runs a program under GNU time. The peak memory of a child that Go starts itself includes Go's own.
func execute(dir, program string, args ...string) (usage, error) {
	report := filepath.Join(os.TempDir(), fmt.Sprint("glidepath-bench-", os.Getpid()))
	defer func() { _ = os.Remove(report) }() // it is a few bytes
	var output, complaints strings.Builder
	command := exec.Command("/usr/bin/time", append([]string{"--quiet", "--format=%M", "--output=" + report, program}, args...)...)
	command.Dir, command.Stdout, command.Stderr = dir, &output, &complaints
	start := time.Now()
	err := command.Run()
	u := usage{output: output.String(), complaints: complaints.String(), status: command.ProcessState.ExitCode(), seconds: time.Since(start).Seconds()}
	if peak, readErr := os.ReadFile(report); readErr == nil {
		u.megabytes, _ = strconv.ParseFloat(strings.TrimSpace(string(peak))+"e-3", 64) // it stays 0 if unknown
	}
	if err != nil {
		return u, fmt.Errorf("%s: %w\n%s%s", program, err, u.output, u.complaints)
	}
	return u, nil
}
