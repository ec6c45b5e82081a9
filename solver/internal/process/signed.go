package process

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Signed is this project's process: the sinks inject negative packets, all injections
// are evenly spaced, nobody absorbs, and opposites that meet cancel.
type Signed struct{}

// Split makes one system, however many sinks there are.
func (Signed) Split(d *system.Demand, m system.Method, centred bool) []*system.System {
	ground := d.Sinks[0].Node
	if centred {
		ground = estimate.Centred
	}
	return []*system.System{m.System(d, slices.Concat(d.Sources, d.Sinks), ground)}
}

// Learn takes the relaxation time as the slowest time.
func (Signed) Learn(ctx context.Context, s *system.System, detail system.Detail) error {
	lessons := []system.Lesson{(*system.System).LearnRelaxation}
	if detail >= system.ForErrors {
		lessons = append(lessons, (*system.System).LearnToGround)
	}
	if detail >= system.ForTuning {
		lessons = append(lessons, (*system.System).LearnLifetime)
	}
	err := s.Learn(ctx, lessons...)
	s.Slowest = s.Relaxation
	return err
}

func (Signed) PlainRate(s *system.System) float64 { return highestRate(s) }

// These are fitted, to the fewest messages.
const (
	signedSpan  = 48 // the relaxation times over which the packets are spread
	strayMargin = 16 // the square of how many packets must carry the current for each stray
)

// TunedRate is low, within a limit. Opposites take time to meet, so about √(βn) of them
// stray as mere noise, and those must stay few beside the β·lifetime that carry the current.
func (Signed) TunedRate(s *system.System) float64 {
	packets := thriftyPackets / (s.Eps * s.Eps) / s.PeakRate()
	limit := strayMargin * float64(s.Graph.Nodes()) / (s.Lifetime * s.Lifetime)
	return atMost(highestRate(s), max(packets/(signedSpan*s.Slowest), min(limit, packets/estimate.FirstMark)))
}

func (Signed) Engine(*system.System) engine.Process { return engine.Process{Signed: true} }

func (Signed) Guarantee(e *estimate.Estimate) { e.GuaranteeByShare() }

// Rise is none that is sure, since the queues store nothing net.
func (Signed) Rise(*estimate.Estimate, *estimate.Window, float64) float64 { return 0 }

// Transient is the decay of the slowest mode, taken to carry half of the potential.
func (Signed) Transient(w *estimate.Window, _, relaxation float64) (left, bias float64) {
	left = math.Exp(-float64(w.Start().Rounds+1)/relaxation) * (1 - estimate.Independence(w.Length()/relaxation))
	return left, left / 2
}

// Fluctuation is a tilt of the whole graph, by an amount that follows from the moves.
func (Signed) Fluctuation(e *estimate.Estimate, w *estimate.Window, packets float64, ground int) estimate.Fluctuation {
	tilt := 2 * e.Terms().Slowest * w.Moves() / math.Pow(e.Volume()*packets, 2)
	if ground != estimate.Centred {
		tilt *= farGround
	}
	return estimate.Fluctuation{Tilt: tilt}
}

// farGround is derived: a ground at the other end doubles a tilt, and so has 4 times its variance.
const farGround = 4

// Injections are evenly spaced from a random phase, so their count is the mean, rounded up or down.
func (Signed) Injections(rate, rounds float64) float64 {
	_, part := math.Modf(rate * rounds)
	return part * (1 - part)
}

// Surplus is the packets that have no opposite. Each injector is up to one ahead or behind,
// whatever the rate, so with many of them the surplus alone can keep a hub busy.
func (Signed) Surplus(sends []float64) float64 { return floats.Sum(sends) }

// Absorbed counts the packets that have cancelled.
func (Signed) Absorbed(totals engine.Totals, queued int64) int64 { return totals.Injected - queued }
func (Signed) Drained(int64) int64                               { return 0 }
