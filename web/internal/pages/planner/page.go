// Package planner is the Planner, the home page, which answers one client's question without naming any model.
package planner

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

const (
	plannerPath = "/"
	firstTab    = "outlook"
	gapTab      = "gap"
	versionsTab = "versions"
)

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path: plannerPath, Title: "Planner", Group: page.Advice, Intro: "How to invest for the retirement you want, and how likely you are to get it.",
		Form: (*inputs).form, Summary: fromOutlook((*outlook).summary),
		Tabs: []page.Tab[inputs]{
			{Name: firstTab, Label: "Outlook", View: fromOutlook((*outlook).overview)},
			{Name: "rule", Label: "The rule", View: fromOutlook((*outlook).rule)},
			{Name: "income", Label: "Income", View: fromOutlook((*outlook).incomeTab)},
			{Name: "risk", Label: "Risk and reward", View: fromOutlook((*outlook).riskTab)},
			{Name: gapTab, Label: "Closing the gap", View: later(gapPanel())},
			{Name: "stress", Label: "Stress tests", View: later(view.Panel{Name: "stress", Title: stressTitle})},
			{Name: versionsTab, Label: "Two versions", View: fromOutlook((*outlook).versions)},
		},
		Panels: map[string]page.View[inputs]{
			"gap": fromOutlook((*outlook).gap), "higher": fromOutlook((*outlook).higherGoal),
			"stress": fromOutlook((*outlook).stress), "frontier": fromOutlook((*outlook).frontier),
		},
		Downloads: map[string]page.Download[inputs]{
			"pdf":  outlookFile("retirement-plan.pdf", report.PDFType, (*outlook).writeReport),
			"xlsx": outlookFile("retirement-plan.xlsx", report.WorkbookType, (*outlook).writeWorkbook),
			"plan": outlookFile("retirement-plan.json", "application/json", (*outlook).writePlan),
		},
		Study: (*inputs).study,
	}
}

func fromOutlook(show func(*outlook) ([]view.Block, error)) page.View[inputs] {
	return func(in *inputs, run *page.Run) ([]view.Block, error) {
		o, err := in.outlook(run)
		if err != nil {
			return nil, err
		}
		return show(o)
	}
}

func outlookFile(name, contentType string, write func(*outlook, io.Writer) error) page.Download[inputs] {
	return page.Download[inputs]{FileName: name, ContentType: contentType, Write: func(in *inputs, run *page.Run, w io.Writer) error {
		o, err := in.outlook(run)
		if err != nil {
			return err
		}
		return write(o, w)
	}}
}

func later(panel view.Panel) page.View[inputs] {
	return func(*inputs, *page.Run) ([]view.Block, error) { return []view.Block{panel}, nil }
}

func (o *outlook) summary() ([]view.Block, error) {
	blocks := []view.Block{o.answer()}
	// These searches are slow, so the other tabs do not repeat them.
	switch {
	case o.status == outOfReach && o.run.Tab == firstTab:
		blocks = append(blocks, gapPanel(), asItStands())
	case o.status == secured && o.run.Tab == firstTab:
		blocks = append(blocks, view.Panel{Name: "higher", Title: "Looking for a higher goal"})
	}
	pdf := o.run.Download("pdf", "Report (PDF)")
	pdf.Primary = true
	files := view.Links{pdf, o.run.Download("xlsx", "Figures (xlsx)"), o.run.Download("plan", "Plan file (JSON)"),
		{Label: "Open a plan file", Href: OpenPlanPath, Upload: true}}
	return slices.Concat(blocks, []view.Block{o.figures()}, o.cautions(), []view.Block{files}), nil
}

// asItStands sets the plan's own figures apart from those that would close its gap.
func asItStands() view.Section { return view.Section{Title: "If nothing changes"} }

func (o *outlook) answer() view.Answer {
	lead, goal := o.lead(), o.goalText()
	poor := fmt.Sprintf("A poor outcome, 1 future in 20, would pay %s a year or less.", o.poor(lead))
	if o.aimsAtFund() {
		poor = fmt.Sprintf("A poor outcome, 1 future in 20, would leave %s or less.", o.poor(lead))
	}
	hold := fmt.Sprintf("Hold %s in equity now, for %s chance of %s.", o.weightToday(lead), withArticle(o.chance(lead)), goal)
	answer := view.Answer{Text: hold + "\n" + poor, Detail: "The share in equity then follows the rule. " + o.basis()}
	switch {
	case o.status == outOfReach:
		answer.Text = fmt.Sprintf("As the plan stands, %s is out of reach.\nClose the gap: pay in more, retire later or aim lower. More risk is a gamble.", goal)
		answer.Detail = fmt.Sprintf("Meanwhile %s holds %s in equity, for %s chance of the goal. %s %s",
			inSentence(lead.Name), o.weightToday(lead), withArticle(o.chance(lead)), poor, o.basis())
	case *o.GoalFund == 0:
		answer.Text = fmt.Sprintf("Your goal of %s is secured: the state pension and other income already pay it.\nYou could aim higher.", goal)
	case o.status == secured && lead.Name == goalName:
		answer.Text = fmt.Sprintf("Your goal of %s is secured: cash alone reaches it.\nHold %s in equity now, or aim higher.", goal, o.weightToday(lead))
		answer.Detail = fmt.Sprintf("That holds while the payments go on, cash earns %s, prices rise by %s and the annuity costs what is assumed. Even a poor outcome is %s. %s",
			o.f.Rate(o.request.Market.RiskFree), o.f.Rate(o.request.Plan.Inflation), o.poor(lead)+o.perYear(), o.moneyNote())
	case o.status == secured:
		answer.Detail = "Cash alone would secure this goal, and keeping the upside gives up that certainty. " + answer.Detail
	}
	return answer
}

// withArticle writes a chance as it is spoken: "an 86%", "a better than 99%".
func withArticle(chance string) string {
	if strings.HasPrefix(chance, "8") || chance == "11%" || chance == "18%" {
		return "an " + chance
	}
	return "a " + strings.NewReplacer(">", "better than ", "<", "less than ").Replace(chance)
}

// inSentence is a strategy's name as it stands within a sentence.
func inSentence(name string) string {
	switch name {
	case upsideName:
		return "keeping the upside"
	case targetDateName:
		return "the target-date path"
	}
	return "the goal strategy"
}

func (o *outlook) moneyNote() string {
	note := "Amounts are in " + o.moneyName()
	if other := o.otherIncome(); other > 0 && !o.aimsAtFund() {
		note += ", and incomes include " + o.f.Money(other) + " of state pension and other income"
	}
	if o.in.aim == "share" {
		return note + ". The goal is " + o.f.Rate(*o.in.goal.Replacement) + " of final salary."
	}
	return note + "."
}

func (o *outlook) basis() string {
	return fmt.Sprintf("%s Equity is assumed to return %s in an average year, which its swings turn into compound growth of %s.",
		o.moneyNote(), o.f.Rate(*o.request.Market.Equity.ExpectedReturn), o.f.Percent(o.Equity.CompoundReturn, 1))
}

func (o *outlook) figures() view.Figures {
	lead, unit := o.lead(), kit.Either(o.aimsAtFund(), "The fund. ", "A year. ")
	middle, poor := "Half are better", "1 in 20 is worse"
	if lead.Simulated.SD <= 1e-6*lead.Simulated.Mean {
		middle, poor = "No market risk", "No market risk"
	}
	return view.Figures{
		{Label: "Equity today", Value: o.weightToday(lead), Note: kit.RestOfFund(lead.Solved.InitialWeight)},
		{Label: "Chance of the goal", Value: o.chance(lead), Note: o.goalAmount() + o.perYear() + " or more"},
		{Label: "Middle outcome", Value: o.middle(lead), Note: unit + middle},
		{Label: "Poor outcome", Value: o.poor(lead), Note: unit + poor},
	}
}

func (o *outlook) cautions() []view.Block {
	texts := kit.SeriousWarnings(o.Warnings)
	if plan := o.request.Plan; plan.Annuity.Escalation < plan.Inflation {
		texts = append(texts, "The annuity rises more slowly than prices. Incomes here are the first year's, and will buy less each year after it.")
	}
	return kit.Warnings(append(texts, o.unpaidWithdrawals()...)...)
}

// unpaidWithdrawals names each one that may empty the fund. A fund never falls below zero, so the rest would go unpaid unseen.
func (o *outlook) unpaidWithdrawals() []string {
	var texts []string
	for _, lump := range o.in.lumpSums {
		age, amount := int(lump[0]), lump[1]
		left := o.lead().Fan[age-o.in.age()].Fund
		if amount >= 0 || left.P5 > 0 || age == o.in.age() {
			continue
		}
		texts = append(texts, fmt.Sprintf("Taking out %s at %d empties the fund in %s. Only what the fund holds is then paid, and the figures here leave out the rest.",
			o.f.Money(-amount), age, kit.Either(left.P50 > 0, "at least 1 future in 20", "most futures")))
	}
	return texts
}
