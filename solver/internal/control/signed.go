package control

import (
	"context"
	"math"
	"slices"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Signed is this project's process: the sinks inject negative packets, all injections
// are evenly spaced, nobody absorbs, and opposites that meet cancel. On a bipartite graph, those on
// opposite sides meet only after a queue has delayed one of them, which adds noise and no bias.
var Signed = &Process{
	Name: "signed", Routing: engine.Random, signed: true, hops: estimate.Random{}, floor: randomFloor,
	dynamics: signedDynamics{}, errors: signedErrors{}, costs: signedCosts{},
}

type signedDynamics struct{}

// split makes one system, however many sinks there are.
func (signedDynamics) split(d *system.Demand, goal system.Goal) []*system.System {
	ground := system.Centred
	if goal.OneSink {
		ground = d.Sinks[0].Node
	}
	return []*system.System{system.New(goal, d, d, slices.Concat(d.Sources, d.Sinks), ground)}
}

// scales takes the relaxation time as the slowest time.
func (signedDynamics) scales(ctx context.Context, s *system.System, detail detail, cores int) (*system.Scales, error) {
	var scales system.Scales
	questions := []func() error{func() error {
		mode, err := s.Demand.Component.SlowestMode(ctx)
		scales.Slowest, scales.Relaxation, scales.Mode = mode.Time, mode.Time, mode.Shape
		return err
	}}
	if detail >= forErrors {
		questions = append(questions, func() (err error) {
			scales.ToGround, err = toGround(ctx, s)
			return err
		})
	}
	if detail >= forTuning {
		questions = append(questions, func() (err error) {
			scales.Lifetime, err = s.Lifetime(ctx)
			return err
		})
	}
	return &scales, together(cores, questions...)
}

// toGround returns a lower bound on each node's resistance to the ground, or nil if there is no
// ground. A resistance needs no better bound than 0, since it is the source's potential.
func toGround(ctx context.Context, s *system.System) ([]float64, error) {
	switch {
	case s.Resistance:
		return make([]float64, s.Graph.Nodes()), nil
	case s.Ground == system.Centred:
		return nil, nil
	}
	hitting, err := s.HittingTimes(ctx)
	if err != nil {
		return nil, err
	}
	return s.Depths(hitting), nil
}

func (signedDynamics) plainRate(s *setup) float64 { return highestRate(s) }

// These are fitted, to the fewest messages.
const (
	signedSpan  = 48 // the relaxation times over which the packets are spread
	strayMargin = 16 // the square of how many packets must carry the current for each stray
)

// tunedRate is low, within a limit. Opposites take time to meet, so about √(βn) of them
// stray as mere noise, and those must stay few beside the β·lifetime that carry the current.
func (signedDynamics) tunedRate(s *setup) float64 {
	packets := thriftyPackets / (s.Eps * s.Eps) / s.PeakRate()
	limit := strayMargin * float64(s.Graph.Nodes()) / (s.scales.Lifetime * s.scales.Lifetime)
	return atMost(highestRate(s), max(packets/(signedSpan*s.scales.Slowest), min(limit, packets/estimate.FirstMark)))
}

type signedErrors struct{}

func (signedErrors) Guarantee(e *estimate.Estimate, _ []float64) { e.GuaranteeByShare() }

// Surplus is the packets that have no opposite. Each injector is up to one ahead or behind,
// whatever the rate, so with many of them the surplus alone can keep a hub busy.
func (signedErrors) Surplus(e *estimate.Estimate, sends []float64) float64 {
	return e.System.Pass.Total(sends)
}

// Rise is none that is sure, since the queues store nothing net.
func (signedErrors) Rise(*estimate.Estimate, *estimate.Window, float64) float64 { return 0 }

// Transient is the decay of the slowest mode, taken to carry half of the potential.
func (signedErrors) Transient(w *estimate.Window, _, relaxation float64) (left, bias float64) {
	left = math.Exp(-float64(w.Start().Rounds+1)/relaxation) * (1 - estimate.Independence(w.Length()/relaxation))
	return left, left / 2
}

// Fluctuation is that of the slowest mode, by an amount that follows from the moves.
func (signedErrors) Fluctuation(e *estimate.Estimate, w *estimate.Window, packets float64, ground int) estimate.Fluctuation {
	variance := 2 * e.Scales.Slowest * w.Moves() / math.Pow(e.Volume*packets, 2)
	if ground != system.Centred {
		variance *= farGround
	}
	return estimate.Fluctuation{SlowestMode: variance}
}

// farGround is derived: a ground at the mode's other end doubles it, and so has 4 times its variance.
const farGround = 4

// Injections are evenly spaced from a random phase, so their count is the mean, rounded up or down.
func (signedErrors) Injections(rate, rounds float64) float64 {
	return estimate.Rounding(rate * rounds)
}
