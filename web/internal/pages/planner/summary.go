package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (p *projection) summary() ([]view.Block, error) {
	blocks := []view.Block{p.answer()}
	// These panels are slow to compute, so only the first tab has them.
	switch {
	case p.goalStatus == outOfReach && p.run.Tab == outlookTab:
		blocks = append(blocks, gapPlaceholder(), unchangedPlanHeading())
	case p.goalStatus == secured && p.run.Tab == outlookTab:
		blocks = append(blocks, view.Panel{Name: "higher", Title: "Looking for a higher goal"})
	}
	pdf := p.run.Download("pdf", "Report (PDF)")
	pdf.Primary = true
	files := view.Links{
		pdf,
		p.run.Download("xlsx", "Figures (xlsx)"),
		p.run.Download("plan", "Plan file (JSON)"),
		{Label: "Open a plan file", Href: OpenPlanPath, Upload: true},
	}
	return slices.Concat(blocks, []view.Block{p.figures()}, p.warnings(), []view.Block{files}), nil
}

// unchangedPlanHeading separates the plan's own figures from the changes that would close its gap.
func unchangedPlanHeading() view.Section { return view.Section{Title: "If nothing changes"} }

func (p *projection) answer() view.Answer {
	recommended, goal := p.recommended(), p.goalText()
	poor := fmt.Sprintf("A poor outcome, 1 future in 20, would pay %s a year or less.", p.poorText(recommended))
	if p.aimsAtFund() {
		poor = fmt.Sprintf("A poor outcome, 1 future in 20, would leave %s or less.", p.poorText(recommended))
	}
	hold := fmt.Sprintf("Hold %s in equity now, for %s chance of %s.",
		p.weightTodayText(recommended), withArticle(p.chanceText(recommended)), goal)
	answer := view.Answer{Text: hold + "\n" + poor, Detail: "The share in equity then follows the rule. " + p.assumptionsNote()}
	switch {
	case p.goalStatus == outOfReach:
		answer.Text = fmt.Sprintf(
			"As the plan stands, %s is out of reach.\nClose the gap: pay in more, retire later or aim lower. "+
				"More risk is a gamble.",
			goal)
		answer.Detail = fmt.Sprintf(
			"Meanwhile %s holds %s in equity, for %s chance of the goal. %s %s",
			inSentence(recommended.Name), p.weightTodayText(recommended), withArticle(p.chanceText(recommended)),
			poor, p.assumptionsNote(),
		)
	case *p.GoalFund == 0:
		answer.Text = fmt.Sprintf(
			"Your goal of %s is secured: the state pension and other income already pay it.\nYou could aim higher.",
			goal)
	case p.goalStatus == secured && recommended.Name == goalName:
		answer.Text = fmt.Sprintf("Your goal of %s is secured: cash alone reaches it.\nHold %s in equity now, or aim higher.",
			goal, p.weightTodayText(recommended))
		answer.Detail = fmt.Sprintf(
			"That holds while the payments go on, cash earns %s, prices rise by %s and the annuity costs what is "+
				"assumed. Even a poor outcome is %s. %s",
			p.format.Rate(p.request.Market.RiskFree), p.format.Rate(p.request.Plan.Inflation),
			p.poorText(recommended)+p.perYear(), p.moneyNote(),
		)
	case p.goalStatus == secured:
		answer.Detail = "Cash alone would secure this goal, and keeping the upside gives up that certainty. " + answer.Detail
	}
	return answer
}

// withArticle writes a chance with its article, as it would be spoken: "an 86%", "a better than 99%".
func withArticle(chance string) string {
	if strings.HasPrefix(chance, "8") || chance == "11%" || chance == "18%" {
		return "an " + chance
	}
	return "a " + strings.NewReplacer(">", "better than ", "<", "less than ").Replace(chance)
}

// inSentence returns a strategy's name in the form that fits in the middle of a sentence.
func inSentence(name string) string {
	switch name {
	case upsideName:
		return "keeping the upside"
	case targetDateName:
		return "the target-date path"
	}
	return "the goal strategy"
}

// moneyNote says what the page's amounts are measured in, and what they include.
func (p *projection) moneyNote() string {
	note := "Amounts are in " + p.moneyName()
	if other := p.otherIncome(); other > 0 && !p.aimsAtFund() {
		note += ", and incomes include " + p.format.Money(other) + " of state pension and other income"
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
	if recommended.Simulated.SD <= 1e-6*recommended.Simulated.Mean {
		middle, poor = "No market risk", "No market risk"
	}
	return view.Figures{
		{Label: "Equity today", Value: p.weightTodayText(recommended), Note: kit.RestOfFund(recommended.Solved.InitialWeight)},
		{Label: "Chance of the goal", Value: p.chanceText(recommended), Note: p.goalAmount() + p.perYear() + " or more"},
		{Label: "Middle outcome", Value: p.middleText(recommended), Note: unit + middle},
		{Label: "Poor outcome", Value: p.poorText(recommended), Note: unit + poor},
	}
}

func (p *projection) warnings() []view.Block {
	texts := kit.SeriousWarnings(p.Warnings, p.Equity.Fit)
	if plan := p.request.Plan; plan.Annuity.Escalation < plan.Inflation {
		texts = append(texts, "The annuity rises more slowly than prices. "+
			"Incomes here are the first year's, and will buy less each year after it.")
	}
	return kit.Warnings(append(texts, p.unpaidWithdrawals()...)...)
}

// unpaidWithdrawals returns a warning for each withdrawal that may empty the fund. A fund never falls below zero, so
// without one the client would not see that part of the withdrawal goes unpaid.
func (p *projection) unpaidWithdrawals() []string {
	var texts []string
	for _, lump := range p.in.lumpSums {
		age, amount := int(lump[0]), lump[1]
		fundAfter := p.recommended().Fan[age-p.in.age()].Fund
		if amount >= 0 || fundAfter.P5 > 0 || age == p.in.age() {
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
