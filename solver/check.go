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
		} else if d.currents != nil {
			level = vec.Mean(solution)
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

// doubted reports whether the referee cannot vouch for its solution. It then warns of that, and of the consequence.
func (p *Plan) doubted(consequence string) bool {
	i := slices.IndexFunc(p.demands, func(d *demand) bool { return d.doubt != "" })
	if i >= 0 {
		p.opts.warn("the referee cannot vouch for six digits, so " + consequence + ": " + p.demands[i].doubt)
	}
	return i >= 0
}

// check compares a result with the referee's. A referee in doubt fails no run.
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
	if !r.Check.Passed && p.doubted("the result is not checked") {
		r.Check = nil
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
	sure := !p.doubted("its potentials and currents may be wrong")
	r := p.result(&sums{
		Potential: x, StdErr: make([]float64, len(x)), Guaranteed: slices.Repeat([]bool{sure}, len(x)),
		Seconds: time.Since(began).Seconds(),
	})
	r.Converged, r.grounded = true, x
	if !p.resistance && slices.ContainsFunc(p.demands, func(d *demand) bool { return d.currents != nil }) {
		r.currents = p.exactCurrents(x)
	}
	return r, nil
}

// exactCurrents returns the current on each edge: the referee's own where it gave
// them, and elsewhere what the potentials x imply.
func (p *Plan) exactCurrents(x []float64) []float64 {
	g, components := p.solver.graph, p.solver.components
	rest := map[int]*demand{} // by component, with the currents not yet taken
	for _, d := range p.demands {
		rest[components.Of(int(d.part.nodes[0]))] = &demand{current: d.current, currents: d.currents}
	}
	currents := make([]float64, 0, g.Edges())
	for e := range g.All() {
		current := e.W * (x[e.U] - x[e.V])
		if d := rest[components.Of(e.U)]; d != nil && d.currents != nil {
			current, d.currents = d.current*d.currents[0], d.currents[1:]
		}
		currents = append(currents, current)
	}
	return currents
}
