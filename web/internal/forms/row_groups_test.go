package forms

import (
	"net/url"
	"slices"
	"strings"
	"testing"
)

func readIncomes(t *testing.T, address string) (*Filled, []float64) {
	t.Helper()
	query, err := url.ParseQuery(address)
	if err != nil {
		t.Fatal(err)
	}
	amounts := make([]float64, 0, 3)
	list := &RowList{Name: "income", Noun: "income", Default: 1, Max: 3, Fields: func(row int) []Field {
		amounts = append(amounts, 0)
		return []Field{{Name: "amount", Label: "Amount", Default: []string{"10", "20", "30"}[row], Value: Number(&amounts[row])}}
	}}
	presets := []Preset{{Texts: Texts{"income": "2", "income2-amount": "7"}}}
	filled := Read(Form{Presets: presets, Groups: []Group{{Title: "Incomes", List: list}}}, query, "")
	return filled, amounts
}

func TestRowsAreAddedAndRemovedByLinks(t *testing.T) {
	filled, _ := readIncomes(t, "income=2&income1-amount=5")
	form := filled.View(url.Values.Encode)
	group := form.Groups[0]
	for address, want := range map[string][]float64{
		group.Add.Href: {5, 20, 30}, group.Rows[0].Remove.Href: {20}, group.Rows[1].Remove.Href: {5}, form.Presets[0].Href: {10, 7},
	} {
		if _, got := readIncomes(t, address); !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", address, got, want)
		}
	}
	for address, want := range map[string]string{"income=2&income2-amount=x": "Income 2, amount: ", "income=99999": "Incomes: "} {
		if filled, _ := readIncomes(t, address); !strings.HasPrefix(filled.FirstError(), want) {
			t.Errorf("%s gives %q", address, filled.FirstError())
		}
	}
}
