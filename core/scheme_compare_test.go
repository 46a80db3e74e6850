package core

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

func yearly(project string) string {
	return strings.NewReplacer(`"plan": {`, `"plan": {"periods_per_year": 1, `, `"gjr"`, `"constant"`).Replace(project)
}

// A scheme replays recorded paths with approximate rules and prices. A member's own projection has none of these.
func TestSchemeFollowsAProjectionInEveryKindOfPlan(t *testing.T) {
	t.Parallel()
	const matchedGoal = `"type": "goal", "defensive": "matched"`
	members := withRetirementAges(randomMembers(4))
	for name, change := range map[string][2]string{
		"matched bonds":       {"", ""},
		"cash":                {matchedGoal, `"type": "goal"`},
		"a linked fund":       {`"matched"`, `"linked"`},
		"a mix with bonds":    {matchedGoal, `"type": "mix", "weight": 0.6, "defensive": "bonds"`},
		"a kept target":       {matchedGoal, matchedGoal + `, "parameters": {"margin": 0.1}`},
		"a level annuity":     {`"indexed": true, `, ``},
		"money of the day":    {`"money": "today"`, `"money": "nominal"`},
		"a risky salary":      {`"fee"`, `"salary_volatility": 0.04, "salary_correlation": 0.3, "fee"`},
		"a limit on equity":   {`"fee"`, `"min_weight": 0.1, "max_weight": 0.5, "fee"`},
		"a lump sum":          {`"fee"`, `"lump_sums": [{"year": 1, "amount": 20000}], "fee"`},
		"no table of weights": {matchedGoal, `"type": "merton", "risk_aversion": 4, "defensive": "linked"`},
	} {
		request := decode[ProjectRequest](t, strings.Replace(yearly(economyScheme), change[0], change[1], 1))
		result := mustRun(t, Scheme, SchemeRequest{Members: Members{List: members}, Project: request})
		if len(result.Members) != len(members) {
			t.Fatalf("%s: rejected %v", name, result.Rejected)
		}
		for i, got := range result.Members {
			want, about := alone(t, request, members[i]), fmt.Sprintf("%s, member %d: ", name, i)
			checkNear(t, about+"chance", *got.GoalChance, *want.Simulated.GoalChance, 0.02)
			checkNear(t, about+"weight", got.Weight, want.Solved.InitialWeight, 0.03)
			checkNear(t, about+"income", *got.MedianIncome / *want.Simulated.MedianIncome, 1, 0.015)
		}
	}
}

func TestComparedStrategiesGetWhatTheyWouldSeparately(t *testing.T) {
	t.Parallel()
	members := Members{List: withRetirementAges(randomMembers(6))}
	request := decode[ProjectRequest](t, yearly(economyScheme))
	all := []Strategy{request.Strategies[0], TargetDatePath(), {Type: "mix", Weight: new(0.3), Defensive: "linked"}}
	request.Strategies = all
	run := func(list []Member) *SchemeResult {
		return mustRun(t, Scheme, SchemeRequest{Members: Members{List: list}, Project: request, Compare: true})
	}
	compared := run(members.List)
	if parts := MergeSchemes(run(members.List[3:]), run(members.List[:3])); !reflect.DeepEqual(parts, compared) {
		t.Errorf("in parts: %+v\nwhole: %+v", parts, compared)
	}
	for i, got := range append([]SchemeAlternative{{Members: compared.Members, Summary: compared.Summary}}, compared.Alternatives...) {
		request.Strategies = all[i : i+1]
		want := mustRun(t, Scheme, SchemeRequest{Members: members, Project: request})
		if len(compared.Alternatives) != 2 || !reflect.DeepEqual(got, SchemeAlternative{Members: want.Members, Summary: want.Summary}) {
			t.Errorf("strategy %d gives %+v, and on its own %+v", i, got, want)
		}
	}
}

func TestTheRequiredRateIsTheLeastThatPutsAMemberOnTrack(t *testing.T) {
	t.Parallel()
	request := decode[ProjectRequest](t, yearly(economyScheme))
	request.RequiredChance, request.Plan.Goal.Replacement = new(0.75), new(0.6)
	members := append(randomMembers(12), Member{Row: 13, ID: "too late", Age: 66, Salary: 90000})
	found := 0
	result := mustRun(t, Scheme, SchemeRequest{Members: Members{List: members}, Project: request, FindContributions: true})
	for i, m := range result.Members {
		isOffTrackAt := func(rate float64) bool {
			member := members[i]
			member.ContributionRate = &rate
			return mustRun(t, Scheme, SchemeRequest{Members: Members{List: []Member{member}}, Project: request}).Members[0].OffTrack
		}
		switch {
		case m.RequiredRate != nil:
			found++
			if rate := *m.RequiredRate; !m.OffTrack || isOffTrackAt(rate) || !isOffTrackAt(rate-0.01) {
				t.Errorf("%s pays %g and is said to need %g", m.ID, *m.ContributionRate, rate)
			}
		case m.OffTrack && !isOffTrackAt(1):
			t.Errorf("%s has no required rate, although the whole salary is enough", m.ID)
		}
	}
	if found < 3 {
		t.Errorf("only %d members have a required rate", found)
	}
}

func TestSchemeRefusesWhatItCannotCompareOrSearch(t *testing.T) {
	request := `{"compare": true, "find_contributions": true, "members": {"list": [{"id": "a", "age": 50, "balance": 1, "salary": 1}]},
		"project": ` + strings.Replace(schemeProject, `{"type": "goal"}`, `{"type": "mix", "weight": 0.5}`, 1) + `}`
	checkRefusals(t, "scheme", request, map[string][2]string{
		"project.strategies":           {`"strategies": [`, `"strategies": [{"type": "goal"}, {"type": "goal"}, {"type": "goal"}, `},
		"project.strategies[1].weight": {`"weight": 0.5}`, `"weight": 0.5}, {"type": "mix"}`},
		"project.plan.goal":            {`"goal": {"replacement": 0.25},`, ``},
	})
}
