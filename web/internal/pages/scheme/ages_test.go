package scheme

import (
	"slices"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
)

func TestManyAgesAreShownInBandsOfFiveYears(t *testing.T) {
	list := new(core.SchemeResult)
	for age := 29; age <= 41; age++ {
		list.Members = append(list.Members, core.MemberResult{Row: age, Age: age, Balance: float64(age), OffTrack: age > 38})
	}
	result := core.MergeSchemes(list)
	groups, labels := ageBands(core.SchemeAlternative{Members: result.Members, Summary: result.Summary})
	if !slices.Equal(labels, []string{"25–29", "30–34", "35–39", "40–44"}) {
		t.Fatalf("the bands are %v", labels)
	}
	g := groups[2]
	if g.Age != 37 || g.Count != 5 || g.OffTrack != 1 || g.Balance != 35+36+37+38+39 || result.Members[0].Age != 29 {
		t.Errorf("35–39 is %+v, and the first member is %d", g, result.Members[0].Age)
	}
	_, labels = ageBands(core.SchemeAlternative{Summary: core.MergeSchemes(&core.SchemeResult{Members: list.Members[:2]}).Summary})
	if !slices.Equal(labels, []string{"29", "30"}) {
		t.Errorf("two ages are shown as %v", labels)
	}
}
