package process

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Paper is Gillani and Bagchi's process: the sources toss coins, and one sink absorbs.
type Paper struct{}

// Split is that of GEN-DRW-LSolve: a system for each sink, at κ over their number.
func (Paper) Split(d *system.Demand, m system.Method, _ bool) (systems []*system.System) {
	m.Kappa /= float64(len(d.Sinks))
	for i, sink := range d.Sinks {
		s := m.System(d.Toward(i), d.Sources, sink.Node)
		s.Turns, systems = int64(len(d.Sinks)), append(systems, s)
	}
	return systems
}

// Learn takes the longest hitting time to the sink as the slowest time.
func (Paper) Learn(ctx context.Context, s *system.System, detail system.Detail) error {
	lessons := [][]system.Lesson{
		system.ForLength: {(*system.System).LearnHitting},
		system.ForErrors: {(*system.System).LearnDepths},
		system.ForTuning: {(*system.System).LearnRelaxation, (*system.System).LearnDepths},
	}
	if err := s.Learn(ctx, lessons[detail]...); err != nil {
		return err
	}
	s.Slowest = floats.Max(s.Hitting)
	return nil
}

func (Paper) PlainRate(s *system.System) float64 { return halfCapacity(s) }
func (Paper) TunedRate(s *system.System) float64 { return highestRate(s) }

func (Paper) Engine(s *system.System) engine.Process { return engine.Process{Sink: s.Ground} }

// Guarantee is the paper's: a node is guaranteed if κ < η/(1+ε).
func (Paper) Guarantee(e *estimate.Estimate) {
	least := guaranteedSends(e.Terms())
	for u, sends := range e.Sends {
		e.Guaranteed[u] = sends > least
	}
}

func guaranteedSends(t *estimate.Terms) float64 { return t.Kappa * (1 + t.Eps) * float64(t.Capacity) }

// riseMargin is the share of the predicted rise that is counted on. It is fitted,
// so that no rate that holds is dropped.
const riseMargin = 3.0 / 4

// Rise is that of the sources' potential, since no node is nearer to its end.
//
// By reciprocity the rise is the current that now stays in the queues, times the final
// potential of the nodes where it does. Their mean by degree stands in for that:
// it is the sources' hitting time over the volume.
func (Paper) Rise(e *estimate.Estimate, w *estimate.Window, beta float64) float64 {
	potential, staying := 0.0, w.Stored()/(beta*w.Length())
	for _, source := range e.Terms().Sources {
		potential += source.Rate * e.X[source.Node]
	}
	if !(potential > 0) {
		return 0
	}
	return riseMargin * min(max(staying, 0), 1) * e.Terms().SourcesHitting() / e.Volume() / potential
}

// Transient is the share of the window's packets that stayed in the queues.
func (Paper) Transient(w *estimate.Window, packets, _ float64) float64 {
	return min(math.Abs(w.Stored())/packets, 1)
}

// Fluctuation is that of the number of packets. For independent walkers with
// exponential lifetimes its relative variance is 2/packets.
func (Paper) Fluctuation(*estimate.Estimate, *estimate.Window, float64, int) estimate.Fluctuation {
	return estimate.Fluctuation{Swell: 2}
}

func (Paper) Absorbed(totals engine.Totals, _ int64) int64 { return totals.Absorbed }
func (Paper) Drained(absorbed int64) int64                 { return absorbed }

func (Paper) Idle(*system.System) float64            { return 0 }
func (Paper) Strays(*system.System, float64) float64 { return 0 }

func (Paper) Packets(s *system.System, beta float64, loads []float64) float64 {
	return walkerPackets(s, beta, loads, guaranteedSends(&s.Terms)/beta)
}

// These are fitted, to the rounds of the default rule.
const (
	walkerDeviations = 1.8 // the standard errors that ε must hold at one guaranteed node
	deepWeight       = 4   // of the variance of a dead end, in the 2-norm
)

// walkerPackets predicts the packets that a window needs, given the load from which a node is guaranteed.
//
// A walker's visits to u give its potential a variance of 2·x·R/packets, where R is
// the resistance from u to the sink. The potential and 1/d stand in for R, except
// in the deepest dead end, where R is far larger.
func walkerPackets(s *system.System, beta float64, loads []float64, least float64) float64 {
	n, rate := newNoise(s), beta*s.PeakRate()
	for u, x := range s.Truth {
		d, walkers := s.Degree(u), s.WalkerVariance(u, x, rate)
		variance := 2 * math.Abs(loads[u]/d) * (math.Abs(x) + 1/d)
		if n.variances[u] = max(variance, deepWeight*walkers); x*d > least {
			n.guarantee(variance / (x * x))
			n.slow = max(n.slow, walkers/(x*x))
		}
	}
	return n.packets(walkerDeviations + n.forTheWorst())
}
