package planner

import (
	"fmt"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// The goal strategy chooses its target from today's fund, so another fund would give another rule. A plan therefore keeps
// its target once it has been printed or saved.

// noTarget is the text of a kept target when the rule is the target-date path.
const noTarget = "none"

// target is what the goal strategy steers to. The zero value leaves it to be chosen.
type target struct {
	// margin is how far the target lies above the goal, as a share of it.
	margin      *float64
	followsPath bool
}

func (t target) isSet() bool { return t.margin != nil || t.followsPath }

// protectYears is how long before retirement the whole safe fund is protected. It is when the target-date path starts to fall.
const protectYears = 25

func (t target) strategy(holding string) core.Strategy {
	strategy := core.Strategy{Type: "goal"}
	strategy.SetParameter("protect_years", protectYears)
	if t.followsPath {
		strategy = core.TargetDatePath()
	} else if t.margin != nil {
		strategy.SetParameter("margin", *t.margin)
	}
	strategy.Name, strategy.Defensive = goalName, holding
	return strategy
}

func (in *inputs) targetField() forms.Field {
	return forms.Field{
		Name: targetField, Label: "Kept target", WhenEmpty: "not yet kept",
		Value:        forms.PercentOr(&in.keptTarget.margin, noTarget, &in.keptTarget.followsPath),
		RequestPaths: []string{"strategies[].parameters.margin"},
		When:         func() bool { return in.preferredType == "goal" },
		Hint: "How far above the goal the rule steers, or “none” for the target-date path. Printing or saving the plan fills it in, " +
			"so that a review with another fund gives the same rule. Empty it to choose again.",
	}
}

// targetText writes the target as its field holds it. Four decimals keep every figure on the page the same.
func (p *projection) targetText() string {
	if p.target.followsPath {
		return noTarget
	}
	return p.format.Percent(*p.target.margin, 4)
}

// keptTexts returns the inputs that keep this plan's rule. Keeping the upside has no target, so it needs none.
func (p *projection) keptTexts() forms.Texts {
	if p.in.keptTarget.isSet() || p.in.preferredType != "goal" {
		return nil
	}
	return forms.Texts{targetField: p.targetText()}
}

// keptForm returns the plan's form with its target filled in, for the files that record its inputs.
func (p *projection) keptForm() *forms.Filled {
	return forms.Read(new(inputs).form(p.run.Site), p.run.Form.Query(p.keptTexts()), "")
}

// targetSentence describes the rule's target, and how a review keeps it.
func (p *projection) targetSentence() string {
	if p.target.followsPath {
		return "This rule has no target. To get it again at a review, open the saved plan, or type “none” as the kept target."
	}
	return fmt.Sprintf("This rule steers to %s above the goal. To get it again at a review, open the saved plan, "+
		"or type %s as the kept target.", p.format.Percent(*p.target.margin, 1), p.targetText())
}

// worthChoosingAgain is the gain in chance that justifies changing a client's rule. The choice of a target itself gives up
// one point for better poor outcomes.
const worthChoosingAgain = 0.02

// keptTargetPanel compares the kept target with one chosen for today's fund.
func (p *projection) keptTargetPanel() ([]view.Block, error) {
	if !p.in.keptTarget.isSet() {
		return nil, nil
	}
	afresh := forms.Texts{targetField: ""}
	fresh, err := p.variant(p.run.Env, afresh)
	if err != nil {
		return nil, err
	}
	kept, chosen := p.recommended(), fresh.recommended()
	gain := *chosen.Simulated.GoalChance - *kept.Simulated.GoalChance
	// A target that has become too bold for the fund may keep its chance, but at the cost of much worse poor outcomes.
	safer := gain > -worthChoosingAgain && fresh.outcomes(chosen).poor.amount > 1.05*p.outcomes(kept).poor.amount
	helps := gain >= worthChoosingAgain || safer
	notice := view.Notice{
		Level: view.Info,
		Text: fmt.Sprintf("This plan keeps its rule from when it was printed or saved. Choosing again would %s: "+
			"it gives %s chance against %s now, and a poor outcome of %s against %s, with %s in equity.",
			kit.Either(helps, "help", "not help"), present.WithArticle(fresh.chanceText(chosen)), p.chanceText(kept),
			fresh.poorText(chosen), p.poorText(kept), fresh.weightTodayText(chosen)),
		Links: view.Links{{Label: "Choose the target again", Href: p.run.Address(afresh), Primary: helps}},
	}
	if helps {
		notice.Level = view.Warning
	}
	return []view.Block{notice}, nil
}
