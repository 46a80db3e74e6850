package scheme

import (
	"cmp"
	"maps"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Merge joins the results of a scheme that was run in parts, in the order of their rows, and summarises them.
func Merge(parts ...*study.SchemeResult) *study.SchemeResult {
	whole := &study.SchemeResult{Members: []study.MemberResult{}, Rejected: []study.RejectedRow{}}
	for _, part := range parts {
		whole.Members, whole.Rejected = append(whole.Members, part.Members...), append(whole.Rejected, part.Rejected...)
		whole.Warnings, whole.Currency = append(whole.Warnings, part.Warnings...), cmp.Or(whole.Currency, part.Currency)
		for i, alternative := range part.Alternatives {
			if i == len(whole.Alternatives) {
				whole.Alternatives = append(whole.Alternatives, study.SchemeAlternative{Members: []study.MemberResult{}})
			}
			whole.Alternatives[i].Members = append(whole.Alternatives[i].Members, alternative.Members...)
		}
	}
	whole.Warnings = results.Distinct(whole.Warnings)
	slices.SortStableFunc(whole.Rejected, func(a, b study.RejectedRow) int { return cmp.Compare(a.Row, b.Row) })
	whole.Summary = sortAndSummarize(whole.Members)
	for i, alternative := range whole.Alternatives {
		whole.Alternatives[i].Summary = sortAndSummarize(alternative.Members)
	}
	return whole
}

func sortAndSummarize(members []study.MemberResult) study.SchemeSummary {
	slices.SortFunc(members, func(a, b study.MemberResult) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.ID, b.ID)) })
	byAge := map[int][]study.MemberResult{}
	for _, m := range members {
		byAge[m.Age] = append(byAge[m.Age], m)
	}
	summary := study.SchemeSummary{MemberGroup: describeMembers(members), ByAge: []study.AgeGroup{}}
	for _, age := range slices.Sorted(maps.Keys(byAge)) {
		summary.ByAge = append(summary.ByAge, study.AgeGroup{Age: age, MemberGroup: describeMembers(byAge[age])})
	}
	return summary
}

func describeMembers(members []study.MemberResult) study.MemberGroup {
	group, equity := study.MemberGroup{Count: len(members)}, 0.0
	var weights, chances, incomes, poorIncomes []float64
	for _, m := range members {
		group.Balance += m.Balance
		equity += m.Weight * m.Balance
		if m.OffTrack {
			group.OffTrack++
		}
		weights = append(weights, m.Weight)
		if m.GoalChance != nil {
			chances = append(chances, *m.GoalChance)
		}
		if m.MedianIncome != nil {
			incomes = append(incomes, *m.MedianIncome)
		}
		if m.PoorIncome != nil {
			poorIncomes = append(poorIncomes, *m.PoorIncome)
		}
	}
	group.EquityShare = results.FiniteOrNil(equity / group.Balance)
	group.Weight, group.GoalChance = results.SampleSpread(weights), results.SampleSpread(chances)
	group.MedianIncome, group.PoorIncome = results.SampleSpread(incomes), results.SampleSpread(poorIncomes)
	return group
}
