package household

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// Country is a preset of tax and state pension rules.
type Country struct {
	Code     string `json:"code"`
	Label    string `json:"label"`
	Currency string `json:"currency"`
	// Rules names the tax, its year and its source. LeavesOut lists what the bands do not cover.
	Rules     string `json:"rules"`
	LeavesOut string `json:"leaves_out"`
	Bands     []band `json:"bands"`
	// Separate taxes each partner on their own income.
	Separate     bool    `json:"separate"`
	TaxFreeShare float64 `json:"tax_free_share"`
	// TaxFreeLimit is the most that may be drawn free of tax in a life, or 0 for no limit.
	TaxFreeLimit float64 `json:"tax_free_limit"`
	// SocialSecurity taxes the state pension by the US rule, and lets a survivor keep the larger of two.
	SocialSecurity    bool    `json:"social_security"`
	FullWeeklyPension float64 `json:"full_weekly_pension"`
	// AccessAge is the age from which a pension fund can be drawn without a penalty, or 0 for any age.
	AccessAge int `json:"access_age"`
	// PensionAges are in rising order of birth year.
	PensionAges []struct {
		BornFrom int `json:"born_from"`
		Age      int `json:"age"`
	} `json:"pension_ages"`
}

type band struct {
	From float64 `json:"from"`
	Rate float64 `json:"rate"`
	// FromForEachOfTwo replaces From for a couple, where their joint threshold is not twice a single person's.
	FromForEachOfTwo float64 `json:"from_for_each_of_two"`
}

//go:embed countries.json
var countriesFile []byte

// countries lists the presets, with the default first.
var countries = sync.OnceValue(func() (all []Country) {
	if err := json.Unmarshal(countriesFile, &all); err != nil {
		panic(err) // the file is part of the program
	}
	return all
})

// taxInputs holds the chosen preset and its editable copy.
type taxInputs struct {
	country      string
	bands        []*band
	taxFreeShare float64
	separate     bool
}

const bandList = "band"

// Country returns the chosen preset.
func (in *Inputs) Country() Country {
	all := countries()
	return all[max(slices.IndexFunc(all, func(c Country) bool { return c.Code == in.tax.country }), 0)]
}

// texts returns the inputs that select the preset.
func (c Country) texts() forms.Texts {
	plain, list := format.New("", ""), forms.RowList{Name: bandList}
	texts := forms.Texts{
		"country": c.Code, bandList: strconv.Itoa(len(c.Bands)), "tax_free": plain.Short(100 * c.TaxFreeShare),
		"separate": kit.Either(c.Separate, "yes", "no"),
	}
	if c.Currency != "" {
		texts["currency"] = c.Currency
	}
	for i, b := range c.Bands {
		texts[list.Key(i, "from")], texts[list.Key(i, "rate")] = plain.Short(b.From), plain.Short(100*b.Rate)
	}
	return texts
}

// CountryGroup returns the buttons that choose a preset.
func (in *Inputs) CountryGroup() forms.Group {
	group := forms.Group{
		Title: "Country", KeptByPresets: true,
		Note: "It sets the tax, the currency and the state pension age. The life table is American unless you replace it.",
	}
	var options []forms.Option
	for _, c := range countries() {
		options = append(options, kit.Option(c.Code, c.Label))
		group.Presets = append(group.Presets, forms.Preset{
			Label: c.Label, Texts: c.texts(), IsCurrent: func() bool { return in.tax.country == c.Code },
		})
	}
	group.Fields = []forms.Field{
		{Name: "country", Label: "Country", Default: options[0].Value, SetByLinks: true, Value: forms.Choice(&in.tax.country, options...)},
	}
	return group
}

// TaxGroup returns the tax rules, which start as the preset's.
func (in *Inputs) TaxGroup() forms.Group {
	defaults := countries()[0].texts()
	list := &forms.RowList{Name: bandList, Noun: "band", Default: len(countries()[0].Bands), Max: 12}
	list.Fields = func(row int) []forms.Field {
		b, path := new(band), fmt.Sprintf("plan.tax.bands[%d]", row)
		in.tax.bands = append(in.tax.bands, b)
		return []forms.Field{
			{
				Name: "from", Label: "From income", Default: defaults[list.Key(row, "from")], Value: forms.Money(&b.From),
				RequestPaths: []string{path}, IsAwaited: always,
			},
			{
				Name: "rate", Label: "Rate", Default: defaults[list.Key(row, "rate")], Value: forms.Percent(&b.Rate),
				RequestPaths: []string{path + "[1]"}, IsAwaited: always, Usual: forms.Range{0, 0.7},
			},
		}
	}
	return forms.Group{
		Title: "Tax rules", Folded: true, KeptByPresets: true, When: in.Draws, List: list,
		Note: "Bands are for one person, and rise with prices.",
		Fields: []forms.Field{
			{
				Name: "tax_free", Label: "Tax-free share of withdrawals", Default: defaults["tax_free"], Wide: true,
				Value: forms.Percent(&in.tax.taxFreeShare), Limits: forms.Range{0, 1}, Usual: forms.Range{0, 1},
				Hint: "Raise it for the part of the fund that is in a Roth account or an ISA.",
			},
			{
				Name: "separate", Label: "Partners are taxed separately", Default: defaults["separate"],
				Value: forms.Switch(&in.tax.separate), When: func() bool { return in.IsCouple() && !in.Country().SocialSecurity },
			},
		},
	}
}

// taxRules returns the tax for core's request.
func (in *Inputs) taxRules() *core.Tax {
	rules, preset := &core.Tax{TaxFreeShare: in.tax.taxFreeShare, Separate: in.tax.separate}, in.Country().Bands
	for i, b := range in.tax.bands {
		from := b.From
		if in.IsCouple() && i > 0 && i < len(preset) && from == preset[i].From && preset[i].FromForEachOfTwo > in.tax.bands[i-1].From {
			from = preset[i].FromForEachOfTwo
		}
		rules.Bands = append(rules.Bands, []float64{from, b.Rate})
	}
	return rules
}

// TaxNote says which tax is taken off, and what it leaves out.
func (in *Inputs) TaxNote() string {
	c := in.Country()
	isPreset := slices.EqualFunc(in.tax.bands, c.Bands, func(typed *band, b band) bool {
		return typed.From == b.From && typed.Rate == b.Rate
	})
	const rest = "the order in which accounts are drawn, and it taxes saved income again when it is drawn."
	switch {
	case len(in.tax.bands) == 0:
		return "No tax is taken off."
	case !isPreset:
		return "Tax follows the bands entered for this plan. It leaves out " + rest
	}
	return "Tax is " + c.Rules + ". It leaves out " + c.LeavesOut + " and " + rest
}
