package kit

import (
	"github.com/glidepath-dc/glidepath/core"
)

// TargetDatePath holds 90% until 25 years to go, and then falls to 50%.
func TargetDatePath() core.Strategy {
	return core.Strategy{Type: "glide", Name: "Target-date path", Points: [][]float64{{0, 0.5}, {25, 0.9}}}
}
