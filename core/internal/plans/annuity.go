package plans

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/mortality"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
)

// priceAnnuity sets the annuity's expected payments. Without an economy it also sets their price.
func (p *Plan) priceAnnuity(ctx context.Context, assumed Assumptions) error {
	annuity := p.Annuity
	if annuity == nil {
		return nil
	}
	if err := p.checkAnnuity(assumed); err != nil {
		return err
	}
	if annuity.Factor != nil {
		p.AnnuityFactor, p.needs.Annuity, p.needs.Indexed = new(*annuity.Factor), []float64{*annuity.Factor}, true
		return nil
	}
	span := data.LifeSpan{Age: *p.Age + p.Years, YearsAhead: p.Years, Field: p.lengthField()}
	life, err := assumed.Tables.Life(ctx, *annuity.Mortality, span)
	if err != nil {
		return data.UnderMortality("annuity.mortality", err)
	}
	p.needs.Annuity, p.needs.Indexed = mortality.AnnuityPayments(life, annuity.Escalation, annuity.Loading), annuity.Indexed
	escalation := annuity.Escalation
	if annuity.Indexed {
		escalation = p.Inflation
	}
	p.AnnuityFactor = new(mortality.AnnuityFactor(life, annuity.Rate, escalation, annuity.Loading))
	return nil
}

func (p *Plan) checkAnnuity(assumed Assumptions) error {
	annuity := p.Annuity
	switch {
	case annuity.Factor != nil && (annuity.Mortality != nil || annuity.Rate != 0 || annuity.Escalation != 0 || annuity.Loading != 0):
		return invalid.Conflict("annuity.factor",
			"cannot be combined with rate, mortality, escalation or loading; give the quoted factor or those")
	case annuity.Factor != nil:
		return invalid.Range("annuity.factor", *annuity.Factor, 0.01, 1000)
	case assumed.Economy != nil && annuity.Rate != 0:
		return invalid.Conflict("annuity.rate", markets.ReplacedByEconomy)
	case annuity.Indexed && annuity.Escalation != 0:
		return invalid.Conflict("annuity.escalation",
			"cannot be combined with indexed, which makes the income rise with prices; leave one out")
	case annuity.Mortality == nil:
		return invalid.Missing("annuity.mortality",
			`is missing; give a life table such as {"dataset": "us-life-2019", "column": "unisex"}, or a quoted factor`)
	case p.Age == nil:
		return invalid.Missing("age", "is missing; an annuity priced from a life table needs age and retirement_age")
	}
	return invalid.First(
		invalid.YearlyRate("annuity.rate", annuity.Rate),
		invalid.YearlyRate("annuity.escalation", annuity.Escalation),
		invalid.Share("annuity.loading", annuity.Loading, -0.5, 1),
	)
}
