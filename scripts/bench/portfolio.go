package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

const industriesFile = "../shared/data/industries-49.csv"

const monthlyWalk = `, "walk": {"window_years": 10, "rebalance": "monthly"}`

func (b *bench) portfolioRows() []row {
	return []row{
		{
			work:     "`run portfolio`, 49 industries walked monthly",
			peer:     "quadprog.R, its loop alone",
			aim:      "2",
			ownTime:  b.written("portfolio", 15, industriesWalk),
			peerTime: walkInR,
		},
		{
			work:     "`run portfolio`, a 50-point frontier of 500 assets",
			peer:     solve,
			aim:      "1",
			ownTime:  b.written("portfolio", 15, b.largeFrontier),
			peerTime: b.solver("gjr", 0),
		},
	}
}

// written times the whole command for a request that is made on the spot.
func (b *bench) written(kind string, runs int, request func() (string, error)) measure {
	return func() (usage, error) {
		text, err := request()
		path := filepath.Join(b.dir, "request.json")
		if err == nil {
			err = os.WriteFile(path, []byte(text), 0o600)
		}
		if err != nil {
			return usage{}, err
		}
		return b.medianRun(runs, kind, path)
	}
}

func industriesWalk() (string, error) {
	path, err := filepath.Abs(industriesFile)
	return portfolioOfFile(strconv.Quote(path), monthlyWalk), err
}

func (b *bench) largeFrontier() (string, error) { return b.generatedPortfolio(500, 1000, "") }

// generatedPortfolio writes a file of returns, and returns a request for it.
func (b *bench) generatedPortfolio(assets, months int, rest string) (string, error) {
	path := filepath.Join(b.dir, "assets.csv")
	return portfolioOfFile(strconv.Quote(path), rest), os.WriteFile(path, factorReturns(assets, months), 0o600)
}

// portfolioOfFile asks for the least variance among a file's columns. rest is more fields, each after a comma.
func portfolioOfFile(quotedPath, rest string) string {
	return `{"table": {"file": ` + quotedPath + `, "kind": "return", "unit": "percent"},
		"strategies": [{"type": "min_variance"}]` + rest + `}`
}

// factorReturns is a file of monthly returns in percent. The assets' five factors have loadings of either sign, so nearly every asset
// is in the portfolio of least variance, and the frontier has many corners.
func factorReturns(assets, months int) []byte {
	const factors = 5
	random, loadings := rand.New(rand.NewPCG(1, 1)), make([][factors]float64, assets)
	content := []byte("date")
	for i := range loadings {
		content = fmt.Appendf(content, ",Asset %d", i+1)
		for f := range factors {
			loadings[i][f] = random.NormFloat64()
		}
	}
	for month := range months {
		content = fmt.Appendf(content, "\n%d-%02d-01", 1940+month/12, 1+month%12)
		var shocks [factors]float64
		for f := range shocks {
			shocks[f] = random.NormFloat64()
		}
		for i := range loadings {
			value := 0.7 + (4+float64(i%5))*random.NormFloat64()
			for f, shock := range shocks {
				value += loadings[i][f] * shock
			}
			content = fmt.Appendf(content, ",%.2f", value)
		}
	}
	return content
}

// walkInR measures the script by its own report: the best of three runs of its loop.
func walkInR() (usage, error) {
	u, err := execute(".", "Rscript", "../shared/baselines/quadprog.R", industriesFile)
	var report struct {
		Seconds float64 `json:"seconds"`
	}
	if err == nil {
		err = json.Unmarshal([]byte(u.output), &report)
	}
	return usage{seconds: report.Seconds}, err
}
