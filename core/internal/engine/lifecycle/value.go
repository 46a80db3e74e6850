package lifecycle

import "math"

// grid holds the knots of the fund, which are evenly spaced in ln(1 + fund/gridScale).
type grid struct {
	knots []float64
	// perWidths has one over each cell's width. firstCells has the cell in which each bucket of funds starts.
	perWidths  []float64
	firstCells []uint16
}

const (
	gridKnots = 200
	// The knots are evenly spaced below about gridScale years of spending, and reach to gridTop years.
	gridScale = 0.5
	gridTop   = 1000
)

// bucketShift keeps a float's exponent and its first eight binary digits. They stand in for a logarithm, which is far slower.
const bucketShift = 44

func bucketOf(fund float64) uint64 {
	return math.Float64bits(fund+gridScale)>>bucketShift - math.Float64bits(gridScale)>>bucketShift
}

func newGrid(refinement int) *grid {
	cells := refinement * (gridKnots - 1)
	g := &grid{knots: make([]float64, cells+1)}
	for cell := range cells {
		top := gridScale * math.Expm1(float64(cell+1)/float64(cells)*math.Log1p(gridTop/gridScale))
		g.knots[cell+1], g.perWidths = top, append(g.perWidths, 1/(top-g.knots[cell]))
		for uint64(len(g.firstCells)) <= bucketOf(top) {
			g.firstCells = append(g.firstCells, uint16(cell))
		}
	}
	return g
}

// locate gives the cell that holds a fund, and how far across it the fund lies. Beyond the grid that is more than 1.
func (g *grid) locate(fund float64) (cell int, across float64) {
	cell = len(g.perWidths) - 1
	if fund < g.knots[cell] {
		cell = int(g.firstCells[bucketOf(math.Abs(fund))])
		for fund >= g.knots[cell+1] {
			cell++
		}
	}
	return cell, (fund - g.knots[cell]) * g.perWidths[cell]
}

// valueFunction is a value and its derivative at each knot of the grid.
type valueFunction struct {
	grid                      *grid
	riskAversion              float64
	values, marginals, levels []float64
}

// maxLevel is the level of a marginal value of zero, as when nobody can live another year and the estate counts for nothing.
const maxLevel = 1e12

func (s *solver) newValueFunction() *valueFunction {
	column := func() []float64 { return make([]float64, len(s.grid.knots)) }
	return &valueFunction{grid: s.grid, riskAversion: s.Preferences.RiskAversion, values: column(), marginals: column(), levels: column()}
}

func (v *valueFunction) set(knot int, value, marginal float64) {
	v.values[knot], v.marginals[knot] = value, max(marginal, 0)
	v.levels[knot] = min(v.levelOf(v.marginals[knot]), maxLevel)
}

// levelOf is marginal^(−1/γ). The usual risk aversions need only square roots.
func (v *valueFunction) levelOf(marginal float64) float64 {
	switch v.riskAversion {
	case 2:
		return 1 / math.Sqrt(marginal)
	case 4:
		return 1 / math.Sqrt(math.Sqrt(marginal))
	}
	return math.Exp(-math.Log(marginal) / v.riskAversion)
}

// marginalOf is level^(−γ). Whole risk aversions are usual, and multiplying is much faster than a power.
func (v *valueFunction) marginalOf(level float64) float64 {
	if whole := int(v.riskAversion); float64(whole) == v.riskAversion {
		power := level
		for range whole - 1 {
			power *= level
		}
		return 1 / power
	}
	return math.Exp(-v.riskAversion * math.Log(level))
}

// levelIn interpolates the level linearly. Beyond the grid it may not fall.
func (v *valueFunction) levelIn(cell int, across float64) float64 {
	left, right := v.levels[cell], v.levels[cell+1]
	if across > 1 && right < left {
		return right
	}
	return left + across*(right-left)
}

// marginalAt gives the marginal value at a fund, and its derivative.
func (v *valueFunction) marginalAt(fund float64) (marginal, slope float64) {
	cell, across := v.grid.locate(fund)
	level := v.levelIn(cell, across)
	marginal = v.marginalOf(level)
	levelSlope := (v.levels[cell+1] - v.levels[cell]) * v.grid.perWidths[cell]
	return marginal, -v.riskAversion * marginal * levelSlope / level
}

// at gives the value and the marginal value at a fund. Between knots the value follows the integral of the interpolated
// marginal, scaled to meet both knots. That is exact for power utility, where a polynomial would fail near an empty fund.
func (v *valueFunction) at(fund float64) (value, marginal float64) {
	cell, across := v.grid.locate(fund)
	left, right, level := v.levels[cell], v.levels[cell+1], v.levelIn(cell, across)
	marginal = v.marginalOf(level)
	shareToRight := 1 - across
	switch {
	case math.Abs(right-left) < 1e-6*right || left == maxLevel || right == maxLevel:
	case math.Abs(v.riskAversion-1) < 1e-3:
		shareToRight = math.Log(right/level) / math.Log(right/left)
	default:
		integralRight := right * v.marginals[cell+1]
		shareToRight = (level*marginal - integralRight) / (left*v.marginals[cell] - integralRight)
	}
	return v.values[cell+1] - shareToRight*(v.values[cell+1]-v.values[cell]), marginal
}
