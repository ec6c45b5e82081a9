package solver

// This file is the paper's algorithms, under its names.

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/sampling"
	"github.com/drw/drw/solver/internal/system"
)

// A controller is the paper's controller node, at work on one system.
type controller struct {
	*system.System
	level    *sampling.Level // the network, running at the rate β
	estimate *estimate.Estimate
	record   func(estimate.Sample) // takes each assessment
	pause    func() error          // is called several times a second
	current  bool                  // whether the estimate and its errors are those of the level as it stands
}

// lsolve is DRW-LSolve: it halves β until no node is busy in ¾(1−ε) of the rounds.
func (c *controller) lsolve(ctx context.Context) error {
	for {
		etaMax, err := c.compute(ctx)
		if err != nil || etaMax < c.Threshold() || c.Rule == estimate.Raw {
			return err
		}
		if err := c.level.Restart(c.level.Beta / 2); err != nil {
			return err
		}
	}
}

// compute is DRW-Compute: it samples η at one rate, for as long as the stopping
// rule asks, and returns the largest. Only the oracle reads the true error.
func (c *controller) compute(ctx context.Context) (etaMax float64, err error) {
	for {
		c.current = false
		last, err := c.level.Sample(ctx, c.pause)
		if err != nil {
			return 0, err
		}
		sample := c.assess()
		switch least := c.estimate.LeastPeak(c.level.Window, sample.Beta); {
		case last:
			return sample.MaxEta, nil
		case c.Rule == estimate.Raw, c.Rule == estimate.Theorem: // these run to their last mark
		case least > c.Threshold():
			return least, nil
		case c.Rule == estimate.Auto && c.estimate.Settled(sample):
			return sample.MaxEta, nil
		case c.Rule == estimate.Oracle && sample.TrueError.Within(c.Eps):
			return max(sample.MaxEta, c.Share(sample.Beta*floats.Norm(c.Loads(), math.Inf(1)))), nil
		}
	}
}

// assess estimates the potentials and their error, and records how the level stands.
func (c *controller) assess() estimate.Sample {
	l, e := c.level, c.estimate
	c.potentials()
	queued, _ := l.Simulation().Queued()
	sample := estimate.Sample{
		Level: l.Level, Beta: l.Beta, Rounds: l.Window.End().Rounds, Messages: l.Window.End().Moves, Queued: queued,
		MaxEta: e.Peak, EstimatedError: math.NaN(), TrueError: e.ErrorFrom(c.Truth),
	}
	if c.current = c.NeedsErrors(sample); c.current {
		e.FindErrors(l.Window, l.Beta, c.Ground)
		sample.EstimatedError = l.Noise.LikelyError(e, l.Window)
	}
	c.record(sample)
	return sample
}

// potentials is what each node does in DRW-LSolve-Slave. For unit current its
// potential is η/(β·d), and that is guaranteed if κ < η/(1+ε).
func (c *controller) potentials() {
	e, window, beta := c.estimate, c.level.Window, c.level.Beta
	window.Sends(e.Sends) // which is η, unless there is a capacity
	least := c.Kappa * (1 + c.Eps) * float64(c.Capacity)
	for u, sends := range e.Sends {
		e.X[u], e.Guaranteed[u] = sends/beta*e.PerDegree(u), sends > least
	}
	e.FindPeak(window, beta)
	if c.Signed || c.Capacity == Unlimited {
		e.GuaranteeByShare()
	}
	estimate.Shift(e.X, c.Ground)
}

// systems is the split of GEN-DRW-LSolve: a system for each sink, at κ over their
// number. Signed packets need only one for each component.
func (p *Plan) systems(process Process) (systems []*system.System) {
	for _, d := range p.demands {
		goal := p.opts.goal(p.resistance)
		if process != Paper {
			ground := d.Sinks[0].Node
			if p.sinks > 1 {
				ground = estimate.Centred
			}
			systems = append(systems, system.New(d, goal, true, ground))
			continue
		}
		goal.Kappa /= float64(len(d.Sinks))
		for i, sink := range d.Sinks {
			s := system.New(d.Toward(i), goal, false, sink.Node)
			s.Turns, systems = int64(len(d.Sinks)), append(systems, s)
		}
	}
	return systems
}

// superpose is the sum of GEN-DRW-LSolve: it adds a system's potentials, scaled by Σb⁺, to the others'.
func (p *Plan) superpose(sums *ledger.Sums, c *controller) {
	e, nodes, volts := c.estimate, c.Demand.Part.Nodes, c.Volts()
	if c.level.Window.Length() == 0 { // the run was stopped as a level began
		clear(e.X)
		clear(e.Guaranteed)
	} else if !c.current {
		c.potentials()
	}
	for i, u := range nodes {
		sums.Potential[u] += volts * e.X[i]
		sums.Guaranteed[u] = e.Guaranteed[i] && p.sinks == 1
		if sums.Kept != nil && e.Guaranteed[i] {
			sums.Kept[u] += volts * e.X[i]
		}
	}
	ground := c.Ground
	if p.sinks > 1 || p.opts.Canonical {
		ground = estimate.Centred // which cancels the errors that all nodes share
	}
	if !c.current || ground != c.Ground {
		e.FindErrors(c.level.Window, c.level.Beta, ground)
	}
	for i, u := range nodes {
		sums.StdErr[u] = math.Hypot(sums.StdErr[u], volts*e.StdErr[i])
	}
}

// centre gives potentials their canonical form: a sum of zero on each component that carries current.
func (p *Plan) centre(x []float64) {
	for _, d := range p.demands {
		mean := 0.0
		for _, u := range d.Part.Nodes {
			mean += x[u] / float64(len(d.Part.Nodes))
		}
		for _, u := range d.Part.Nodes {
			x[u] -= mean
		}
	}
}
