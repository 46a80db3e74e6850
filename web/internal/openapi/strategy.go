package openapi

import (
	"encoding/json"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
)

// addStrategyTypes completes the schema of a strategy with an alternative for each of core's types.
func addStrategyTypes(strategy *schema) {
	for _, kind := range core.StrategyTypes() {
		name := json.RawMessage(strconv.Quote(kind.Name))
		strategy.Properties["type"].Enum = append(strategy.Properties["type"].Enum, name)
		alternative := &schema{
			Title: kind.Label, Description: kind.Summary, Properties: map[string]*schema{"type": {Enum: []json.RawMessage{name}}},
		}
		for _, parameter := range kind.Parameters {
			addParameter(alternative, kind, parameter)
		}
		strategy.AnyOf = append(strategy.AnyOf, alternative)
	}
}

func addParameter(alternative *schema, kind core.StrategyType, parameter core.StrategyParameter) {
	owner := alternative
	if parameter.Field() != parameter.Name {
		if alternative.Properties["parameters"] == nil {
			alternative.Properties["parameters"] = &schema{Type: "object", Properties: map[string]*schema{}}
		}
		if parameter.Required() && !slices.Contains(alternative.Required, "parameters") {
			alternative.Required = append(alternative.Required, "parameters")
		}
		owner = alternative.Properties["parameters"]
	}
	property := &schema{Description: parameter.Hint}
	switch {
	case parameter.Unit == core.UnitPoints:
	case parameter.AboveMin:
		property.ExclusiveMinimum, property.Maximum = &parameter.Min, &parameter.Max
	default:
		property.Minimum, property.Maximum = &parameter.Min, &parameter.Max
	}
	owner.Properties[parameter.Name] = property
	if !parameter.Required() {
		return
	}
	for _, other := range kind.Parameters {
		if other.InsteadOf == parameter.Name {
			owner.AnyOf = []*schema{{Required: []string{parameter.Name}}, {Required: []string{other.Name}}}
			return
		}
	}
	owner.Required = append(owner.Required, parameter.Name)
}
