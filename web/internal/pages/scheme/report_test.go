package scheme

import (
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/pagetest"
)

func TestTheListsContributionIsWeightedBySalary(t *testing.T) {
	in := inputs{result: &core.SchemeResult{Members: []core.MemberResult{
		{Age: 58, Years: 2, Salary: 10_000, ContributionRate: new(0.04)},
		{Age: 30, Years: 37, Salary: 30_000, ContributionRate: new(0.12)},
		{Age: 50, Years: 15},
	}}}
	pagetest.WantAll(t, in.listSection(format.New("", "")).Text, "ages from 60 to 67, and 10.0% of their salaries of $40,000 a year")
}
