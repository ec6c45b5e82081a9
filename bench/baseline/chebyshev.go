package baseline

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/limits"
)

// Chebyshev is a reconstruction of the solver of Tutunov et al. In each round
// every node sends its potential to all its neighbours, and then
//
//	step ← (ω-1)·step + ω·(b - L x)/θ
//	x    ← x + step
//
// where θ is the middle of the bounds. The weights ω are those that multiply the
// error along an eigenvalue λ by T((θ-λ)/δ) / T(θ/δ), with δ half the width of the
// bounds and T the Chebyshev polynomial whose degree is the number of rounds.
//
// A round takes time linear in the edges, or in the nodes of an implicit graph.
// Products are converted to float64 to forbid fused multiply-adds, so that every
// processor gives the same bits.
type Chebyshev struct {
	g       *graph.Graph
	l       *laplacian
	b       []float64
	bounds  Bounds
	problem problem

	rounds  int64
	gap     float64 // 2-ω
	x, step []float64
	next    []float64 // scratch
}

// NewChebyshev prepares to solve L x = b. Bounds wider than the spectrum cost
// rounds; with High below the largest eigenvalue the iteration may diverge.
func NewChebyshev(g *graph.Graph, b []float64, bounds Bounds) (*Chebyshev, error) {
	n := g.Nodes()
	if err := limits.Check("Chebyshev iteration on this graph", 4*8*float64(n)+laplacianBytes(g)); err != nil {
		return nil, err
	}
	if err := checkSystem(g, b); err != nil {
		return nil, err
	}
	switch {
	case !(0 < bounds.Low && bounds.Low <= bounds.High && bounds.High <= math.MaxFloat64):
		return nil, fmt.Errorf("the spectral bounds %g and %g must be positive, finite and in order", bounds.Low, bounds.High)
	case bounds.High < g.MaxDegree():
		return nil, fmt.Errorf("the upper spectral bound %g is below the largest degree, %g", bounds.High, g.MaxDegree())
	}
	return &Chebyshev{
		g: g, l: newLaplacian(g), b: slices.Clone(b), bounds: bounds,
		problem: identify(fmt.Sprint("chebyshev/1 ", bounds), g, b),
		x:       make([]float64, n), step: make([]float64, n), next: make([]float64, n),
	}, nil
}

// Step implements [Solver].
func (c *Chebyshev) Step(ctx context.Context, rounds int64) error {
	return inChunks(ctx, rounds, 1, func(int) {
		omega := c.nextWeight()
		c.advance(omega-1, 2*omega/(c.bounds.Low+c.bounds.High))
		c.x, c.next = c.next, c.x
		c.rounds++
	})
}

// nextWeight returns ω for the coming round: first 1, and then the recurrence
// ω ← 1/(1 - ω·δ²/4θ²) started from 2. A-priori bounds put δ/θ within rounding of
// 1 and ω close to 2, so it is carried out on 1-δ²/θ² and 2-ω, which keep their digits.
func (c *Chebyshev) nextWeight() float64 {
	if c.rounds == 0 {
		return 1
	}
	ratio := c.bounds.Low / c.bounds.High
	slack := 4 * ratio / ((1 + ratio) * (1 + ratio))
	h := c.gap + float64(slack*(2-c.gap))
	c.gap = 2 * h / (2 + h)
	return 2 - c.gap
}

// advance updates step and leaves the new potentials in next.
func (c *Chebyshev) advance(momentum, gain float64) {
	x := c.x
	b, step, next := c.b[:len(x)], c.step[:len(x)], c.next[:len(x)]
	c.l.apply(x, next)
	for u, outflow := range next {
		s := float64(momentum*step[u]) + float64(gain*(b[u]-outflow))
		step[u] = s
		next[u] = x[u] + s
	}
}

// Rounds implements [Solver].
func (c *Chebyshev) Rounds() int64 { return c.rounds }

// Messages implements [Solver]. A round sends two for each edge.
func (c *Chebyshev) Messages() float64 { return 2 * float64(c.g.Edges()) * float64(c.rounds) }

// Potentials implements [Solver].
func (c *Chebyshev) Potentials() []float64 { return centred(c.x) }

// Iterate returns the current estimate without centring or copying it, for a caller
// that judges every round. It must not be modified, and is good until the next Step.
func (c *Chebyshev) Iterate() []float64 { return c.x }

// MarshalBinary implements [Solver].
func (c *Chebyshev) MarshalBinary() ([]byte, error) {
	head := binary.LittleEndian.AppendUint64(nil, uint64(c.rounds))
	return c.problem.save(appendFloats(head, []float64{c.gap}), c.x, c.step), nil
}

// UnmarshalBinary implements [Solver].
func (c *Chebyshev) UnmarshalBinary(data []byte) error {
	head, err := c.problem.load(data, 16, c.x, c.step)
	if err != nil {
		return err
	}
	c.rounds = int64(binary.LittleEndian.Uint64(head))
	c.gap = math.Float64frombits(binary.LittleEndian.Uint64(head[8:]))
	return nil
}
