package strategies

import (
	"fmt"
	"maps"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	maxStrategies = 12
	maxNameLength = 200
)

// Check checks a request's strategies against its plan, and gives the type of each.
func Check(requests []study.Strategy, plan *plans.Plan) ([]Type, error) {
	if err := CheckCount(len(requests)); err != nil {
		return nil, err
	}
	found := make([]Type, len(requests))
	for i, request := range requests {
		var err error
		if found[i], err = findType(request.Type); err == nil {
			err = found[i].Check(request, plan)
		}
		if err != nil {
			return nil, invalid.Under(Field(i), err)
		}
	}
	return found, nil
}

// CheckCount checks the length of a request's strategies.
func CheckCount(count int) error {
	if count == 0 || count > maxStrategies {
		return invalid.OutOfRange("strategies", "has %d entries; use 1 to %d", count, maxStrategies)
	}
	return nil
}

// CheckName checks a strategy's name.
func CheckName(name string) error {
	if len(name) > maxNameLength {
		return invalid.OutOfRange("name", "is %d bytes long; use at most %d", len(name), maxNameLength)
	}
	return nil
}

// Field is the JSON path of a request's strategy.
func Field(index int) string { return fmt.Sprintf("strategies[%d]", index) }

func findType(name string) (Type, error) {
	var names []string
	for _, t := range types() {
		if t.Name == name {
			return t, nil
		}
		names = append(names, t.Name)
	}
	return Type{}, invalid.OneOf("type", name, names...)
}

// Check checks one strategy of this type. The fields of its refusals are relative to the strategy.
func (t Type) Check(request study.Strategy, plan *plans.Plan) error {
	given := givenFields(request)
	for _, field := range given {
		if !slices.ContainsFunc(t.Parameters, func(p study.StrategyParameter) bool { return p.Field() == field }) {
			return invalid.Conflict(field, "does not apply to a strategy of type %q; leave it out", t.Name)
		}
	}
	if err := CheckName(request.Name); err != nil {
		return err
	}
	if t.NeedsGoal && plan.Goal == nil {
		return invalid.Conflict("type", "%q needs plan.goal; give the plan a fund, an income or a replacement to aim at", t.Name)
	}
	for _, parameter := range t.Parameters {
		if err := invalid.First(t.checkPresence(parameter, given), checkBounds(parameter, request)); err != nil {
			return err
		}
	}
	if err := markets.CheckHolding(request.Defensive); err != nil {
		return err
	}
	if t.check != nil {
		if err := t.check(request, plan); err != nil {
			return err
		}
	}
	// A type that needs no model ignores assumes, so that one list of strategies may give every entry the same.
	return invalid.Under("assumes", invalid.Optional(request.Assumes, markets.CheckEquity))
}

// givenFields lists the paths of the parameters that a request gives.
func givenFields(request study.Strategy) []string {
	var fields []string
	for _, field := range []string{"target", "target_return", "risk_aversion", "weight"} {
		if _, given := request.Parameter(field); given {
			fields = append(fields, field)
		}
	}
	if request.Points != nil {
		fields = append(fields, "points")
	}
	for _, name := range slices.Sorted(maps.Keys(request.Parameters)) {
		fields = append(fields, fmt.Sprintf("parameters.%.60s", name))
	}
	return fields
}

// checkPresence requires a parameter, or else the one that may be given instead of it.
func (t Type) checkPresence(parameter study.StrategyParameter, given []string) error {
	present := slices.Contains(given, parameter.Field())
	for _, other := range t.Parameters {
		if other.InsteadOf != parameter.Name {
			continue
		}
		if present != slices.Contains(given, other.Field()) {
			return nil
		}
		refuse := invalid.Missing
		if present {
			refuse = invalid.Conflict
		}
		return refuse(other.Field(), "give exactly one of %s and %s", other.Field(), parameter.Field())
	}
	switch {
	case present || !parameter.Required():
		return nil
	case parameter.Unit == study.UnitPoints:
		return invalid.Missing(parameter.Field(), "is missing; use pairs of [years to go, weight]")
	}
	return invalid.Missing(parameter.Field(), "is missing; use a number such as %s", invalid.Number(parameter.Example))
}

func checkBounds(parameter study.StrategyParameter, request study.Strategy) error {
	value, given := request.Parameter(parameter.Name)
	switch {
	case !given:
		return nil
	case parameter.AboveMin && !(value > parameter.Min && value <= parameter.Max):
		return invalid.OutOfRange(parameter.Field(), "%s is out of range; use a number above %s and up to %s",
			invalid.Number(value), invalid.Number(parameter.Min), invalid.Number(parameter.Max))
	case parameter.Unit == study.UnitPercent:
		return invalid.Share(parameter.Field(), value, parameter.Min, parameter.Max)
	}
	return invalid.Range(parameter.Field(), value, parameter.Min, parameter.Max)
}
