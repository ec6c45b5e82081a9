package rule

import (
	"context"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Raw runs one level, of a given rate and length, with no search and no target.
type Raw struct {
	plain
	Beta   float64
	Rounds int64
}

// Learn asks for the time scales, without which the errors of a short run would be too small.
func (Raw) Learn(ctx context.Context, s *system.System) error {
	return s.Process.Learn(ctx, s, system.ForErrors)
}

func (Raw) HasTarget() bool                    { return false }
func (r Raw) FirstRate(*system.System) float64 { return r.Beta }

func (r Raw) Schedule(s *system.System, _ float64) estimate.Schedule { return s.Until(r.Rounds) }

func (r Raw) Predict(*system.System, []float64) system.Cost {
	return system.Cost{Beta: r.Beta, Level: float64(r.Rounds), Rounds: float64(r.Rounds)}
}
