package control

import (
	"math"

	"github.com/drw/drw/solver/internal/estimate"
)

// A Rule says at which rate a search starts and how long a level lasts.
// They are [Auto], [Theorem], [Oracle] and [Raw].
type Rule interface {
	// HasTarget reports whether the rule searches for a rate and aims at ε.
	HasTarget() bool
	needs() needs

	// firstRate returns the rate of the first level.
	firstRate(s *setup) float64
	// schedule returns the marks of a level, which ends at the last if not before.
	schedule(s *setup, beta float64) estimate.Schedule
	// burnIn returns the round from which a window may grow. Until then it covers the last half of the level.
	burnIn(s *setup) float64

	// wantsErrors reports whether to work out a sample's errors, which costs several passes over the nodes.
	wantsErrors(s *setup, sample estimate.Sample) bool
	// judge reports whether a level is over and, if so, what to take as its largest η.
	judge(s *setup, a assessment) (etaMax float64, over bool)

	// predict returns the rate and the rounds of a run.
	predict(s *setup, steady steadyState) prediction
	// foresee returns the round at which a level is now likely to end, or 0 if that does not show.
	foresee(s *setup, a assessment) float64
}

// needs are what a rule must be given.
type needs struct {
	detail    detail
	truth     bool    // the referee's potentials
	inflation float64 // see [estimate.New]
}

// An assessment is how a level stands at one of its marks.
type assessment struct {
	estimate.Sample
	estimate *estimate.Estimate
	window   *estimate.Window
	truth    []float64 // nil unless the rule needs it
}

// plainRule is what a rule does unless it says otherwise. It searches from the process's
// plain rate, keeps the last half of a level as its window, and runs to the last mark.
type plainRule struct{}

func (plainRule) HasTarget() bool                          { return true }
func (plainRule) firstRate(s *setup) float64               { return s.process.dynamics.plainRate(s) }
func (plainRule) burnIn(*setup) float64                    { return math.Inf(1) }
func (plainRule) wantsErrors(*setup, estimate.Sample) bool { return false }
func (plainRule) judge(*setup, assessment) (float64, bool) { return 0, false }
func (plainRule) foresee(*setup, assessment) float64       { return 0 }

// predictSearch returns the rate that the search should accept, and the number of rates that it tries.
func predictSearch(s *setup, steady steadyState) (beta, levels float64) {
	busiest := steady.busiest()
	beta = s.rule.firstRate(s)
	for levels = 1; s.Eta(beta*busiest) >= s.Threshold(); levels++ {
		beta /= 2
	}
	return beta, levels
}
