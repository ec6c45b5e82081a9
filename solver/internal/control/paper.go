package control

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Paper is Gillani and Bagchi's process: the sources toss coins, and one sink absorbs.
var Paper = &Process{
	Name: "paper", Routing: engine.Random, hops: estimate.Random{}, floor: randomFloor,
	dynamics: paperDynamics{}, errors: paperErrors{}, costs: paperCosts{},
}

type paperDynamics struct{}

// split is that of GEN-DRW-LSolve: a system for each sink, at κ over their number.
func (paperDynamics) split(d *system.Demand, goal system.Goal) (systems []*system.System) {
	goal.Kappa /= float64(len(d.Sinks))
	for i, sink := range d.Sinks {
		systems = append(systems, system.New(goal, d.Toward(i), d, d.Sources, sink.Node))
	}
	return systems
}

// scales takes the longest hitting time to the sink as the slowest time. A theorem's counts
// every node, and the others only those that packets can reach.
func (paperDynamics) scales(ctx context.Context, s *system.System, detail detail, cores int) (*system.Scales, error) {
	var scales system.Scales
	questions := []func() error{func() (err error) {
		if scales.Hitting, err = s.HittingTimes(ctx); err != nil {
			return err
		}
		if detail >= forErrors {
			scales.Hitting = s.Reached(scales.Hitting)
			scales.Depth = s.Depths(scales.Hitting)
		}
		scales.Slowest = floats.Max(scales.Hitting)
		return nil
	}}
	if detail >= forTuning {
		questions = append(questions, func() error {
			mode, err := s.Demand.Component.SlowestMode(ctx)
			scales.Relaxation, scales.Mode = mode.Time, mode.Shape
			return err
		}, func() (err error) {
			if scales.Allowance, err = s.Allowance(ctx); err != nil {
				return err
			}
			scales.CurrentsOfSum, err = s.CurrentsOfSum(ctx)
			return err
		})
	}
	return &scales, together(cores, questions...)
}

func (paperDynamics) plainRate(s *setup) float64 { return halfCapacity(s) }
func (paperDynamics) tunedRate(s *setup) float64 { return highestRate(s) }

type paperErrors struct{}

// Guarantee is the paper's: a node is guaranteed if κ < η/(1+ε).
func (paperErrors) Guarantee(e *estimate.Estimate, sends []float64) {
	least := guaranteedSends(e.System)
	for u := range sends {
		e.Guaranteed[u] = sends[u] > least
	}
}

func guaranteedSends(s *system.System) float64 { return s.Kappa * (1 + s.Eps) * float64(s.Capacity) }

// Surplus is none: every packet is on its way to the sink.
func (paperErrors) Surplus(*estimate.Estimate, []float64) float64 { return 0 }

// riseMargin is the share of the predicted rise that is counted on. It is fitted,
// so that no rate that holds is dropped.
const riseMargin = 3.0 / 4

// Rise is that of the sources' potential, since no node is nearer to its end.
//
// By reciprocity the rise is the current that now stays in the queues, times the final
// potential of the nodes where it does. Their mean by degree stands in for that:
// it is the sources' hitting time over the volume.
func (paperErrors) Rise(e *estimate.Estimate, w *estimate.Window, beta float64) float64 {
	potential := e.System.AtSources(e.X)
	if !(potential > 0) {
		return 0
	}
	staying := w.Stored() / (beta * w.Length())
	return riseMargin * min(max(staying, 0), 1) * e.System.AtSources(e.Scales.Hitting) / e.Volume / potential
}

// Transient is the share of the window's packets that stayed in the queues.
func (paperErrors) Transient(w *estimate.Window, packets, _ float64) (left, bias float64) {
	left = min(math.Abs(w.Stored())/packets, 1)
	return left, left
}

// Fluctuation is that of the number of packets. For independent walkers with
// exponential lifetimes its relative variance is 2/packets.
func (paperErrors) Fluctuation(*estimate.Estimate, *estimate.Window, float64, int) estimate.Fluctuation {
	return estimate.Fluctuation{Proportional: 2}
}

// Injections are the whole part of the rate in every round, and a coin for the rest.
func (paperErrors) Injections(rate, rounds float64) float64 {
	_, chance := math.Modf(rate)
	return rounds * chance * (1 - chance)
}
