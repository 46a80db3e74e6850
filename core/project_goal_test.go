package core

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomClient(tb testing.TB, seed uint64) ProjectRequest {
	r := rand.New(rand.NewPCG(seed, 0))
	request := decode[ProjectRequest](tb, thesisRequest)
	request.Plan = Plan{
		Years:        5 + r.IntN(25),
		Balance:      1e5 * r.Float64(),
		Contribution: 500 + 2000*r.Float64(),
		Fee:          0.008,
		Inflation:    0.01,
	}
	paid := request.Plan.Balance + 4*float64(request.Plan.Years)*request.Plan.Contribution
	request.Plan.Goal = &Goal{Fund: new(paid * (0.8 + 0.5*r.Float64()))}
	request.Strategies, request.Paths = []Strategy{{Type: "goal"}, {Type: "mix", Weight: new(0.6)}}, new(10_000)
	return request
}

func TestMoreMoneyNeverLowersTheChance(t *testing.T) {
	for seed := range uint64(8) {
		base := randomClient(t, seed)
		richer, cheaper := base, base
		richer.Plan.Contribution *= 1.05
		cheaper.Plan.Fee -= 0.001
		before := mustRun(t, Project, base).Strategies
		for _, better := range []ProjectRequest{richer, cheaper} {
			for i, after := range mustRun(t, Project, better).Strategies {
				if was := before[i].Simulated; *after.Simulated.GoalChance < *was.GoalChance-*was.GoalChanceSE {
					t.Errorf("client %d, %s: the chance falls from %g to %g",
						seed, after.Type, *was.GoalChance, *after.Simulated.GoalChance)
				}
			}
		}
	}
}

func TestScalingAllMoneyScalesTheAnswers(t *testing.T) {
	for seed := range uint64(4) {
		request, scale := randomClient(t, seed), math.Pow(137, float64(seed)-1.5)
		before := mustRun(t, Project, request).Strategies[0]
		request.Plan.Balance *= scale
		request.Plan.Contribution *= scale
		*request.Plan.Goal.Fund *= scale
		after := mustRun(t, Project, request).Strategies[0]
		checkNear(t, "chance", *after.Simulated.GoalChance, *before.Simulated.GoalChance, 2e-4)
		checkNear(t, "weight", after.Solved.InitialWeight, before.Solved.InitialWeight, 1e-6)
		checkNear(t, "poor outcome", after.Simulated.P5/scale/before.Simulated.P5, 1, 1e-5)
	}
}

func TestEachRequiredChangeGivesTheChance(t *testing.T) {
	request := randomClient(t, 1)
	*request.Plan.Goal.Fund *= 1.1
	request.RequiredChance, request.RequiredLevers = new(0.9), []string{"contribution", "retirement_age", "goal"}
	for i, s := range mustRun(t, Project, request).Strategies {
		paying, working, settling := request, request, request
		paying.Plan.Contribution, working.Plan.Years, settling.Plan.Goal = *s.Required.Contribution, *s.Required.Years, s.Required.Goal
		for lever, changed := range map[string]ProjectRequest{"contribution": paying, "years": working, "goal": settling} {
			changed.RequiredChance, changed.RequiredLevers = nil, nil
			most := 0.905
			if lever == "years" {
				most = 0.95
			}
			if chance := *mustRun(t, Project, changed).Strategies[i].Simulated.GoalChance; chance < 0.9 || chance > most {
				t.Errorf("%s with the required %s has a chance of %g", s.Type, lever, chance)
			}
		}
	}
}

func TestAnnuityUnderDeMoivreHasItsClosedForm(t *testing.T) {
	request := decode[ProjectRequest](t, thesisRequest)
	request.Plan.Age, request.SolveOnly = new(45), true
	request.Plan.Annuity = &Annuity{Rate: 0.03, Escalation: 0.03, Loading: 0.05, Mortality: &Mortality{DeMoivre: 105}}
	// With no net discount, the sum of 1 − k/40 over k is 20.5.
	checkNear(t, "factor", *mustRun(t, Project, request).AnnuityFactor, 1.05*(20.5-11.0/24), 1e-12)
}
