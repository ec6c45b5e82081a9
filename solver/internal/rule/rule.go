// Package rule has the rules for how long to run at each rate, each a [system.Rule]
// in a file of its own: [Auto], [Theorem], [Oracle] and [Raw].
//
// A constant that is called fitted was chosen by running `make honesty`, which
// prints how often the target is met, at what cost, and how good the forecasts are.
package rule

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// plain is what a rule does unless it says otherwise. It searches from the process's
// plain rate, keeps the last half of a level as its window, and runs to the last mark.
type plain struct{}

func (plain) HasTarget() bool                                  { return true }
func (plain) FirstRate(s *system.System) float64               { return s.Process.PlainRate(s) }
func (plain) BurnIn(*system.System) float64                    { return math.Inf(1) }
func (plain) NeedsErrors(*system.System, estimate.Sample) bool { return false }

func (plain) Judge(*system.System, *estimate.Estimate, *estimate.Window, estimate.Sample) (float64, bool) {
	return 0, false
}

func (plain) Foresee(*system.System, *estimate.Window, estimate.Sample) float64 { return 0 }

// search predicts the rate that the search accepts, and the number of rates that it tries.
func search(s *system.System, loads []float64) (beta, levels float64) {
	peak := floats.Norm(loads, math.Inf(1))
	for beta, levels = s.Rule.FirstRate(s), 1; s.Share(beta*peak) >= s.Threshold(); levels++ {
		beta /= 2
	}
	return beta, levels
}
