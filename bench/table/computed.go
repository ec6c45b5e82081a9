package table

import "strings"

const computedSuffix = "-computed"

var computedSolvers = []Solver{DRW.Computed(), Zouzias.Computed(), Tutunov.Computed()}

// Computed returns the name under which a solver's rounds are computed from its
// dynamics, and not simulated, such as "zouzias-computed". The paper's three solvers
// have one, and the paper's process only on the path.
func (s Solver) Computed() Solver { return s.Simulated() + computedSuffix }

// Simulated is the inverse of [Solver.Computed]. It returns any other solver as it is.
func (s Solver) Simulated() Solver { return Solver(strings.TrimSuffix(string(s), computedSuffix)) }

// IsComputed reports whether the solver's cells are computed.
func (s Solver) IsComputed() bool { return s != s.Simulated() }

// A Computation is what a computed cell holds in place of a [Measurement].
type Computation struct {
	// Method names the way in which the rounds were computed.
	Method string `json:"method"`
	// Own is by the solver's own guarantee, as [Cell.OwnRounds] is, and Common is by the
	// yardstick of a Measurement.
	Own    Span `json:"own_rounds"`
	Common Span `json:"common_rounds"`
}

// A Span holds a number of rounds. Its ends are equal if the number is known, and Low
// is 0 if only an upper bound is.
type Span struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

func (s Span) valid() bool { return 0 <= s.Low && s.Low <= s.High && s.High > 0 }
