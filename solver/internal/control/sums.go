package control

import (
	"cmp"
	"math"
	"time"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/solver/internal/estimate"
)

// Sums is the total of the systems that have been run. The vectors have an entry for each node
// of a component or, in a total of components, of the graph.
type Sums struct {
	Potential, StdErr []float64
	Kept              []float64 // the potentials with each system's unguaranteed nodes at 0
	Guaranteed        []bool
	Deviations        []estimate.Deviation // for the errors of differences

	Beta, Slowest float64
	Hitting       float64 // from the sources to the sink of the last system, or 0 if its process has none
	Levels        int
	Way           engine.Way
	Latest        int // in a total of components, the last so far, whose Way that is

	// Rounds counts as a network would: components work at the same time, and the
	// systems of one component take turns, so each waits for the slowest.
	Rounds               int64
	ControlRounds        int64 // likewise
	Messages, MostSent   int64
	NodeRounds, Seconds  float64
	Injected, Absorbed   int64
	Queued, Charge, Held int64

	History []estimate.Sample

	inRounds time.Duration // which no checkpoint keeps
}

// RoundSeconds returns those that the engine has run since the sums were made or loaded.
func (t *Sums) RoundSeconds() float64 { return t.inRounds.Seconds() }

// Allocate makes the vectors that are not there yet, and Kept and Deviations only if they are wanted.
func (t *Sums) Allocate(nodes int, kept, deviations bool) {
	if t.Potential == nil {
		t.Potential = make([]float64, nodes)
		t.StdErr = make([]float64, nodes)
		t.Guaranteed = make([]bool, nodes)
	}
	if kept && t.Kept == nil {
		t.Kept = make([]float64, nodes)
	}
	if deviations && t.Deviations == nil {
		t.Deviations = huge.Make[estimate.Deviation](nodes)
	}
}

// count includes what a system has cost, up to its present level.
func (t *Sums) count(s *setup, l *level, eccentricity int) {
	totals := l.engine.Totals()
	rounds := l.Rounds + totals.Rounds
	queued, held := l.engine.Queued()
	absorbed := totals.Absorbed
	if s.process.signed {
		absorbed = totals.Injected - queued // which have cancelled
	}
	t.Way = l.engine.Way()
	if s.scales.Hitting != nil {
		t.Hitting = s.AtSources(s.scales.Hitting)
	}
	t.addCosts(&Sums{
		Beta: l.Beta, Slowest: s.scales.Slowest, Levels: l.Level + 1,
		Rounds: s.Turns() * rounds, ControlRounds: s.Turns() * int64(l.Level+1) * 2 * int64(eccentricity),
		Messages: l.Moves + totals.Moves, MostSent: max(l.MostSent, l.engine.MostSent()), NodeRounds: float64(rounds) * float64(s.Graph.Nodes()),
		Injected: totals.Injected, Absorbed: absorbed, Queued: queued, Charge: totals.Charge, Held: held, inRounds: l.inRounds,
	})
}

func (t *Sums) addCosts(part *Sums) {
	t.Beta = min(cmp.Or(t.Beta, part.Beta), part.Beta)
	t.Slowest = max(t.Slowest, part.Slowest)
	t.Levels = max(t.Levels, part.Levels)
	t.Rounds = max(t.Rounds, part.Rounds)
	t.ControlRounds = max(t.ControlRounds, part.ControlRounds)
	t.MostSent = max(t.MostSent, part.MostSent)
	t.Messages += part.Messages
	t.NodeRounds += part.NodeRounds
	t.Seconds += part.Seconds
	t.inRounds += part.inRounds
	t.Injected += part.Injected
	t.Absorbed += part.Absorbed
	t.Queued += part.Queued
	t.Charge += part.Charge
	t.Held += part.Held
	t.History = append(t.History, part.History...)
}

// AddComponent adds the sums of a component, whose nodes are given, to those of a graph of so many
// nodes. It may take over their memory. The total is the same in any order, but for that of its history.
func (t *Sums) AddComponent(number int, part *Sums, nodes []int32, graphNodes int) {
	if part.Levels == 0 {
		return // none of its systems has begun
	}
	if number >= t.Latest {
		t.Latest, t.Way = number, part.Way
	}
	t.addCosts(part)
	if t.Potential == nil && len(nodes) == graphNodes {
		t.Potential, t.StdErr, t.Kept = part.Potential, part.StdErr, part.Kept
		t.Guaranteed, t.Deviations = part.Guaranteed, part.Deviations
		return
	}
	t.Allocate(graphNodes, part.Kept != nil, part.Deviations != nil)
	for i, u := range nodes {
		t.Potential[u] += part.Potential[i]
		t.StdErr[u] = math.Hypot(t.StdErr[u], part.StdErr[i])
		t.Guaranteed[u] = part.Guaranteed[i]
		if part.Deviations != nil {
			t.Deviations[u].Add(part.Deviations[i])
		}
		if part.Kept != nil {
			t.Kept[u] += part.Kept[i]
		}
	}
}

// Conserved reports whether the queues hold exactly the packets and the charge that the other counts leave for them.
func (t *Sums) Conserved(p *Process) bool {
	drained := t.Absorbed
	if p.signed {
		drained = 0 // opposites that cancel take no charge with them
	}
	return t.Injected == t.Absorbed+t.Queued && t.Charge-t.Held == drained
}
