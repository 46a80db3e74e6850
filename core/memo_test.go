package core

import (
	"reflect"
	"sync"
	"testing"
)

func TestAMemoChangesNoLifetime(t *testing.T) {
	shared := Env{Memo: new(sync.Map)}
	for i, change := range []func(*LifetimeRequest){
		func(*LifetimeRequest) {},
		func(r *LifetimeRequest) { r.Paths = new(1300) },
		func(r *LifetimeRequest) { r.Seed = new(int64(5)) },
		func(r *LifetimeRequest) { r.Plan.Spending *= 1.1 },
		func(r *LifetimeRequest) { r.Preferences.RiskAversion = new(2.0) },
		func(r *LifetimeRequest) { r.Strategies[0].Defensive = "cash" },
		func(r *LifetimeRequest) { r.Market.Equity.Mu = 0.05 },
		func(r *LifetimeRequest) { r.Market.Economy.TermPremium += 0.01 },
		func(r *LifetimeRequest) { r.Stress = &LifetimeStress{Stress: Stress{ReturnShift: -0.02}} },
		func(r *LifetimeRequest) { r.Stress = &LifetimeStress{LivesTo: []*int{new(70)}} },
	} {
		request := decode[LifetimeRequest](t, coupleRequest)
		request.Paths = new(600)
		change(&request)
		if got, err := Lifetime(t.Context(), request, shared); err != nil || !reflect.DeepEqual(got, mustRun(t, Lifetime, request)) {
			t.Errorf("change %d gives another result with a memo; the error is %v", i, err)
		}
	}
}

func TestNeitherAMemoNorLeavingOutTheFansChangesAProjection(t *testing.T) {
	shared := Env{Memo: new(sync.Map)}
	for i, change := range []func(*ProjectRequest){
		func(*ProjectRequest) {},
		func(r *ProjectRequest) { r.Plan.Years = 24 },
		func(r *ProjectRequest) { r.Plan.Years = 18 },
		func(r *ProjectRequest) { r.Strategies[0].Defensive = "bonds" },
		func(r *ProjectRequest) { r.Market.Equity.Mu = 0.06 },
		func(r *ProjectRequest) { r.Market.Economy.TermPremium += 0.01 },
	} {
		request := decode[ProjectRequest](t, `{
			"plan": {"years": 20, "periods_per_year": 1, "balance": 100000, "contribution": 5000, "goal": {"fund": 260000}},
			"market": {"equity": {"model": "constant", "mu": 0.07, "omega": 0.0289}, "economy": `+movingEconomy+`},
			"strategies": [{"type": "goal", "defensive": "matched"}], "paths": 600}`)
		change(&request)
		want := mustRun(t, Project, request).Strategies[0]
		request.NoFans, want.Fan = true, want.Fan[:0]
		got, err := Project(t.Context(), request, shared)
		if err != nil || want.Solved.Margin == nil || !reflect.DeepEqual(got.Strategies[0], want) {
			t.Errorf("change %d gives another result; the error is %v", i, err)
		}
	}
}
