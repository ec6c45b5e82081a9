package control

import (
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/internal/estimate"
)

// Raw runs one level, of a given rate and length, with no search and no target.
type Raw struct {
	plainRule
	Beta   float64
	Rounds int64
}

// HasTarget is false.
func (Raw) HasTarget() bool { return false }

// needs asks for the time scales, without which the errors of a short run would be too small.
func (Raw) needs() needs { return needs{detail: forErrors} }

func (r Raw) firstRate(*setup) float64 { return r.Beta }

func (r Raw) schedule(s *setup, _ float64) estimate.Schedule {
	return estimate.Until(r.Rounds, s.Trace)
}

func (r Raw) predict(*setup, steadyState) prediction {
	return prediction{Cost: job.Cost{Beta: r.Beta, Rounds: float64(r.Rounds)}, lastLevel: float64(r.Rounds)}
}
