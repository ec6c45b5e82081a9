package control

import (
	"context"
	"math"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// lsolve is DRW-LSolve: it halves β until no node is busy in ¾(1−ε) of the rounds.
func (c *controller) lsolve(ctx context.Context) error {
	for {
		etaMax, err := c.compute(ctx)
		if err != nil || etaMax < c.setup.Threshold() || !c.setup.rule.HasTarget() {
			return err
		}
		if err := c.level.restart(c.level.Beta / 2); err != nil {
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
		c.estimate.FindPotentials(c.level.Window, c.level.Beta) // which is DRW-LSolve-Slave
		assessment := c.assess()
		if last {
			return c.estimate.Busiest.Load, nil
		}
		if etaMax, over := c.setup.rule.judge(c.setup, assessment); over {
			return etaMax, nil
		}
	}
}

// superpose is the sum of GEN-DRW-LSolve, which gives each sink a system of its own.
// It adds one system's potentials, scaled by Σb⁺, to the others'.
func (c *controller) superpose(sums *Sums) {
	s, e := c.setup, c.estimate
	window, beta := c.level.Window, c.level.Beta
	if window.Length() == 0 { // the run was stopped as a level began
		clear(e.X)
		clear(e.Guaranteed)
	} else if !c.upToDate {
		e.FindPotentials(window, beta)
	}
	volts := s.Volts()
	sums.Allocate(len(e.X), s.ZeroUnguaranteed, s.Differences)
	for u, x := range e.X {
		sums.Potential[u] += volts * x
		sums.Guaranteed[u] = e.Guaranteed[u] && s.OneSink
		if s.ZeroUnguaranteed && e.Guaranteed[u] {
			sums.Kept[u] += volts * x
		}
	}

	ground := s.Ground
	if s.Canonical || !s.OneSink {
		ground = system.Centred // which cancels the errors that all nodes share
	}
	if !c.upToDate || ground != s.Ground {
		e.FindErrors(window, beta, ground)
	}
	e.Refine(window, beta, ground)
	for u, stderr := range e.StdErr {
		sums.StdErr[u] = math.Hypot(sums.StdErr[u], volts*stderr)
	}
	if s.Differences {
		e.Deviations(window, beta, ground, volts, func(u int, d estimate.Deviation) { sums.Deviations[u].Add(d) })
	}
}
