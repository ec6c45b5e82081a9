package solver

import (
	"context"
	"math"

	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/system"
)

// A Resistance is an estimate of the effective resistance between two nodes.
// It is exactly 0 from a node to itself, and +Inf if no path joins the two.
type Resistance struct {
	U, V          int
	Value, StdErr float64 // NaN if the run ended before this pair began
	Converged     bool
	Error         float64 // relative to the referee's value; NaN if there was no check

	Process                 Process // empty if nothing had to be solved
	Rounds, Messages        int64
	MostSent, ControlRounds int64 // as in a [Result]

	Failure string // why this pair has no value, or no check; empty if nothing failed
}

// PlanResistance plans a unit current between two distinct, connected nodes, to
// stop as soon as the potential of u, which is their resistance, is within ε.
func (s *Solver) PlanResistance(ctx context.Context, u, v int) (*Plan, error) {
	d, err := s.network.Pair(ctx, u, v)
	if err != nil {
		return nil, err
	}
	p := &Plan{solver: s, opts: s.opts, demands: system.Demands{d}, resistance: true}

	// A seed from the pair gives it the same result alone as in any list.
	seeds := kernels.NewPCG(s.opts.Seed, uint64(u)<<32|uint64(v))
	p.opts.Seed, p.opts.Canonical, p.opts.ZeroUnguaranteed = seeds.Uint64(), false, false
	if p.opts.Stop == StopTheorem {
		p.opts.Kappa = 3 * d.Part.MinDegree / (16 * d.Part.MaxDegree) // the paper's, for a resistance
	}
	return p, p.prepare(ctx)
}

// estimateResistance runs a pair from the given state. If ctx ends, it returns the
// estimate so far, if there is one, together with the context's error.
func (p *Plan) estimateResistance(ctx context.Context, pair Resistance, state ledger.Run, store ledger.Store) (Resistance, error) {
	result, err := p.resume(ctx, state, store)
	if result == nil || err != nil && result.Rounds == 0 {
		return pair, err
	}
	pair.Value, pair.StdErr, pair.Converged = result.Potential[pair.U], result.StdErr[pair.U], result.Converged
	pair.Process, pair.Rounds, pair.Messages, pair.Error = result.Process, result.Rounds, result.Messages, math.NaN()
	pair.MostSent, pair.ControlRounds = result.MostSent, result.ControlRounds
	if result.Check != nil {
		pair.Error = result.Check.L2
	}
	return pair, err
}

// checkResistance compares an estimate that was made earlier with the referee's value.
func (p *Plan) checkResistance(ctx context.Context, pair Resistance) (Resistance, error) {
	estimate, result := ledger.Sums{Potential: make([]float64, p.solver.network.Nodes())}, Result{}
	estimate.Potential[pair.U] = pair.Value
	err := p.check(ctx, &result, &estimate)
	if result.Check != nil {
		pair.Error = result.Check.L2
	}
	return pair, err
}
