package planner

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// The volatility of a calm and of a stormy market, and the line between them, as multiples of the long run's.
const (
	calmVolatility   = 0.8
	stormyVolatility = 1.5
	stormLine        = (calmVolatility + stormyVolatility) / 2
)

// weightRule is the recommended strategy's weights, by year of the plan and then by fund.
type weightRule struct {
	years        []int
	funds        []float64
	calm, stormy [][]float64
}

// ruleYears are today, round ages, and the last year, in about a dozen rows at most.
func (o *outlook) ruleYears() []int {
	step := 1
	for _, wider := range []int{2, 3, 5, 10} {
		if o.Years > 12*step {
			step = wider
		}
	}
	var years []int
	for year := range o.Years {
		if year == 0 || year == o.Years-1 || (o.in.age()+year)%step == 0 {
			years = append(years, year)
		}
	}
	return years
}

func (o *outlook) ruleAt(years []int) (weightRule, error) {
	const columns = 9
	top := max(*o.GoalFund, o.lead().Simulated.P50, o.request.Plan.Balance, 1)
	step := kit.RoundUp(top / columns)
	rule := weightRule{years: years, funds: charts.Steps(step, columns*step, columns)}
	request := o.only(o.lead())
	request.SolveOnly = true
	for _, volatility := range []float64{calmVolatility, stormyVolatility} {
		for _, year := range years {
			for _, fund := range rule.funds {
				request.Probes = append(request.Probes, core.Probe{
					Period: year * quarters, Fund: o.nominal(fund, year), Variance: new(volatility * volatility * o.Equity.LongRunVariance),
				})
			}
		}
	}
	solved, err := core.Project(o.run.Context, request, o.run.Env)
	if err != nil {
		return rule, err
	}
	rows := slices.Collect(slices.Chunk(solved.Strategies[0].Solved.Weights, columns))
	rule.calm, rule.stormy = rows[:len(years)], rows[len(years):]
	return rule, nil
}

func (o *outlook) rule() ([]view.Block, error) {
	rule, err := o.ruleAt(o.ruleYears())
	if err != nil {
		return nil, err
	}
	const title = "A rule to follow"
	if o.lead().Name == targetDateName {
		table := view.Table{Title: "Share in equity, in calm and stormy markets alike", Columns: []string{"Age"}, Rows: []view.Row{{Label: "Any fund"}}}
		for i, year := range rule.years {
			table.Columns, table.Rows[0].Cells = append(table.Columns, strconv.Itoa(o.in.age()+year)), append(table.Rows[0].Cells, o.weightCell(rule.calm[i][0]))
		}
		return []view.Block{view.Section{Title: title, Text: "While the goal is out of reach, follow the target-date path, which goes by age alone. " +
			"Review it once a year. " + o.marketToday()}, table}, nil
	}
	calm, stormy := o.ruleTable("calm", rule, rule.calm), o.ruleTable("stormy", rule, rule.stormy)
	stormy.Note = "The chances in this plan assume that the share is reset every quarter. Resetting it only at a yearly review follows the strategy less closely."
	if o.lead().Name == goalName {
		calm.Note = "Check the last column first. Once your fund reaches it, cash alone gets you to the goal: keep that much in cash, and risk only the rest."
	}
	// The share drops sharply at the safe fund, so the nearest column could send a fund that is still short of it into cash.
	how := "Use your age and the last column your fund has reached. Review yearly"
	if o.Money == "today" {
		how += ", allowing for inflation"
	}
	return []view.Block{
		view.Section{Title: title, Text: how + ". " + o.storms() + " " + o.marketToday()},
		calm, stormy,
	}, nil
}

func (o *outlook) weightCell(weight float64) view.Cell {
	return view.Cell{Text: o.f.Percent(weight, 0), Shade: math.Round(100*weight) / 100}
}

func (o *outlook) ruleTable(market string, rule weightRule, weights [][]float64) view.Table {
	table := view.Table{Title: "In " + market + " markets: share in equity, by fund in " + o.moneyName(), Columns: []string{"Age"}}
	for _, fund := range rule.funds {
		table.Columns = append(table.Columns, o.f.Money(fund))
	}
	guarded := o.lead().Name == goalName
	if guarded {
		table.Columns = append(table.Columns, "Safe from")
	}
	for i, year := range rule.years {
		row := view.Row{Label: strconv.Itoa(o.in.age() + year)}
		safe := toThreeDigits(o.SafeFunds[year], math.Ceil)
		for j, weight := range weights[i] {
			if guarded && rule.funds[j] >= safe {
				row.Cells = append(row.Cells, view.Cell{Text: "Safe"})
			} else {
				row.Cells = append(row.Cells, o.weightCell(weight))
			}
		}
		if guarded {
			row.Cells = append(row.Cells, view.Cell{Text: o.f.Money(safe)})
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// toThreeDigits rounds one way, so that a figure which a client acts on errs on the safe side.
func toThreeDigits(value float64, round func(float64) float64) float64 {
	if value <= 0 {
		return 0
	}
	unit := math.Pow10(int(math.Floor(math.Log10(value))) - 2)
	return round(value/unit) * unit
}

// storms tells a stormy market by something that a client can see: the last quarter's fall.
func (o *outlook) storms() string {
	text := "Markets are stormy when equity's yearly volatility is above " + o.f.Percent(stormLine*o.Equity.Volatility, 0)
	line, curve := stormLine*stormLine*o.Equity.LongRunVariance, o.Equity.NewsImpact
	for i := 1; i < len(curve) && curve[i].Surprise <= 0; i++ {
		if above, below := curve[i-1], curve[i]; above.Variance >= line && below.Variance < line {
			surprise := below.Surprise + (above.Surprise-below.Surprise)*(line-below.Variance)/(above.Variance-below.Variance)
			if fall := -surprise - o.Equity.Mu; fall > 0.01 {
				return text + ", as after a fall of " + o.f.Percent(fall, 0) + " or more in a quarter."
			}
		}
	}
	return text + "."
}

func (o *outlook) marketToday() string {
	ends := format.Month(o.Equity.Fit.LastDate)
	if !o.current {
		return fmt.Sprintf("The market data end in %s, too long ago to judge today's market, so the plan starts from the long-run volatility of %s, between calm and stormy.", ends, o.f.Percent(o.Equity.Volatility, 0))
	}
	volatility, market := math.Sqrt(quarters*o.Equity.Variance), "calm"
	if volatility > stormLine*o.Equity.Volatility {
		market = "stormy"
	}
	return fmt.Sprintf("Today counts as %s: on data to %s, volatility is %s.", market, ends, o.f.Percent(volatility, 0))
}
