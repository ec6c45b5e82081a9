package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/solver/internal/system"
)

// A Plan is a checked right-hand side and the process chosen for it. Its methods
// must not be called concurrently.
type Plan struct {
	solver     *Solver
	opts       Options // with the process decided
	reason     string
	demands    system.Demands
	sinks      int
	resistance bool
}

// Plan prepares to solve Lx = b. The entries of b must sum to zero on each
// component, up to rounding.
func (s *Solver) Plan(ctx context.Context, b []float64) (*Plan, error) {
	demands, err := s.network.Split(ctx, b)
	if err != nil {
		return nil, err
	}
	p := &Plan{solver: s, opts: s.opts, demands: demands}
	if err := p.prepare(ctx); err != nil || s.opts.Checkpoint == "" {
		return p, err
	}
	p.follow(Process(checkpoint.Stored(s.opts.Checkpoint, "process")))
	return p, nil
}

// follow lets Auto keep the process of a stored run, which an earlier release may have chosen otherwise.
func (p *Plan) follow(stored Process) {
	if p.solver.opts.Process == Auto && stored != p.opts.Process && (stored == Paper || stored == Signed) {
		p.opts.Process, p.reason = stored, "as in the checkpoint"
	}
}

// Process returns the process that [Plan.Run] will use, which is never [Auto],
// and the reason for it. The choice depends on the input alone, or else is the checkpoint's.
func (p *Plan) Process() (process Process, reason string) { return p.opts.Process, p.reason }

func (p *Plan) prepare(ctx context.Context) error {
	p.sinks = p.demands.Sinks()
	for _, d := range p.demands {
		if part := d.Part; p.opts.Process != Exact && !(part.MaxDegree/part.MinDegree < 1e100) {
			return fmt.Errorf("the weighted degrees run from %g to %g, too wide a range to simulate", part.MinDegree, part.MaxDegree)
		}
	}
	if err := p.chooseProcess(ctx); err != nil {
		return err
	}
	if p.opts.ZeroUnguaranteed && p.opts.Process == Signed && p.sinks > 1 {
		return errors.New("with several sinks signed packets guarantee no node, so zeroing the unguaranteed would leave nothing")
	}
	if p.opts.raw() && p.opts.Capacity == 1 {
		for _, sys := range p.systems(p.opts.Process) {
			if peak := sys.PeakRate(); p.opts.Beta*peak > 1 {
				return fmt.Errorf("beta is %g and can be at most %.6g here: a node injects at most one packet per round, unless there is a capacity", p.opts.Beta, 1/peak)
			}
		}
	}
	return nil
}

// affordable is the most work for which Auto chooses the paper's process.
const affordable = 1e10

func (p *Plan) chooseProcess(ctx context.Context) error {
	switch {
	case p.opts.Process != Auto:
		p.reason = "as asked"
	case p.opts.Stop == StopTheorem:
		p.opts.Process, p.reason = Paper, "the theorem covers only this process"
	case p.opts.Capacity > 1:
		p.opts.Process, p.reason = Paper, "there is a capacity"
	case p.sinks > 1:
		p.opts.Process, p.reason = Signed, fmt.Sprintf("b has %d sinks", p.sinks)
	case p.sinks == 0:
		p.opts.Process, p.reason = Paper, "b is zero"
	case p.opts.raw():
		p.opts.Process, p.reason = Paper, "a raw run with one sink"
	default:
		cost, err := p.systems(Paper)[0].Predict(ctx)
		if err != nil {
			return err
		}
		size := fmt.Sprintf("about %.2g moves in %.2g rounds", cost.Moves, cost.Rounds)
		p.opts.Process, p.reason = Paper, "one sink, and "+size+" predicted"
		if !(cost.Work() <= affordable) {
			p.opts.Process, p.reason = Signed, "the paper's process would take "+size
		}
	}
	return nil
}
