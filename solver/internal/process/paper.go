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
func (Paper) Split(d *system.Demand, m system.Method, centred bool) (systems []*system.System) {
	m.Kappa /= float64(len(d.Sinks))
	for i, sink := range d.Sinks {
		s := m.System(d.Toward(i), d.Sources, sink.Node)
		s.Turns, systems = int64(len(d.Sinks)), append(systems, s)
		if centred {
			s.Whole = d
		}
	}
	return systems
}

// Learn takes the longest hitting time to the sink as the slowest time.
func (Paper) Learn(ctx context.Context, s *system.System, detail system.Detail) error {
	lessons := [][]system.Lesson{
		system.ForLength: {(*system.System).LearnHitting},
		system.ForErrors: {(*system.System).LearnDepths},
		system.ForTuning: {(*system.System).LearnRelaxation, (*system.System).LearnDepths, (*system.System).LearnAllowance},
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
func (Paper) Transient(w *estimate.Window, packets, _ float64) (left, bias float64) {
	left = min(math.Abs(w.Stored())/packets, 1)
	return left, left
}

// Fluctuation is that of the number of packets. For independent walkers with
// exponential lifetimes its relative variance is 2/packets.
func (Paper) Fluctuation(*estimate.Estimate, *estimate.Window, float64, int) estimate.Fluctuation {
	return estimate.Fluctuation{Swell: 2}
}

// Injections are the whole part of the rate in every round, and a coin for the rest.
func (Paper) Injections(rate, rounds float64) float64 {
	_, chance := math.Modf(rate)
	return rounds * chance * (1 - chance)
}

// Surplus is none: every packet is on its way to the sink.
func (Paper) Surplus([]float64) float64 { return 0 }

func (Paper) Absorbed(totals engine.Totals, _ int64) int64 { return totals.Absorbed }
func (Paper) Drained(absorbed int64) int64                 { return absorbed }
