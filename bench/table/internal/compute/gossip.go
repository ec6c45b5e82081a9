package compute

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver/exact"
)

// Gossip follows the mean of Kaczmarz gossip's potentials over all its draws.
//
// That mean is linear. With a = λ/vol, where vol is the sum of the degrees, its error
// along an eigenvalue λ of L after t rounds is (1-a)ᵗ(1+t·a). Only the smallest
// eigenvalues are left by the end, and those are the ones that Lanczos's method finds
// first on the pseudo-inverse of L. Started from the solution, it gives the error's
// norm and its value at the sink from a small tridiagonal matrix.
//
// The mean leaves out the noise of a single run, which matters on expanders.
type Gossip struct {
	referee *exact.Solver
	truth   *Truth
	volume  float64

	GossipState
}

// GossipState is the checkpoint format of a [Gossip].
type GossipState struct {
	Current, Previous []float64 // Lanczos vectors
	// These have an entry for each vector before Current.
	Diagonal, Beside []float64 // of the tridiagonal matrix
	AtSink           []float64
}

// solves is the dimension of the Krylov space.
const solves = 40

// NewGossip prepares the computation on a connected graph.
func NewGossip(g *graph.Graph, referee *exact.Solver, t *Truth) *Gossip {
	c := &Gossip{referee: referee, truth: t}
	for u := range g.Nodes() {
		c.volume += g.Degree(u)
	}
	c.Current = slices.Clone(t.x)
	floats.AddConst(-t.mean, c.Current)
	floats.Scale(1/t.centred, c.Current)
	return c
}

// Step takes one solve by the referee, and returns the share of them that is done.
func (c *Gossip) Step(ctx context.Context) (share float64, err error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	floats.AddConst(-floats.Sum(c.Current)/float64(len(c.Current)), c.Current) // against the drift of rounding
	solution, err := c.referee.Solve(ctx, c.Current)
	if err != nil {
		return 0, err
	}
	next := solution.X
	if c.Previous != nil {
		floats.AddScaled(next, -c.Beside[len(c.Beside)-1], c.Previous)
	}
	diagonal := floats.Dot(next, c.Current)
	floats.AddScaled(next, -diagonal, c.Current)
	beside := floats.Norm(next, 2)
	c.Diagonal = append(c.Diagonal, diagonal)
	c.Beside = append(c.Beside, beside)
	c.AtSink = append(c.AtSink, c.Current[c.truth.sink])

	const solveError = 1e-7 // what is left under this is no new direction
	if beside <= solveError*c.Diagonal[0] {
		return 1, nil
	}
	floats.Scale(1/beside, next)
	c.Previous, c.Current = c.Current, next
	return float64(len(c.Diagonal)) / solves, nil
}

// Rounds returns when the mean is first within eps, once all the steps are done.
func (c *Gossip) Rounds(eps float64) (own, common table.Span, err error) {
	k := len(c.Diagonal)
	tridiagonal := mat.NewSymDense(k, nil)
	for i, d := range c.Diagonal {
		tridiagonal.SetSym(i, i, d)
		if i > 0 {
			tridiagonal.SetSym(i-1, i, c.Beside[i-1])
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(tridiagonal, true) {
		return own, common, errors.New("the eigenvalues of gossip's mean iterate could not be found")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	var atSink mat.VecDense
	atSink.MulVec(vectors.T(), mat.NewVecDense(k, c.AtSink))
	inverses := eigen.Values(nil)

	// errorAt returns the error's norm and its value at the sink, over the centred solution's norm.
	errorAt := func(t float64) (norm, sink float64) {
		for i, inverse := range inverses {
			a := 1 / max(inverse*c.volume, 1)
			part := vectors.At(0, i) * math.Exp(t*math.Log1p(-a)) * (1 + t*a)
			norm = math.Hypot(norm, part)
			sink += part * atSink.AtVec(i)
		}
		return norm, sink
	}
	own = exactly(firstWithin(eps, func(t float64) float64 {
		norm, _ := errorAt(t)
		return norm
	}))
	common = exactly(firstWithin(eps, func(t float64) float64 {
		norm, sink := errorAt(t)
		return math.Hypot(norm, sink*math.Sqrt(float64(len(c.Current)))) * c.truth.centred / c.truth.grounded
	}))
	return own, common, nil
}

// firstWithin returns the first time from 1 at which a smooth error is at most eps,
// to a part in a thousand.
func firstWithin(eps float64, errorAt func(t float64) float64) float64 {
	t := 1.0
	for errorAt(t) > eps {
		t *= 1.001
	}
	return t
}
