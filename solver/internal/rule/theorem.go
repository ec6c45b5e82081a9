package rule

import (
	"context"
	"math"

	"github.com/drw/drw/internal/theorem"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Theorem gives every level the burn-in and the sampling window of the paper's theorem.
type Theorem struct{ plain }

func (Theorem) Learn(ctx context.Context, s *system.System) error {
	return s.Process.Learn(ctx, s, system.ForLength)
}

func (t Theorem) Schedule(s *system.System, _ float64) estimate.Schedule {
	burnIn, window := t.rounds(s)
	return s.Until(int64(min(burnIn, estimate.Longest/2))).Then(int64(min(window, estimate.Longest/16))) // which cannot overflow
}

func (t Theorem) Predict(s *system.System, loads []float64) system.Cost {
	beta, levels := search(s, loads)
	burnIn, window := t.rounds(s)
	return system.Cost{Beta: beta, Level: burnIn + window, Rounds: levels * (burnIn + window)}
}

func (Theorem) rounds(s *system.System) (burnIn, window float64) {
	burnIn, window = theorem.Rounds(s.Graph.Nodes(), s.Slowest, s.Eps, s.Kappa)
	return math.Ceil(burnIn), math.Ceil(window)
}
