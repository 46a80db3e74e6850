package drawdown

import (
	"maps"
	"math"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// findRequired finds the value of each lever at which the fixed budget has the wanted chance. No levers stands for all three.
func (p *Plan) findRequired(levers ...string) (*core.LifetimeRequired, error) {
	request := p.with(p.in.fixed())
	request.RequiredChance, request.RequiredLevers = &p.in.WantedChance, levers
	results, err := p.simulate(request)
	if err != nil {
		return nil, err
	}
	return results[0].Strategies[0].Required, nil
}

func (p *Plan) levers(found *core.LifetimeRequired) []lever {
	if !p.anyoneWorks() {
		return []lever{p.spendingLever(found)}
	}
	return []lever{p.contributionLever(found), p.retirementLever(found), p.spendingLever(found)}
}

// lever is an input that can be changed to close the gap.
type lever struct {
	// name labels the lever, now is its present value, and unit follows a value in a sentence.
	name, unit, now string
	// needed is the value that closes the gap, and is empty if none does. change describes the difference.
	needed, change string
	// changes are the inputs that apply it.
	changes forms.Texts
}

func (p *Plan) spendingLever(found *core.LifetimeRequired) lever {
	l := lever{name: "Spend", unit: " a year", now: p.format.Money(p.in.spending)}
	if found.Spending == nil {
		return l
	}
	needed := present.ToDigits(*found.Spending, 3, math.Floor)
	l.needed, l.changes = p.format.Money(needed), forms.Texts{spendingField: p.format.Short(needed)}
	if change := needed - p.in.spending; !isNothing(change) {
		l.change = p.format.Money(math.Abs(change)) + kit.Either(change > 0, " more", " less")
	}
	return l
}

func (p *Plan) contributionLever(found *core.LifetimeRequired) lever {
	l := lever{name: "Pay in", changes: forms.Texts{}}
	var now, needed []string
	monthly, possible := 0.0, found.Contribution != nil
	for i, person := range p.in.People() {
		if !person.Works() {
			continue
		}
		value, unit := person.WriteContribution(p.format, person.Own)
		if now = append(now, value+unit); !possible {
			continue
		}
		own, ok := person.OwnFor(p.format, found.Contributions[i])
		needed, monthly, possible = append(needed, own.Value), monthly+own.Monthly, ok
		l.changes[person.OwnKey()] = own.FieldText
	}
	if l.now = strings.Join(now, " and "); possible {
		l.needed = strings.Join(needed, " and ")
	}
	if possible && !isNothing(monthly) {
		l.change = p.money(math.Abs(monthly)) + " a month " + kit.Either(monthly > 0, "more", "less")
	}
	return l
}

func (p *Plan) retirementLever(found *core.LifetimeRequired) lever {
	l := lever{name: "Retire at", changes: forms.Texts{}}
	var now, needed []string
	shift := math.MinInt
	for i, person := range p.in.People() {
		if person.Works() && found.RetirementAge != nil {
			// Someone who works retires next year at the soonest.
			shift = max(shift, *found.RetirementAges[i]-person.RetirementAge, person.Age+1-person.RetirementAge)
		}
	}
	for _, person := range p.in.People() {
		if !person.Works() {
			continue
		}
		if now = append(now, strconv.Itoa(person.RetirementAge)); found.RetirementAge != nil {
			age := strconv.Itoa(person.RetirementAge + shift)
			needed, l.changes[person.Key(household.RetirementField)] = append(needed, age), age
		}
	}
	if l.now, l.needed = strings.Join(now, " and "), strings.Join(needed, " and "); needed != nil && shift != 0 {
		l.change = kit.YearsText(max(shift, -shift)) + kit.Either(shift > 0, " later", " sooner")
	}
	return l
}

// GapPanel shows each change that gives the fixed budget the wanted chance.
func (p *Plan) GapPanel() ([]view.Block, error) {
	found, err := p.findRequired()
	if err != nil {
		return nil, err
	}
	return p.gapBlocks(found), nil
}

func (p *Plan) gapBlocks(found *core.LifetimeRequired) []view.Block {
	chance, wanted := p.chance(p.fixed.Simulated.GoalChance), p.format.Rate(p.in.WantedChance)
	subject := kit.Either(p.anyoneWorks(), "Any one of these changes", "This change")
	section := view.Section{
		Title: present.GapPanel().Title,
		Text:  subject + " lifts the chance that a fixed budget lasts for life from " + chance + " to " + wanted + ". ",
	}
	if p.chanceGap() < 1e-9 {
		section.Title = "There is no gap to close"
		section.Text = "The chance that a fixed budget lasts for life is " + chance + ". " + subject + " still leaves " + wanted + ". "
	}
	section.Text += p.fixedInvestingText()
	if p.anyoneWorks() {
		section.Text += " State pensions stay as entered, whenever you retire."
	}
	if p.in.IsCouple() && p.in.Client().Works() && p.in.People()[1].Works() {
		section.Text += " Of two figures, the first is the client's and the second the partner's."
	}
	var cards view.Figures
	for _, l := range p.levers(found) {
		card := view.Figure{Label: l.name, Value: l.needed, Note: "Now " + l.now + l.unit}
		switch {
		case l.needed == "":
			card.Value, card.Note = format.Undefined, present.NotEnoughAlone
		case l.change != "":
			changes := maps.Clone(l.changes)
			changes[page.TabKey] = present.OutlookTab
			card.Link = &view.Link{Label: "Apply " + l.needed, Href: p.run.Address(changes)}
			card.Note += ", so " + l.change
		}
		cards = append(cards, card)
	}
	return []view.Block{section, cards}
}
