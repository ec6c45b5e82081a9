package solver

import (
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/ledger"
)

// doubted reports whether the referee has a doubt about its solution. It then warns of that, and of the consequence.
func (o Options) doubted(doubt, consequence string) bool {
	if doubt != "" {
		o.warn("the referee cannot vouch for six digits, so " + consequence + ": " + doubt)
	}
	return doubt != ""
}

// check compares a result with the referee's. A referee in doubt fails no run,
// and an unstable one has nothing to be compared with.
func (p *Plan) check(ctx context.Context, r *Result, t *ledger.Sums) error {
	if p.unstable() {
		return nil
	}
	truth, err := p.solver.network.Exact(ctx, p.demands)
	if err != nil {
		return err
	}
	deviation := make([]float64, len(truth))
	if copy(deviation, t.Potential); p.sinks > 1 {
		p.demands.Centre(deviation)
	}
	floats.Sub(deviation, truth)
	r.Check = &Check{Accuracy: Accuracy(estimate.Measure(deviation, truth, r.Guaranteed)), Exact: truth}
	if p.resistance {
		d := p.demands[0]
		r.Check.Accuracy = Accuracy(estimate.MeasureAt(int(d.Part.Nodes[d.Sources[0].Node]), deviation, truth))
	}
	r.Check.Passed = r.Check.Within(p.opts.Eps)
	if p.opts.Canonical {
		p.demands.Centre(truth)
	}
	if !r.Check.Passed && p.opts.doubted(p.demands.Doubt(), "the result is not checked") {
		r.Check = nil
	}
	return nil
}

// exactResult is the result of the Exact process. The referee has checked its
// own residual, and there is nothing else to compare it with.
func (p *Plan) exactResult(ctx context.Context) (*Result, error) {
	began := time.Now()
	x, err := p.solver.network.Exact(ctx, p.demands)
	if err != nil {
		return nil, err
	}
	sure := !p.opts.doubted(p.demands.Doubt(), "its potentials and currents may be wrong")
	r := p.result(&ledger.Sums{
		Potential: x, StdErr: make([]float64, len(x)), Guaranteed: slices.Repeat([]bool{sure}, len(x)),
		Seconds: time.Since(began).Seconds(),
	})
	r.Converged, r.grounded = true, x
	if !p.resistance {
		r.currents = p.solver.network.ExactCurrents(p.demands, x)
	}
	return r, nil
}
