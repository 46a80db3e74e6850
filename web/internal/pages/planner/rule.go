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
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// The volatility of a calm and of a stormy market, and the threshold between them, as multiples of the long-run volatility.
const (
	calmVolatility   = 0.8
	stormyVolatility = 1.5
	stormyThreshold  = (calmVolatility + stormyVolatility) / 2
)

// weightRule holds the recommended strategy's weights, indexed by year of the plan and then by fund. One of the
// funds is today's.
type weightRule struct {
	years []int
	funds []float64
	// markets has one entry, or a calm and a stormy one if the strategy follows volatility.
	markets []marketWeights
	// today holds the weights in today's own market.
	today []float64
}

// marketWeights is the rule in one state of the market. The name is empty if there is only one.
type marketWeights struct {
	name    string
	weights [][]float64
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
		if year == 0 || year == p.Years-1 || (p.in.Client().Age+year)%step == 0 {
			years = append(years, year)
		}
	}
	return years
}

// ruleFunds returns the funds that head the rule's columns: round amounts, and today's fund.
func (p *projection) ruleFunds() []float64 {
	const roundColumns = 8
	balance := p.request.Plan.Balance
	// The columns follow the goal for as long as they can, so that a review's table has the same ones as the printout.
	top := max(*p.GoalFund, 1)
	if balance > top || p.recommended().Name == upsideName {
		top = max(top, balance, p.recommended().Simulated.P50)
	}
	step := kit.RoundUp(top / roundColumns)
	funds := slices.DeleteFunc(charts.Steps(step, roundColumns*step, roundColumns), func(fund float64) bool {
		return math.Abs(fund-balance) < 0.5
	})
	at, _ := slices.BinarySearch(funds, balance)
	return slices.Insert(funds, at, balance)
}

// solveRule looks up the recommended strategy's weights in the given years, for a range of funds.
func (p *projection) solveRule(years []int) (weightRule, error) {
	rule := weightRule{years: years, funds: p.ruleFunds(), markets: []marketWeights{{}}}
	volatilities := []float64{1}
	if p.in.followsVolatility() && !p.isAgeRule(p.recommended()) {
		rule.markets, volatilities = []marketWeights{{name: "calm"}, {name: "stormy"}}, []float64{calmVolatility, stormyVolatility}
	}
	request := p.requestFor(p.recommended())
	request.SolveOnly = true
	addRow := func(year int, variance float64) {
		for _, fund := range rule.funds {
			probe := core.Probe{Period: year * p.PeriodsPerYear, Fund: p.toFutureMoney(fund, year), Variance: &variance}
			request.Probes = append(request.Probes, probe)
		}
	}
	addRow(0, p.Equity.Variance)
	for _, volatility := range volatilities {
		for _, year := range years {
			addRow(year, volatility*volatility*p.Equity.LongRunVariance)
		}
	}
	solved, err := core.Project(p.run.Context, request, p.run.Env)
	if err != nil {
		return rule, err
	}
	rows := slices.Collect(slices.Chunk(solved.Strategies[0].Solved.Weights, len(rule.funds)))
	rule.today = rows[0]
	for i := range rule.markets {
		rule.markets[i].weights = rows[1+i*len(years):][:len(years)]
	}
	return rule, nil
}

func (p *projection) ruleTab() ([]view.Block, error) {
	rule, err := p.solveRule(p.ruleYears())
	if err != nil {
		return nil, err
	}
	review := "Review every " + kit.ReviewInterval(p.PeriodsPerYear) + ", as the chances assume. "
	section := view.Section{Title: "A rule to follow"}
	var tables []view.Block
	if p.isAgeRule(p.recommended()) {
		section.Text = "For now, follow the target-date path, which goes by age alone. " + review
		tables = append(tables, p.ageRuleTable(rule))
	} else {
		// The share drops sharply at the safe fund. Reading the nearest column instead of the last one reached could move a
		// fund out of equity before it is safe.
		section.Text = review + "Use your age and the last column your fund has reached" +
			kit.Either(p.Money == "today", ", allowing for inflation. ", ". ")
		for i := range rule.markets {
			tables = append(tables, p.ruleTable(rule, i))
		}
	}
	section.Text += "Hold the rest in " + kit.HoldingName(p.in.Holding) + "."
	if len(rule.markets) > 1 {
		section.Text += " " + p.stormyMarketText() + " " + p.marketTodayText()
	}
	blocks := append([]view.Block{section}, tables...)
	if p.recommended().Name == goalName {
		notice := view.Notice{Level: view.Info, Text: p.targetSentence()}
		if !p.in.keptTarget.isSet() {
			notice.Links = view.Links{{Label: "Keep this rule", Href: p.run.Address(p.keptTexts())}}
		}
		blocks = append(blocks, notice)
	}
	return blocks, nil
}

func (p *projection) ageRuleTable(rule weightRule) view.Table {
	table := view.Table{Title: "Share in equity, whatever the fund", Columns: []string{"Age", "Equity", "Bonds' duration"}}
	for i, year := range rule.years {
		table.Rows = append(table.Rows, view.Row{
			Label: strconv.Itoa(p.in.Client().Age + year),
			Cells: []view.Cell{present.WeightCell(p.format, rule.markets[0].weights[i][0]), {Text: p.durationText(p.recommended(), year)}},
		})
	}
	return table
}

// ruleTable shows the rule in the market with the given index. The first table also shows today's weight.
func (p *projection) ruleTable(rule weightRule, index int) view.Table {
	market, s := rule.markets[index], p.recommended()
	table := view.Table{Title: "Share in equity, by fund in " + p.moneyName(), Columns: []string{"Age"}}
	if market.name != "" {
		table.Title += ": " + market.name + " markets"
	}
	for _, fund := range rule.funds {
		if fund == p.request.Plan.Balance {
			table.KeyColumn = len(table.Columns)
		}
		table.Columns = append(table.Columns, p.format.Money(fund)+kit.Either(fund == p.request.Plan.Balance, " now", ""))
	}
	showSafeFund, showDuration := s.Name == goalName, s.Defensive == kit.Matched
	if showSafeFund {
		table.Columns = append(table.Columns, "Safe from")
		table.Note = "Once your fund is safe, keep that amount in " + kit.HoldingName(s.Defensive) + " and only the surplus in equity. " +
			"The amounts are for usual interest rates: after a large change in rates, enter today's and read the rule again."
		if p.Years > protectYears {
			table.Note += " " + p.phaseInText()
		}
	}
	if showDuration {
		table.Columns = append(table.Columns, "Duration")
	}
	addRow := func(label string, year int, weights []float64) {
		row := view.Row{Label: label}
		for _, weight := range weights {
			row.Cells = append(row.Cells, present.WeightCell(p.format, weight))
		}
		if showSafeFund {
			row.Cells = append(row.Cells, view.Cell{Text: p.format.Money(present.ToDigits(p.safeFunds()[year], 3, math.Ceil))})
		}
		if showDuration {
			row.Cells = append(row.Cells, view.Cell{Text: p.durationText(s, year)})
		}
		table.Rows = append(table.Rows, row)
	}
	if market.name != "" && index == 0 {
		addRow("Today", 0, rule.today)
	}
	for i, year := range rule.years {
		addRow(strconv.Itoa(p.in.Client().Age+year), year, market.weights[i])
	}
	table.Rows[0].Strong = index == 0
	return table
}

// phaseInText says why a young client holds more in equity than their surplus.
func (p *projection) phaseInText() string {
	return fmt.Sprintf("Before %d the rule keeps more than the surplus in equity, since so much is still to be paid in.",
		p.in.Client().RetirementAge-protectYears)
}

// stormyMarketText defines a stormy market. Where it can, it adds a sign that a client can see: the size of the last
// period's fall.
func (p *projection) stormyMarketText() string {
	text := "Markets are stormy when equity's yearly volatility is above " +
		p.format.Percent(stormyThreshold*p.Equity.Volatility, 0)
	thresholdVariance, curve := stormyThreshold*stormyThreshold*p.Equity.LongRunVariance, p.Equity.NewsImpact
	for i := 1; i < len(curve) && curve[i].Surprise <= 0; i++ {
		if above, below := curve[i-1], curve[i]; above.Variance >= thresholdVariance && below.Variance < thresholdVariance {
			surprise := below.Surprise +
				(above.Surprise-below.Surprise)*(thresholdVariance-below.Variance)/(above.Variance-below.Variance)
			if fall := -surprise - p.Equity.Mu; fall > 0.01 {
				return text + ", as after a fall of " + p.format.Percent(fall, 0) + " or more in a " +
					kit.ReviewInterval(p.PeriodsPerYear) + "."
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
	volatility, market := math.Sqrt(float64(p.PeriodsPerYear)*p.Equity.Variance), "calm"
	if volatility > stormyThreshold*p.Equity.Volatility {
		market = "stormy"
	}
	return fmt.Sprintf("Today counts as %s: on data to %s, volatility is %s.", market, ends, p.format.Percent(volatility, 0))
}
