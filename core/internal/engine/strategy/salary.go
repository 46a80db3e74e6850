package strategy

import "math"

// SalaryHedge is Merton's rule on the fund plus the value Φ of future contributions, less the equity risk
// that the salary already carries (Nkeki and Nwozo 2012).
type SalaryHedge struct {
	Merton
	// exposure is the part of the salary's volatility that moves with equity.
	exposure float64
	// contributions is Φ at the expected salary, and lumpSums the value of the certain payments.
	contributions, lumpSums []float64
}

// NewSalaryHedge values future contributions at the long-run price of risk, since they span decades.
func NewSalaryHedge(in Setting, riskAversion float64) *SalaryHedge {
	plan := in.Ledger
	s := &SalaryHedge{
		Merton: Merton{in.Model.Mu, riskAversion}, exposure: in.Salary.Volatility * in.Salary.Correlation,
		contributions: make([]float64, plan.Periods()+1), lumpSums: make([]float64, plan.Periods()+1),
	}
	riskDiscount := math.Exp(-s.exposure * (in.Model.Mu - in.Safe) / math.Sqrt(in.Model.LongRun()))
	for k := plan.Periods() - 1; k >= 0; k-- {
		s.contributions[k] = (plan.Contributions[k] + riskDiscount*s.contributions[k+1]) / (1 + in.Safe)
		s.lumpSums[k] = (plan.LumpSums[k] + s.lumpSums[k+1]) / (1 + in.Safe)
	}
	return s
}

// Weights implements Strategy.
func (s *SalaryHedge) Weights(state State, out []float64) {
	s.Merton.Weights(state, out)
	for i, fund := range state.Fund {
		future := s.contributions[state.Period] * state.Salary[i]
		hedge := future * s.exposure / math.Sqrt(state.Variance[i])
		out[i] = asWeight(out[i]*(fund+future+s.lumpSums[state.Period])-hedge, fund)
	}
}
