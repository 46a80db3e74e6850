package kit

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// ParameterID names one parameter of one type of strategy.
type ParameterID struct{ Type, Parameter string }

// FixedField replaces the generated key of a parameter's field, for a field that addresses already use under
// another key. Parameters with the same Key share one field.
type FixedField struct {
	Key string
	// Label and Default, if set, replace the parameter's own label and example value.
	Label, Default string
	Usual          forms.Range
}

// StrategyParameters makes form fields for the parameters of strategy types, from core's descriptions of them, and
// builds strategies from what was typed. A page that uses it needs no change when core gains a type.
type StrategyParameters struct {
	types []core.StrategyType
	fixed map[ParameterID]FixedField
	// values holds what each field has read, by the field's key.
	values map[string]*parameterValue
}

// parameterValue holds points for a parameter whose unit is core.UnitPoints, and otherwise a number.
type parameterValue struct {
	number float64
	points [][]float64
}

// NewStrategyParameters prepares the fields for the given types. A field's key is TYPE_PARAMETER unless it is fixed.
func NewStrategyParameters(types []core.StrategyType, fixed map[ParameterID]FixedField) *StrategyParameters {
	s := &StrategyParameters{types: types, fixed: fixed, values: map[string]*parameterValue{}}
	for _, t := range types {
		for _, parameter := range requiredParameters(t) {
			s.values[s.key(t, parameter)] = new(parameterValue)
		}
	}
	return s
}

// requiredParameters leaves out those that are only an alternative to another.
func requiredParameters(t core.StrategyType) []core.StrategyParameter {
	return slices.DeleteFunc(slices.Clone(t.Parameters), func(p core.StrategyParameter) bool { return !p.Required() })
}

func (s *StrategyParameters) key(t core.StrategyType, parameter core.StrategyParameter) string {
	return cmp.Or(s.fixed[ParameterID{Type: t.Name, Parameter: parameter.Name}].Key, t.Name+"_"+parameter.Name)
}

// Fields returns a field for each parameter, which is shown while isChosen is true for a type that uses it.
// strategyPath is the JSON path of the strategy in the page's request, such as "strategies[]".
func (s *StrategyParameters) Fields(strategyPath string, isChosen func(typeName string) bool) []forms.Field {
	var fields []forms.Field
	typesByKey := map[string][]string{}
	for _, t := range s.types {
		for _, parameter := range requiredParameters(t) {
			key := s.key(t, parameter)
			typesByKey[key] = append(typesByKey[key], t.Name)
			if len(typesByKey[key]) > 1 {
				continue // an earlier type has already made the shared field
			}
			field := s.field(t, parameter)
			field.RequestPaths = []string{strategyPath + "." + parameter.Field()}
			field.When = func() bool { return slices.ContainsFunc(typesByKey[key], isChosen) }
			fields = append(fields, field)
		}
	}
	return fields
}

func (s *StrategyParameters) field(t core.StrategyType, parameter core.StrategyParameter) forms.Field {
	key := s.key(t, parameter)
	fixed, isFixed := s.fixed[ParameterID{Type: t.Name, Parameter: parameter.Name}]
	field := forms.Field{
		Name:    key,
		Label:   cmp.Or(fixed.Label, parameter.Label),
		Hint:    parameter.Hint,
		Default: plainNumber(parameter.Example),
		Usual:   fixed.Usual,
		// Core may change an example value without a new address version, so addresses must not depend on it.
		AlwaysInAddress: !isFixed,
	}
	switch value := s.values[key]; parameter.Unit {
	case core.UnitPercent:
		field.Value, field.Default = forms.Percent(&value.number), plainNumber(100*parameter.Example)
	case core.UnitMoney:
		field.Value = forms.Money(&value.number)
	case core.UnitPoints:
		const maxPoints = 20
		field.Value = forms.Rows(&value.points, maxPoints, forms.AsWhole, forms.AsPercent)
		field.Default = targetDateText()
		field.Label += ": years to go; % in equity"
	default:
		field.Value = forms.Number(&value.number)
	}
	field.Default = cmp.Or(fixed.Default, field.Default)
	return field
}

// plainNumber writes a number as a user would type it: without an exponent, and without the last digits of a
// product such as 100 × 0.07, which is 7.000000000000001.
func plainNumber(value float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64) // it was just formatted
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// targetDateText writes the target-date path as a field of points would hold it.
func targetDateText() string {
	var lines []string
	for _, point := range targetDatePoints() {
		lines = append(lines, fmt.Sprintf("%s; %s", plainNumber(point[0]), plainNumber(100*point[1])))
	}
	return strings.Join(lines, "\n")
}

// Strategy returns a strategy of the named type, with the parameters that its fields have read.
func (s *StrategyParameters) Strategy(typeName string) core.Strategy {
	strategy := core.Strategy{Type: typeName}
	t := s.typeNamed(typeName)
	for _, parameter := range requiredParameters(t) {
		if value := s.values[s.key(t, parameter)]; parameter.Unit == core.UnitPoints {
			strategy.Points = value.points
		} else {
			strategy.SetParameter(parameter.Name, value.number)
		}
	}
	return strategy
}

// Describe writes each parameter of the named type as a phrase, such as "share in equity 60%".
func (s *StrategyParameters) Describe(f format.Style, typeName string) (phrases []string) {
	t := s.typeNamed(typeName)
	for _, parameter := range requiredParameters(t) {
		value, label := s.values[s.key(t, parameter)], strings.ToLower(parameter.Label)+" "
		switch parameter.Unit {
		case core.UnitPercent:
			phrases = append(phrases, label+f.Rate(value.number))
		case core.UnitMoney:
			phrases = append(phrases, label+f.Money(value.number))
		case core.UnitPoints:
			var points []string
			for _, point := range value.points {
				points = append(points, f.Rate(point[1])+Either(point[0] == 0, " at the end", " with "+YearsText(int(point[0]))+" to go"))
			}
			phrases = append(phrases, "in equity "+strings.Join(points, ", "))
		default:
			phrases = append(phrases, label+f.Short(value.number))
		}
	}
	return phrases
}

// FieldFor returns the key of the field that sets a JSON path within a strategy of the named type.
func (s *StrategyParameters) FieldFor(typeName, path string) (key string, found bool) {
	t := s.typeNamed(typeName)
	for _, parameter := range requiredParameters(t) {
		if parameter.Field() == path {
			return s.key(t, parameter), true
		}
	}
	return "", false
}

func (s *StrategyParameters) typeNamed(name string) core.StrategyType {
	if index := slices.IndexFunc(s.types, func(t core.StrategyType) bool { return t.Name == name }); index >= 0 {
		return s.types[index]
	}
	return core.StrategyType{}
}
