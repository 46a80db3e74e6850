package garch

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// uncertainty holds standard errors in the order of a layout. One that cannot be computed is NaN.
type uncertainty struct {
	plain, robust []float64
	singular      bool
}

// uncertainty computes standard errors from the curvature at x, along the directions that no constraint blocks. It
// converts them to the units of the original data, whose standard deviation is deviation.
func (p *problem) uncertainty(x []float64, deviation float64) uncertainty {
	u := uncertainty{plain: slices.Repeat([]float64{math.NaN()}, p.size), robust: slices.Repeat([]float64{math.NaN()}, p.size)}
	p.moveTo(x)
	p.kernel.freezeSigns(p.params)
	defer p.kernel.freezeSigns(nil)
	outer := mat.NewDense(p.size, p.size, nil)
	p.Curvature(x, outer.RawMatrix().Data)
	toParams := p.jacobianInUnits(x, deviation)

	// If the whole Hessian is singular, the mean and ν may still be well determined. So try again without the variance
	// parameters, and then without the ARMA parameters too.
	for _, skip := range [][2]int{{0, 0}, {p.omega, p.nu}, {p.ar, p.nu}} {
		directions := p.freeDirections(x, skip[0], skip[1], outer)
		var factor mat.Cholesky
		var inverse mat.SymDense
		if !factor.Factorize(p.information(x, directions)) || factor.Cond() > 1e10 || factor.InverseTo(&inverse) != nil {
			u.singular = true
			continue
		}
		var sensitivity, plain, robust mat.Dense
		sensitivity.Product(toParams, directions.T(), &inverse, directions)
		plain.Mul(&sensitivity, toParams.T())
		robust.Product(&sensitivity, outer, sensitivity.T())
		for i := range p.size {
			if !p.isConstrained(x, i) && (i < skip[0] || i >= skip[1]) && plain.At(i, i) > 0 && robust.At(i, i) > 0 {
				u.plain[i], u.robust[i] = math.Sqrt(plain.At(i, i)), math.Sqrt(robust.At(i, i))
			}
		}
		break
	}
	return u
}

// freeDirections returns a row for each direction in which x can move, leaving out the coordinates in [from, to). Each
// is about one standard error long, which scales the Hessian so that its condition number is meaningful.
func (p *problem) freeDirections(x []float64, from, to int, outer *mat.Dense) *mat.Dense {
	var rows []float64
	pivot := -1
	for i := range x {
		if p.region.OnBound(x, i) || i >= from && i < to {
			continue
		}
		row := make([]float64, p.size)
		row[i] = 1
		if p.region.OnLimit(x) && p.region.Weights[i] != 0 {
			if pivot < 0 {
				pivot = i
				continue
			}
			row[pivot] = -p.region.Weights[i] / p.region.Weights[pivot]
		}
		direction := mat.NewVecDense(p.size, row)
		floats.Scale(1/math.Sqrt(mat.Inner(direction, outer, direction)+1), row)
		rows = append(rows, row...)
	}
	return mat.NewDense(len(rows)/p.size, p.size, rows)
}

// information returns the negative Hessian along the directions, by finite differences of the gradient. The step is
// such a small part of a standard error that a one-sided difference is enough.
func (p *problem) information(x []float64, directions *mat.Dense) *mat.SymDense {
	const step = 1e-5
	count, _ := directions.Dims()
	information := mat.NewSymDense(count, nil)
	moved, above, here := make([]float64, p.size), make([]float64, p.size), make([]float64, p.size)
	p.Value(x, here)
	for i := range count {
		if math.IsInf(p.Value(floats.AddScaledTo(moved, x, step, directions.RawRowView(i)), above), -1) {
			return mat.NewSymDense(count, nil)
		}
		floats.Sub(above, here)
		for j := range i + 1 {
			information.SetSym(i, j, -floats.Dot(above, directions.RawRowView(j))/step)
		}
	}
	return information
}

// jacobianInUnits returns the derivatives of the parameters, in the data's units, with respect to the coordinates.
func (p *problem) jacobianInUnits(x []float64, deviation float64) *mat.Dense {
	p.moveTo(x)
	jacobian := mat.NewDense(p.size, p.size, slices.Clone(p.jacobian))
	floats.Scale(deviation, jacobian.RawRowView(0))
	if p.Kind != EGARCH {
		floats.Scale(deviation*deviation, jacobian.RawRowView(p.omega))
		return jacobian
	}
	for j := p.beta; j < p.nu; j++ {
		floats.AddScaled(jacobian.RawRowView(p.omega), -2*math.Log(deviation), jacobian.RawRowView(j))
	}
	return jacobian
}

// isConstrained reports whether parameter i is fixed by a constraint. A partial autocorrelation on its bound fixes every
// coefficient of its polynomial.
func (p *problem) isConstrained(x []float64, i int) bool {
	from, to := i, i+1
	switch {
	case i >= p.ar && i < p.ma:
		from, to = p.ar, p.ma
	case i >= p.ma && i < p.omega:
		from, to = p.ma, p.omega
	case i >= p.beta && i < p.nu && p.Kind == EGARCH:
		from, to = p.beta, p.nu
	case p.region.OnLimit(x) && p.region.Weights[i] != 0:
		return true
	}
	for j := from; j < to; j++ {
		if p.region.OnBound(x, j) {
			return true
		}
	}
	return false
}
