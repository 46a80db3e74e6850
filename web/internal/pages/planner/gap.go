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
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func gapPanel() view.Panel { return view.Panel{Name: "gap", Title: "What closes the gap"} }

// required solves the strategy afresh for each plan that it tries.
func (o *outlook) required(strategy core.StrategyResult, levers ...string) (*core.Required, error) {
	request := o.only(strategy)
	request.RequiredChance, request.RequiredLevers = &o.in.wanted, levers
	result, err := core.Project(o.run.Context, request, o.run.Env)
	if err != nil {
		return nil, err
	}
	return result.Strategies[0].Required, nil
}

// lever is one input, as it is and as it would have to be, both in its unit.
type lever struct {
	name, unit, now string
	// needed is empty if no value would do. Text is what the field would then hold.
	needed, change, field, text string
}

const beyondLever = "Not enough alone"

func (o *outlook) gapLevers() ([]lever, error) {
	asked := []string{"retirement_age", "goal"}
	if o.request.Plan.Salary > 0 {
		asked = append(asked, "contribution")
	}
	found, err := o.required(o.Strategies[0], asked...)
	if err != nil {
		return nil, err
	}
	levers := []lever{o.retirementLever(found), o.goalLever(found)}
	if o.request.Plan.Salary > 0 {
		levers = append([]lever{o.contributionLever(found)}, levers...)
	}
	return levers, nil
}

func (o *outlook) contributionLever(found *core.Required) lever {
	l := lever{name: "Pay in", unit: " of salary", now: o.f.Rate(o.in.ownShare), field: ownShareField}
	if found.ContributionRate == nil {
		return l
	}
	share := min(max(math.Ceil(1000*(*found.ContributionRate-o.in.employerShare)-1e-9)/1000, 0), 1-o.in.employerShare)
	l.needed, l.text = o.f.Rate(share), o.f.Short(100*share)
	if monthly := (share - o.in.ownShare) * o.request.Plan.Salary / 12; monthly != 0 {
		l.change = o.rounded(math.Abs(monthly), 0.5) + " a month " + kit.Either(monthly > 0, "more", "less")
	}
	return l
}

func (o *outlook) retirementLever(found *core.Required) lever {
	l := lever{name: "Retire at", now: strconv.Itoa(o.in.retirementAge), field: retirementField}
	if found.RetirementAge == nil {
		return l
	}
	l.needed, l.text = strconv.Itoa(*found.RetirementAge), strconv.Itoa(*found.RetirementAge)
	if years := *found.RetirementAge - o.in.retirementAge; years != 0 {
		l.change = kit.YearsText(max(years, -years)) + kit.Either(years > 0, " later", " sooner")
	}
	return l
}

func (o *outlook) goalLever(found *core.Required) lever {
	size := func(goal core.Goal) float64 { return *cmp.Or(goal.Income, goal.Fund, goal.Replacement) }
	write, unit, scale := o.f.Money, o.perYear()+kit.Either(o.Money == "today", "", " in today's money"), 1.0
	if o.in.aim == "share" {
		write, unit, scale = o.f.Rate, " of final salary", 100
	}
	now := size(o.in.goal)
	l := lever{name: "Aim for", unit: unit, now: write(now), field: o.in.aim}
	if found.Goal == nil {
		return l
	}
	needed := toThreeDigits(size(*found.Goal), math.Floor)
	l.needed, l.text = write(needed), o.f.Short(scale*needed)
	if change := needed/now - 1; math.Abs(change) >= 0.005 {
		l.change = o.f.Percent(math.Abs(change), 0) + kit.Either(change > 0, " higher", " lower")
	}
	return l
}

func (o *outlook) gap() ([]view.Block, error) {
	levers, err := o.gapLevers()
	if err != nil {
		return nil, err
	}
	wanted := o.f.Rate(o.in.wanted)
	section := view.Section{Title: gapPanel().Title, Text: "Any one of these changes lifts the chance of the goal from " + o.chance(o.lead()) + " to " + wanted + "."}
	if *o.lead().Simulated.GoalChance >= o.in.wanted {
		section = view.Section{Title: "There is no gap to close", Text: "The chance of the goal is " + o.chance(o.lead()) + ". Any one of these changes still leaves " + wanted + "."}
	}
	section.Text += " The strategy is worked out afresh for each."
	if o.otherIncome() > 0 && !o.aimsAtFund() {
		section.Text += " The state pension is taken to be the same from any retirement age."
	}
	var cards view.Figures
	for _, l := range levers {
		card := view.Figure{Label: l.name, Value: l.needed, Note: "Now " + l.now + l.unit}
		switch l.needed {
		case "":
			card.Value, card.Note = format.Undefined, beyondLever
		case l.now:
			card.Note = "As now"
		default:
			card.Link = &view.Link{Label: "Apply " + l.needed, Href: o.run.Address(forms.Texts{l.field: l.text, "tab": firstTab})}
			if l.change != "" {
				card.Note += ", so " + l.change
			}
		}
		cards = append(cards, card)
	}
	return []view.Block{section, cards}, nil
}

// higherGoal is offered when the client's own is secured.
func (o *outlook) higherGoal() ([]view.Block, error) {
	found, err := o.required(named(o.Strategies, goalName), "goal")
	if err != nil {
		return nil, err
	}
	l := o.goalLever(found)
	if l.needed == "" {
		return []view.Block{view.Notice{Level: view.Success, Text: "The fund is far beyond this goal. Try a much higher one."}}, nil
	}
	higher := view.Link{Label: "Aim for " + l.needed + l.unit, Href: o.run.Address(forms.Texts{l.field: l.text, approachField: "goal"})}
	return []view.Block{view.Notice{
		Level: view.Success, Links: view.Links{higher},
		Text: fmt.Sprintf("With the goal strategy and a chance of %s, you could aim for %s%s.", o.f.Rate(o.in.wanted), l.needed, l.unit),
	}}, nil
}
