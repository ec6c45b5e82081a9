package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/survey"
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
	surveys    map[Process]*survey.Survey
	critical   float64 // β*, or 0 unless the run is raw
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
	if p.solver.opts.Process == Auto && stored != p.opts.Process && p.opts.simulation(stored) != nil {
		p.opts.Process, p.reason = stored, "as in the checkpoint"
	}
}

// Process returns the process that [Plan.Run] will use, which is never [Auto],
// and the reason for it. The choice depends on the input alone, or else is the checkpoint's.
func (p *Plan) Process() (process Process, reason string) { return p.opts.Process, p.reason }

// simulated reports whether the plan's process sends packets.
func (p *Plan) simulated() bool { return p.opts.simulation(p.opts.Process) != nil }

// centred reports whether the result sums to zero, and is not grounded at a sink.
func (p *Plan) centred() bool { return p.sinks > 1 || p.opts.Canonical }

// systems returns those that a simulated process would run.
func (p *Plan) systems(process Process) ([]*system.System, error) {
	o := p.opts
	goal := estimate.Goal{Eps: o.Eps, Kappa: o.Kappa, Capacity: o.Capacity, Resistance: p.resistance, Trace: o.Trace, Workers: o.Workers}
	return p.demands.Systems(system.Method{Goal: goal, Process: o.simulation(process), Rule: o.rule()})
}

// prepare chooses the process, and refuses what it cannot do.
func (p *Plan) prepare(ctx context.Context) error {
	p.sinks, p.surveys = p.demands.Sinks(), map[Process]*survey.Survey{}
	if err := p.chooseProcess(ctx); err != nil || !p.simulated() {
		return err
	}
	systems, err := p.systems(p.opts.Process)
	switch {
	case err != nil:
		return err
	case p.opts.ZeroUnguaranteed && len(systems) > 0 && systems[0].Ground == estimate.Centred:
		return errors.New("with several sinks signed packets guarantee no node, so zeroing the unguaranteed would leave nothing")
	case p.opts.raw():
		return p.prepareRaw(ctx, systems)
	}
	return nil
}

// affordable is the most work, in moves, for which Auto chooses the paper's process.
// It is a choice, not a fit: the slowest ways of the engine take some minutes over it.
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
		systems, err := p.systems(Paper)
		if err != nil {
			return err
		}
		cost, err := systems[0].Predict(ctx)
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
