package ledger

import (
	"cmp"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/sampling"
	"github.com/drw/drw/solver/internal/system"
)

// Sums is the total of the systems that have been run. It is part of the
// checkpoint format. The vectors have an entry for each node of the whole graph.
type Sums struct {
	Potential, StdErr []float64
	Kept              []float64 // the potentials with each system's unguaranteed nodes at 0
	Guaranteed        []bool

	Beta, Slowest float64
	Levels        int
	Way           engine.Way

	// Rounds counts as a network would: components work at the same time, and the
	// systems of one component take turns, so each waits for the slowest.
	Rounds               int64
	ControlRounds        int64 // likewise
	Messages, MostSent   int64
	NodeRounds, Seconds  float64
	Injected, Absorbed   int64
	Queued, Charge, Held int64

	History []estimate.Sample
}

// Begin makes the vectors, and Kept only if that is wanted.
func (t *Sums) Begin(nodes int, kept bool) {
	t.Potential, t.StdErr, t.Guaranteed = make([]float64, nodes), make([]float64, nodes), make([]bool, nodes)
	if kept {
		t.Kept = make([]float64, nodes)
	}
}

// Count includes what a system has cost, up to its present level.
func (t *Sums) Count(s *system.System, l *sampling.Level) {
	e := l.Simulation()
	totals := e.Totals()
	rounds := l.Rounds + totals.Rounds
	t.Rounds = max(t.Rounds, s.Turns*rounds)
	t.ControlRounds = max(t.ControlRounds, s.Turns*int64(l.Level+1)*2*int64(s.Eccentricity()))
	t.MostSent = max(t.MostSent, l.MostSent, e.MostSent())
	t.NodeRounds += float64(rounds) * float64(s.Graph.Nodes())
	t.Messages, t.Way = t.Messages+l.Moves+totals.Moves, e.Way()
	t.Beta, t.Levels, t.Slowest = min(cmp.Or(t.Beta, l.Beta), l.Beta), max(t.Levels, l.Level+1), max(t.Slowest, s.Slowest)

	queued, held := e.Queued()
	absorbed := s.Process.Absorbed(totals, queued)
	t.Injected, t.Absorbed, t.Queued = t.Injected+totals.Injected, t.Absorbed+absorbed, t.Queued+queued
	t.Charge, t.Held = t.Charge+totals.Charge, t.Held+held
}

// Conserved reports whether the queues hold exactly the packets and the charge that the other counts leave for them.
func (t *Sums) Conserved(p system.Process) bool {
	return t.Injected == t.Absorbed+t.Queued && t.Charge-t.Held == p.Drained(t.Absorbed)
}
