package control

import (
	"context"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// These are [Paper] and [Signed] with rotors and evenly spaced injections. The mean flow is the
// same, so they differ only in their errors, and in how many packets those call for.
var (
	PaperRotors = &Process{
		Name: Paper.Name, Routing: engine.Rotor, hops: estimate.Rotor{}, floor: paperRotorFloor,
		dynamics: paperDynamics{}, errors: paperErrors{}, costs: paperRotorCosts{},
	}
	SignedRotors = &Process{
		Name: Signed.Name, Routing: engine.Rotor, signed: true, hops: estimate.Rotor{}, floor: rotorFloor,
		dynamics: signedRotorDynamics{}, errors: signedErrors{}, costs: signedRotorCosts{},
	}
)

// These are fitted. Their rounds align every mark of the window, so that an error that is periodic shows as none.
// The paper's process has no strays, so behind a light edge its few packets come in bursts that a short window may miss.
var (
	rotorFloor      = floor{forPotentials: 2, forWeighted: 2, forWeightedSum: 10, forResistance: 10, rounds: 2 * estimate.Aligned}
	paperRotorFloor = floor{forPotentials: 2, forWeighted: 10, forWeightedSum: 10, forResistance: 10, rounds: 2 * estimate.Aligned}
)

type signedRotorDynamics struct{ signedDynamics }

// scales adds the packets that the target needs, which vary far more between graphs than they do for random hops.
func (d signedRotorDynamics) scales(ctx context.Context, s *system.System, detail detail, cores int) (*system.Scales, error) {
	scales, err := d.signedDynamics.scales(ctx, s, detail, cores)
	if err != nil {
		return nil, err
	}
	if detail >= forErrors && s.Ground == system.Centred {
		hitting, err := s.HittingTimes(ctx)
		if err != nil {
			return nil, err
		}
		scales.ToFirstSink = s.Depths(hitting)
	}
	if detail < forTuning {
		return scales, nil
	}
	truth, err := s.Truth(ctx)
	if err != nil {
		return nil, err
	}
	steady := steadyState{x: truth, loads: s.Loads(truth, s.MeanByDegree(truth))}
	rounded := roundedPackets(&setup{System: s, scales: scales}, steady, scales.ToGround, guaranteedShare(s, truth))
	scales.Packets = max(rounded, rotorFloor.packets(s, estimate.Rotor{}))
	return scales, nil
}

// rotorSpan is the relaxation times over which those packets are spread. It is fitted, to the fewest messages.
const rotorSpan = 12

// tunedRate is low, but not so low that the strays outnumber the packets that carry the current.
func (signedRotorDynamics) tunedRate(s *setup) float64 {
	packets := s.scales.Packets
	limit := float64(s.Graph.Nodes()) / (s.scales.Lifetime * s.scales.Lifetime)
	return atMost(highestRate(s), max(packets/(rotorSpan*s.scales.Slowest), min(limit, packets/estimate.FirstMark)))
}
