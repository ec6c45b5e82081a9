package exact

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// rounding is the relative error in x that is put down to float64. It is derived: 16 roundings.
	rounding = 0x1p-49
	// A run of conjugate gradient ends after runLength steps at most, and the next
	// starts from its true residual. Both are budgets, not fits.
	runLength, maxRuns = 500, 6
	// One step may be small by chance.
	calmSteps = 2
)

// A descent is the state of flexible conjugate gradient, which allows a
// preconditioner that is not quite linear.
type descent struct {
	*laplacian
	r      []float64 // the residual, by recurrence
	p, q   []float64 // the last direction, and Lp
	z      []float64
	energy float64 // pᵀLp, or 0 if there is no last direction
	length float64 // of the last step, in multiples of p
	calm   int     // the last steps in a row that were small enough to stop at

	// What the steps so far would have made of r and p, from r = 1, had the
	// preconditioned matrix been the number jacobiGap.
	probeR, probeP float64
}

func newDescent(l *laplacian) *descent {
	return &descent{laplacian: l, r: l.vector(), p: l.vector(), q: l.vector(), z: l.vector()}
}

func (d *descent) restart() { d.energy, d.calm, d.probeR = 0, 0, 1 }

// metSlowMode reports whether the steps have proved that there is an eigenvalue
// under jacobiGap. The roots of the residual polynomial are the Ritz values, so
// probeR changes sign when the lowest passes it.
func (d *descent) metSlowMode() bool { return d.probeR < 0 }

// step improves x and updates the residual. It reports false if it found no
// direction to move in.
func (d *descent) step(x []float64, precondition cycle) bool {
	precondition(d.z, d.r)
	keep := 0.0
	if d.energy > 0 {
		keep = -d.pass.Dot(d.z, d.q) / d.energy
	}
	slope := d.pass.Sum(func(from, to int) float64 {
		if keep != 0 {
			floats.AddScaled(d.z[from:to], keep, d.p[from:to])
		}
		return floats.Dot(d.z[from:to], d.r[from:to])
	})
	d.p, d.z = d.z, d.p
	if d.energy = d.apply(d.q, d.p); !(d.energy > 0) {
		return false
	}
	d.length = slope / d.energy
	d.pass.Each(func(from, to int) {
		floats.AddScaled(x[from:to], d.length, d.p[from:to])
		floats.AddScaled(d.r[from:to], -d.length, d.q[from:to])
	})
	d.probeP = d.probeR + keep*d.probeP
	d.probeR -= d.length * jacobiGap * d.probeP
	return true
}

// A problem is a right-hand side and the accuracy wanted of its solution.
type problem struct {
	b         []float64
	ground    int                       // takes up whatever b and the residuals fail to sum to
	shift     func(x []float64)         // fixes the constant that Lx = b leaves open
	measure   func(r []float64) float64 // the size of a residual
	tolerance float64                   // for measure
	enough    float64                   // see [Options.Enough]
	progress  func()                    // called after each iteration
}

// solve runs conjugate gradient until the tolerance is met by the true residual,
// or by the part of it that the rounding of x does not explain.
//
// A residual at the level of rounding can hide a large smooth error, so a run
// does not stop there: it goes on until its recurrence meets the tolerance.
func (s *system) solve(ctx context.Context, p problem) (Solution, error) {
	solution := Solution{X: s.vector()}
	d := newDescent(s.laplacian)
	method := &preconditioner{system: s}
	copy(d.r, p.b)
	for range maxRuns {
		steps, converged, err := d.run(ctx, solution.X, p, method)
		if err != nil {
			return Solution{}, err
		}
		solution.Iterations += steps
		p.shift(solution.X)
		unexplained := d.check(&solution, p)
		if solution.Residual <= p.tolerance || d.calm == calmSteps && solution.Residual <= p.enough {
			return solution, nil
		}
		if converged && unexplained <= p.tolerance && solution.BackwardError <= p.tolerance {
			solution.RoundingLimited = true
			return solution, nil
		}
	}
	return Solution{}, fmt.Errorf("the exact solver cannot reach tolerance %g: after %d iterations the residual is %.2g and the backward error %.2g",
		p.tolerance, solution.Iterations, solution.Residual, solution.BackwardError)
}

// run improves x until the recurrence for its residual meets the tolerance,
// with a margin for the drift between that and the true residual.
func (d *descent) run(ctx context.Context, x []float64, p problem, method *preconditioner) (steps int, converged bool, err error) {
	d.restart()
	for ; steps < runLength; steps++ {
		d.r[p.ground] -= d.pass.Total(d.r)
		residual := p.measure(d.r)
		if steps > 0 {
			p.progress()
		}
		// A small residual can hide a slow mode, which Jacobi's steps leave alone too. Multigrid's steps are about as large as the error.
		if method.multigrid && residual < p.enough/2 && d.lastStep(x) <= p.enough {
			d.calm++
		} else {
			d.calm = 0
		}
		if residual <= p.tolerance/2 || d.calm == calmSteps {
			return steps, true, nil
		}
		changed, err := method.adapt(ctx, d.metSlowMode)
		if err != nil {
			return steps, false, err
		}
		if changed {
			d.restart()
		}
		if !d.step(x, method.cycle) {
			break
		}
	}
	return steps, false, nil
}

// lastStep bounds the 2-norm of the last step with any node at 0, as a share of that of the centred x.
func (d *descent) lastStep(x []float64) float64 {
	mean := d.pass.Mean(x)
	variance := d.pass.Sum(func(from, to int) (sum float64) {
		for _, value := range x[from:to] {
			sum += (value - mean) * (value - mean)
		}
		return sum
	}) / float64(len(x))
	return math.Abs(d.length) * d.pass.Span(d.p) / math.Sqrt(variance)
}

// check sets d.r to the true residual of the solution and records its size. It
// returns the size of what is left after allowing each node a rounding error.
func (d *descent) check(solution *Solution, p problem) (unexplained float64) {
	d.apply(d.r, solution.X)
	scale, excess := d.q, d.z
	d.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			d.r[u] = p.b[u] - d.r[u]
			scale[u] = 2*d.degrees[u]*math.Abs(solution.X[u]) + math.Abs(p.b[u])
			excess[u] = max(0, math.Abs(d.r[u])-rounding*scale[u])
		}
	})
	solution.Residual = p.measure(d.r)
	solution.BackwardError = d.pass.Norm(d.r) / d.pass.Norm(scale)
	return p.measure(excess)
}
