package planner

import (
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

func (p *projection) summary() ([]view.Block, error) {
	p.run.Settled = p.keptTexts()
	blocks := []view.Block{p.answer()}
	if p.in.keptTarget.isSet() {
		blocks = append(blocks, view.Panel{Name: "target", Title: "Checking the kept target"})
	}
	// The other panels are slow or long, so only the first tab has them.
	firstTab := p.run.Tab == present.OutlookTab
	switch {
	case firstTab && p.leadsWithGap():
		blocks = append(blocks, present.GapPanel(), present.UnchangedPlanHeading())
	case firstTab && (p.secured || p.chanceGap() < -wellAhead):
		blocks = append(blocks, view.Panel{Name: "higher", Title: "Looking for a higher goal"})
	}
	blocks = append(blocks, p.figures())
	if firstTab {
		blocks = append(blocks, view.Panel{Name: "history", Title: historyTitle})
	}
	files := append(present.FileLinks(p.run), present.StrategyLink(p.run, &p.in.Inputs, p.Years, p.strategyTarget()))
	return slices.Concat(blocks, p.notices(), []view.Block{files}), nil
}

// strategyTarget is the fund, in future money, that the Strategy page steers to.
func (p *projection) strategyTarget() float64 {
	return p.toFutureMoney(max(*p.GoalFund, p.recommended().Simulated.P50), p.Years)
}

// notices lists what a reader must know before relying on the answer.
func (p *projection) notices() []view.Block {
	return slices.Concat(p.in.LeftOutNotices(p.run), p.in.InputNotices(p.run), p.warnings(), p.in.Economy.FixedRateNotices(p.run))
}

// wellAhead is how far the chance may be over that wanted before the page offers a higher goal.
const wellAhead = 0.05

// chanceGap is how far the recommended strategy's chance, in the whole points that the page shows, is under that wanted.
func (p *projection) chanceGap() float64 {
	return p.in.WantedChance - math.Round(100**p.recommended().Simulated.GoalChance)/100
}

// leadsWithGap depends on the chance alone, so that the advice does not jump where the goal strategy changes its method.
func (p *projection) leadsWithGap() bool { return p.chanceGap() > present.WellShort && !p.secured }

// holdText says what to hold today, as in "60% in equity and the rest in cash".
func (p *projection) holdText() string {
	s := p.recommended()
	switch math.Round(100 * s.Solved.InitialWeight) {
	case 0:
		return "0% in equity and everything in " + kit.HoldingToday(s)
	case 100:
		return "100% in equity"
	}
	return p.weightTodayText(s) + " in equity and the rest in " + kit.HoldingToday(s)
}

func (p *projection) answer() view.Answer {
	recommended, goal, wanted := p.recommended(), p.goalText(), p.format.Rate(p.in.WantedChance)
	chance := present.WithArticle(p.chanceText(recommended))
	poor := fmt.Sprintf("A poor outcome, 1 future in 20, would %s %s or less. ",
		kit.Either(p.aimsAtFund(), "leave", "pay"), p.poorText(recommended)+p.perYear())
	review := "The share in equity then follows the rule, reviewed every " + kit.ReviewInterval(p.PeriodsPerYear)
	if math.Round(100*recommended.Solved.InitialWeight) == 100 {
		review += "; what leaves equity goes into " + kit.HoldingToday(recommended)
	}
	answer := view.Answer{Detail: poor + review + "."}
	if durations := recommended.Solved.Durations; len(durations) > 0 {
		answer.Detail += kit.LongBondsNote(durations[0])
	}
	answer.Detail += " " + p.assumptionsNote()
	switch {
	case *p.GoalFund == 0:
		answer.Text = fmt.Sprintf("Your goal of %s is secured: the state pension and other income already pay it.\n"+
			"The whole fund is a surplus, so hold %s, or aim higher.", goal, p.holdText())
	case p.secured && recommended.Name == goalName:
		answer.Text = fmt.Sprintf("Your goal of %s is secured: %s alone would reach it.\nHold %s, or aim higher.",
			goal, kit.HoldingName(p.in.Holding), p.holdText())
		answer.Detail = p.surplusText() + " Secured means in 999 futures out of 1,000, while the payments go on. " + answer.Detail
	case p.leadsWithGap():
		answer.Text = fmt.Sprintf("As the plan stands, %s has %s chance, %s short of the %s wanted.\n"+
			"Close the gap: pay in more, retire later or aim lower.",
			goal, chance, kit.Either(p.chanceGap() > 2*present.WellShort, "far", "well"), wanted)
		answer.Detail = p.moreRiskText() + " Meanwhile hold " + p.holdText() + ". " + answer.Detail
	default:
		answer.Text = fmt.Sprintf("Hold %s.\nThat gives %s chance of %s", p.holdText(), chance, goal)
		if gap := p.chanceGap(); gap > 1e-9 {
			answer.Text += ", " + kit.Either(gap < present.WellShort/2, "a little short", "short") + " of the " + wanted + " wanted"
		}
		answer.Text += "."
		if recommended.Name == goalName && p.chanceGap() < -wellAhead && recommended.Solved.InitialWeight < 0.3 {
			answer.Detail = "The plan is well ahead, so this goal needs little equity. A higher goal, or keeping the upside, " +
				"would put more to work. " + answer.Detail
		}
		if p.secured {
			answer.Detail = "Holding only " + kit.HoldingName(p.in.Holding) +
				" would secure this goal, and keeping the upside gives up that safety. " + answer.Detail
		}
	}
	return answer
}

// moreRiskText says whether risk could close the gap. The rule already uses all that the limit on equity allows.
func (p *projection) moreRiskText() string {
	if p.in.MaxWeight == 1 {
		return "Taking more risk cannot close it."
	}
	return "More risk cannot close it within the limit of " + p.format.Rate(p.in.MaxWeight) + " in equity."
}

// surplusText says what a secured plan holds in equity.
func (p *projection) surplusText() string {
	if p.Years > protectYears {
		return p.phaseInText()
	}
	return "Only what the goal does not need is in equity."
}

// inSentence returns a strategy's name in the form that fits in the middle of a sentence.
func (p *projection) inSentence(s core.StrategyResult) string {
	switch {
	case s.Name == upsideName:
		return "keeping the upside"
	case s.Name == targetDateName || p.isAgeRule(s):
		return "the target-date path with " + kit.HoldingName(s.Defensive)
	}
	return "the goal strategy"
}

// moneyNote says what the page's amounts are measured in, and what they include.
func (p *projection) moneyNote() string {
	note := "Amounts are in " + p.moneyName()
	if other := p.otherIncome(); other > 0 && !p.aimsAtFund() {
		note += ", and incomes include " + p.format.Money(other) + " of state pension"
	}
	if p.in.aim == "share" {
		return note + ". The goal is " + p.format.Rate(*p.in.goal.Replacement) + " of final salary."
	}
	return note + "."
}

// assumptionsNote is moneyNote followed by the assumed return on equity.
func (p *projection) assumptionsNote() string {
	return fmt.Sprintf(
		"%s Equity is assumed to return %s in an average year, which its swings turn into compound growth of %s.",
		p.moneyNote(), p.format.Rate(*p.request.Market.Equity.ExpectedReturn),
		p.format.Percent(p.Equity.CompoundReturn, 1),
	)
}

func (p *projection) figures() view.Figures {
	recommended, unit := p.recommended(), kit.Either(p.aimsAtFund(), "The fund. ", "A year. ")
	middle, poor := "Half are better", "1 in 20 is worse"
	return view.Figures{
		{
			Label: "Equity today", Value: p.weightTodayText(recommended),
			Note: kit.RestOfFund(recommended.Solved.InitialWeight, recommended.Defensive),
		},
		{Label: "Chance of the goal", Value: p.chanceText(recommended), Note: p.goalAmount() + p.perYear() + " or more"},
		{Label: "Middle outcome", Value: p.middleText(recommended), Note: unit + middle},
		{Label: "Poor outcome", Value: p.poorText(recommended), Note: unit + poor},
	}
}

func (p *projection) warnings() []view.Block {
	texts := kit.SeriousWarnings(p.Warnings, p.Equity.Fit)
	if annuity := p.request.Plan.Annuity; !annuity.Indexed {
		texts = append(texts, "The annuity rises by a fixed "+p.format.Rate(annuity.Escalation)+", not with prices. "+
			"Incomes here are the first year's, and will buy less each year that inflation is higher.")
	}
	if years := p.bridgeYears(); years > 0 {
		text := fmt.Sprintf("The state pension starts at %d, so the fund must stand in for it for %s. "+
			"That takes about %s, which is part of the %s that the goal needs.",
			*p.request.Plan.OtherIncomeAge, kit.YearsText(years), p.roundedMoney(p.BridgeCost, 0), p.roundedMoney(*p.GoalFund, 0))
		if p.goalOutcome() < p.otherIncome() {
			text += " That pays only the goal, so the income until then is lower than shown."
		} else if p.recommended().Simulated.P1 < p.BridgeCost {
			text += " In the worst futures the fund cannot pay even that, and the income until then is lower than shown."
		}
		texts = append(texts, text)
	}
	return kit.Warnings(append(texts, p.unpaidWithdrawals()...)...)
}

// unpaidWithdrawals returns a warning for each withdrawal that may empty the fund. A fund never falls below zero, so
// without one the client would not see that part of the withdrawal goes unpaid.
func (p *projection) unpaidWithdrawals() []string {
	var texts []string
	for _, lump := range p.in.LumpSums() {
		age, amount := lump.Age, lump.Amount
		fundAfter := p.recommended().Fan[age-p.in.Client().Age].Fund
		if amount >= 0 || fundAfter.P5 > 0 || age == p.in.Client().Age {
			continue
		}
		texts = append(texts, fmt.Sprintf(
			"Taking out %s at %d empties the fund in %s. Only what the fund holds is then paid, "+
				"and the figures here leave out the rest.",
			p.format.Money(-amount), age,
			kit.Either(fundAfter.P50 > 0, "at least 1 future in 20", "most futures"),
		))
	}
	return texts
}
