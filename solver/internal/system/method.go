package system

import (
	"context"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
)

// A Process is a way for packets to carry a current. Package process has them all.
type Process interface {
	estimate.Model

	// Split returns the systems whose potentials add up to a demand's. If centred is
	// set, the right-hand side has several sinks, and no node is the ground of the sum.
	Split(d *Demand, m Method, centred bool) []*System
	// Learn sets a system's Slowest, and its other time scales in the given detail.
	Learn(ctx context.Context, s *System, detail Detail) error

	// PlainRate returns the rate at which a search starts, unless it is tuned.
	PlainRate(s *System) float64
	// TunedRate returns the first rate that should meet the target with the least work.
	TunedRate(s *System) float64
	// Engine returns what the engine must know of the process besides its sources.
	Engine(s *System) engine.Process

	// Guarantee marks the nodes that are busy enough to be within ε each.
	Guarantee(e *estimate.Estimate)
	// Rise returns a share by which the largest η is sure to rise yet, as the queues fill.
	Rise(e *estimate.Estimate, w *estimate.Window, beta float64) float64
	// Absorbed returns the packets that have left the queues, given those that are still there.
	Absorbed(totals engine.Totals, queued int64) int64
	// Drained returns the net charge that so many absorbed packets took with them.
	Drained(absorbed int64) int64

	// The rest serve plans and forecasts, and read the system's Truth.

	// Idle returns the potential of a node that sends nothing net.
	Idle(s *System) float64
	// Peak returns the least that the busiest node can send in a steady state, at β = 1.
	Peak(s *System) float64
	// Strays returns the packets in a round that move and carry no current.
	Strays(s *System, beta float64) float64
	// Packets returns how many a window needs for its noise to be within ε.
	Packets(s *System, beta float64, loads []float64) float64
}

// Detail is how much a rule needs to know of a process's time scales.
type Detail int

// Each includes those before it.
const (
	ForLength Detail = iota // the slowest time alone
	ForErrors               // what bounds the error at each node
	ForTuning               // what judges the batches and tunes the rate
)

// A Rule says at which rate a search starts and how long a level lasts. Package rule has them all.
type Rule interface {
	// Learn asks the referee for all that the other methods read in a system.
	Learn(ctx context.Context, s *System) error
	// HasTarget reports whether the rule searches for a rate and aims at ε.
	HasTarget() bool
	// FirstRate returns the rate of the first level.
	FirstRate(s *System) float64

	// Schedule returns the marks of a level, which ends at the last if not before.
	Schedule(s *System, beta float64) estimate.Schedule
	// BurnIn returns the round from which a window may grow. Until then it covers the last half of the level.
	BurnIn(s *System) float64
	// NeedsErrors reports whether to work out a sample's errors, which costs several passes over the nodes.
	NeedsErrors(s *System, sample estimate.Sample) bool
	// Judge reports whether a level is over and, if so, what to take as its largest η.
	Judge(s *System, e *estimate.Estimate, w *estimate.Window, sample estimate.Sample) (etaMax float64, over bool)

	// Foresee returns the round at which a level is now likely to end, given its latest sample, or 0 if that does not show.
	Foresee(s *System, w *estimate.Window, sample estimate.Sample) float64
	// Predict returns the rate and the rounds of a cost, given the system's [System.Loads].
	Predict(s *System, loads []float64) Cost
}
