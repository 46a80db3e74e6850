package study

import "maps"

// Strategy chooses the equity weight each period. Each type takes only its own parameters.
type Strategy struct {
	// The type of strategy.
	Type string `json:"type" required:"true"`
	// A label for the strategy in the result.
	Name string `json:"name,omitempty"`
	// The nominal final fund that "target" steers to.
	Target *float64 `json:"target,omitempty"`
	// The same target, as the yearly return at which the balance and the payments would grow to it.
	TargetReturn *float64 `json:"target_return,omitempty"`
	// The risk aversion: relative for "utility", "merton" and "salary", and per unit of money for "mean_variance".
	RiskAversion *float64 `json:"risk_aversion,omitempty"`
	// The fixed weight of "mix".
	Weight *float64 `json:"weight,omitempty"`
	// The [years to go, weight] pairs of "glide".
	Points [][]float64 `json:"points,omitempty"`
	// The type's parameters that have no field of their own here, by name.
	Parameters map[string]float64 `json:"parameters,omitempty"`
	// The equity model that the strategy is solved for; the market's by default. A model that is only named is
	// fitted to the market's series.
	Assumes *Equity `json:"assumes,omitempty"`
	// What holds the rest of the fund: "cash" (the default), "bonds", "linked" for index-linked bonds, or "matched" for a
	// ladder of index-linked bonds that matches the goal. All but cash need an economy, or in a backtest a series of bonds.
	Defensive string `json:"defensive,omitempty" enum:"cash,bonds,linked,matched"`
}

// Parameter gives the value of a numeric parameter, whether it has a field of its own or is in Parameters.
func (s Strategy) Parameter(name string) (value float64, given bool) {
	field := s.parameterField(name)
	if field == nil {
		value, given = s.Parameters[name]
		return value, given
	}
	if *field == nil {
		return 0, false
	}
	return **field, true
}

// SetParameter sets a numeric parameter, in its own field if it has one.
func (s *Strategy) SetParameter(name string, value float64) {
	if field := s.parameterField(name); field != nil {
		*field = &value
		return
	}
	// Copies of a strategy share its map, and must not see the change.
	changed := map[string]float64{}
	maps.Copy(changed, s.Parameters)
	changed[name] = value
	s.Parameters = changed
}

func (s *Strategy) parameterField(name string) **float64 {
	switch name {
	case "target":
		return &s.Target
	case "target_return":
		return &s.TargetReturn
	case "risk_aversion":
		return &s.RiskAversion
	case "weight":
		return &s.Weight
	}
	return nil
}

// StrategyType describes one type of strategy. Checks, forms, labels, colours and the OpenAPI document all come from it.
type StrategyType struct {
	// The value of a [Strategy]'s type.
	Name string
	// What pages call it.
	Label string
	// What it does, in a sentence.
	Summary string
	// The colour that charts give it: "blue", "orange", "green", "olive", "wine", "grey", "pink", "amber", "indigo",
	// "sky" or "brown".
	Color string
	// Whether it needs a model of equity's returns, which it takes from assumes or from the market.
	NeedsModel bool
	// Whether the plan must have a goal.
	NeedsGoal bool
	// Its parameters, in the order in which a form should ask for them.
	Parameters []StrategyParameter
}

// The units of a [StrategyParameter].
const (
	UnitNumber  = "number"  // a plain number
	UnitPercent = "percent" // a decimal that forms show as a percentage
	UnitMoney   = "money"   // a nominal amount
	UnitPoints  = "points"  // the pairs in a [Strategy]'s points
)

// StrategyParameter describes one parameter of a type of strategy.
type StrategyParameter struct {
	// The name of a [Strategy]'s JSON field, or else a key of its parameters.
	Name string
	// What a form calls it.
	Label string
	// What it means, in a sentence.
	Hint string
	// One of the Unit constants.
	Unit string
	// The least and the greatest value allowed.
	Min, Max float64
	// Whether Min is itself refused.
	AboveMin bool
	// A usual value, with which a form can start.
	Example float64
	// Whether it may be left out.
	Optional bool
	// The name of a parameter that this one may be given in place of.
	InsteadOf string
}

// Required reports whether the parameter, or one that stands in for it, must be given. Forms ask only for these.
func (p StrategyParameter) Required() bool { return !p.Optional && p.InsteadOf == "" }

// Field is the parameter's JSON path within a [Strategy].
func (p StrategyParameter) Field() string {
	if p.Unit == UnitPoints || new(Strategy).parameterField(p.Name) != nil {
		return p.Name
	}
	return "parameters." + p.Name
}
