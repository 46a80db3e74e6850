//go:build !amd64

package vector

// hasAssembly is false here, so the functions below are never called and the plain loops do all the work.
const hasAssembly = false

func moveAVX2(_ int, _, _, _, _, _ *float64, _, _, _ float64)       {}
func moveAVX512(_ int, _, _, _, _, _ *float64, _, _, _ float64)     {}
func guardAVX2(_ int, _, _ *float64, _, _ float64)                  {}
func drawAVX2(_ int, _ *Quadratic, _, _, _ *float64)                {}
func drawAVX512(_ int, _ *Quadratic, _, _, _ *float64)              {}
func weightsAVX2(_ int, _ *Table, _, _, _ *float64, _, _ float64)   {}
func weightsAVX512(_ int, _ *Table, _, _, _ *float64, _, _ float64) {}
func gatherAVX2(_ int, _ *Extent, _ *float64)                       {}
func clipAVX2(_ int, _ *float64, _, _ float64)                      {}
func drawLogAVX2(_ int, _ *Logarithmic, _, _, _, _, _ *float64) int { return 0 }
func ruleAVX2(_ int, _ *Rule, _ *Market, _ *float32)                {}
func ruleAVX512(_ int, _ *Rule, _ *Market, _ *float32)              {}
func exponentialAVX2(_ int, _ *Exponential, _, _, _ *float32)       {}
func exponentialAVX512(_ int, _ *Exponential, _, _, _ *float32)     {}
func combinationAVX2(_ int, _ *Combination, _, _, _ *float64)       {}
func combinationAVX512(_ int, _ *Combination, _, _, _ *float64)     {}
func growthAVX2(_ int, _ *Growth, _, _, _ *float64)                 {}
func growthAVX512(_ int, _ *Growth, _, _, _ *float64)               {}
func equivalentsAVX2(_ int, _ *Funding)                             {}
func equivalentsAVX512(_ int, _ *Funding)                           {}
func adaptAVX2(_ int, _ *Funding, _ *float64)                       {}
func adaptAVX512(_ int, _ *Funding, _ *float64)                     {}
