package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// row is one line of the report: a piece of work, and the peer (another program, or a smaller run) that it is compared
// with. A slow row is measured only once.
type row struct {
	work, peer, aim   string
	ownTime, peerTime measure
	slow              bool
}

type measure func() (usage, error)

// These name the peers that several rows have.
const whole, solve, tenth = "bellman.py, solve and simulation", "bellman.py, one solve", "Ten times a tenth of it"

func (b *bench) rows() []row {
	oneSolve, core := b.solver("gjr", 0), func(name, count string) measure { return b.benchmark("core", name, count) }
	rows := []row{
		{
			work:     "`run project`, GJR, 100,000 paths",
			peer:     whole,
			aim:      "20",
			ownTime:  b.command("project", "examples/project.json"),
			peerTime: b.solver("gjr", 100_000),
		},
		{
			work:     "`run project`, EGARCH, 100,000 paths",
			peer:     whole,
			aim:      "15",
			ownTime:  b.command("project", "examples/project-egarch.json"),
			peerTime: b.solver("egarch", 100_000),
		},
		{
			work:     "`run project`, GJR, 1,000,000 paths",
			peer:     whole,
			aim:      "20",
			ownTime:  b.written("project", 15, thesisWithMillionPaths),
			peerTime: b.solver("gjr", 1_000_000),
		},
		{
			work:     "GARCH fit, 19,244 daily returns",
			peer:     "R's tseries",
			aim:      "3",
			ownTime:  core("DailyGARCH", "20x"),
			peerTime: fitInR("tseries", 9, "summary(garch(x - mean(x), trace = FALSE))"),
		},
		{
			work:     "The same with t shocks",
			peer:     "R's fGarch",
			aim:      "50",
			ownTime:  core("DailyGARCHStudent", "20x"),
			peerTime: fitInR("fGarch", 1, `garchFit(~garch(1, 1), x, cond.dist = "std", trace = FALSE)`),
		},
		{
			work:     "The thesis's backtest, 16 fits and solves",
			peer:     solve,
			aim:      "1",
			ownTime:  core("ThesisBacktest", "5x"),
			peerTime: oneSolve,
		},
	}
	rows = append(rows, b.plannerRows()...)
	for _, page := range []string{"Strategy", "Rates", "Salary", "Frontier"} {
		rows = append(rows, row{
			work:     "The " + page + " page's example",
			peer:     solve,
			aim:      "1",
			ownTime:  b.benchmark("web", "Page/"+strings.ToLower(page), "5x"),
			peerTime: oneSolve,
		})
	}
	return append(append(rows, b.portfolioRows()...),
		row{
			work:     "1,000,000 paths",
			peer:     tenth,
			aim:      "about 1",
			ownTime:  core("Project/20y-1000000paths", "2x"),
			peerTime: scaled(10, core("Project/20y-100000paths", "10x")),
		},
		row{
			work:     "320 periods",
			peer:     tenth,
			aim:      "about 1",
			ownTime:  core("Project/80y-100000paths", "3x"),
			peerTime: scaled(10, core("Project/8y-100000paths", "20x")),
		},
		row{
			work:     "Reading and fitting 200,000 observations",
			peer:     tenth,
			aim:      "about 1",
			ownTime:  core("ReadAndFit/200000", "3x"),
			peerTime: scaled(10, core("ReadAndFit/20000", "20x")),
		},
		row{
			work:     "A scheme of 20,000 members, 10,000 paths each",
			peer:     solve + " for each 600",
			aim:      "1",
			ownTime:  core("Scheme/20000", "1x"),
			peerTime: scaled(20000.0/600, oneSolve),
			slow:     true,
		},
		row{
			work:     "The same in an economy",
			peer:     solve + " for each 300",
			aim:      "1",
			ownTime:  core("SchemeInEconomy/20000", "1x"),
			peerTime: scaled(20000.0/300, oneSolve),
			slow:     true,
		},
		row{
			work:     "A scheme of 20,000 members",
			peer:     tenth,
			aim:      "1",
			ownTime:  core("Scheme/20000", "1x"),
			peerTime: scaled(10, core("Scheme/2000", "1x")),
			slow:     true,
		},
	)
}

func thesisWithMillionPaths() (string, error) {
	text, err := os.ReadFile("examples/project.json")
	return strings.Replace(string(text), `"paths": 100000`, `"paths": 1000000`, 1), err
}

func scaled(factor float64, m measure) measure {
	return func() (usage, error) {
		u, err := m()
		u.seconds *= factor
		return u, err
	}
}

// command times the whole process, from its start to the last byte of its result.
func (b *bench) command(kind, request string) measure {
	return func() (usage, error) { return b.medianRun(15, kind, request) }
}

// medianRun runs a study several times, and returns the run whose time is the median.
func (b *bench) medianRun(count int, kind, request string) (usage, error) {
	runs := make([]usage, count)
	for i := range runs {
		u, err := execute(".", b.program("dashboard"), "run", kind, request)
		if err != nil {
			return u, err
		}
		runs[i] = u
	}
	slices.SortFunc(runs, func(x, y usage) int { return cmp.Compare(x.seconds, y.seconds) })
	return runs[count/2], nil
}

func (b *bench) benchmark(pkg, name, count string) measure {
	return func() (usage, error) {
		if _, err := os.Stat(b.program(pkg)); err != nil {
			if _, err := execute(".", "go", "test", "-c", "-o", b.program(pkg), "./"+pkg); err != nil {
				return usage{}, err
			}
		}
		pattern := "^Benchmark" + strings.ReplaceAll(name, "/", "$/^") + "$"
		u, err := execute(pkg, b.program(pkg), "-test.run=^$", "-test.bench="+pattern, "-test.benchtime="+count, "-test.timeout=0")
		if err != nil {
			return u, err
		}
		found := regexp.MustCompile(`(\d+) ns/op`).FindStringSubmatch(u.output)
		if found == nil {
			return u, fmt.Errorf("%s did not run: %s", pattern, u.output)
		}
		u.seconds, err = strconv.ParseFloat(found[1]+"e-9", 64)
		return u, err
	}
}

type solverTimes struct {
	Solve    float64 `json:"solve_seconds"`
	Simulate float64 `json:"simulate_100k_seconds"`
}

// solver measures the Python solver by its own report: the best of three runs, after compiling. It simulates 100,000 paths, and
// that time is scaled to the number wanted.
func (b *bench) solver(model string, paths float64) measure {
	return func() (usage, error) {
		t, known := b.solves[model]
		if !known {
			u, err := execute(".", "/usr/bin/python3", "-B", "../shared/baselines/bellman.py", model)
			if err == nil {
				err = json.Unmarshal([]byte(u.output), &t)
			}
			if err != nil {
				return u, err
			}
			b.solves[model] = t
		}
		return usage{seconds: t.Solve + t.Simulate*paths/100_000}, nil
	}
}

// fitInR times only the fit, in R. The returns are in percent, the scale at which R's optimisers work best.
func fitInR(library string, repeats int, fit string) measure {
	script := fmt.Sprintf(`suppressMessages(library(%s))
		prices <- read.csv("../shared/data/sp500-daily.csv")
		x <- (100 * diff(prices[[2]]) / head(prices[[2]], -1))[prices[[1]][-1] >= "1950-01-01"]
		cat(median(replicate(%d, system.time(suppressWarnings(%s))[["elapsed"]])))`, library, repeats, fit)
	return func() (usage, error) {
		u, err := execute(".", "Rscript", "-e", strings.Join(strings.Split(script, "\n\t\t"), "; "))
		if err == nil {
			u.seconds, err = strconv.ParseFloat(u.output, 64)
		}
		return u, err
	}
}
