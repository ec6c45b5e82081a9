package table

import (
	"slices"

	"github.com/drw/drw/engine"
)

// Capacities lists the paper's process with each capacity that is measured, lowest
// first. Only the first is in Table 1.
var Capacities = []Solver{DRW, "drw-k2", "drw-k4", "drw-k16", "drw-k64", "drw-unlimited"}

var allSolvers = slices.Concat(Solvers, Capacities[1:], computedSolvers)

var capacities = map[Solver]int64{
	DRW: 1, Signed: 1, Rotor: 1, "drw-k2": 2, "drw-k4": 4, "drw-k16": 16, "drw-k64": 64, "drw-unlimited": engine.Unlimited,
}

// Capacity returns the most packets that a node sends in a round, or 0 if the solver moves none.
func (s Solver) Capacity() int64 { return capacities[s] }
