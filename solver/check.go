package solver

import (
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// exact returns the referee's potentials on the whole graph, with one sink grounded.
func (p *Plan) exact(ctx context.Context) ([]float64, error) {
	x := make([]float64, p.solver.graph.Nodes())
	for _, d := range p.demands {
		solution, err := d.solve(ctx)
		if err != nil {
			return nil, err
		}
		level := 0.0
		if ground := p.ground(d); ground != centred {
			level = solution[ground]
		}
		for i, u := range d.part.nodes {
			x[u] = d.current * (solution[i] - level)
		}
	}
	if slices.ContainsFunc(x, vec.NotFinite) {
		return nil, errOverflow
	}
	return x, nil
}

func (p *Plan) check(ctx context.Context, r *Result, t *sums) error {
	truth, err := p.exact(ctx)
	if err != nil {
		return err
	}
	deviation := make([]float64, len(truth))
	if copy(deviation, t.Potential); p.sinks > 1 {
		p.centre(deviation)
	}
	floats.Sub(deviation, truth)
	r.Check = &Check{Accuracy: measure(deviation, truth, r.Guaranteed), Exact: truth}
	if p.resistance {
		d := p.demands[0]
		r.Check.Accuracy = measureAt(int(d.part.nodes[d.sources[0].Node]), deviation, truth)
	}
	r.Check.Passed = r.Check.Within(p.opts.Eps)
	if p.opts.Canonical {
		p.centre(truth)
	}
	return nil
}

// exactResult is the result of the Exact process. The referee has checked its
// own residual, and there is nothing else to compare it with.
func (p *Plan) exactResult(ctx context.Context) (*Result, error) {
	began := time.Now()
	x, err := p.exact(ctx)
	if err != nil {
		return nil, err
	}
	r := p.result(&sums{
		Potential: x, StdErr: make([]float64, len(x)), Guaranteed: slices.Repeat([]bool{true}, len(x)),
		Seconds: time.Since(began).Seconds(),
	})
	r.Converged = true
	return r, nil
}
