package scenarios

import (
	"sync"
	"weak"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/bellman"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// maxLineTables is several times the number of policies that the members of one age share.
const maxLineTables = 256

// lineTables remembers the lines that were fitted to recent policies, without keeping those policies alive.
type lineTables struct {
	mutex  sync.Mutex
	fitted map[weak.Pointer[bellman.Policy]][]vector.Rule
}

func (t *lineTables) of(policy *bellman.Policy, periods int, typicalVariance float64) []vector.Rule {
	key := weak.Make(policy)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.fitted == nil || len(t.fitted) > maxLineTables {
		t.fitted = map[weak.Pointer[bellman.Policy]][]vector.Rule{}
	}
	if t.fitted[key] == nil {
		t.fitted[key] = fitLines(policy, periods, typicalVariance)
	}
	return t.fitted[key]
}

// fitLines fits lines to the amount that a policy holds in equity, in its own unit. Seven lines run evenly from an empty fund to
// the cutoff. The eighth is zero, which leaves the least risky weight beyond it.
func fitLines(policy *bellman.Policy, periods int, typicalVariance float64) []vector.Rule {
	const lines = vector.Lines - 1
	const calm, stormy, nearCutoff = 2 * lines, 2*lines + 1, 2*lines - 2
	// Each line passes through the policy at its part's two Gauss points, so that its errors cancel. Funds gather just below
	// the cutoff, so the last line is fitted there.
	var positions, funds, variances, weights [2*lines + 2]float64
	for i := range lines {
		positions[2*i], positions[2*i+1] = float64(i)+0.211, float64(i)+0.789
	}
	positions[nearCutoff], positions[nearCutoff+1] = lines-0.6, lines-1e-5
	positions[calm], positions[stormy] = positions[nearCutoff], positions[nearCutoff]
	market.Fill(variances[:], typicalVariance)
	variances[calm], variances[stormy] = typicalVariance*0.6, typicalVariance*1.5
	steps := make([]vector.Rule, periods)
	for k := range steps {
		step := &steps[k]
		cutoff, leastRisky := policy.Cutoff(k)
		if step.LeastRisky = float32(leastRisky); cutoff <= 0 {
			continue
		}
		width := cutoff / lines
		floats.ScaleTo(funds[:], width, positions[:])
		policy.Weights(k, 1, funds[:], variances[:], weights[:])
		// The weight is nearly proportional to the precision, and the offset makes it right at two more variances.
		offset := 0.0
		if slope := (weights[calm] - weights[stormy]) / (1/variances[calm] - 1/variances[stormy]); slope > 0 {
			offset = min(max(weights[nearCutoff]/slope-1/typicalVariance, -0.5/typicalVariance), 10/typicalVariance)
		}
		step.LinesPerUnit, step.Offset = float32(1/width), float32(offset)
		for i := range lines {
			from, to := funds[2*i], funds[2*i+1]
			left, right := weights[2*i]*from, weights[2*i+1]*to
			slope, scale := (right-left)/(to-from), 1/(1/typicalVariance+offset)
			step.Bases[i], step.Slopes[i] = float32((left-slope*from)*scale), float32(slope*scale)
		}
	}
	return steps
}
