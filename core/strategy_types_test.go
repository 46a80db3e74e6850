package core

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

// exampleOf is a strategy of a type, with each required parameter at its example.
func exampleOf(kind StrategyType) Strategy {
	s := Strategy{Type: kind.Name, Assumes: &Equity{Model: "constant", Mu: 0.015, Omega: 0.006}}
	for _, parameter := range kind.Parameters {
		switch {
		case parameter.Unit == UnitPoints:
			s.Points = TargetDatePath().Points
		case parameter.Required():
			s.SetParameter(parameter.Name, parameter.Example)
		}
	}
	return s
}

func requestWith(t *testing.T, s Strategy) ProjectRequest {
	request := decode[ProjectRequest](t, thesisRequest)
	request.Plan = Plan{Years: 5, Balance: 100_000, Contribution: 1000, Goal: &Goal{Fund: new(130_000.0)}}
	request.Strategies, request.Paths = []Strategy{s}, new(200)
	return request
}

// A new type of strategy is covered by the tests in this file as soon as it is listed.
func TestEveryStrategyTypeRunsInEveryStudy(t *testing.T) {
	colors := strings.Fields("blue orange green olive wine grey pink amber indigo sky brown")
	for _, kind := range StrategyTypes() {
		if kind.Label == "" || kind.Summary == "" || !slices.Contains(colors, kind.Color) {
			t.Errorf("%s lacks a label, a summary or a known colour", kind.Name)
		}
		request := requestWith(t, exampleOf(kind))
		projected := mustRun(t, Project, request).Strategies[0].Solved.InitialWeight
		past := mustRun(t, Backtest, BacktestRequest{
			Series: Series{Dataset: "us-stocks"}, Plan: request.Plan, Strategies: request.Strategies,
			RiskFree: CashRate{Constant: request.Market.RiskFree},
		})
		members := Members{List: []Member{{ID: "a", Age: 40, Balance: request.Plan.Balance, Salary: 1}}}
		scheme := mustRun(t, Scheme, SchemeRequest{Members: members, Project: request})
		checkNear(t, kind.Name+"'s first weight in a backtest", past.Strategies[0].Weights[0], projected, 1e-9)
		checkNear(t, kind.Name+"'s weight in a scheme", scheme.Members[0].Weight, projected, 0.02)
	}
}

func checkRefusalCode(t *testing.T, s Strategy, field, code string) {
	t.Helper()
	_, err := Project(t.Context(), requestWith(t, s), Env{})
	if refusal, refused := errors.AsType[*InputError](err); !refused || refusal.Field != "strategies[0]."+field || refusal.Code != code {
		t.Errorf("%s: got %#v, want %s of %s", s.Type, err, code, field)
	}
}

func TestEveryStrategyParameterIsChecked(t *testing.T) {
	for _, kind := range StrategyTypes() {
		foreign := exampleOf(kind)
		foreign.SetParameter("no_such_parameter", 1)
		checkRefusalCode(t, foreign, "parameters.no_such_parameter", CodeConflict)
		for _, parameter := range kind.Parameters {
			if parameter.Unit == UnitPoints || parameter.InsteadOf != "" {
				continue
			}
			for _, value := range []float64{parameter.Min - 1, 2*math.Abs(parameter.Max) + 1} {
				beyond := exampleOf(kind)
				beyond.SetParameter(parameter.Name, value)
				checkRefusalCode(t, beyond, parameter.Field(), CodeOutOfRange)
			}
		}
	}
	checkRefusalCode(t, Strategy{Type: "mix"}, "weight", CodeMissing)
	checkRefusalCode(t, Strategy{Type: "glide"}, "points", CodeMissing)
	checkRefusalCode(t, Strategy{Type: "target"}, "target", CodeMissing)
	checkRefusalCode(t, Strategy{Type: "target", Target: new(1.0), TargetReturn: new(0.0)}, "target", CodeConflict)
	checkRefusalCode(t, Strategy{Type: "mix", Parameters: map[string]float64{"weight": 0.5}}, "parameters.weight", CodeConflict)
	checkRefusalCode(t, Strategy{Type: "momentum"}, "type", CodeUnknownChoice)
}

func TestARefusalCanStandBesideAField(t *testing.T) {
	for want, s := range map[string]Strategy{
		"6000% is out of range; use -300% to 300%.":  {Type: "mix", Weight: new(60.0)},
		"This is missing; use a number such as 0.6.": {Type: "mix"},
	} {
		_, err := Project(t.Context(), requestWith(t, s), Env{})
		if refusal, refused := errors.AsType[*InputError](err); !refused || refusal.Sentence() != want {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
