package markets

import (
	"cmp"
	"context"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/memo"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Market is a study.Market that has been checked, with its models fitted and its history loaded.
type Market struct {
	// Equity is the model that strategies assume, and Simulated the one that paths are drawn from after any stress.
	Equity, Simulated *Equity
	// Economy, Rate and History may each be nil.
	Economy *economy.Model
	Rate    *Rate
	History *History
	// CashReturn is a period's nominal return on cash: in an economy, its return in the long run.
	CashReturn        float64
	ReturnUncertainty float64

	request                 study.Market
	env                     study.Env
	crash                   *market.Crash
	rateJump, inflationJump *market.Jump
}

// CheckEconomy checks the fields of a market that need no data, and gives its economy, or nil if it has none. The fields
// of its refusals are relative to the market.
func CheckEconomy(request study.Market, perYear int) (*economy.Model, error) {
	err := invalid.First(
		invalid.YearlyRate("risk_free", request.RiskFree), invalid.Share("return_uncertainty", request.ReturnUncertainty, 0, 0.1),
	)
	switch {
	case err != nil:
		return nil, err
	case request.Economy == nil && request.History != nil:
		return nil, invalid.Conflict("history", "needs market.economy, which prices the goal and which strategies are solved for")
	case request.Economy == nil:
		return nil, nil
	case request.RiskFree != 0:
		return nil, invalid.Conflict("risk_free", ReplacedByEconomy)
	case request.Rate != nil:
		return nil, invalid.Conflict("rate", ReplacedByEconomy)
	}
	model, err := NewEconomy(*request.Economy, perYear)
	return model, invalid.Under("economy", err)
}

// ReplacedByEconomy is the message that refuses a field which an economy takes the place of.
const ReplacedByEconomy = "cannot be given together with market.economy, which sets it; leave it out"

// New checks a market and prepares it for plans of the given frequency. The fields of its refusals are relative to it.
func New(ctx context.Context, request study.Market, perYear int, env study.Env) (m *Market, err error) {
	m = &Market{
		request: request, env: env, CashReturn: ledger.PerPeriod(request.RiskFree, perYear), ReturnUncertainty: request.ReturnUncertainty,
	}
	if m.Economy, err = CheckEconomy(request, perYear); err != nil {
		return nil, err
	}
	fit := func() (*Equity, error) { return NewEquity(ctx, request.Equity, perYear, env) }
	if m.Equity, err = memo.Get(env.Memo, fit, request.Equity, perYear); err != nil {
		return nil, invalid.Under("equity", err)
	}
	m.Simulated = m.Equity
	if m.Economy != nil {
		m.CashReturn = economy.NewForecast(m.Economy.AtLongRun(), perYear, 1).Growth(economy.Cash, 0) - 1
	}
	if request.Rate != nil {
		if m.Rate, err = NewRate(ctx, *request.Rate, env); err != nil {
			return nil, invalid.Under("rate", err)
		}
	}
	if request.History != nil {
		if m.History, err = NewHistory(ctx, *request.History, m.Equity, *m.Economy, env); err != nil {
			return nil, invalid.Under("history", err)
		}
	}
	return m, nil
}

// OtherEquity prepares a second equity model, for a strategy or a stress. One that has only a name is fitted to the
// market's series if there is one. Otherwise a constant model takes the market's mean and variance.
func (m *Market) OtherEquity(ctx context.Context, e study.Equity) (*Equity, error) {
	switch own := m.request.Equity; {
	case HasParameters(e) || e.Fit != nil:
	case own.Fit != nil:
		e.Fit, e.ExpectedReturn = own.Fit, cmp.Or(e.ExpectedReturn, own.ExpectedReturn)
	case e.Model == string(market.Constant):
		e.Mu, e.Omega = m.Equity.Model.Mu, m.Equity.Model.LongRun()
	}
	return NewEquity(ctx, e, m.Equity.PerYear, m.env)
}

// CheckHolding refuses a defensive holding that this market cannot price. The field is that of the strategy's holding.
func (m *Market) CheckHolding(field string, holding economy.Holding) error {
	switch {
	case m.Economy == nil && holding != economy.Cash:
		return invalid.Conflict(field, `%q needs market.economy to price it; give one, or use "cash"`, holding)
	case m.History != nil:
		return invalid.Under("market.history", m.History.CheckHolding(holding))
	}
	return nil
}

// Paths is the number of paths for a plan of the given length: the number wanted, unless history has one for each start.
func (m *Market) Paths(wanted, periods int) (int, error) {
	if !m.History.HasStarts() {
		return wanted, nil
	}
	starts, err := m.History.Starts(periods)
	return starts, invalid.Under("market.history", err)
}

// Source is the generator of the simulated paths. In an economy it needs the plan's forecast, and the plan's goal if a
// strategy holds the bonds that match it.
func (m *Market) Source(forecast *economy.Forecast, goal *economy.Goal) *market.Market {
	source := &market.Market{
		PerYear:           m.Equity.PerYear,
		Equity:            m.Simulated.Source(),
		CashReturn:        m.CashReturn,
		Crash:             m.crash,
		ReturnUncertainty: m.ReturnUncertainty,
	}
	if m.Rate != nil {
		source.Rate = m.Rate.Rate
	}
	if m.Economy != nil {
		source.Economy = &market.Economy{Forecast: forecast, Goal: goal, RateJump: m.rateJump, InflationJump: m.inflationJump}
	}
	if m.History != nil {
		source.History = &m.History.History
	}
	return source
}

// Warnings lists what is doubtful in the market's models and data.
func (m *Market) Warnings() []string {
	all := slices.Concat(m.Equity.Warnings, m.Simulated.Warnings)
	if m.Economy == nil {
		all = append(all, results.ZeroCashWarning(m.request.RiskFree, m.env)...)
	}
	if m.Rate != nil {
		all = append(all, m.Rate.Warnings...)
	}
	if m.History != nil {
		all = append(all, m.History.Warnings...)
	}
	return all
}
