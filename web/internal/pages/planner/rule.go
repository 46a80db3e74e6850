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

// The volatility of a calm and of a stormy market, and the threshold between them, as multiples of the long-run volatility.
const (
	calmVolatility   = 0.8
	stormyVolatility = 1.5
	stormyThreshold  = (calmVolatility + stormyVolatility) / 2
)

// weightRule holds the recommended strategy's weights, indexed by year of the plan and then by fund.
type weightRule struct {
	years        []int
	funds        []float64
	calm, stormy [][]float64
}

// ruleYears returns the years that the rule's table shows: today, round ages and the last year, about a dozen at most.
func (p *projection) ruleYears() []int {
	step := 1
	for _, wider := range []int{2, 3, 5, 10} {
		if p.Years > 12*step {
			step = wider
		}
	}
	var years []int
	for year := range p.Years {
		if year == 0 || year == p.Years-1 || (p.in.age()+year)%step == 0 {
			years = append(years, year)
		}
	}
	return years
}

// solveRule looks up the recommended strategy's weights in the given years, for a range of funds.
func (p *projection) solveRule(years []int) (weightRule, error) {
	const columns = 9
	top := max(*p.GoalFund, p.recommended().Simulated.P50, p.request.Plan.Balance, 1)
	step := kit.RoundUp(top / columns)
	rule := weightRule{years: years, funds: charts.Steps(step, columns*step, columns)}
	request := p.requestFor(p.recommended())
	request.SolveOnly = true
	for _, volatility := range []float64{calmVolatility, stormyVolatility} {
		for _, year := range years {
			for _, fund := range rule.funds {
				request.Probes = append(request.Probes, core.Probe{
					Period:   year * periodsPerYear,
					Fund:     p.toFutureMoney(fund, year),
					Variance: new(volatility * volatility * p.Equity.LongRunVariance),
				})
			}
		}
	}
	solved, err := core.Project(p.run.Context, request, p.run.Env)
	if err != nil {
		return rule, err
	}
	rows := slices.Collect(slices.Chunk(solved.Strategies[0].Solved.Weights, columns))
	rule.calm, rule.stormy = rows[:len(years)], rows[len(years):]
	return rule, nil
}

func (p *projection) ruleTab() ([]view.Block, error) {
	rule, err := p.solveRule(p.ruleYears())
	if err != nil {
		return nil, err
	}
	const title = "A rule to follow"
	if p.recommended().Name == targetDateName {
		table := view.Table{
			Title:   "Share in equity, in calm and stormy markets alike",
			Columns: []string{"Age"},
			Rows:    []view.Row{{Label: "Any fund"}},
		}
		for i, year := range rule.years {
			table.Columns = append(table.Columns, strconv.Itoa(p.in.age()+year))
			table.Rows[0].Cells = append(table.Rows[0].Cells, p.weightCell(rule.calm[i][0]))
		}
		return []view.Block{view.Section{
			Title: title,
			Text: "While the goal is out of reach, follow the target-date path, which goes by age alone. " +
				"Review it once a year. " + p.marketTodayText(),
		}, table}, nil
	}
	calm, stormy := p.ruleTable("calm", rule, rule.calm), p.ruleTable("stormy", rule, rule.stormy)
	stormy.Note = "The chances in this plan assume that the share is reset every quarter. " +
		"Resetting it only at a yearly review follows the strategy less closely."
	if p.recommended().Name == goalName {
		calm.Note = "Check the last column first. Once your fund reaches it, cash alone gets you to the goal: " +
			"keep that much in cash, and risk only the rest."
	}
	// The share drops sharply at the safe fund. Reading the nearest column instead of the last one reached could move a
	// fund into cash before it is safe.
	how := "Use your age and the last column your fund has reached. Review yearly"
	if p.Money == "today" {
		how += ", allowing for inflation"
	}
	return []view.Block{
		view.Section{Title: title, Text: how + ". " + p.stormyMarketText() + " " + p.marketTodayText()},
		calm, stormy,
	}, nil
}

func (p *projection) weightCell(weight float64) view.Cell {
	return view.Cell{Text: p.format.Percent(weight, 0), Shade: math.Round(100*weight) / 100}
}

func (p *projection) ruleTable(market string, rule weightRule, weights [][]float64) view.Table {
	table := view.Table{
		Title:   "In " + market + " markets: share in equity, by fund in " + p.moneyName(),
		Columns: []string{"Age"},
	}
	for _, fund := range rule.funds {
		table.Columns = append(table.Columns, p.format.Money(fund))
	}
	showSafeFund := p.recommended().Name == goalName
	if showSafeFund {
		table.Columns = append(table.Columns, "Safe from")
	}
	for i, year := range rule.years {
		row := view.Row{Label: strconv.Itoa(p.in.age() + year)}
		safe := toThreeDigits(p.SafeFunds[year], math.Ceil)
		for j, weight := range weights[i] {
			if showSafeFund && rule.funds[j] >= safe {
				row.Cells = append(row.Cells, view.Cell{Text: "Safe"})
			} else {
				row.Cells = append(row.Cells, p.weightCell(weight))
			}
		}
		if showSafeFund {
			row.Cells = append(row.Cells, view.Cell{Text: p.format.Money(safe)})
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// toThreeDigits rounds to three significant digits with math.Ceil or math.Floor, so that a figure which a client acts
// on errs on the safe side.
func toThreeDigits(value float64, round func(float64) float64) float64 {
	if value <= 0 {
		return 0
	}
	unit := math.Pow10(int(math.Floor(math.Log10(value))) - 2)
	return round(value/unit) * unit
}

// stormyMarketText defines a stormy market. Where it can, it adds a sign that a client can see: the size of the last
// quarter's fall.
func (p *projection) stormyMarketText() string {
	text := "Markets are stormy when equity's yearly volatility is above " +
		p.format.Percent(stormyThreshold*p.Equity.Volatility, 0)
	thresholdVariance, curve := stormyThreshold*stormyThreshold*p.Equity.LongRunVariance, p.Equity.NewsImpact
	for i := 1; i < len(curve) && curve[i].Surprise <= 0; i++ {
		if above, below := curve[i-1], curve[i]; above.Variance >= thresholdVariance && below.Variance < thresholdVariance {
			surprise := below.Surprise +
				(above.Surprise-below.Surprise)*(thresholdVariance-below.Variance)/(above.Variance-below.Variance)
			if fall := -surprise - p.Equity.Mu; fall > 0.01 {
				return text + ", as after a fall of " + p.format.Percent(fall, 0) + " or more in a quarter."
			}
		}
	}
	return text + "."
}

// marketTodayText says whether today's market is calm or stormy, or that the data are too old to tell.
func (p *projection) marketTodayText() string {
	ends := format.Month(p.Equity.Fit.LastDate)
	if !p.fromLatestVolatility {
		return fmt.Sprintf(
			"The market data end in %s, too long ago to judge today's market, so the plan starts from the long-run "+
				"volatility of %s, between calm and stormy.",
			ends, p.format.Percent(p.Equity.Volatility, 0))
	}
	volatility, market := math.Sqrt(periodsPerYear*p.Equity.Variance), "calm"
	if volatility > stormyThreshold*p.Equity.Volatility {
		market = "stormy"
	}
	return fmt.Sprintf("Today counts as %s: on data to %s, volatility is %s.", market, ends, p.format.Percent(volatility, 0))
}
