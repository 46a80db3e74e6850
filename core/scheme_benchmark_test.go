package core

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// These schemes have quarterly reviews, clustered volatility and a state pension. In the economy, members also retire at
// different ages, and most need a bridge to that pension. Goals that are secured, reachable and out of reach are about equally common.
const (
	pensionScheme = `{
	"plan": {"retirement_age": 67, "contribution_rate": 0.12, "salary_growth": 0.03, "fee": 0.005, "inflation": 0.025,
		"goal": {"replacement": 0.55}, "other_income": 15000,
		"annuity": {"rate": 0.04, "escalation": 0.025, "mortality": {"dataset": "us-life-2019", "column": "unisex"}}},
	"market": {"risk_free": 0.03, "equity": {"model": "gjr", "fit": {"dataset": "us-stocks"}, "expected_return": 0.07}},
	"strategies": [{"type": "goal"}], "paths": 10000, "money": "today"}`
	economyScheme = `{
	"plan": {"retirement_age": 67, "contribution_rate": 0.12, "salary_growth": 0.03, "fee": 0.005,
		"goal": {"replacement": 0.55}, "other_income": 15000, "other_income_age": 67,
		"annuity": {"indexed": true, "loading": 0.05, "mortality": {"dataset": "us-life-2019", "column": "unisex"}}},
	"market": {"equity": {"model": "gjr", "fit": {"dataset": "us-stocks"}, "expected_return": 0.07}, "return_uncertainty": 0.01,
		"economy": {"real_rate": {"long_run": 0.005, "start": 0.015, "half_life": 5, "volatility": 0.013},
			"inflation": {"long_run": 0.025, "half_life": 5, "volatility": 0.012, "surprise": 0.02}, "term_premium": 0.01, "duration": 8}},
	"strategies": [{"type": "goal", "defensive": "matched"}], "paths": 10000, "money": "today"}`
)

func withRetirementAges(members []Member) []Member {
	for i := range members {
		members[i].RetirementAge = new(65 + i%3)
	}
	return members
}

func BenchmarkScheme(b *testing.B) { benchmarkScheme(b, pensionScheme, randomMembers) }

func BenchmarkSchemeInEconomy(b *testing.B) {
	benchmarkScheme(b, economyScheme, func(count int) []Member { return withRetirementAges(randomMembers(count)) })
}

// benchmarkScheme also reports how far the first 200 members' figures are from those of their own projections.
func benchmarkScheme(b *testing.B, project string, listOf func(count int) []Member) {
	for _, count := range []int{200, 2000, 20000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			members, request := listOf(count), decode[ProjectRequest](b, project)
			var result *SchemeResult
			for b.Loop() {
				*request.Market.Equity.ExpectedReturn += 1e-12 // so that no repetition finds its solves in the cache
				result = mustRun(b, Scheme, SchemeRequest{Members: Members{List: members}, Project: request})
			}
			if count > 200 {
				return
			}
			var chances, weights []float64
			for i, m := range result.Members {
				want := alone(b, request, members[i])
				chances = append(chances, math.Abs(*m.GoalChance-*want.Simulated.GoalChance))
				weights = append(weights, math.Abs(m.Weight-want.Solved.InitialWeight))
			}
			for name, gaps := range map[string][]float64{"chance": chances, "weight": weights} {
				slices.Sort(gaps)
				b.ReportMetric(gaps[len(gaps)*95/100], name+"-gap-p95")
				b.ReportMetric(gaps[len(gaps)-1], name+"-gap-worst")
			}
		})
	}
}
