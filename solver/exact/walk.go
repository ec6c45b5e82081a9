package exact

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// Resistance returns the effective resistance between u and v: exactly 0 if
// they are the same node, and +Inf if no path joins them. A value that may lack six digits comes with [ErrDoubt].
func (s *Solver) Resistance(ctx context.Context, u, v int) (float64, error) {
	id, i, err := s.locate(u)
	if err != nil {
		return 0, err
	}
	other, j, err := s.locate(v)
	switch {
	case err != nil || u == v:
		return 0, err
	case id != other:
		return math.Inf(1), nil
	}
	b := make([]float64, len(s.components.Members(id)))
	b[i], b[j] = 1, -1
	solution, err := s.circuit(ctx, id, b, j)
	if err != nil {
		return 0, err
	}
	return solution.X[i] - solution.X[j], Doubted(solution.Doubt)
}

// HittingTimes returns the expected number of steps that a random walk from
// each node takes to reach the sink, or +Inf if it cannot. See [Options.HittingTolerance].
func (s *Solver) HittingTimes(ctx context.Context, sink int) ([]float64, error) {
	id, ground, err := s.locate(sink)
	if err != nil {
		return nil, err
	}
	times := slices.Repeat([]float64{math.Inf(1)}, s.graph.Nodes())
	times[sink] = 0
	if len(s.components.Members(id)) == 1 {
		return times, nil
	}
	sys, err := s.system(ctx, id)
	if err != nil {
		return nil, err
	}
	local, err := sys.hittingTimes(ctx, ground, s.options.HittingTolerance, s.newProgress())
	if err != nil {
		return nil, err
	}
	s.extend(times, id, local)
	return times, nil
}

func (s *system) hittingTimes(ctx context.Context, ground int, tolerance float64, progress func()) ([]float64, error) {
	if s.span() > hittingSpan {
		if f, err := s.factored(ctx, ground); err != nil {
			return nil, err
		} else if f != nil {
			_, times := f.substitute(s.degrees)
			return f.potentials(times), nil
		}
	}
	// The times solve Lh = d away from the sink. The inverse of that system has no
	// negative entry, so |r| ≤ δ·d at every node puts every time within δ·h.
	d := slices.Clone(s.degrees)
	exponent := normalize(d, math.Sqrt(floats.Max(d)))
	b := slices.Clone(d)
	b[ground] = 0
	b[ground] = -vec.Sum(b)
	d[ground] = math.Inf(1)
	solution, err := s.solve(ctx, problem{
		b: b, ground: ground,
		shift: func(h []float64) { floats.AddConst(-h[ground], h) },
		measure: func(r []float64) float64 {
			return s.pass.Max(func(from, to int) (worst float64) {
				for u := from; u < to; u++ {
					if !(math.Abs(r[u]) <= worst*d[u]) { // which spares most divisions
						worst = max(worst, math.Abs(r[u])/d[u])
					}
				}
				return worst
			})
		},
		tolerance: tolerance, progress: progress,
	})
	if err != nil {
		return nil, err
	}
	if solution.RoundingLimited && s.span() > hittingSpan && s.hangsOn(math.Pow10(-hittingSpan)) {
		return nil, fmt.Errorf("the hitting times cannot be found: the weights span %.3g decades, and the graph is too large to solve by elimination", s.span())
	}
	ldexp(solution.X, -exponent)
	return solution.X, nil
}

// locate returns the component of u and the place of u among its members.
func (s *Solver) locate(u int) (id, place int, err error) {
	if u < 0 || u >= s.graph.Nodes() {
		return 0, 0, fmt.Errorf("no node %d in a graph of %d nodes", u, s.graph.Nodes())
	}
	id = s.components.Of(u)
	place, _ = slices.BinarySearch(s.components.Members(id), int32(u))
	return id, place, nil
}
