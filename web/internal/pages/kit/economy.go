package kit

import (
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// LastFixedRateVersion is the last address version in which the advice pages held rates and inflation fixed.
const LastFixedRateVersion = 2

// Former returns the FormerDefaults of a field whose default changed when rates and inflation began to move.
func Former(text string) map[int]string { return map[int]string{LastFixedRateVersion: text} }

const realRateField, termPremiumField = "real", "premium"

// Economy holds the inputs that describe interest rates and inflation.
type Economy struct {
	// Inflation is the long-run rate.
	Inflation float64
	// While realRate or termPremium is nil, it is derived from cashRate and annuityRate, which older addresses hold.
	realRate, termPremium *float64
	cashRate, annuityRate float64
	// model holds the parts of the economy that fields set directly.
	model             core.Economy
	returnUncertainty float64
}

// Fields returns the long-run rates. Here and below, market is the JSON path of the market in the page's request.
func (e *Economy) Fields(market string) []forms.Field {
	return []forms.Field{e.inflationField(market), e.realRateField(market), e.termPremiumField(market)}
}

// FieldsWithFixedRates is Fields for a page whose older addresses hold a fixed cash rate and, under annuityKey, a fixed
// annuity rate. Those then set the real rate and the term premium.
func (e *Economy) FieldsWithFixedRates(market, annuityKey string) []forms.Field {
	realRate, premium := e.realRateField(market), e.termPremiumField(market)
	realRate.FormerDefaults, realRate.WhenEmpty = Former(""), "from cash"
	premium.FormerDefaults, premium.WhenEmpty = Former(""), "from annuity"
	cash := CashField(&e.cashRate, market+".economy.real_rate.long_run", "3")
	cash.Limits, cash.Hint = forms.Range{-0.02, 0.5}, "What cash earns in the long run. Less inflation, it gives the real rate."
	cash.When = func() bool { return e.realRate == nil }
	realRate.RequestPaths, premium.RequestPaths = nil, nil // their limits are within core's, so only a derived value is refused
	return []forms.Field{e.inflationField(market), realRate, cash, premium, {
		Name: annuityKey, Label: "Annuity rate", Default: "4", Value: forms.Percent(&e.annuityRate),
		Usual: forms.Range{0, 0.1}, Limits: forms.Range{-0.5, 1}, RequestPaths: []string{market + ".economy.term_premium"},
		Hint: "The yield on very long bonds in the long run. Less the cash rate, it gives the term premium.",
		When: func() bool { return e.termPremium == nil },
	}}
}

func (e *Economy) inflationField(market string) forms.Field {
	return forms.Field{
		Name: "inflation", Label: "Inflation", Default: "2.5", Value: forms.Percent(&e.Inflation),
		Usual: forms.Range{0, 0.1}, Limits: forms.Range{-0.5, 1}, RequestPaths: []string{market + ".economy.inflation"},
		Hint: "The yearly rate in the long run. Each simulated future has its own inflation around it.",
	}
}

func (e *Economy) realRateField(market string) forms.Field {
	return forms.Field{
		Name: realRateField, Label: "Real interest rate", Default: "0.5", Value: forms.Percent(&e.realRate),
		Usual: forms.Range{-0.02, 0.04}, Limits: forms.Range{-0.1, 0.5}, RequestPaths: []string{market + ".economy.real_rate"},
		Hint: "What cash earns above inflation in the long run.",
	}
}

func (e *Economy) termPremiumField(market string) forms.Field {
	return forms.Field{
		Name: termPremiumField, Label: "Term premium", Default: "1", Value: forms.Percent(&e.termPremium),
		Usual: forms.Range{-0.01, 0.03}, Limits: forms.Range{-0.05, 0.1}, RequestPaths: []string{market + ".economy.term_premium"},
		Hint: "What a very long bond yields above cash. With the real rate, it prices bonds and annuities.",
	}
}

// MovementGroup returns the folded group that says where rates start and how they move.
func (e *Economy) MovementGroup(market string) forms.Group {
	rateFields := func(key, label, path, volatility string, rate *core.EconomyRate) []forms.Field {
		path = market + ".economy." + path
		return []forms.Field{
			{
				Name: key + "_now", Label: label + " today", WhenEmpty: "long run", Value: forms.Percent(&rate.Start),
				Usual: forms.Range{-0.03, 0.12}, RequestPaths: []string{path + ".start"},
			},
			{
				Name: key + "_swing", Label: label + " volatility", Default: volatility, Value: forms.Percent(&rate.Volatility),
				Usual: forms.Range{0, 0.04}, RequestPaths: []string{path + ".volatility"},
			},
			{
				Name: key + "_half", Label: label + " half-life", Default: "5", Unit: "years", Value: forms.Number(&rate.HalfLife),
				Hint: "The time in which a gap from the long run is expected to halve.", RequestPaths: []string{path + ".half_life"},
			},
		}
	}
	return forms.Group{Title: "How rates and inflation move", Folded: true, Fields: slices.Concat(
		rateFields("real", "Real rate", "real_rate", "1.3", &e.model.RealRate),
		rateFields("inflation", "Inflation", "inflation", "1.2", &e.model.Inflation.EconomyRate),
		[]forms.Field{
			{
				Name: "surprise", Label: "Inflation surprises", Default: "2", Value: forms.Percent(&e.model.Inflation.Surprise),
				Usual: forms.Range{0, 0.06}, RequestPaths: []string{market + ".economy.inflation.surprise"},
				Hint: "The yearly volatility of inflation around what was expected.",
			},
			{
				Name: "duration", Label: "Bond duration", Default: "8", Unit: "years", Value: forms.Number(&e.model.Duration),
				RequestPaths: []string{market + ".economy.duration"},
				Hint:         "For ordinary and index-linked bond funds. Matched bonds take their duration from the goal.",
			},
			{
				Name: "doubt", Label: "Doubt in the return", Default: "1", Value: forms.Percent(&e.returnUncertainty),
				Usual: forms.Range{0, 0.03}, RequestPaths: []string{market + ".return_uncertainty"},
				Hint: "The standard error of equity's expected yearly return. Each simulated future draws its own.",
			},
		},
	)}
}

// RealRate returns the real interest rate in the long run.
func (e *Economy) RealRate() float64 {
	if e.realRate != nil {
		return *e.realRate
	}
	return (1+e.cashRate)/(1+e.Inflation) - 1
}

// CashRate returns what cash earns in the long run, before inflation is taken off.
func (e *Economy) CashRate() float64 { return (1+e.RealRate())*(1+e.Inflation) - 1 }

// AddTo gives a market the economy.
func (e *Economy) AddTo(market *core.Market) {
	model := e.model
	model.RealRate.LongRun, model.Inflation.LongRun = new(e.RealRate()), new(e.Inflation)
	if e.termPremium != nil {
		model.TermPremium = *e.termPremium
	} else {
		model.TermPremium = math.Log1p(e.annuityRate) - math.Log1p(e.CashRate())
	}
	market.Economy, market.ReturnUncertainty = &model, e.returnUncertainty
}

// FixedRateNotices says what has become of the fixed rates of an older address. It is empty if there are none.
func (e *Economy) FixedRateNotices(run *page.Run) []view.Block {
	f, text := run.Format, ""
	if e.realRate == nil {
		text += fmt.Sprintf("Cash at %s and inflation at %s are no longer held fixed: rates move around them. ",
			f.Rate(e.cashRate), f.Rate(e.Inflation))
	}
	if e.termPremium == nil {
		text += fmt.Sprintf("The annuity rate of %s no longer prices the annuity: it sets the usual yield on very long bonds, "+
			"and each future's own rates give the price.", f.Rate(e.annuityRate))
	}
	if text == "" {
		return nil
	}
	defaults := run.Form.Defaults()
	usual := forms.Texts{realRateField: defaults[realRateField], termPremiumField: defaults[termPremiumField]}
	return []view.Block{
		view.Notice{Level: view.Info, Text: text, Links: view.Links{{Label: "Use the default rates", Href: run.Address(usual)}}},
	}
}

// EconomyFans returns the fans of inflation and of the real rate. Year 0 is drawn at the value origin of the x axis.
func EconomyFans(years []core.EconomyYear, x charts.Axis, origin int) (inflation, realRate charts.Lines) {
	xs := charts.Column(years, func(y core.EconomyYear) float64 { return float64(origin + y.Year) })
	var inflations, realRates []core.Spread
	for _, year := range years {
		inflations, realRates = append(inflations, year.Inflation), append(realRates, year.RealRate)
	}
	inflation = charts.Lines{
		Title: "How inflation may move", X: x, Y: charts.Axis{Label: "Rise in prices over the year", Unit: charts.Percent},
		Series: charts.Fan(view.Orange, xs, inflations), Note: "Surprises in inflation eat into cash and ordinary bonds.",
	}
	realRate = charts.Lines{
		Title: "How the real interest rate may move", X: x, Y: charts.Axis{Label: "Interest above inflation", Unit: charts.Percent},
		Series: charts.Fan(view.Green, xs, realRates), Note: "When it falls, bonds gain and annuities cost more.",
	}
	return inflation, realRate
}
