// Command bench times Glidepath beside its peers and prints the ratios, as Markdown. Run it from the root of
// the checkout. It needs ../shared, and Debian's python3-numba, r-cran-tseries, r-cran-fgarch, r-cran-quadprog and time.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
)

func main() {
	rounds := flag.Int("rounds", 5, "how many times to measure each row")
	only := flag.String("only", "", `a regular expression that picks the rows, or the tables "growth" and "limits"`)
	flag.Parse()
	log.SetFlags(0)
	if err := run(*rounds, *only); err != nil {
		log.Fatal(err)
	}
}

func run(rounds int, only string) error {
	picked, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "glidepath-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // The system removes anything left in its temporary directory.
	b := &bench{dir: dir}
	if _, err := execute(".", "go", "build", "-o", b.program("dashboard"), "./cmd/dashboard"); err != nil {
		return err
	}
	if rows := slices.DeleteFunc(b.rows(), func(r row) bool { return !picked.MatchString(r.work) }); len(rows) > 0 {
		if err := b.compare(rows, rounds); err != nil {
			return err
		}
	}
	if picked.MatchString("growth") {
		if err := b.measureGrowth(); err != nil {
			return err
		}
	}
	if picked.MatchString("limits") {
		return b.measureRefusals()
	}
	return nil
}

type bench struct {
	dir string
	// solves caches the Python solver's times in the current round, by model.
	solves map[string]solverTimes
}

func (b *bench) program(name string) string { return filepath.Join(b.dir, name) }

// compare measures each row and its peer together in every round, so that a change in the machine's speed affects both.
func (b *bench) compare(rows []row, rounds int) error {
	type samples struct{ own, peer, ratio, megabytes []float64 }
	all := make([]samples, len(rows))
	for round := range rounds {
		b.solves = map[string]solverTimes{}
		for i, r := range rows {
			if r.slow && round > 0 {
				continue
			}
			log.Printf("round %d: %s", round+1, r.work)
			peer, err := r.peerTime()
			if err != nil {
				return err
			}
			own, err := r.ownTime()
			if err != nil {
				return err
			}
			s := &all[i]
			*s = samples{
				own:       append(s.own, own.seconds),
				peer:      append(s.peer, peer.seconds),
				ratio:     append(s.ratio, peer.seconds/own.seconds),
				megabytes: append(s.megabytes, own.megabytes),
			}
		}
	}
	fmt.Printf("%s, %s/%s, %d cores, medians of %d rounds\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), rounds)
	fmt.Println("| Work | Time | Peak memory | Peer | Its time | Ratio | Aim |\n| --- | --- | --- | --- | --- | --- | --- |")
	for i, r := range rows {
		s := all[i]
		fmt.Printf("| %s | %s | %.0f MB | %s | %s | %.1f | %s |\n",
			r.work, duration(median(s.own)), median(s.megabytes), r.peer, duration(median(s.peer)), median(s.ratio), r.aim)
	}
	return nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func duration(seconds float64) string {
	if seconds < 1 {
		return fmt.Sprintf("%.0f ms", 1000*seconds)
	}
	return fmt.Sprintf("%.3g s", seconds)
}
