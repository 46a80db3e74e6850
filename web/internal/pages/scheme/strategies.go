package scheme

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

const (
	maxStrategies = 3
	// noStrategy is the menu's value for no comparison.
	noStrategy = "none"
)

// strategyChoice is a strategy as the form describes it.
type strategyChoice struct {
	typeName, holding string
	// parameters holds the fields of every type.
	parameters *kit.StrategyParameters
}

func (c *strategyChoice) isSet() bool { return c.typeName != "" && c.typeName != noStrategy }

func (c *strategyChoice) strategy() core.Strategy {
	strategy := c.parameters.Strategy(c.typeName)
	strategy.Defensive = c.holding
	return strategy
}

// description gives the strategy's parameters and its holding, as in "Share in equity 60%; the rest in cash."
func (c *strategyChoice) description(f format.Style) string {
	text := strings.Join(append(c.parameters.Describe(f, c.typeName), "the rest in "+kit.HoldingName(c.holding)), "; ")
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

// chosen returns the scheme's strategy, and then those that it is compared with. One that repeats an earlier one is left out.
func (in *inputs) chosen() (distinct []strategyChoice) {
	for _, choice := range in.choices {
		isSame := func(earlier strategyChoice) bool { return reflect.DeepEqual(earlier.strategy(), choice.strategy()) }
		if choice.isSet() && !slices.ContainsFunc(distinct, isSame) {
			distinct = append(distinct, choice)
		}
	}
	return distinct
}

// strategyPrefix starts the names of a strategy's fields, and of its columns in the CSV file.
func strategyPrefix(index int) string { return [maxStrategies]string{"", "second_", "third_"}[index] }

// fixedFields holds the keys that the first release's addresses gave to parameters.
func fixedFields() map[kit.ParameterID]kit.FixedField {
	return map[kit.ParameterID]kit.FixedField{
		{Type: "utility", Parameter: "risk_aversion"}: {Key: "aversion", Usual: kit.UsualRiskAversion()},
		{Type: "glide", Parameter: "points"}:          {Key: "points"},
		{Type: "mix", Parameter: "weight"}:            {Key: "weight"},
	}
}

// strategyFields completes a menu of every type of strategy, and follows it with the chosen type's parameters and holding.
func (in *inputs) strategyFields(index int, menu forms.Field) []forms.Field {
	choice, types := &in.choices[index], core.StrategyTypes()
	var options []forms.Option
	if index > 0 {
		options = append(options, kit.Option(noStrategy, "Nothing"))
	}
	var summaries []string
	for _, t := range types {
		options = append(options, kit.Option(t.Name, t.Label))
		summaries = append(summaries, t.Label+": "+t.Summary)
	}
	path := fmt.Sprintf("project.strategies[%d]", index)
	menu.Name, menu.Wide, menu.Hint, menu.RequestPaths = "strategy", true, strings.Join(summaries, "\n\n"), []string{path}
	menu.Value = forms.Choice(&choice.typeName, options...)

	choice.parameters = kit.NewStrategyParameters(types, fixedFields())
	parameters := choice.parameters.Fields(path, func(typeName string) bool { return typeName == choice.typeName })

	// A rule of thumb holds ordinary bonds unless told otherwise, so it has a field of its own with that default.
	isRuleOfThumb := func() bool { return choice.typeName == "mix" || choice.typeName == "glide" }
	holding, ruleHolding := kit.HoldingChoice(&choice.holding, kit.Matched), kit.HoldingChoice(&choice.holding, kit.Bonds)
	holding.When = func() bool { return choice.isSet() && !isRuleOfThumb() }
	ruleHolding.Name, ruleHolding.When = "rule_holding", isRuleOfThumb

	fields := slices.Concat([]forms.Field{menu}, parameters, []forms.Field{holding, ruleHolding})
	for i := range fields {
		fields[i].Name = strategyPrefix(index) + fields[i].Name
	}
	return fields
}

func (in *inputs) investingGroup() forms.Group {
	return forms.Group{Title: "Investing", Fields: append(in.strategyFields(0, forms.Field{Label: "Strategy", Default: "goal"}),
		kit.ReviewField(&in.base.Plan.PeriodsPerYear, "project.plan.periods_per_year"),
		forms.Field{
			Name:         "max",
			Label:        "Most in equity",
			Default:      "100",
			Value:        forms.Percent(&in.base.Plan.MaxWeight),
			Limits:       forms.Range{0, 1},
			Usual:        forms.Range{0.1, 1},
			RequestPaths: []string{"project.plan.max_weight"},
		},
	)}
}

func (in *inputs) comparisonGroup() forms.Group {
	return forms.Group{Title: "Other strategies", Fields: slices.Concat(
		in.strategyFields(1, forms.Field{Label: "Compare with", Default: "glide", FormerDefaults: kit.Former(noStrategy)}),
		in.strategyFields(2, forms.Field{Label: "And with", Default: noStrategy, When: in.choices[1].isSet}),
	)}
}
