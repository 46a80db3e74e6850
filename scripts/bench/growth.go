package main

import (
	"fmt"
	"os"
	"strings"
)

// growingStudy is a request of one size. timesTheWork is how much more there is to do at ten times the usual size.
type growingStudy struct {
	what, kind          string
	usual, timesTheWork int
	request             func(size int) (string, error)
}

// exampleWith returns an example's request with a whole number added to it.
func exampleWith(name, field string) func(int) (string, error) {
	return func(size int) (string, error) {
		text, err := os.ReadFile("examples/" + name + ".json")
		return strings.Replace(string(text), "{", fmt.Sprintf("{%q: %d,", field, size), 1), err
	}
}

func (b *bench) growingStudies() []growingStudy {
	return []growingStudy{
		{what: "A couple's lifetime, paths", kind: "lifetime", usual: 20_000, timesTheWork: 10, request: exampleWith("lifetime", "paths")},
		{
			what: "A plan in an economy, paths", kind: "project", usual: 20_000, timesTheWork: 10,
			request: exampleWith("project-economy", "paths"),
		},
		{what: "A portfolio, resamples", kind: "portfolio", usual: 20, timesTheWork: 10, request: func(resamples int) (string, error) {
			return b.generatedPortfolio(50, 600, fmt.Sprintf(`, "resamples": %d`, resamples))
		}},
		{what: "A walk of 50 assets, months", kind: "portfolio", usual: 300, timesTheWork: 10, request: func(months int) (string, error) {
			return b.generatedPortfolio(50, 120+months, monthlyWalk)
		}},
		// A covariance has an entry for each pair of assets.
		{what: "A frontier, assets", kind: "portfolio", usual: 50, timesTheWork: 100, request: func(assets int) (string, error) {
			return b.generatedPortfolio(assets, 1000, "")
		}},
	}
}

// measureGrowth runs studies at their usual size and at ten times it, and prints how much more time and memory they take.
func (b *bench) measureGrowth() error {
	fmt.Println("\n| Study | Size | Work | Processor time | Peak memory |\n| --- | --- | --- | --- | --- |")
	for _, s := range b.growingStudies() {
		var runs []usage
		for _, size := range []int{s.usual, 10 * s.usual} {
			u, err := b.written(s.kind, 3, func() (string, error) { return s.request(size) })()
			if err != nil {
				return err
			}
			runs = append(runs, u)
		}
		usual, large := runs[0], runs[1]
		fmt.Printf("| %s | %d to %d | × %d | %s to %s (× %.1f) | %.0f to %.0f MB |\n", s.what, s.usual, 10*s.usual, s.timesTheWork,
			duration(usual.processorSeconds), duration(large.processorSeconds), large.processorSeconds/usual.processorSeconds,
			usual.megabytes, large.megabytes)
	}
	return nil
}
