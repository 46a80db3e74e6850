// Package plans checks a member's plan, and turns it into the engine's ledger, an annuity's price and the fund that
// meets the goal.
package plans

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/study"
)

const maxLumpSums = 1000

// Plan is a plan that has been checked, in the form that the engine takes. In an economy its Inflation is the long run's,
// and its amounts are in trend money (see package economy), with prices from the central path.
type Plan struct {
	study.Plan
	Ledger     *ledger.Ledger
	SalaryRisk market.Salary
	// AnnuityFactor is nil without an annuity, and GoalFund without a goal. GoalFund is zero when other income already meets
	// the goal.
	AnnuityFactor, GoalFund *float64
	// BridgeCost is the price at the plan's end of paying the other income until it starts.
	BridgeCost float64
	// Forecast and Priced are nil without an economy. Priced gives the cost of the plan's needs on any path.
	Forecast *economy.Forecast
	Priced   *economy.Goal

	needs    economy.Needs
	mutex    sync.Mutex
	fundings map[economy.Holding]*economy.Funding
}

// Assumptions is what a plan needs from outside itself in order to be priced.
type Assumptions struct {
	Tables *data.LifeTables
	// Economy may be nil. The bridge to the other income is then priced at the yearly CashRate, less inflation.
	Economy  *economy.Model
	CashRate float64
}

// New checks a plan. The fields of its refusals are relative to the plan.
func New(ctx context.Context, plan study.Plan, assumed Assumptions) (*Plan, error) {
	plan, err := checkedPlan(plan)
	if err != nil {
		return nil, err
	}
	p := &Plan{Plan: plan, fundings: map[economy.Holding]*economy.Funding{}}
	if assumed.Economy != nil {
		if plan.Inflation != 0 {
			return nil, invalid.Conflict("inflation", markets.ReplacedByEconomy)
		}
		p.Inflation = math.Expm1(assumed.Economy.Inflation.LongRun)
	}
	if plan.SalaryVolatility > 0 {
		p.SalaryRisk = market.Salary{
			Volatility: plan.SalaryVolatility / math.Sqrt(float64(plan.PeriodsPerYear)), Correlation: plan.SalaryCorrelation,
		}
	}
	p.Ledger = p.newLedger()
	if err := AddLumpSums(p.Ledger, p.LumpSums); err != nil {
		return nil, err
	}
	if err := p.addPooling(ctx, assumed.Tables); err != nil {
		return nil, err
	}
	if err := p.priceAnnuity(ctx, assumed); err != nil {
		return nil, err
	}
	return p, p.priceGoal(assumed)
}

// PeriodsPerYear checks a plan's frequency, and fills in its default.
func PeriodsPerYear(plan study.Plan) (int, error) {
	perYear := cmp.Or(plan.PeriodsPerYear, 4)
	if !slices.Contains([]int{1, 2, 4, 12}, perYear) {
		return 0, invalid.UnknownChoice("periods_per_year", "%d is not offered; use 1, 2, 4 or 12", perYear)
	}
	return perYear, nil
}

// checkedPlan fills in the plan's length and defaults, and checks every field that needs no data.
func checkedPlan(p study.Plan) (study.Plan, error) {
	if err := fillInYears(&p); err != nil {
		return p, err
	}
	var err error
	if p.PeriodsPerYear, err = PeriodsPerYear(p); err != nil {
		return p, err
	}
	p.MaxWeight = cmp.Or(p.MaxWeight, new(1.0))
	return p, invalid.First(
		invalid.Money("balance", p.Balance), invalid.Money("contribution", p.Contribution), invalid.Money("salary", p.Salary),
		invalid.Share("contribution_rate", p.ContributionRate, 0, 1), invalid.YearlyRate("salary_growth", p.SalaryGrowth),
		invalid.Share("salary_volatility", p.SalaryVolatility, 0, 1), invalid.Range("salary_correlation", p.SalaryCorrelation, -1, 1),
		invalid.Share("fee", p.Fee, 0, 0.5), invalid.YearlyRate("inflation", p.Inflation), invalid.Money("other_income", p.OtherIncome),
		limits.CheckWeightLimits(p.MinWeight, *p.MaxWeight), checkPayments(p),
	)
}

func fillInYears(p *study.Plan) error {
	if p.Age != nil {
		if err := invalid.Range("age", *p.Age, 0, limits.MaxAge); err != nil {
			return err
		}
	}
	if p.RetirementAge == nil {
		if p.Years == 0 {
			return invalid.Missing("years", "is missing or 0; give 1 to %d years, or age and retirement_age", limits.MaxYears)
		}
		return invalid.Range("years", p.Years, 1, limits.MaxYears)
	}
	if p.Age == nil {
		return invalid.Missing("age", "is missing; retirement_age needs today's age beside it")
	}
	age, retirement := *p.Age, *p.RetirementAge
	switch {
	case retirement <= age:
		return invalid.Field("retirement_age", "%d is not after today's age, %d; use %d or later", retirement, age, age+1)
	case retirement-age > limits.MaxYears:
		return invalid.Field("retirement_age", "%d is more than %d years away; use %d or earlier",
			retirement, limits.MaxYears, age+limits.MaxYears)
	case p.Years != 0 && p.Years != retirement-age:
		return invalid.Conflict("years", "%d disagrees with age and retirement_age, which are %d years apart; leave it out",
			p.Years, retirement-age)
	}
	p.Years = retirement - age
	return nil
}

func checkPayments(p study.Plan) error {
	switch {
	case p.Contribution > 0 && p.ContributionRate > 0:
		return invalid.Conflict("contribution", "cannot be given together with contribution_rate; use one of them")
	case p.ContributionRate > 0 && p.Salary == 0:
		return invalid.Missing("salary", "is missing or 0; contribution_rate is a share of it")
	case p.Contribution > 0 && p.SalaryVolatility > 0:
		return invalid.Field("salary_volatility", "has no effect on a fixed contribution; give salary and contribution_rate instead")
	}
	return CheckLumpSums(p.LumpSums, p.Years)
}

// CheckLumpSums checks the lump sums of a plan that lasts some years.
func CheckLumpSums(lumpSums []study.LumpSum, years int) error {
	return invalid.Each("lump_sums", lumpSums, maxLumpSums, func(_ int, lump study.LumpSum) error {
		return invalid.First(
			invalid.Range("year", lump.Year, 0, years), invalid.Range("amount", lump.Amount, -invalid.MaxMoney, invalid.MaxMoney),
		)
	})
}

// AddLumpSums enters checked lump sums in a ledger. Those of year 0 change its balance, which may not fall below zero.
func AddLumpSums(l *ledger.Ledger, lumpSums []study.LumpSum) error {
	for _, lump := range lumpSums {
		if lump.Year == 0 {
			l.Balance += lump.Amount
		} else {
			l.LumpSums[lump.Year*l.PerYear-1] += lump.Amount
		}
	}
	if l.Balance < 0 {
		return invalid.Field("lump_sums", "take out %s more in year 0 than the balance holds", invalid.Number(-l.Balance))
	}
	return nil
}

func (p *Plan) newLedger() *ledger.Ledger {
	periods := p.Years * p.PeriodsPerYear
	l := &ledger.Ledger{
		PerYear: p.PeriodsPerYear, Balance: p.Balance, AfterFee: 1 + ledger.PerPeriod(-p.Fee, p.PeriodsPerYear),
		MinWeight: p.MinWeight, MaxWeight: *p.MaxWeight,
		Contributions: make([]float64, periods), LumpSums: make([]float64, periods), Deaths: make([]float64, periods),
	}
	first := p.Contribution + p.ContributionRate*p.Salary/float64(p.PeriodsPerYear)
	for period := range periods {
		l.Contributions[period] = first * p.SalaryIndex(period)
	}
	return l
}

// SalaryIndex is the expected salary at a period's start, as a multiple of today's.
func (p *Plan) SalaryIndex(period int) float64 {
	return math.Pow(1+p.SalaryGrowth, float64(period)/float64(p.PeriodsPerYear))
}

// PriceIndex is the level of prices at a period's start, as a multiple of today's.
func (p *Plan) PriceIndex(period int) float64 {
	return math.Pow(1+p.Inflation, float64(period)/float64(p.PeriodsPerYear))
}

// CheckFunded refuses a plan into which nothing is ever paid.
func (p *Plan) CheckFunded() error {
	if p.Ledger.Deposits() < limits.MinMoney {
		return invalid.Field("balance", "is 0 and nothing is paid in; give a balance, a contribution or a lump sum")
	}
	return nil
}

func (p *Plan) addPooling(ctx context.Context, tables *data.LifeTables) error {
	pooling := p.Pooling
	if pooling == nil {
		return nil
	}
	if p.Age == nil {
		return invalid.Missing("age", "is missing; pooling needs it to find the death rates")
	}
	if err := invalid.Money("pooling.premiums_paid", pooling.PremiumsPaid); err != nil {
		return err
	}
	life, err := tables.Life(ctx, pooling.Mortality, data.LifeSpan{Age: *p.Age, Years: p.Years, Field: p.lengthField()})
	if err != nil {
		return data.UnderMortality("pooling.mortality", err)
	}
	step := 1 / float64(p.PeriodsPerYear)
	for period := range p.Ledger.Deaths {
		from, to := float64(period)*step, min(float64(period+1)*step, float64(p.Years))
		p.Ledger.Deaths[period] = 1 - life.Survival(to)/life.Survival(from)
	}
	p.Ledger.RefundPremiums, p.Ledger.PremiumsPaid = pooling.RefundPremiums, pooling.PremiumsPaid
	return nil
}

// lengthField is the field to blame when a plan ends beyond a life table.
func (p *Plan) lengthField() string {
	if p.RetirementAge != nil {
		return "retirement_age"
	}
	return "age"
}
