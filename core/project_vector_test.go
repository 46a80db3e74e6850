package core

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

func TestVectorLoopsGiveThePlainLoopsResults(t *testing.T) {
	enabled, wide := vector.Enabled, vector.Wide
	defer func() { vector.Enabled, vector.Wide = enabled, wide }()
	if !vector.Enabled {
		t.Skip("skipped: this processor runs only the plain loops")
	}
	const cash, inEconomy = `"risk_free": 0.01, "equity": `, `"economy": ` + movingEconomy + `, "equity": `
	const others = `{"type": "goal", "defensive": "matched"}, {"type": "goal", "defensive": "bonds"},
		{"type": "goal", "defensive": "linked"},`
	for _, equity := range []string{
		inEconomy + `{"model": "constant", "mu": 0.015, "omega": 0.006}`,
		cash + `{"model": "constant", "mu": 0.015, "omega": 0.006}`,
		cash + `{"model": "gjr", "mu": 0.014, "omega": 0.003, "alpha": 0.1, "gamma": 0.6, "beta": 0.5, "shocks": "t", "nu": 4}`,
		cash + `{"model": "egarch", "mu": 0.013, "omega": -0.5, "alpha": 0.7, "gamma": -0.3, "beta": 0.9, "shocks": "t", "nu": 3}`,
	} {
		first := ""
		if strings.HasPrefix(equity, inEconomy) {
			first = others
		}
		request := decode[ProjectRequest](t, `{"plan": {"years": 6, "contribution": 300, "max_weight": 1.5,
			"goal": {"fund": 7600}}, "paths": 3003,
			"market": {`+equity+`},
			"strategies": [`+first+`{"type": "goal"}, {"type": "utility", "risk_aversion": 3}, {"type": "mix", "weight": 2}]}`)
		var figures [3][]string
		for i := range figures {
			vector.Enabled, vector.Wide = i != 1, wide && i == 2
			text, _ := json.Marshal(mustRun(t, Project, request))
			figures[i] = strings.FieldsFunc(string(text), func(r rune) bool { return strings.ContainsRune(",:[]{}", r) })
		}
		if !slices.Equal(figures[0], figures[2]) {
			t.Errorf("AVX2 and AVX-512 differ for %s", equity)
		}
		// They are the same to the bit, unless the compiler was allowed to fuse multiplications with additions.
		for i, text := range figures[0] {
			var fast, plain float64
			if json.Unmarshal([]byte(text), &fast) == nil && json.Unmarshal([]byte(figures[1][i]), &plain) == nil {
				checkNear(t, figures[0][i-1], fast, plain, 1e-7*(1+max(plain, -plain)))
			}
		}
	}
}
