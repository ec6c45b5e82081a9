// Package lsolve is the paper's algorithms, under its names: lsolve.go has them from top
// to bottom. What differs from one process to another is in package process, and how
// long a level lasts is in package rule.
package lsolve

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/ledger"
)

// lsolve is DRW-LSolve: it halves β until no node is busy in ¾(1−ε) of the rounds.
func (c *controller) lsolve(ctx context.Context) error {
	for {
		etaMax, err := c.compute(ctx)
		if err != nil || etaMax < c.Threshold() || !c.Rule.HasTarget() {
			return err
		}
		if err := c.level.Restart(c.level.Beta / 2); err != nil {
			return err
		}
	}
}

// compute is DRW-Compute: it samples η at one rate, for as long as the stopping
// rule asks, and returns the largest.
func (c *controller) compute(ctx context.Context) (etaMax float64, err error) {
	for {
		last, err := c.sample(ctx)
		if err != nil {
			return 0, err
		}
		c.potentials()
		sample := c.assess()
		if last {
			return c.estimate.Load, nil
		}
		if etaMax, over := c.Rule.Judge(c.System, c.estimate, c.level.Window, sample); over {
			return etaMax, nil
		}
	}
}

// potentials is what each node does in DRW-LSolve-Slave. For unit current its
// potential is η/(β·d), which is guaranteed if the node is busy enough.
func (c *controller) potentials() {
	e, window, beta := c.estimate, c.level.Window, c.level.Beta
	window.Sends(e.Sends) // which is η, unless there is a capacity
	for u, sends := range e.Sends {
		e.X[u] = sends / beta * e.PerDegree(u)
	}
	c.Process.Guarantee(e)
	e.FindPeak(window, beta)
	estimate.Shift(e.X, c.Ground)
}

// superpose is the sum of GEN-DRW-LSolve, which gives each sink a system of its own.
// It adds one system's potentials, scaled by Σb⁺, to the others'.
func (c *controller) superpose(sums *ledger.Sums) {
	e, volts := c.estimate, c.Volts()
	if c.level.Window.Length() == 0 { // the run was stopped as a level began
		clear(e.X)
		clear(e.Guaranteed)
	} else if !c.current {
		c.potentials()
	}
	sums.Begin(len(e.X), c.opts.Kept, c.opts.Wobbles)
	for u, x := range e.X {
		sums.Potential[u] += volts * x
		sums.Guaranteed[u] = e.Guaranteed[u] && c.opts.OneSink
		if sums.Kept != nil && e.Guaranteed[u] {
			sums.Kept[u] += volts * x
		}
	}
	ground := c.Ground
	if c.opts.Centred {
		ground = estimate.Centred // which cancels the errors that all nodes share
	}
	if !c.current || ground != c.Ground {
		e.FindErrors(c.level.Window, c.level.Beta, ground)
	}
	if e.Refine(c.level.Window, c.level.Beta, ground); c.opts.Unstable {
		floats.AddConst(math.Inf(1), e.StdErr)
	}
	for u, stderr := range e.StdErr {
		sums.StdErr[u] = math.Hypot(sums.StdErr[u], volts*stderr)
	}
	if c.opts.Wobbles {
		e.Wobbles(c.level.Window, c.level.Beta, ground, volts, func(u int, w estimate.Wobble) { sums.Wobbles[u].Add(w) })
	}
}
