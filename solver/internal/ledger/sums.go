package ledger

import (
	"cmp"
	"math"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/sampling"
	"github.com/drw/drw/solver/internal/system"
)

// Sums is the total of the systems that have been run. It is part of the
// checkpoint format. The vectors have an entry for each node of a component
// or, in the total of a [Whole], of the graph.
type Sums struct {
	Potential, StdErr []float64
	Kept              []float64 // the potentials with each system's unguaranteed nodes at 0
	Guaranteed        []bool
	Wobbles           []estimate.Wobble // for the errors of differences

	Beta, Slowest float64
	Levels        int
	Way           engine.Way
	Latest        int // in a total, the last component so far, whose Way that is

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

// Begin makes the vectors that are not there yet, and Kept and Wobbles only if they are wanted.
func (t *Sums) Begin(nodes int, kept, wobbles bool) {
	if t.Potential == nil || len(t.Potential) != nodes { // an older file has a pair's zeros on the whole graph
		t.Potential, t.StdErr, t.Guaranteed = make([]float64, nodes), make([]float64, nodes), make([]bool, nodes)
	}
	if kept && t.Kept == nil {
		t.Kept = make([]float64, nodes)
	}
	if wobbles && t.Wobbles == nil {
		t.Wobbles = make([]estimate.Wobble, nodes)
	}
}

// Row returns the drops from a source to some nodes.
func (t *Sums) Row(source int, nodes []int) *Row {
	row := &Row{Drops: make([]float64, len(nodes)), Errors: make([]float64, len(nodes))}
	for i, v := range nodes {
		row.Drops[i], row.Errors[i] = t.Potential[source]-t.Potential[v], t.Wobbles[source].Against(&t.Wobbles[v])
	}
	return row
}

// addNode adds what a component has at its node i to node u.
func (t *Sums) addNode(u int, part *Sums, i int) {
	t.Potential[u], t.StdErr[u], t.Guaranteed[u] = t.Potential[u]+part.Potential[i], math.Hypot(t.StdErr[u], part.StdErr[i]), part.Guaranteed[i]
	if t.Wobbles[u].Add(part.Wobbles[i]); part.Kept != nil {
		t.Kept[u] += part.Kept[i]
	}
}

// addCosts includes what a component has cost.
func (t *Sums) addCosts(part *Sums) {
	t.Beta, t.Levels, t.Slowest = min(cmp.Or(t.Beta, part.Beta), part.Beta), max(t.Levels, part.Levels), max(t.Slowest, part.Slowest)
	t.Rounds, t.ControlRounds = max(t.Rounds, part.Rounds), max(t.ControlRounds, part.ControlRounds)
	t.Messages, t.MostSent = t.Messages+part.Messages, max(t.MostSent, part.MostSent)
	t.NodeRounds, t.Seconds = t.NodeRounds+part.NodeRounds, t.Seconds+part.Seconds
	t.Injected, t.Absorbed, t.Queued = t.Injected+part.Injected, t.Absorbed+part.Absorbed, t.Queued+part.Queued
	t.Charge, t.Held, t.History = t.Charge+part.Charge, t.Held+part.Held, append(t.History, part.History...)
}

// Count includes what a system has cost, up to its present level.
func (t *Sums) Count(s *system.System, l *sampling.Level, eccentricity int) {
	e := l.Simulation()
	totals := e.Totals()
	rounds := l.Rounds + totals.Rounds
	t.Rounds = max(t.Rounds, s.Turns*rounds)
	t.ControlRounds = max(t.ControlRounds, s.Turns*int64(l.Level+1)*2*int64(eccentricity))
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
