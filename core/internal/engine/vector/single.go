package vector

import (
	"math"

	"golang.org/x/sys/cpu"
)

// This file has the single-precision loops of package scenarios, which move twice as many paths at a time. Unlike the others,
// they include their plain forms, and so handle every path. Their assembly also fuses multiplications with additions, so its last
// digits differ from theirs.

// Lines is the number of straight lines in a Rule: as many as one AVX2 register holds.
const Lines = 8

// LeastFundShare is the least share of a fund at which a Rule or a policy is read. A policy limits the amount in equity to a few
// times the fund, so reading it at a much smaller one would understate that amount.
const LeastFundShare = 0.25

// Rule is one period of a strategy and of a plan. Its amounts are those of an economy's central path.
type Rule struct {
	// The amount in equity is (Base + Slope·fund)·(precision + Offset), on line number fund·LinesPerUnit or else the last.
	Bases, Slopes        [Lines]float32
	LinesPerUnit, Offset float32
	// LeastRisky is the least weight that the lines can give.
	LeastRisky float32
	// A fund above Lock holds no more in equity than its surplus over that level, and no less than its surplus over Safe.
	Lock, Safe float32
	// Low and High limit the weight, and Carry and Pay are those of a ledger.Step.
	Low, High, Carry, Pay float32
}

// Market is one period on a block of paths.
type Market struct {
	// Precision is one over the variance. Equity and Defensive are gross returns, and Payment multiplies a Rule's Pay.
	Precision, Equity, Defensive, Payment []float32
	// A Rule is read at fund·PerGoal + Shift. Both are nil without an economy, and its Safe then has no effect.
	PerGoal, Shift []float32
}

// singlePaths is vectorPaths for single precision.
func singlePaths(paths int, columns ...[]float32) int {
	if !Enabled || !hasAssembly || !cpu.X86.HasFMA {
		return 0
	}
	for _, column := range columns {
		_ = column[:paths]
	}
	return paths &^ 63
}

// Move chooses each fund's amount in equity, and advances the fund by the period.
func (r *Rule) Move(m *Market, funds []float32) {
	done := singlePaths(len(funds), m.Precision, m.Equity, m.Defensive, m.Payment)
	if m.PerGoal != nil {
		done = singlePaths(done, m.PerGoal, m.Shift)
	}
	if done > 0 && Wide {
		ruleAVX512(done, r, m, &funds[0])
	} else if done > 0 {
		ruleAVX2(done, r, m, &funds[0])
	}
	for i := done; i < len(funds); i++ {
		fund, amount := funds[i], float32(0)
		switch {
		case r.Low == r.High:
		case m.PerGoal == nil:
			amount = r.amount(fund, fund, m.Precision[i])
		default:
			scaled := fund * m.PerGoal[i]
			position := scaled + m.Shift[i]
			amount = max(r.amount(max(position, scaled*LeastFundShare), position, m.Precision[i]), position-r.Safe) / m.PerGoal[i]
		}
		amount = min(max(amount, r.Low*fund), r.High*fund)
		funds[i] = ((fund-amount)*m.Defensive[i]+amount*m.Equity[i])*r.Carry + m.Payment[i]*r.Pay
	}
}

// amount reads the lines at one fund, and applies the lock to another.
func (r *Rule) amount(read, position, precision float32) float32 {
	line := int(min(read*r.LinesPerUnit, Lines-1)) & (Lines - 1)
	amount := max((r.Bases[line]+r.Slopes[line]*read)*(precision+r.Offset), r.LeastRisky*read)
	if position >= r.Lock {
		return min(amount, position-r.Lock)
	}
	return amount
}

// Exponential is the function Scale·exp(X·x + XX·x² + Y·y + YY·y²) + Offset.
type Exponential struct{ Scale, Offset, X, XX, Y, YY float32 }

// At writes the function's value at each pair of x and y to out. The exponential of z is taken as that of z/8, from five terms of
// its series, squared three times. Its relative error is about 10^-6 for |z| up to 1, and under 1% up to 5.
func (e *Exponential) At(x, y, out []float32) {
	done := singlePaths(len(out), x, y)
	if done > 0 && Wide {
		exponentialAVX512(done, e, &x[0], &y[0], &out[0])
	} else if done > 0 {
		exponentialAVX2(done, e, &x[0], &y[0], &out[0])
	}
	for i := done; i < len(out); i++ {
		z := (x[i]*(e.X+e.XX*x[i]) + y[i]*(e.Y+e.YY*y[i])) / 8
		power := 1 + z*(1+z*(0.5+z*(1.0/6+z*(1.0/24))))
		power *= power
		power *= power
		out[i] = power*power*e.Scale + e.Offset
	}
}

// Unlimited is the Lock and the Safe of a Rule that has none.
const Unlimited = math.MaxFloat32
