package core

import (
	"cmp"
	"maps"
	"slices"
)

// MergeSchemes joins the results of a scheme that was run in parts, in the order of their rows, and summarises them.
func MergeSchemes(parts ...*SchemeResult) *SchemeResult {
	whole := &SchemeResult{Members: []MemberResult{}, Rejected: []RejectedRow{}}
	for _, part := range parts {
		whole.Members, whole.Rejected = append(whole.Members, part.Members...), append(whole.Rejected, part.Rejected...)
		whole.Warnings = append(whole.Warnings, part.Warnings...)
	}
	whole.Warnings = distinct(whole.Warnings)
	slices.SortFunc(whole.Members, func(a, b MemberResult) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.ID, b.ID)) })
	slices.SortStableFunc(whole.Rejected, func(a, b RejectedRow) int { return cmp.Compare(a.Row, b.Row) })
	byAge := map[int][]MemberResult{}
	for _, m := range whole.Members {
		byAge[m.Age] = append(byAge[m.Age], m)
	}
	whole.Summary = SchemeSummary{MemberGroup: describeMembers(whole.Members), ByAge: []AgeGroup{}}
	for _, age := range slices.Sorted(maps.Keys(byAge)) {
		whole.Summary.ByAge = append(whole.Summary.ByAge, AgeGroup{age, describeMembers(byAge[age])})
	}
	return whole
}

func describeMembers(members []MemberResult) MemberGroup {
	group, equity := MemberGroup{Count: len(members)}, 0.0
	var weights, chances, incomes []float64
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
	}
	group.EquityShare = finiteOrNil(equity / group.Balance)
	group.Weight, group.GoalChance, group.MedianIncome = sampleSpread(weights), sampleSpread(chances), sampleSpread(incomes)
	return group
}
