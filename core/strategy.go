package core

import (
	"context"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/goal"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

const (
	maxStrategies  = 12
	maxGlidePoints = 1000
	// maxRiskAversion keeps a power of the fund inside a float64.
	maxRiskAversion = 50
)

// strategyType is one kind of strategy. Adding one to strategyTypes offers it in every study.
type strategyType struct {
	name string
	// fields are those of a Strategy that it takes, beside type and name. One that takes "assumes" needs a model.
	fields []string
	// ignores names the risks that it is made without.
	ignores risks
	check   func(s Strategy, plan *terms) error
	build   func(ctx context.Context, s Strategy, plan *terms, in strategy.Setting) (built, error)
}

type risks struct{ salary, rate, pooling bool }

// built is a strategy that is ready to run.
type built struct {
	strategy.Strategy
	// target is set when it steers to a fund, and status when it serves a goal.
	target *strategy.Target
	status goal.Status
	// riskAversion is set when it is to be judged by power utility.
	riskAversion float64
}

func strategyTypes() []strategyType {
	averse := []string{"risk_aversion", "assumes"}
	return []strategyType{
		{"target", []string{"target", "target_return", "assumes"}, risks{salary: true, rate: true}, checkTarget, buildTarget},
		{"goal", []string{"assumes"}, risks{salary: true, rate: true}, checkGoal, buildGoal},
		{"utility", averse, risks{rate: true}, checkRiskAversion(maxRiskAversion), buildUtility},
		{"mix", []string{"weight"}, risks{}, checkMix, rule(func(s Strategy, in strategy.Setting) built {
			return built{Strategy: strategy.Mix(in.Ledger, *s.Weight)}
		})},
		{"glide", []string{"points"}, risks{}, checkGlide, rule(buildGlide)},
		{"merton", averse, risks{salary: true, pooling: true}, checkRiskAversion(maxRiskAversion), rule(func(s Strategy, in strategy.Setting) built {
			return built{Strategy: strategy.Merton{Mu: in.Model.Mu, RiskAversion: *s.RiskAversion}, riskAversion: *s.RiskAversion}
		})},
		{"salary", averse, risks{rate: true, pooling: true}, checkRiskAversion(maxRiskAversion), rule(func(s Strategy, in strategy.Setting) built {
			return built{Strategy: strategy.NewSalaryHedge(in, *s.RiskAversion), riskAversion: *s.RiskAversion}
		})},
		{"mean_variance", averse, risks{salary: true, rate: true}, checkRiskAversion(1e6), rule(func(s Strategy, in strategy.Setting) built {
			return built{Strategy: strategy.NewMeanVariance(in, *s.RiskAversion)}
		})},
	}
}

// rule is the build of a strategy that needs no solving.
func rule(build func(Strategy, strategy.Setting) built) func(context.Context, Strategy, *terms, strategy.Setting) (built, error) {
	return func(_ context.Context, s Strategy, _ *terms, in strategy.Setting) (built, error) {
		return build(s, in), nil
	}
}

func (t strategyType) needsModel() bool { return slices.Contains(t.fields, "assumes") }

// checkStrategies gives each strategy's type.
func checkStrategies(strategies []Strategy, plan *terms) ([]strategyType, error) {
	if len(strategies) == 0 || len(strategies) > maxStrategies {
		return nil, invalid.Field("strategies", "has %d entries; use 1 to %d", len(strategies), maxStrategies)
	}
	types := make([]strategyType, len(strategies))
	for i, s := range strategies {
		var err error
		if types[i], err = s.checked(plan); err != nil {
			return nil, invalid.Under(strategyField(i), err)
		}
	}
	return types, nil
}

func strategyField(i int) string { return fmt.Sprintf("strategies[%d]", i) }

func (s Strategy) checked(plan *terms) (strategyType, error) {
	types := strategyTypes()
	var names []string
	for _, t := range types {
		names = append(names, t.name)
	}
	if err := invalid.OneOf("type", s.Type, names...); err != nil {
		return strategyType{}, err
	}
	t := types[slices.Index(names, s.Type)]
	for _, field := range []struct {
		name  string
		given bool
	}{
		{"target", s.Target != nil}, {"target_return", s.TargetReturn != nil}, {"risk_aversion", s.RiskAversion != nil},
		{"weight", s.Weight != nil}, {"points", s.Points != nil}, {"assumes", s.Assumes != nil},
	} {
		// A rule ignores the model, so one list of strategies may give every entry the same.
		if field.given && field.name != "assumes" && !slices.Contains(t.fields, field.name) {
			return t, invalid.Field(field.name, "does not apply to a strategy of type %q; leave it out", s.Type)
		}
	}
	if len(s.Name) > 200 {
		return t, invalid.Field("name", "is %d bytes long; use at most 200", len(s.Name))
	}
	return t, invalid.First(t.check(s, plan), invalid.Under("assumes", optional(s.Assumes, Equity.check)))
}

func checkTarget(s Strategy, plan *terms) error {
	switch {
	case countGiven(s.Target, s.TargetReturn) != 1:
		return invalid.Field("target", "give exactly one of target and target_return")
	case s.Target != nil:
		return invalid.Range("target", *s.Target, leastMoney, invalid.MaxMoney)
	}
	if err := invalid.YearlyRate("target_return", *s.TargetReturn); err != nil {
		return err
	}
	if plan.ledger.GrownAt(*s.TargetReturn) < leastMoney {
		return invalid.Field("target_return", "%s%% leaves no fund once the lump sums are taken out; use a higher return", invalid.Number(100**s.TargetReturn))
	}
	return nil
}

func buildTarget(ctx context.Context, s Strategy, plan *terms, in strategy.Setting) (built, error) {
	fund := s.Target
	if fund == nil {
		fund = new(max(plan.ledger.GrownAt(*s.TargetReturn), leastMoney))
	}
	target, err := strategy.NewTarget(ctx, in, *fund)
	return built{Strategy: target, target: target}, err
}

func checkGoal(_ Strategy, plan *terms) error {
	if plan.Goal == nil {
		return invalid.Field("type", `"goal" needs plan.goal; give the plan a fund, an income or a replacement to aim at`)
	}
	return nil
}

func buildGoal(ctx context.Context, _ Strategy, plan *terms, in strategy.Setting) (built, error) {
	choice, err := goal.Choose(ctx, in, plan.aim())
	return built{Strategy: choice.Strategy, target: choice.Target, status: choice.Status}, err
}

func checkRiskAversion(most float64) func(Strategy, *terms) error {
	return func(s Strategy, _ *terms) error {
		if s.RiskAversion == nil {
			return invalid.Field("risk_aversion", "is missing; use a number above 0")
		}
		return checkAversion(*s.RiskAversion, most)
	}
}

func checkAversion(riskAversion, most float64) error {
	if riskAversion > 0 && riskAversion < 1e-18 {
		return invalid.Range("risk_aversion", riskAversion, 1e-18, most)
	}
	return invalid.Positive("risk_aversion", riskAversion, most)
}

func buildUtility(ctx context.Context, s Strategy, _ *terms, in strategy.Setting) (built, error) {
	utility, err := strategy.NewUtility(ctx, in, *s.RiskAversion)
	return built{Strategy: utility, riskAversion: *s.RiskAversion}, err
}

// maxRuleWeight catches a percentage typed where a decimal belongs, which the limits would silently clip.
func maxRuleWeight(plan *terms) float64 { return max(3, *plan.MaxWeight, -plan.MinWeight) }

func checkMix(s Strategy, plan *terms) error {
	if s.Weight == nil {
		return invalid.Field("weight", "is missing; use the share in equity, such as 0.6")
	}
	return invalid.Share("weight", *s.Weight, -maxRuleWeight(plan), maxRuleWeight(plan))
}

func checkGlide(s Strategy, plan *terms) error {
	if len(s.Points) == 0 || len(s.Points) > maxGlidePoints {
		return invalid.Field("points", "has %d entries; use 1 to %d pairs of [years to go, weight]", len(s.Points), maxGlidePoints)
	}
	for i, point := range s.Points {
		field := fmt.Sprintf("points[%d]", i)
		if len(point) != 2 {
			return invalid.Field(field, "has %d numbers; use [years to go, weight]", len(point))
		}
		if slices.ContainsFunc(s.Points[:i], func(earlier []float64) bool { return earlier[0] == point[0] }) {
			return invalid.Field(field, "repeats %s years to go; give each one weight", invalid.Number(point[0]))
		}
		err := invalid.First(invalid.Range(field+"[0]", point[0], 0, 200), invalid.Share(field+"[1]", point[1], -maxRuleWeight(plan), maxRuleWeight(plan)))
		if err != nil {
			return err
		}
	}
	return nil
}

func buildGlide(s Strategy, in strategy.Setting) built {
	var points []strategy.GlidePoint
	for _, point := range s.Points {
		points = append(points, strategy.GlidePoint{YearsToGo: point[0], Weight: point[1]})
	}
	return built{Strategy: strategy.Glide(in.Ledger, points)}
}
