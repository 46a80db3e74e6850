//go:build !amd64

package vector

// These are never called: without assembly, every function leaves all paths to its caller.
const assembled = false

func move(_ int, _, _, _, _, _ *float64, _, _, _ float64)       {}
func guard(_ int, _, _ *float64, _, _ float64)                  {}
func draw(_ int, _ *Quadratic, _, _, _ *float64)                {}
func weights(_ int, _ *Table, _, _, _ *float64, _, _ float64)   {}
func gather(_ int, _ *Extent, _ *float64)                       {}
func clip(_ int, _ *float64, _, _ float64)                      {}
func drawLog(_ int, _ *Logarithmic, _, _, _, _, _ *float64) int { return 0 }
