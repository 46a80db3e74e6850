package studies

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
)

func gapPanel() view.Panel { return view.Panel{Name: "gap", Title: "What closes the gap"} }

// required searches with the client's preferred strategy, solved afresh for each plan that it tries.
func (o *outlook) required(levers ...string) (*core.Required, error) {
	request := o.only(o.Strategies[0])
	request.RequiredChance, request.RequiredLevers = &o.in.wanted, levers
	result, err := core.Project(o.run.Context, request, o.run.Env)
	if err != nil {
		return nil, err
	}
	return result.Strategies[0].Required, nil
}

// lever is one input, as it is and as it would have to be.
type lever struct {
	name, now string
	// needed is empty if no value would do. Text is what the field would then hold.
	needed, note, field, text string
}

func (o *outlook) gapLevers() ([]lever, error) {
	asked := []string{"retirement_age", "goal"}
	if o.request.Plan.Salary > 0 {
		asked = append(asked, "contribution")
	}
	found, err := o.required(asked...)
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
	l := lever{name: "What you pay in", now: o.f.Rate(o.in.ownShare) + " of salary", field: ownShareField}
	if found.ContributionRate == nil {
		return l
	}
	share := min(max(math.Ceil(1000*(*found.ContributionRate-o.in.employerShare)-1e-9)/1000, 0), 1-o.in.employerShare)
	l.needed, l.text = o.f.Rate(share)+" of salary", o.f.Short(100*share)
	if monthly := (share - o.in.ownShare) * o.request.Plan.Salary / 12; monthly != 0 {
		l.note = o.rounded(math.Abs(monthly), 0.5) + " a month " + either(monthly > 0, "more", "less")
	}
	return l
}

func (o *outlook) retirementLever(found *core.Required) lever {
	l := lever{name: "Retirement age", now: strconv.Itoa(o.in.retirementAge), field: retirementField}
	if found.RetirementAge == nil {
		return l
	}
	l.needed, l.text = strconv.Itoa(*found.RetirementAge), strconv.Itoa(*found.RetirementAge)
	if years := *found.RetirementAge - o.in.retirementAge; years != 0 {
		l.note = yearsText(max(years, -years)) + either(years > 0, " later", " sooner")
	}
	return l
}

func (o *outlook) goalLever(found *core.Required) lever {
	size := func(goal core.Goal) float64 { return *cmp.Or(goal.Income, goal.Fund, goal.Replacement) }
	write := func(size float64) string { return o.f.Money(size) + o.perYear() }
	scale := 1.0
	if o.in.aim == "share" {
		write, scale = func(size float64) string { return o.f.Rate(size) + " of final salary" }, 100
	}
	now := size(o.in.goal)
	l := lever{name: "Goal, in today's money", now: write(now), field: o.in.aim}
	if found.Goal == nil {
		return l
	}
	needed := toThreeDigits(size(*found.Goal), math.Floor)
	l.needed, l.text = write(needed), o.f.Short(scale*needed)
	if change := needed/now - 1; math.Abs(change) >= 0.005 {
		l.note = o.f.Percent(math.Abs(change), 0) + either(change > 0, " higher", " lower")
	}
	return l
}

func either(first bool, yes, no string) string {
	if first {
		return yes
	}
	return no
}

func (o *outlook) gap() ([]view.Block, error) {
	levers, err := o.gapLevers()
	if err != nil {
		return nil, err
	}
	wanted := o.f.Rate(o.in.wanted)
	table := view.Table{
		Title: "What closes the gap: any one of these lifts the chance from " + o.chance(o.lead()) + " to " + wanted, Prose: true,
		Columns: []string{"Change", "Now", "For a chance of " + wanted},
		Note:    "Each change is made alone, and the strategy is worked out afresh for it. The state pension is taken to start at retirement, at the same amount.",
	}
	if *o.lead().Simulated.GoalChance >= o.in.wanted {
		table.Title = "There is no gap: any one of these still leaves a chance of " + wanted
	}
	table.Columns = append(table.Columns, "")
	for _, l := range levers {
		var apply view.Cell
		if l.needed != "" && l.needed != l.now {
			apply.Link = new(o.applying("Apply "+l.needed, l.field, l.text))
		}
		table.Rows = append(table.Rows, view.Row{Label: l.name, Cells: []view.Cell{
			{Text: l.now}, {Text: cmp.Or(l.needed, "Not enough alone"), Note: l.note, Marked: apply.Link != nil}, apply,
		}})
	}
	return []view.Block{table}, nil
}

// higherGoal is offered when the client's own is secured.
func (o *outlook) higherGoal() ([]view.Block, error) {
	found, err := o.required("goal")
	if err != nil {
		return nil, err
	}
	l := o.goalLever(found)
	if l.needed == "" {
		return []view.Block{view.Notice{Level: view.Success, Text: "The fund is far beyond this goal. Try a much higher one."}}, nil
	}
	return []view.Block{view.Notice{
		Level: view.Success, Links: view.Links{o.applying("Aim for "+l.needed, l.field, l.text)},
		Text: fmt.Sprintf("With a chance of %s, you could aim for %s in today's money.", o.f.Rate(o.in.wanted), l.needed),
	}}, nil
}
