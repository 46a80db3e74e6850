package forms

import (
	"net/url"
	"strings"
	"testing"
)

// readFee reads a query into a form whose fee had a default of 1 in the first version, and has 2 now.
func readFee(t *testing.T, rawQuery string) (fee float64, form *Filled) {
	t.Helper()
	query, err := url.ParseQuery(rawQuery)
	if err != nil {
		t.Fatal(err)
	}
	form = Read(Form{Groups: []Group{{Fields: []Field{
		{Name: "fee", Default: "2", FormerDefaults: map[int]string{FirstVersion: "1"}, Value: Number(&fee)},
		{Name: "years", Default: "20", Value: Whole(new(int))},
	}}}}, query, "")
	return fee, form
}

func TestAnAddressIsReadWithTheDefaultsOfItsVersion(t *testing.T) {
	for query, want := range map[string]float64{
		"": 2, "years=5": 1, "tab=rule": 1, "currency=EUR": 1, "v=1": 1, "v=2": 2, "v=2&years=5": 2, "fee=2": 2, "v=2&fee=1": 1,
	} {
		fee, form := readFee(t, query)
		if fee != want {
			t.Errorf("%q gives a fee of %v, want %v", query, fee, want)
		}
		rewritten := form.Query(nil)
		if again, _ := readFee(t, rewritten.Encode()); again != want || !rewritten.Has(VersionKey) {
			t.Errorf("%q is rewritten as %q, which gives a fee of %v", query, rewritten.Encode(), again)
		}
	}
}

func TestADefaultThatChangedTwiceHasEachValueInItsOwnVersions(t *testing.T) {
	field := Field{Default: "new", FormerDefaults: map[int]string{2: "oldest", 4: "old"}}
	for i, want := range []string{"oldest", "oldest", "old", "old", "new"} {
		if got := field.defaultIn(i + 1); got != want {
			t.Errorf("version %d has the default %q, want %q", i+1, got, want)
		}
	}
}

func TestAnUnknownVersionIsRefused(t *testing.T) {
	for _, query := range []string{"v=0", "v=999", "v=two", "v="} {
		if _, form := readFee(t, query); !strings.Contains(form.FirstError(), "This address has version") {
			t.Errorf("%q gives the message %q", query, form.FirstError())
		}
	}
}
