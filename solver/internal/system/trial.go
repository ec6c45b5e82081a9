package system

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
)

// These bound what a trial costs. None is fitted, and none changes a result.
const (
	trialMoves   = 1 << 20 // the most in a round, besides one for each node
	trialBusiest = 0.9     // the largest η to fill a queue for, since at 1 it has no end
	trialTime    = 40 * time.Millisecond
)

// MeasureRounds returns the rounds per second of a throwaway run that starts
// with as many busy nodes as the referee predicts. Rounds that a capacity makes
// very long are tried at a lower rate, and taken to cost by the move.
func (s *System) MeasureRounds(ctx context.Context, beta float64, machine engine.Options) (float64, error) {
	if err := s.LearnTruth(ctx); err != nil {
		return 0, err
	}
	e, err := s.Demand.Part.NewEngine(machine)
	if err != nil {
		return 0, err
	}
	loads, random := s.Loads(), rand.New(rand.NewPCG(0, 0))
	beta = min(beta, float64(s.Capacity)/floats.Norm(loads, math.Inf(1)))
	share := min(1, float64(len(loads)+trialMoves)/(beta*floats.Norm(loads, 1)))
	beta *= share
	process := s.At(beta, 0)
	if err := e.Start(process); err != nil {
		return 0, err
	}
	for u, load := range loads {
		// A queue that is busy a share η of the time holds about η²/2(1-η) more than it sends.
		sends := beta * math.Abs(load)
		eta := min(s.Share(sends), trialBusiest)
		if packets := int64(sends + eta*eta/(2*(1-eta)) + random.Float64()); packets > 0 && (process.Signed || load > 0) {
			if err := e.Add(u, packets*int64(math.Copysign(1, load))); err != nil {
				return 0, err
			}
		}
	}
	if err := e.Run(ctx, 4); err != nil { // in which the engine finds its way, and sets that up
		return 0, err
	}
	for rounds := int64(4); ; rounds *= 2 {
		began := time.Now()
		if err := e.Run(ctx, rounds); err != nil {
			return 0, err
		}
		if took := time.Since(began); took > trialTime {
			return share * float64(rounds) / took.Seconds(), nil
		}
	}
}
