package system

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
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
	share := min(1, float64(len(loads)+1<<20)/(beta*floats.Norm(loads, 1)))
	beta *= share
	if err := e.Start(s.Process(beta, 0)); err != nil {
		return 0, err
	}
	for u, load := range loads {
		// A queue that is busy a share η of the time holds about η²/2(1-η) more than it sends.
		sends := beta * math.Abs(load)
		eta := min(s.Share(sends), 0.9)
		if packets := int64(sends + eta*eta/(2*(1-eta)) + random.Float64()); packets > 0 && (s.Signed || load > 0) {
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
		if took := time.Since(began); took > 40*time.Millisecond {
			return share * float64(rounds) / took.Seconds(), nil
		}
	}
}
