package results

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Distinct leaves out repeats, and is never nil.
func Distinct(texts []string) []string {
	kept := []string{}
	for _, text := range texts {
		if !slices.Contains(kept, text) {
			kept = append(kept, text)
		}
	}
	return kept
}

// UnpaidWithdrawalNote ends a note about a withdrawal that empties the fund.
const UnpaidWithdrawalNote = "Only what the fund holds is paid, and the figures leave out the rest."

// CappedVarianceWarning warns that a variance was held to its cap, unless that never happened.
func CappedVarianceWarning(whose string, times int) []string {
	if times == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s variance was capped at %d times its long-run level in %d simulated steps.",
		whose, market.VarianceCap, times)}
}

// ZeroCashWarning warns of a cash rate of exactly zero, which is what a request gets by leaving it out.
func ZeroCashWarning(riskFree float64, env study.Env) []string {
	if riskFree != 0 || env.RiskFreeGiven {
		return nil
	}
	return []string{"Cash earns nothing here, because risk_free is 0 or was left out. That makes risky assets look better than they are."}
}
