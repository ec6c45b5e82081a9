package control

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// A Process is a way for packets to carry a current.
type Process struct {
	Name    string // as users and checkpoints know it
	Routing engine.Routing
	signed  bool // whether the sinks inject negative packets, or else absorb

	dynamics dynamics
	errors   estimate.Model
	hops     estimate.Routing
	floor    floor
	costs    costModel
}

// dynamics are how a process is set up and how fast it is driven.
type dynamics interface {
	// split returns the systems whose potentials add up to a demand's.
	split(d *system.Demand, goal system.Goal) []*system.System
	// scales asks the referee for a system's, in the given detail.
	scales(ctx context.Context, s *system.System, detail detail, cores int) (*system.Scales, error)
	// plainRate returns the rate at which a search starts, unless it is tuned.
	plainRate(s *setup) float64
	// tunedRate returns the first rate that should meet the target with the least work.
	tunedRate(s *setup) float64
}

// A costModel predicts what a process will do, from the referee's potentials.
type costModel interface {
	// idle returns the potential of a node that sends nothing net.
	idle(s *system.System, truth []float64) float64
	// peak returns the least that the busiest node can send in a steady state, at β = 1.
	peak(s *system.System, truth []float64) float64
	// strays returns the packets in a round that move and carry no current.
	strays(s *system.System, beta float64) float64
	// packets returns how many a window needs for its noise to be within ε.
	packets(s *setup, steady steadyState, beta float64) float64
}

// detail is how much a rule needs to know of a system's scales.
type detail int

// Each includes those before it.
const (
	forLength detail = iota // the slowest time alone
	forErrors               // what bounds the error at each node
	forTuning               // what judges the batches and tunes the rate
)

// at returns what the engine runs for a system at a rate.
func (p *Process) at(s *system.System, beta float64, seed uint64) engine.Process {
	run := engine.Process{Sources: slices.Clone(s.Injectors), Signed: p.signed, Routing: p.Routing, Capacity: s.Capacity, Seed: seed}
	run.Spaced = p.Routing == engine.Rotor // since coins would add back the noise that rotors take out
	if !p.signed {
		run.Sink = s.Ground
	}
	for i := range run.Sources {
		run.Sources[i].Rate *= beta
	}
	return run
}

// together asks the referee some questions at the same time, since each has steps for one core.
func together(cores int, questions ...func() error) error {
	var group errgroup.Group
	if cores == 1 {
		group.SetLimit(1)
	}
	for _, question := range questions {
		group.Go(question)
	}
	return group.Wait()
}
