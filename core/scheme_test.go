package core

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

const schemeProject = `{
	"plan": {"retirement_age": 67, "contribution_rate": 0.12, "salary_growth": 0.03, "fee": 0.005, "inflation": 0.025,
		"goal": {"replacement": 0.25},
		"annuity": {"rate": 0.04, "escalation": 0.025, "mortality": {"dataset": "us-life-2014", "column": "unisex"}}},
	"market": {"risk_free": 0.03, "equity": {"model": "gjr", "fit": {"dataset": "us-stocks"}, "expected_return": 0.07}},
	"strategies": [{"type": "goal"}], "paths": 10000, "money": "today"}`

func randomMembers(count int) []Member {
	r := rand.New(rand.NewPCG(1, 1))
	members := make([]Member, count)
	for i := range members {
		age, salary := 22+r.IntN(43), 25000+90000*r.Float64()
		members[i] = Member{
			Row: i + 1, ID: fmt.Sprint("m", i), Age: age, Salary: salary, Balance: salary * float64(age-22) * 0.2 * r.Float64(),
			ContributionRate: new(0.08 + 0.01*float64(r.IntN(8))),
		}
	}
	return members
}

func alone(tb testing.TB, request ProjectRequest, m Member) StrategyResult {
	request.Plan.Age, request.Plan.Balance = &m.Age, m.Balance
	request.Plan.Salary, request.Plan.ContributionRate = m.Salary, *m.ContributionRate
	request.Plan.RetirementAge = cmp.Or(m.RetirementAge, request.Plan.RetirementAge)
	return mustRun(tb, Project, request).Strategies[0]
}

func TestSchemeMembersGetWhatTheyWouldAlone(t *testing.T) {
	members := randomMembers(8)
	for _, strategy := range []string{
		`"type": "goal"`,
		`"type": "target", "target_return": 0.05`,
		`"type": "utility", "risk_aversion": 4`,
	} {
		request := decode[ProjectRequest](t, strings.Replace(schemeProject, `"type": "goal"`, strategy, 1))
		for i, got := range mustRun(t, Scheme, SchemeRequest{Members: Members{List: members}, Project: request}).Members {
			want := alone(t, request, members[i])
			about := fmt.Sprintf("%s, member %d: ", strategy, i)
			checkNear(t, about+"chance", *got.GoalChance, *want.Simulated.GoalChance, 0.02)
			checkNear(t, about+"weight", got.Weight, want.Solved.InitialWeight, 0.02)
			checkNear(t, about+"income", *got.MedianIncome / *want.Simulated.MedianIncome, 1, 0.01)
		}
	}
}

func TestSchemeInPartsIsTheSame(t *testing.T) {
	members, request := randomMembers(5), decode[ProjectRequest](t, schemeProject)
	part := func(members []Member) *SchemeResult {
		return mustRun(t, Scheme, SchemeRequest{Members: Members{List: members}, Project: request})
	}
	whole := part(members)
	if merged := MergeSchemes(part(members[2:]), part(members[:2])); !reflect.DeepEqual(whole, merged) {
		t.Errorf("in parts: %+v\nwhole: %+v", merged, whole)
	}
	equity, balance := 0.0, 0.0
	for _, m := range whole.Members {
		equity, balance = equity+m.Weight*m.Balance, balance+m.Balance
	}
	checkNear(t, "equity share", *whole.Summary.EquityShare, equity/balance, 1e-12)
}

func TestSchemeListsBadRowsAndRunsTheRest(t *testing.T) {
	env := withFile(`ID;Age;Balance;Salary;Contribution rate;Retirement age;Name
a;x;y;z;;;Al
007;60;100.000,50;50.000;10%;;Ann
b;sixty;1;1;;;Bo
c;70;1000;1000;;;Cy
007;61;1;1;;;Di
e;62;-5;1000;;;Ed
f;63;1000;1000;10;;Flo
g;64;;1000;;;Gus
h;68;9000;40.000;0,05;70;Hal
i;60;1;000;5000;;;Ivy
`)
	result, err := Scheme(
		t.Context(), SchemeRequest{Members: Members{File: "members.csv"}, Project: decode[ProjectRequest](t, schemeProject)}, env,
	)
	if err != nil {
		t.Fatal(err)
	}
	if m := result.Members; len(m) != 2 || m[0].ID != "007" || m[0].Balance != 100000.5 || m[1].Years != 2 {
		t.Errorf("members: %+v", m)
	}
	var got []string
	for _, rejected := range result.Rejected {
		field := rejected.Reason[:strings.IndexAny(rejected.Reason, ":,")]
		got = append(got, fmt.Sprint(rejected.Row, " ", field))
	}
	if want := []string{
		"2 age",
		"4 age",
		"5 retirement_age",
		"6 id",
		"7 balance",
		"8 contribution_rate",
		"9 balance",
		"11 row 11 has 8 cells",
	}; !reflect.DeepEqual(got, want) {
		t.Errorf("rejected %q, want %q", got, want)
	}
}

func TestSchemeRefusesAFaultThatAllShare(t *testing.T) {
	request := `{"members": {"list": [{"id": "a", "age": 50, "balance": 1, "salary": 1}]}, "project": ` + schemeProject + `}`
	checkRefusals(t, "scheme", request, map[string][2]string{
		"project.plan.fee":            {`"fee": 0.005`, `"fee": 5`},
		"project.plan.retirement_age": {`"retirement_age": 67,`, ``},
		"members":                     {`{"id": "a", "age": 50, "balance": 1, "salary": 1}`, ``},
	})
}
