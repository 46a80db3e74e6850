package kit

import (
	"maps"
	"net/url"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// readNewType reads a query into a form for a type of strategy that no page has heard of.
func readNewType(query url.Values, chosen bool) (*forms.Filled, core.Strategy) {
	parameters := NewStrategyParameters([]core.StrategyType{{Name: "floor", Parameters: []core.StrategyParameter{
		{Name: "cushion", Label: "Cushion", Unit: core.UnitPercent, Example: 0.07},
		{Name: "multiple", Label: "Multiple", Unit: core.UnitNumber, Example: 3},
		{Name: "amount", Label: "Amount", Unit: core.UnitMoney, InsteadOf: "cushion"},
	}}}, nil)
	fields := parameters.Fields("strategies[]", func(string) bool { return chosen })
	form := forms.Read(forms.Form{Groups: []forms.Group{{Fields: fields}}}, query, "")
	return form, parameters.Strategy("floor")
}

func TestANewTypeGetsAFieldForEachRequiredParameter(t *testing.T) {
	form, strategy := readNewType(url.Values{"floor_multiple": {"2,5"}}, true)
	if want := map[string]float64{"cushion": 0.07, "multiple": 2.5}; !maps.Equal(strategy.Parameters, want) {
		t.Errorf("the parameters are %v, want %v", strategy.Parameters, want)
	}
	if query := form.Query(nil); query.Get("floor_cushion") != "7" {
		t.Errorf("the address %q depends on core's example value", query.Encode())
	}
	if !form.Refuse("strategies[3].parameters.multiple", "Too high.") || form.FirstError() != "Multiple: Too high." {
		t.Errorf("an error in a parameter is shown as %q", form.FirstError())
	}
	if unchosen, _ := readNewType(nil, false); len(unchosen.Inputs()) != 0 || unchosen.Query(nil).Has("floor_cushion") {
		t.Errorf("a type that is not chosen has the inputs %v", unchosen.Inputs())
	}
}
