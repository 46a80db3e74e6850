package drawdown

import (
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
)

// notices lists what a reader must know before relying on the answer.
func (p *Plan) notices() []view.Block {
	texts := slices.Concat(
		kit.SeriousWarnings(p.Warnings, p.Equity.Fit),
		p.accessWarnings(), p.annuityWarnings(), p.lumpSumWarnings(), p.taxFreeWarnings(), p.hardshipWarnings(),
	)
	return slices.Concat(
		p.in.InputNotices(p.run), kit.Warnings(texts...), p.surplusNotices(), p.equityNotices(), p.pensionNotices(),
		p.in.Economy.FixedRateNotices(p.run),
	)
}

// surplusNotices explains spending well above the goal to a household that did not ask for it.
func (p *Plan) surplusNotices() []view.Block {
	const wellAbove = 1.1
	if p.long.Fan[p.SpendingStarts].Spending.P50 < wellAbove*p.long.CashFlows[p.SpendingStarts].Goal {
		return nil
	}
	notice := view.Notice{Level: view.Info, Text: "There is more than the goal needs, so the flexible plan spends above it. " +
		"You need not: whatever you do not spend adds to your estate. " +
		"A lower goal leaves less to keep safe, and so can raise both spending and the share in equity."}
	keep, chosen := forms.Texts{surplusField: leastSurplusValue, legacyField: mostLegacyValue}, p.run.Form.Texts()
	if chosen[surplusField] != leastSurplusValue || chosen[legacyField] != mostLegacyValue {
		notice.Links = view.Links{{Label: "Spend less and leave more", Href: p.run.Address(keep)}}
	}
	return []view.Block{notice}
}

// equityNotices explains a high share in equity to a household at or near retirement, who may not expect it.
func (p *Plan) equityNotices() []view.Block {
	const nearYears, highWeight, crash, lowerLimit = 10, 0.65, 0.35, "40"
	today := p.long.CashFlows[0]
	atRisk := today.Weight * (today.Fund - today.AnnuityCost - today.Withdrawal)
	if p.SpendingStarts > nearYears || today.Weight < highWeight || atRisk < 1 {
		return nil
	}
	return []view.Block{view.Notice{
		Level: view.Info,
		Text: fmt.Sprintf("The share in equity is high for this age. The plan counts pensions and payments still to come as safe, and "+
			"takes its risk in the fund. A %s crash would take about %s from it. If that would be too much to bear, or the fund is "+
			"also for emergencies, set a lower limit.", p.percent(crash), p.roughMoney(crash*atRisk)),
		Links: view.Links{{
			Label: "Limit equity to " + lowerLimit + "%", Href: p.run.Address(forms.Texts{household.MaxWeightField: lowerLimit}),
		}},
	}}
}

// pensionNotices names the state pensions that start after spending does.
func (p *Plan) pensionNotices() []view.Block {
	var text string
	for _, person := range p.in.People() {
		age := person.Age + p.SpendingStarts
		if person.StatePension > 0 && person.PensionAge > age && !person.WorksAt(person.PensionAge-1) {
			text += fmt.Sprintf("%s state pension starts at %d, %s after spending does. ",
				kit.Either(p.in.IsCouple(), "The "+strings.ToLower(person.Name)+"'s", "The"),
				person.PensionAge, kit.YearsText(person.PensionAge-age))
		}
	}
	if text == "" {
		return nil
	}
	return []view.Block{view.Notice{Level: view.Info, Text: text + "The plan allows for the wait."}}
}

func (p *Plan) accessWarnings() []string {
	oldest := 0
	for _, person := range p.in.People() {
		oldest = max(oldest, person.Age+p.SpendingStarts)
	}
	access := p.in.Country().AccessAge
	if oldest >= access || p.long.CashFlows[p.SpendingStarts].Withdrawal <= 0 {
		return nil
	}
	return []string{fmt.Sprintf("Spending starts at %d. Pension accounts may be locked or penalised until about %d, "+
		"which the plan leaves out, so keep enough outside them for those years.", oldest, access)}
}

func (p *Plan) annuityWarnings() []string {
	fund := p.long.Fan[p.SpendingStarts].Fund
	if p.AnnuityPrice == nil || *p.AnnuityPrice <= fund.P5 {
		return nil
	}
	when := kit.Either(*p.AnnuityPrice > fund.P50, "in most futures", "in poor markets")
	return []string{fmt.Sprintf("The annuity costs about %s, more than the fund holds %s. The whole fund then buys what it can.",
		p.money(*p.AnnuityPrice), kit.Either(p.spendsNow(), "today", when))}
}

// lumpSumWarnings names each withdrawal that may empty the fund. A fund never falls below zero, so without this the client
// would not see that part of it goes unpaid.
func (p *Plan) lumpSumWarnings() (texts []string) {
	for _, lump := range p.in.LumpSums() {
		year := lump.Age - p.age(0)
		if lump.Amount >= 0 || year > p.lastYear() || p.long.Fan[year].Fund.P5 > 0 {
			continue
		}
		texts = append(texts, fmt.Sprintf("Taking out %s at %d empties the fund in %s. Only what the fund holds is then paid, and the "+
			"plan does not save up for the rest. To make sure of it in retirement, enter it as an extra expense for one year.",
			p.format.Money(-lump.Amount), lump.Age, kit.Either(p.long.Fan[year].Fund.P50 > 0, "at least 1 future in 20", "most futures")))
	}
	return texts
}

func (p *Plan) taxFreeWarnings() []string {
	limit, taxFree := p.in.Country().TaxFreeLimit, 0.0
	for _, flow := range p.long.CashFlows {
		taxFree += p.request.Plan.Tax.TaxFreeShare * (max(flow.Withdrawal, 0) + flow.Annuity)
		if limit > 0 && taxFree > limit*float64(len(p.in.People())) {
			return []string{fmt.Sprintf("Each person can take only %s free of tax. In middle markets the plan passes that by age %d, "+
				"so it shows too little tax from then on. Lower the tax-free share under “Tax rules” to allow for it.",
				p.format.Money(limit), p.age(flow.Year))}
		}
	}
	return nil
}

// hardshipWarnings says if even the flexible plan may leave under half of the goal, which the age in the answer could hide.
func (p *Plan) hardshipWarnings() []string {
	const likelyAlive = 0.1
	for year := p.SpendingStarts; year <= p.lastYear() && p.aliveChance(year) > likelyAlive; year++ {
		if poor := p.long.Fan[year].Spending.P5; poor < p.long.CashFlows[year].Goal/2 {
			return []string{fmt.Sprintf("In poor markets, spending falls under half of the goal at %d, to %s a year. "+
				"Check that this would cover the essentials.", p.age(year), p.money(poor))}
		}
	}
	return nil
}
