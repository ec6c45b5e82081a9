package control

import (
	"context"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/job"
)

// A State is everything that the problems of one demand need to resume. It is part of the
// checkpoint format, as are the types in it.
type State struct {
	Process string  // its name
	Solved  int     // how many of the problems are in the sums; a saved state counts only those that ended
	Search  *Search // of the next one, if it has begun
	Sums    Sums
}

// Moves returns those that a saved state has made.
func (s *State) Moves() int64 {
	if s.Search == nil {
		return s.Sums.Messages
	}
	return s.Sums.Messages + s.Search.Moves + max(s.Search.Reached, s.Search.Window.End().Moves)
}

// Options say how problems are run. They change no potential.
type Options struct {
	Machine engine.Options
	Slot    *job.Slot[State]
	// Compare gives a lone problem's history the true error, which takes the referee's solution.
	Compare  bool
	Progress job.Reporter
}

// Run solves the problems of one demand in turn, from where the state left off, and
// adds their estimates and their costs to the state's sums. If ctx ends, it saves the
// state, adds the estimate so far, and returns the context's error.
func Run(ctx context.Context, problems []*Problem, state *State, opts Options) error {
	state.Process = problems[0].process.Name
	for _, p := range problems[state.Solved:] {
		if err := p.solve(ctx, state, opts); err != nil {
			return err
		}
		p.System.Release()
		if state.Solved < len(problems) && opts.Slot.Due() {
			if err := opts.Slot.Save(func() (*State, error) { return state, nil }); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Problem) solve(ctx context.Context, state *State, opts Options) error {
	c, err := newController(ctx, p, state, opts)
	if err != nil {
		return err
	}
	cause := c.lsolve(ctx)
	if cause == nil {
		c.report()
	} else {
		if err := c.save(); err != nil {
			return err
		}
		c.level.record() // for the estimate so far
	}
	c.superpose(&state.Sums)
	state.Sums.count(c.setup, c.level, c.eccentricity())
	c.stopClock()
	state.Solved++
	return cause
}
