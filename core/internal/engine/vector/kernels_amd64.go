package vector

const hasAssembly = true

//go:noescape
func moveAVX2(n int, funds, weights, returns, safe, pay *float64, carry, low, high float64)

//go:noescape
func moveAVX512(n int, funds, weights, returns, safe, pay *float64, carry, low, high float64)

//go:noescape
func guardAVX2(n int, weights, funds *float64, safe, from float64)

//go:noescape
func drawAVX2(n int, q *Quadratic, shocks, returns, variances *float64)

//go:noescape
func drawAVX512(n int, q *Quadratic, shocks, returns, variances *float64)

//go:noescape
func weightsAVX2(n int, t *Table, funds, variances, out *float64, size, lastRow float64)

//go:noescape
func weightsAVX512(n int, t *Table, funds, variances, out *float64, size, lastRow float64)

//go:noescape
func drawLogAVX2(n int, e *Logarithmic, shocks, returns, logs, roots, variances *float64) (capped int)

//go:noescape
func gatherAVX2(n int, e *Extent, values *float64)

//go:noescape
func clipAVX2(n int, values *float64, low, high float64)

//go:noescape
func ruleAVX2(n int, r *Rule, m *Market, funds *float32)

//go:noescape
func ruleAVX512(n int, r *Rule, m *Market, funds *float32)

//go:noescape
func exponentialAVX2(n int, e *Exponential, x, y, out *float32)

//go:noescape
func exponentialAVX512(n int, e *Exponential, x, y, out *float32)

//go:noescape
func combinationAVX2(n int, c *Combination, x, y, out *float64)

//go:noescape
func combinationAVX512(n int, c *Combination, x, y, out *float64)

//go:noescape
func growthAVX2(n int, e *Growth, x, y, out *float64)

//go:noescape
func growthAVX512(n int, e *Growth, x, y, out *float64)

//go:noescape
func equivalentsAVX2(n int, f *Funding)

//go:noescape
func equivalentsAVX512(n int, f *Funding)

//go:noescape
func adaptAVX2(n int, f *Funding, weights *float64)

//go:noescape
func adaptAVX512(n int, f *Funding, weights *float64)
