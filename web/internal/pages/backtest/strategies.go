package backtest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// choice is a strategy that the user can tick. Most types of strategy are one choice, whose key is the type's name.
type choice struct {
	key, label   string
	color        view.Color
	strategyType core.StrategyType
	// model is the volatility model that the choice always assumes. If it is empty, the form's model applies.
	model string
	// fixed is set for a choice that has no inputs.
	fixed *core.Strategy
}

// listChoices returns the choices for the types of strategy: steering to a target under each volatility model, then
// the rules that need no model, and then the rest. A backtest has no goal, so types that need one are left out.
func listChoices(types []core.StrategyType) []choice {
	var steered, rules, modelled []choice
	for _, t := range types {
		c := choice{key: t.Name, label: t.Label, color: kit.StrategyColor(t.Name), strategyType: t}
		switch {
		case t.NeedsGoal:
		case t.Name == "target":
			for _, model := range []string{"garch", "gjr", "egarch", "constant"} {
				c.key, c.label, c.color, c.model = model, kit.ModelLabel(model), kit.ModelColor(model), model
				steered = append(steered, c)
			}
		case t.Name == "glide":
			c.fixed = new(core.TargetDatePath())
			c.label = c.fixed.Name
			rules = append(rules, c)
		case t.NeedsModel:
			modelled = append(modelled, c)
		default:
			rules = append(rules, c)
		}
	}
	allEquity := core.Strategy{Type: "mix", Name: "Buy and hold", Weight: new(1.0)}
	buyAndHold := choice{key: "buy_and_hold", label: allEquity.Name, color: view.Brown, fixed: &allEquity}
	return slices.Concat(steered, []choice{buyAndHold}, rules, modelled)
}

// fixedFields holds the keys that the first release's addresses gave to parameters.
func fixedFields() map[kit.ParameterID]kit.FixedField {
	riskAversion := kit.FixedField{Key: "aversion", Usual: kit.UsualRiskAversion()}
	return map[kit.ParameterID]kit.FixedField{
		{Type: "target", Parameter: "target_return"}:        {Key: "target", Default: "6", Usual: kit.UsualTargetReturn()},
		{Type: "mix", Parameter: "weight"}:                  {Key: "mix", Label: "Equity in the mix", Usual: forms.Range{0.05, 1}},
		{Type: "utility", Parameter: "risk_aversion"}:       riskAversion,
		{Type: "merton", Parameter: "risk_aversion"}:        riskAversion,
		{Type: "salary", Parameter: "risk_aversion"}:        riskAversion,
		{Type: "mean_variance", Parameter: "risk_aversion"}: riskAversion,
	}
}

func (in *inputs) strategyGroup() forms.Group {
	in.choices = listChoices(core.StrategyTypes())
	var options []forms.Option
	var typesWithInputs []core.StrategyType
	hint := "The first four steer to the target, each with its own model of volatility."
	for _, c := range in.choices {
		options = append(options, kit.Option(c.key, c.label))
		if c.fixed == nil {
			typesWithInputs = append(typesWithInputs, c.strategyType)
		}
		if c.fixed == nil && c.model == "" {
			hint += "\n\n" + c.label + ": " + c.strategyType.Summary
		}
	}
	in.parameters = kit.NewStrategyParameters(typesWithInputs, fixedFields())

	fields := []forms.Field{
		{
			Name:    "strategies",
			Label:   "Compare",
			Default: "garch,gjr,egarch,constant,buy_and_hold,mix",
			Value:   forms.Choices(&in.chosenKeys, options...),
			Hint:    hint,
		},
		{
			Name:    "benchmark",
			Label:   "Benchmark",
			Default: "mix",
			Value:   forms.Choice(&in.benchmarkKey, options...),
			Hint:    "The strategy that the others are compared with. It always runs.",
		},
	}
	fields = append(fields, in.parameters.Fields("strategies[]", func(typeName string) bool {
		return in.anyChosen(func(c choice) bool { return c.fixed == nil && c.strategyType.Name == typeName })
	})...)
	return forms.Group{Title: "Strategies", Fields: append(fields, forms.Field{
		Name:    "model",
		Label:   "Volatility model",
		Default: "gjr",
		Value:   forms.Choice(&in.model, kit.ModelOptions("garch", "gjr", "egarch", "constant")...),
		Hint:    "For the strategies that need a model and are not named after one.",
		When: func() bool {
			return in.anyChosen(func(c choice) bool { return c.strategyType.NeedsModel && c.model == "" })
		},
	})}
}

// chosen returns the ticked choices in the order of the request, with the benchmark last.
func (in *inputs) chosen() []choice {
	var ticked, benchmark []choice
	for _, c := range in.choices {
		if c.key == in.benchmarkKey {
			benchmark = append(benchmark, c)
		} else if slices.Contains(in.chosenKeys, c.key) {
			ticked = append(ticked, c)
		}
	}
	return append(ticked, benchmark...)
}

func (in *inputs) anyChosen(matches func(choice) bool) bool {
	return slices.ContainsFunc(in.chosen(), matches)
}

func (in *inputs) needsFitting() bool {
	return in.anyChosen(func(c choice) bool { return c.strategyType.NeedsModel })
}

// strategy returns a choice as core's request has it.
func (in *inputs) strategy(c choice) core.Strategy {
	if c.fixed != nil {
		return *c.fixed
	}
	strategy := in.parameters.Strategy(c.strategyType.Name)
	strategy.Name = c.label
	if c.strategyType.NeedsModel {
		strategy.Assumes = &core.Equity{Model: cmp.Or(c.model, in.model), Shocks: in.shocks}
	}
	switch plan := in.base.Plan; strategy.Type {
	case "mix":
		percent := 100 * *strategy.Weight
		strategy.Name = fmt.Sprintf("%.4g%% equity, %.4g%% %s", percent, 100-percent, in.defensive)
	case "mean_variance":
		// It shares the field for relative risk aversion, but its own is per unit of money. Dividing by roughly what
		// the plan pays in makes the two comparable.
		*strategy.RiskAversion /= max(plan.Balance+plan.Contribution*float64(in.plannedPeriods()), 1)
	}
	return strategy
}

// plannedPeriods is the plan's length. If the history decides it, a run that needs no solving finds it out.
func (in *inputs) plannedPeriods() int {
	if plan := in.base.Plan; in.until == "years" {
		return plan.Years * plan.PeriodsPerYear
	}
	request := in.requestWithoutStrategies()
	request.Strategies = []core.Strategy{{Type: "mix", Weight: new(0.0)}}
	result, err := core.Backtest(in.site.RequestContext, request, in.site.Env)
	if err != nil {
		return 0 // The full run is refused for the same reason.
	}
	return len(result.Periods)
}

// featured is the index of the strategy whose months are listed.
func (in *inputs) featured() int {
	return max(slices.IndexFunc(in.chosen(), func(c choice) bool { return c.key == in.featuredKey }), 0)
}

// atParameterField points an error about a strategy's parameter at that strategy's own field. Its path alone is not
// enough, because several chosen strategies may have parameters of the same name.
func (in *inputs) atParameterField(err error) error {
	refusal, refused := errors.AsType[*core.InputError](err)
	if !refused {
		return err
	}
	for i, c := range in.chosen() {
		path, isBelow := strings.CutPrefix(refusal.Field, fmt.Sprintf("strategies[%d].", i))
		if key, found := in.parameters.FieldFor(c.strategyType.Name, path); isBelow && found {
			return kit.AtField(refusal, key)
		}
	}
	return err
}
