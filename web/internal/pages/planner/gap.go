package planner

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// findRequired finds the value of each lever that gives the wanted chance. It is slow, since each trial needs a new
// solve.
func (p *projection) findRequired(strategy core.StrategyResult, levers ...string) (*core.Required, error) {
	request := p.requestFor(strategy)
	if strategy.Name == goalName {
		request.Strategies[0] = target{}.strategy(p.in.Holding) // a changed plan gets a target of its own
	}
	request.RequiredChance, request.RequiredLevers, request.NoFans = &p.in.WantedChance, levers, true
	result, err := core.Project(p.run.Context, request, p.run.Env)
	if err != nil {
		return nil, err
	}
	return result.Strategies[0].Required, nil
}

// lever is an input that can be changed to close the gap: the contribution, the retirement age or the goal.
type lever struct {
	// name labels the lever, now is its present value, and unit follows a value in a sentence.
	name, unit, now string
	// needed is the value that closes the gap, and is empty if none does. change describes the difference.
	needed, change string
	// Applying the lever sets the form's field to fieldText.
	field, fieldText string
	// assumes says which strategy and share in equity the changed plan needs.
	assumes string
}

// changes returns the inputs that apply the lever.
func (l lever) changes() forms.Texts { return forms.Texts{l.field: l.fieldText, targetField: ""} }

// describeStrategy says how the plan has to be invested after the lever is applied, and what the change gives without that.
func (p *projection) describeStrategy(env core.Env, l lever) (string, error) {
	changes := l.changes()
	changed, err := p.variant(env, changes)
	if err != nil {
		return "", err
	}
	s := changed.recommended()
	text := fmt.Sprintf("Assumes %s, with %s in equity now.", changed.inSentence(s), changed.weightTodayText(s))
	if s.Name != goalName {
		return text, nil
	}
	changes[targetField] = p.targetText()
	oldRule, err := p.variant(env, changes)
	if err != nil {
		return "", err
	}
	if old := oldRule.recommended(); *old.Simulated.GoalChance < *s.Simulated.GoalChance-worthChoosingAgain {
		text += fmt.Sprintf(" Staying with %s gives %s.",
			kit.Either(p.target.followsPath, "the target-date path", "the present target"), oldRule.chanceText(old))
	}
	return text, nil
}

func (p *projection) gapLevers() ([]lever, error) {
	asked := []string{"retirement_age", "goal"}
	if p.request.Plan.Salary > 0 {
		asked = append(asked, "contribution")
	}
	found, err := p.findRequired(p.Strategies[0], asked...)
	if err != nil {
		return nil, err
	}
	levers := []lever{p.retirementLever(found), p.goalLever(found)}
	if p.request.Plan.Salary > 0 {
		levers = append([]lever{p.contributionLever(found)}, levers...)
	}
	return levers, p.run.Together(len(levers), func(i int, env core.Env) (err error) {
		if l := levers[i]; l.needed != "" && l.needed != l.now {
			levers[i].assumes, err = p.describeStrategy(env, l)
		}
		return err
	})
}

func (p *projection) contributionLever(found *core.Required) lever {
	client := p.in.Client()
	l := lever{name: "Pay in", field: client.OwnKey()}
	l.now, l.unit = client.WriteContribution(p.format, client.Own)
	if found.ContributionRate == nil {
		return l
	}
	own, ok := client.OwnFor(p.format, *found.ContributionRate*client.Salary)
	if !ok {
		return l
	}
	l.needed, l.fieldText = own.Value, own.FieldText
	if l.needed != l.now {
		l.change = p.roundedMoney(math.Abs(own.Monthly), 0.5) + " a month " + kit.Either(own.Monthly > 0, "more", "less")
	}
	return l
}

func (p *projection) retirementLever(found *core.Required) lever {
	l := lever{name: "Retire at", now: strconv.Itoa(p.in.Client().RetirementAge), field: household.RetirementField}
	if found.RetirementAge == nil {
		return l
	}
	l.needed, l.fieldText = strconv.Itoa(*found.RetirementAge), strconv.Itoa(*found.RetirementAge)
	if years := *found.RetirementAge - p.in.Client().RetirementAge; years != 0 {
		l.change = kit.YearsText(max(years, -years)) + kit.Either(years > 0, " later", " sooner")
	}
	return l
}

func (p *projection) goalLever(found *core.Required) lever {
	amountOf := func(goal core.Goal) float64 { return *cmp.Or(goal.Income, goal.Fund, goal.Replacement) }
	write := p.format.Money
	unit := p.perYear() + kit.Either(p.Money == "today", "", " in today's money")
	scale := 1.0
	if p.in.aim == "share" {
		write, unit, scale = p.format.Rate, " of final salary", 100
	}
	now := amountOf(p.in.goal)
	l := lever{name: "Aim for", unit: unit, now: write(now), field: p.in.aim}
	if found.Goal == nil {
		return l
	}
	// Near the safe fund, a change in the third digit moves the chance by points.
	needed := present.ToDigits(amountOf(*found.Goal), 4, math.Floor)
	l.needed, l.fieldText = write(needed), p.format.Short(scale*needed)
	if change := needed/now - 1; math.Abs(change) >= 0.005 {
		l.change = p.format.Percent(math.Abs(change), 0) + kit.Either(change > 0, " higher", " lower")
	}
	return l
}

func (p *projection) gapPanel() ([]view.Block, error) {
	levers, err := p.gapLevers()
	if err != nil {
		return nil, err
	}
	wanted := p.format.Rate(p.in.WantedChance)
	section := view.Section{
		Title: present.GapPanel().Title,
		Text: "Any one of these changes lifts the chance of the goal from " + p.chanceText(p.recommended()) + " to " +
			wanted + ".",
	}
	if p.chanceGap() < 1e-9 {
		section = view.Section{
			Title: "There is no gap to close",
			Text: "The chance of the goal is " + p.chanceText(p.recommended()) +
				". Any one of these changes still leaves " + wanted + ".",
		}
	}
	section.Text += " Each comes with a new rule, which replaces the present one."
	if p.otherIncome() > 0 && !p.aimsAtFund() {
		section.Text += " The state pension stays the same, and starts no earlier than " +
			strconv.Itoa(*p.request.Plan.OtherIncomeAge) + "."
	}
	var cards view.Figures
	for _, l := range levers {
		card := view.Figure{Label: l.name, Value: l.needed, Note: "Now " + l.now + l.unit}
		switch l.needed {
		case "":
			card.Value, card.Note = format.Undefined, present.NotEnoughAlone
		case l.now:
			card.Note = "As now"
		default:
			changes := l.changes()
			changes[page.TabKey] = present.OutlookTab
			card.Link = &view.Link{Label: "Apply " + l.needed, Href: p.run.Address(changes)}
			if l.change != "" {
				card.Note += ", so " + l.change
			}
			card.Note += ". " + l.assumes
		}
		cards = append(cards, card)
	}
	return []view.Block{section, cards}, nil
}

// higherGoalPanel offers a higher goal to a client whose own goal is secured or nearly so.
func (p *projection) higherGoalPanel() ([]view.Block, error) {
	found, err := p.findRequired(strategyNamed(p.Strategies, goalName), "goal")
	if err != nil {
		return nil, err
	}
	l := p.goalLever(found)
	if l.needed == "" {
		return []view.Block{
			view.Notice{Level: view.Success, Text: "The fund is far beyond this goal. Try a much higher one."},
		}, nil
	}
	higher := view.Link{
		Label: "Aim for " + l.needed + l.unit,
		Href:  p.run.Address(forms.Texts{l.field: l.fieldText, approachField: "goal", targetField: ""}),
	}
	return []view.Block{view.Notice{
		Level: view.Success,
		Links: view.Links{higher},
		Text: fmt.Sprintf("With the goal strategy and a chance of %s, you could aim for %s%s.",
			p.format.Rate(p.in.WantedChance), l.needed, l.unit),
	}}, nil
}
