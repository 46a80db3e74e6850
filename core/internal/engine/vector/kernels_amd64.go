package vector

const assembled = true

//go:noescape
func move(n int, funds, weights, returns, safe, pay *float64, carry, low, high float64)

//go:noescape
func guard(n int, weights, funds *float64, safe, from float64)

//go:noescape
func draw(n int, q *Quadratic, shocks, returns, variances *float64)

//go:noescape
func weights(n int, t *Table, funds, variances, out *float64, size, lastRow float64)

//go:noescape
func drawLog(n int, e *Logarithmic, shocks, returns, logs, roots, variances *float64) (capped int)

//go:noescape
func gather(n int, e *Extent, values *float64)

//go:noescape
func clip(n int, values *float64, low, high float64)
