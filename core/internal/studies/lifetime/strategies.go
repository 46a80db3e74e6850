package lifetime

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/lifecycle"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/internal/memo"
	"github.com/glidepath-dc/glidepath/core/internal/strategies"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	optimal = "optimal"
	// maxYearsAfterStart is how far past the start of spending a glide path may have points.
	maxYearsAfterStart = 200
)

// ruleFields lists the fields of spend that each rule takes. A rule that takes a rate requires it.
var ruleFields = map[string][]string{
	"goal":       nil,
	"percent":    {"rate"},
	"amortized":  {"rate", "to_age"},
	"guardrails": {"rate", "to_age", "step", "band"},
	optimal:      nil,
}

// ruleOf is a strategy's rule for spending, with its defaults filled in.
func ruleOf(s study.LifetimeStrategy) study.SpendingRule {
	rule := *cmp.Or(s.Spend, &study.SpendingRule{})
	if rule.Rule == "" && s.Type == optimal {
		rule.Rule = optimal
	}
	rule.Rule = cmp.Or(rule.Rule, "goal")
	rule.ToAge, rule.Step, rule.Band = cmp.Or(rule.ToAge, new(100)), cmp.Or(rule.Step, new(0.1)), cmp.Or(rule.Band, new(0.2))
	return rule
}

func checkStrategies(requests []study.LifetimeStrategy, plan *ledger.Ledger) error {
	if err := strategies.CheckCount(len(requests)); err != nil {
		return err
	}
	return invalid.Each("strategies", requests, len(requests), func(_ int, s study.LifetimeStrategy) error {
		return invalid.First(
			checkInvesting(s, plan),
			strategies.CheckName(s.Name),
			markets.CheckHolding(s.Defensive),
			invalid.Under("spend", checkSpending(s)),
		)
	})
}

func checkInvesting(s study.LifetimeStrategy, plan *ledger.Ledger) error {
	const doesNotApply = "does not apply to a strategy of type %q; leave it out"
	switch err := invalid.OneOf("type", s.Type, "mix", "glide", optimal); {
	case err != nil:
		return err
	case s.Weight != nil && s.Type != "mix":
		return invalid.Conflict("weight", doesNotApply, s.Type)
	case s.Points != nil && s.Type != "glide":
		return invalid.Conflict("points", doesNotApply, s.Type)
	case s.Type == "glide":
		return strategies.CheckGlide(s.Points, -maxYearsAfterStart, plan)
	case s.Type == "mix":
		return invalid.Required("weight", s.Weight, "the share in equity, such as 0.6", func(field string, weight float64) error {
			return strategies.CheckRuleWeight(field, weight, plan)
		})
	}
	return nil
}

func checkSpending(s study.LifetimeStrategy) error {
	rule, given := ruleOf(s), cmp.Or(s.Spend, &study.SpendingRule{})
	if err := invalid.OneOf("rule", rule.Rule, slices.Sorted(maps.Keys(ruleFields))...); err != nil {
		return err
	}
	if (rule.Rule == optimal) != (s.Type == optimal) {
		return invalid.Conflict("rule", `%q cannot go with a strategy of type %q: "optimal" solves the weight and the spending together`,
			rule.Rule, s.Type)
	}
	isGiven := map[string]bool{
		"rate":   given.Rate != nil,
		"to_age": given.ToAge != nil,
		"step":   given.Step != nil,
		"band":   given.Band != nil,
	}
	for _, field := range ruleFields["guardrails"] {
		if isGiven[field] && !slices.Contains(ruleFields[rule.Rule], field) {
			return invalid.Conflict(field, "does not apply to the rule %q; leave it out", rule.Rule)
		}
	}
	switch rule.Rule {
	case "percent":
		return invalid.Required("rate", rule.Rate, "the share of the fund to withdraw each year", invalid.ShareWithin(0, 1))
	case "amortized", "guardrails":
		return invalid.First(
			invalid.Required("rate", rule.Rate, "the real yearly return to plan on", invalid.YearlyRate),
			invalid.Range("to_age", *rule.ToAge, 1, limits.MaxAge),
			invalid.Share("step", *rule.Step, 0, 0.9),
			invalid.Share("band", *rule.Band, 0, 1),
		)
	}
	return nil
}

// build makes one of the request's strategies for a household, which was prepared from the plan.
func (l *lifetime) build(ctx context.Context, plan study.Household, h *household.Household, i int) (household.Strategy, error) {
	request := l.Strategies[i]
	built := household.Strategy{Holding: markets.Holding(request.Defensive), Spender: newSpender(h, ruleOf(request))}
	switch request.Type {
	case "mix":
		built.Investor = household.NewSchedule(h, strategy.Mix(h.Ledger, *request.Weight))
	case "glide":
		built.Investor = household.NewSchedule(h, strategies.Glide(request.Points, h.Years()-h.SpendingStarts, h.Ledger))
	default:
		problem := lifecycle.Problem{Household: h, Preferences: l.preferences, Equity: l.market.Equity.Model, Holding: built.Holding}
		solve := func() (*lifecycle.Policy, error) { return lifecycle.Solve(ctx, problem) }
		policy, err := memo.Get(l.memo, solve, plan, l.Market.Economy, problem.Preferences, problem.Equity, problem.Holding)
		if err != nil {
			return built, err
		}
		built.Spender, built.Investor = policy, policy
	}
	return built, nil
}

func newSpender(h *household.Household, rule study.SpendingRule) household.Spender {
	switch rule.Rule {
	case "percent":
		return household.Percent(*rule.Rate)
	case "amortized":
		return household.NewAmortized(h, *rule.Rate, *rule.ToAge)
	case "guardrails":
		amortized := household.NewAmortized(h, *rule.Rate, *rule.ToAge)
		return household.Guardrails{Amortized: amortized, FirstYear: h.SpendingStarts, Step: *rule.Step, Band: *rule.Band}
	}
	return household.MeetGoal{}
}

// notes name each risk that a strategy meets without having been made for it.
func (l *lifetime) notes(i int) []string {
	notes, holding := []string{}, markets.Holding(l.Strategies[i].Defensive)
	if equity := l.market.Equity; l.Strategies[i].Type == optimal && (equity.Model.Kind != market.Constant || equity.Model.Nu > 0) {
		notes = append(notes, "Solved for normal returns with constant variance, and only simulated with the market's own model.")
	}
	if l.market.History != nil && (holding == economy.Linked || holding == economy.Matched) {
		notes = append(notes, markets.LinkedNote)
	}
	return notes
}
