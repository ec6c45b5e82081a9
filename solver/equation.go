package solver

import (
	"context"
	"fmt"
	"math"

	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver/internal/control"
	"github.com/drw/drw/solver/internal/system"
)

// An equation is a right-hand side with the terms on which it is to be solved, by any process.
// It serves one goroutine at a time.
type equation struct {
	solver *Solver
	opts   Options // the solver's, unless this is a pair, which has a seed and a target of its own
	b      system.RightHandSide
	target target

	split map[Process][][]*control.Problem // those that have been asked for, which keep their predictions
}

// A target is what an equation is solved for.
type target int

const (
	everyPotential target = iota
	resistanceAlone
	resistanceAndDrops // with the errors of the drops to other nodes
)

func (s *Solver) newEquation(opts Options, b system.RightHandSide, target target) *equation {
	return &equation{solver: s, opts: opts, b: b, target: target, split: map[Process][][]*control.Problem{}}
}

// pairEquation returns the equation of a unit current, whose resistance is wanted to within eps.
func (s *Solver) pairEquation(d *system.Demand, eps float64, target target) *equation {
	source, sink := d.Ends()
	seeds := kernels.NewPCG(s.opts.Seed, uint64(source)<<32|uint64(sink))
	opts := s.opts
	opts.Seed = seeds.Uint64() // which gives the pair the same result alone as in any list
	opts.Eps = eps
	opts.CurrentsEps = math.Inf(1)
	opts.Canonical, opts.ZeroUnguaranteed = false, false
	if opts.Stop == StopTheorem {
		opts.Kappa = 3 * d.Component.MinDegree / (16 * d.Component.MaxDegree) // the paper's, for a resistance
	}
	return s.newEquation(opts, system.RightHandSide{d}, target)
}

// problems returns what a process that sends packets would run, as a list for each component.
func (e *equation) problems(process Process) ([][]*control.Problem, error) {
	if lists, ok := e.split[process]; ok {
		return lists, nil
	}
	lists, err := control.Split(e.b, *e.goal(), e.opts.simulation(process), e.opts.rule())
	if err != nil {
		return nil, err
	}
	e.split[process] = lists
	return lists, nil
}

func (e *equation) goal() *system.Goal {
	o := e.opts
	return &system.Goal{
		Eps: o.Eps, CurrentsEps: o.CurrentsEps, Kappa: o.Kappa, Capacity: o.Capacity, Seed: o.Seed,
		Resistance: e.target != everyPotential, Differences: e.findsDrops(),
		OneSink: e.b.Sinks() == 1, Canonical: o.Canonical, ZeroUnguaranteed: o.ZeroUnguaranteed, Trace: o.Trace,
	}
}

// findsDrops reports whether the errors of differences are wanted. A later call may want those of a stored run.
func (e *equation) findsDrops() bool {
	if e.target == everyPotential {
		return !e.opts.SkipDrops || e.opts.Checkpoint != ""
	}
	return e.target == resistanceAndDrops
}

// A choice is a process, never Auto, and the reason for it.
type choice struct {
	process Process
	reason  string
}

// affordable is the most work, in moves, for which Auto chooses the paper's process.
// It is a choice, not a fit: the slowest ways of the engine take some minutes over it.
const affordable = 1e10

// choose decides the process. Auto keeps that of a stored run, which another release may have chosen otherwise.
func (e *equation) choose(ctx context.Context, stored Process, cores int) (choice, error) {
	c, err := e.chooseAfresh(ctx, cores)
	if e.opts.Process == Auto && stored != c.process && e.opts.simulation(stored) != nil {
		c = choice{stored, "as in the checkpoint"}
	}
	return c, err
}

func (e *equation) chooseAfresh(ctx context.Context, cores int) (choice, error) {
	o := e.opts
	sinks := e.b.Sinks()
	switch {
	case o.Process != Auto:
		return choice{o.Process, "as asked"}, nil
	case o.Stop == StopTheorem:
		return choice{Paper, "the theorem covers only this process"}, nil
	case o.Capacity > 1:
		return choice{Paper, "there is a capacity"}, nil
	case sinks > 1:
		return choice{Signed, fmt.Sprintf("b has %d sinks", sinks)}, nil
	case sinks == 0:
		return choice{Paper, "b is zero"}, nil
	case o.raw():
		return choice{Paper, "a raw run with one sink"}, nil
	}
	problems, err := e.problems(Paper)
	if err != nil {
		return choice{}, err
	}
	cost, err := problems[0][0].LeastCost(ctx, cores)
	bound := "over"
	if err == nil && cost.Work() <= affordable {
		cost, err = problems[0][0].Predict(ctx, cores)
		bound = "about"
	}
	if err != nil {
		return choice{}, err
	}
	size := fmt.Sprintf("%s %.2g moves in %.2g rounds", bound, cost.Moves, cost.Rounds)
	if !(cost.Work() <= affordable) {
		return choice{Signed, "the paper's process would take " + size}, nil
	}
	return choice{Paper, "one sink, and " + size + " predicted"}, nil
}
