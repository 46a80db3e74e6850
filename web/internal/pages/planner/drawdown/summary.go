package drawdown

import (
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// Summary returns the answer, which stands above every tab.
func (p *Plan) Summary() ([]view.Block, error) {
	blocks := []view.Block{p.answer()}
	// The panels are slow, so only the first tab has them.
	firstTab := p.run.Tab == present.OutlookTab
	if firstTab && p.leadsWithGap() {
		blocks = append(blocks, present.GapPanel(), present.UnchangedPlanHeading())
	}
	blocks = append(blocks, p.figures())
	if firstTab {
		blocks = append(blocks, view.Panel{Name: "history", Title: "A fixed budget, in the model and in history"})
	}
	files := present.FileLinks(p.run)
	if years := p.SpendingStarts; years > 0 {
		target := p.long.Fan[years].Fund.P50 * math.Pow(1+p.in.Economy.Inflation, float64(years))
		files = append(files, present.StrategyLink(p.run, p.in.Inputs, years, target))
	}
	return slices.Concat(blocks, p.notices(), []view.Block{files}), nil
}

// chanceGap is how far the fixed budget's chance, in the whole points that the page shows, is under that wanted.
func (p *Plan) chanceGap() float64 {
	return p.in.WantedChance - math.Round(100**p.fixed.Simulated.GoalChance)/100
}

func (p *Plan) leadsWithGap() bool { return p.chanceGap() > present.WellShort+1e-9 }

// hasNoFund reports whether there is nothing to invest this year.
func (p *Plan) hasNoFund() bool {
	today := p.long.CashFlows[0]
	return today.Closing < 1 && today.Fund-today.AnnuityCost-today.Withdrawal < 1
}

// holdText says what to hold today, as in "60% in equity and the rest in cash".
func (p *Plan) holdText() string {
	today := p.flexible.Today
	rest := kit.BondsToBuy(p.in.Holding, today.Duration)
	switch math.Round(100 * today.Weight) {
	case 0:
		return "everything in " + rest
	case 100:
		return "100% in equity"
	}
	return p.percent(today.Weight) + " in equity and the rest in " + rest
}

// thisYearText says what to do this year.
func (p *Plan) thisYearText() string {
	today, flow := p.flexible.Today, p.long.CashFlows[0]
	if !p.spendsNow() {
		if flow.Contributions == 0 {
			return "Hold " + p.holdText() + "."
		}
		return "Hold " + p.holdText() + ", and keep " + p.format.Money(flow.Contributions) + " a year going in."
	}
	text := "Spend"
	if flow.AnnuityCost > 0 {
		text = fmt.Sprintf("Buy an annuity of %s a year for about %s. Spend", p.money(flow.Annuity), p.money(flow.AnnuityCost))
	}
	text += " " + p.money(today.Spending) + " this year, after tax"
	switch {
	case today.Withdrawal >= 1:
		text += ", by taking " + p.money(today.Withdrawal) + " from the fund"
	case today.Withdrawal <= -1:
		text += ", and save the other " + p.money(-today.Withdrawal) + " of your income"
	}
	if flow.Contributions > 0 {
		text += ", and keep " + p.format.Money(flow.Contributions) + " a year going in"
	}
	if p.hasNoFund() {
		return text + ". That leaves no fund to invest."
	}
	return text + ". Hold " + p.holdText() + "."
}

// laterText says what markets may do to spending.
func (p *Plan) laterText() string {
	year := p.sampleYear()
	spending, when := p.long.Fan[year].Spending, kit.Either(p.in.IsCouple(), "When the client is ", "At ")+p.ageText(year)
	poor, middle, good := p.money(spending.P5), p.money(spending.P50), p.money(spending.P95)
	if poor == good {
		return fmt.Sprintf("%s you could spend %s a year, whatever markets do.", when, middle)
	}
	return fmt.Sprintf("%s you could spend %s a year in poor markets, %s in middle ones and %s in good ones.", when, poor, middle, good)
}

// budgetText names the fixed budget, as in "a fixed $44,000 a year from age 67".
func (p *Plan) budgetText() string {
	text := "a fixed " + p.format.Money(p.in.spending) + " a year"
	if !p.spendsNow() {
		text += " from age " + p.ageText(p.SpendingStarts)
	}
	if len(p.request.Plan.Expenses) > 0 {
		text += ", with the extra expenses,"
	}
	return text
}

func (p *Plan) answer() view.Answer {
	wanted, gap := p.format.Rate(p.in.WantedChance), p.chanceGap()
	lasts := p.budgetText() + " has " + present.WithArticle(p.chance(p.fixed.Simulated.GoalChance)) + " chance of lasting for life"
	detail := "This flexible plan trims spending early when markets are poor, and raises it when they are good. Review it every year. " +
		p.fixedInvestingText() + kit.LongBondsNote(p.flexible.Today.Duration) +
		" Amounts are in today's money, after tax. Equity is assumed to return " +
		p.format.Rate(*p.request.Market.Equity.ExpectedReturn) + " in an average year, before inflation."
	if p.leadsWithGap() {
		remedies := kit.Either(p.anyoneWorks(), "pay in more, retire later or plan to spend less", "plan to spend less")
		return view.Answer{
			Text: fmt.Sprintf("As the plan stands, %s, %s short of the %s wanted. To close the gap, %s.\n%s\n%s",
				lasts, kit.Either(gap > 2*present.WellShort, "far", "well"), wanted, remedies, p.thisYearText(), p.laterText()),
			Detail: detail,
		}
	}
	if gap > 1e-9 {
		lasts += ", " + kit.Either(gap < present.WellShort/2, "a little short", "short") + " of the " + wanted + " wanted"
	}
	return view.Answer{Text: p.thisYearText() + "\n" + p.laterText() + "\nIf you never adjust, " + lasts + ".", Detail: detail}
}

// fixedInvestingText says how the fixed budget is invested, since that is not how the flexible plan is.
func (p *Plan) fixedInvestingText() string {
	now, later := p.percent(p.fixed.Today.Weight), p.percent(p.fixed.CashFlows[p.SpendingStarts].Weight)
	if now == later {
		return "The fixed budget's chance assumes " + now + " in equity throughout."
	}
	return "The fixed budget's chance assumes " + now + " in equity now, falling to " + later + " as spending starts."
}

func (p *Plan) anyoneWorks() bool {
	return slices.ContainsFunc(p.in.People(), (*household.Person).Works)
}

func (p *Plan) figures() view.Figures {
	today, year := p.flexible.Today, p.sampleYear()
	equity := view.Figure{Label: "Equity today", Value: p.percent(today.Weight), Note: kit.RestOfFund(today.Weight, p.in.Holding)}
	if p.hasNoFund() {
		equity.Value, equity.Note = format.Undefined, "There is no fund to invest"
	}
	first := view.Figure{
		Label: kit.Either(p.spendsNow(), "Spend this year", "Spending at "+p.ageText(p.SpendingStarts)),
		Value: p.firstYearText(p.long),
		Note:  kit.Either(p.spendsNow(), "After "+p.money(today.Tax)+" of tax", "In middle markets") + ". " + p.goalNote(p.SpendingStarts),
	}
	if p.spendsNow() {
		first.Value = p.money(today.Spending)
	}
	spending, at := p.long.Fan[year].Spending, " markets, at "+p.ageText(year)
	return view.Figures{
		equity, first,
		{Label: "Middle" + at, Value: p.money(spending.P50), Note: "A year. " + p.goalNote(year)},
		{Label: "Poor" + at, Value: p.money(spending.P5), Note: "A year. 1 future in 20 is worse"},
	}
}

func (p *Plan) goalNote(year int) string {
	return "The goal is " + p.format.Money(p.long.CashFlows[year].Goal)
}

// FixedBudgetPanel shows how likely the fixed budget is to last, in the model and in history, and the most that it could be.
func (p *Plan) FixedBudgetPanel() ([]view.Block, error) {
	found, err := p.findRequired("spending")
	if err != nil {
		return nil, err
	}
	history, err := p.testOnHistory()
	if err != nil {
		return nil, err
	}
	return p.fixedBudgetBlocks(found, history), nil
}

func (p *Plan) fixedBudgetBlocks(found *core.LifetimeRequired, history *historyTest) []view.Block {
	most := view.Figure{Label: "The most you can fix", Value: format.Undefined, Note: "No budget has the chance wanted"}
	if l := p.spendingLever(found); l.needed != "" {
		most.Value, most.Note = l.needed, "A year, with "+present.WithArticle(p.format.Rate(p.in.WantedChance))+" chance of lasting"
	}
	figures := view.Figures{
		{Label: "A fixed budget lasts", Value: p.chance(p.fixed.Simulated.GoalChance), Note: "Of simulated lives, never cutting"},
		most,
	}
	if history.problem != "" {
		return append([]view.Block{figures}, kit.Warnings(history.problem)...)
	}
	worst := p.worstStart(history.fixed())
	figures = append(figures,
		view.Figure{
			Label: "In history, " + history.span(), Value: p.chance(history.fixed().Simulated.GoalChance),
			Note: p.chance(history.centred.Strategies[1].Simulated.GoalChance) + " at this plan's average returns",
		},
		view.Figure{Label: "Worst start", Value: present.YearOf(worst.Start), Note: p.lastsText(worst)},
	)
	return append([]view.Block{figures}, p.differenceNotices(history)...)
}
