package solver

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver/internal/system"
)

// prepareRaw refuses a rate that the sources cannot inject, and finds the critical rate.
func (p *Plan) prepareRaw(ctx context.Context, systems []*system.System) error {
	p.critical = math.Inf(1)
	for _, s := range systems {
		if peak := s.PeakRate(); p.opts.Capacity == 1 && p.opts.Beta*peak > 1 {
			return fmt.Errorf("beta is %g and can be at most %.6g here: a node injects at most one packet per round, unless there is a capacity", p.opts.Beta, 1/peak)
		}
		critical, err := s.CriticalRate(ctx)
		if err != nil {
			return err
		}
		p.critical = min(p.critical, critical)
	}
	if p.unstable() && p.resistance { // once, since a list may have very many
		p.solver.warnOfRate.Do(func() {
			d, g := p.demands[0], p.solver.network
			p.opts.warn(fmt.Sprintf("β = %g is unstable from %s to %s, where β* = %.4g: no such pair is checked, and each has an infinite standard error",
				p.opts.Beta, output.ShowName(g.Name(int(d.Part.Nodes[d.Sources[0].Node]))), output.ShowName(g.Name(int(d.Part.Nodes[d.Sinks[0].Node]))), p.critical))
		})
	}
	return nil
}

// unstable reports whether the run is raw and has no steady state. A rate within
// the referee's six digits of the critical one is taken to be that rate.
func (p *Plan) unstable() bool { return p.critical > 0 && p.opts.Beta >= p.critical*(1-1e-6) }

// disclaim takes from a result what only a steady state would give it, even if an earlier release stored it.
func (r *Result) disclaim() {
	r.Unstable, r.Guaranteed = true, make([]bool, len(r.Guaranteed))
	r.StdErr = slices.Repeat([]float64{math.Inf(1)}, len(r.StdErr))
	for i := range r.History {
		r.History[i].EstimatedError, r.History[i].TrueError = math.NaN(), Accuracy{math.NaN(), math.NaN()}
	}
}
