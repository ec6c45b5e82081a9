package solver

import (
	"math"

	"github.com/drw/drw/engine"
)

// sums is the total of the systems that have been run. It is part of the
// checkpoint format. The vectors have an entry for each node of the whole graph.
type sums struct {
	Potential, StdErr []float64
	Kept              []float64 // the potentials with each system's unguaranteed nodes at 0
	Guaranteed        []bool

	Beta, Slowest float64
	Levels        int
	Way           engine.Way

	// Rounds counts as a network would: components work at the same time, and the
	// systems of one component take turns, so each waits for the slowest.
	Rounds               int64
	Messages             int64
	NodeRounds, Seconds  float64
	Injected, Absorbed   int64
	Queued, Charge, Held int64

	History []Sample
}

// add includes a search's present estimate and counts.
func (t *sums) add(p *Plan, s *search) {
	if n := p.solver.graph.Nodes(); t.Potential == nil {
		t.Potential, t.StdErr, t.Guaranteed, t.Beta = make([]float64, n), make([]float64, n), make([]bool, n), s.Beta
		if p.opts.ZeroUnguaranteed {
			t.Kept = make([]float64, n)
		}
	}
	t.addEstimate(p, s)

	totals := s.engine.Totals()
	rounds := s.Rounds + totals.Rounds
	t.Rounds = max(t.Rounds, s.turns*rounds)
	t.NodeRounds += float64(rounds) * float64(len(s.part.nodes))
	t.Messages, t.Way = t.Messages+s.Moves+totals.Moves, s.engine.Way()
	t.Beta, t.Levels, t.Slowest = min(t.Beta, s.Beta), max(t.Levels, s.Level+1), max(t.Slowest, s.slowest)

	queued, held := s.engine.Queued()
	if s.signed {
		totals.Absorbed = totals.Injected - queued
	}
	t.Injected, t.Absorbed, t.Queued = t.Injected+totals.Injected, t.Absorbed+totals.Absorbed, t.Queued+queued
	t.Charge, t.Held = t.Charge+totals.Charge, t.Held+held
}

func (t *sums) addEstimate(p *Plan, s *search) {
	if s.Window.length() == 0 {
		for _, u := range s.part.nodes {
			t.StdErr[u] = math.Inf(1)
		}
		return
	}
	e, volts := s.estimate, s.volts()
	s.estimatePotentials(e, s.Window, s.Beta)
	for i, u := range s.part.nodes {
		t.Potential[u] += volts * e.x[i]
		t.Guaranteed[u] = e.guaranteed[i] && p.sinks == 1
		if t.Kept != nil && e.guaranteed[i] {
			t.Kept[u] += volts * e.x[i]
		}
	}
	ground := s.ground
	if p.sinks > 1 || p.opts.Canonical {
		ground = centred // which cancels the errors that all nodes share
	}
	s.estimateErrors(e, s.Window, s.Beta, ground)
	for i, u := range s.part.nodes {
		t.StdErr[u] = math.Hypot(t.StdErr[u], volts*e.stderr[i])
	}
}
