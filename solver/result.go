package solver

import (
	"iter"
	"math"
	"slices"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver/internal/control"
	"github.com/drw/drw/solver/internal/estimate"
)

// A Result is an estimate of the potentials and an account of what it cost.
type Result struct {
	// Potential is 0 at the sink if there is one sink. Otherwise, and with
	// [Options.Canonical], it sums to zero on each component.
	Potential []float64
	// StdErr is the standard error of each potential, with an allowance for what
	// remains of the transient.
	StdErr []float64
	// Guaranteed marks the nodes busy enough to be within ε each. With several
	// sinks the target is the 2-norm alone, and no simulated node is guaranteed.
	// Nor is any in a run that was cut short.
	Guaranteed []bool

	// CurrentsEps is the target that the currents had, or +Inf if they had none.
	CurrentsEps float64
	// Converged reports that the stopping rule was met. A raw run has none.
	Converged bool
	// CriticalBeta is β*, the rate from which a queue grows without end. The referee computes
	// it for a raw run, and it is 0 in any other. Unstable reports that the rate was no lower.
	// Such a run has no steady state: Potential is still its counts, as η/(β·d), but estimates
	// nothing. Every standard error is +Inf, no node is guaranteed, and there is no Check.
	CriticalBeta float64
	Unstable     bool
	// Check is the referee's verdict, or nil if there was no check.
	Check *Check

	Process Process
	Routing Routing // empty for the exact process
	Kernel  kernels.Kind
	Way     engine.Way // the one in which the last system ended
	Beta    float64    // the accepted rate; of several systems, the lowest
	Levels  int        // the rates tried; of several systems, the most
	// TimeScale is the longest hitting time to the sink, or for signed packets the
	// relaxation time.
	TimeScale float64

	// Rounds counts every level. The systems of GEN-DRW-LSolve share the network by
	// time division, so they take their number times the rounds of the slowest.
	Rounds    int64
	Messages  int64
	ModelTime float64 // Rounds times the largest weighted degree: the GP-CONGEST time, if the capacity is 1

	Capacity int64
	MostSent int64 // by one node in one round
	// ControlRounds is what sending β out and the estimates back would add to
	// Rounds: twice the sink's eccentricity for each level.
	ControlRounds int64

	// These count the last level. Signed packets are absorbed by their opposites.
	Injected, Absorbed, Queued int64
	// Conserved reports that the queues hold exactly the packets, or the net
	// charge, that the other counts leave for them.
	Conserved bool

	NodeRounds float64 // simulated, over all levels and systems
	Seconds    float64 // spent simulating and estimating, without the referee
	// RoundSeconds are those that this call spent in the engine. Components that run side by side each count theirs.
	RoundSeconds float64

	History []Sample // of several components only each one's last, without Options.Trace

	// Currents are taken from these, if they are not nil.
	grounded   []float64 // the potentials before any was zeroed, or the referee's were centred
	currents   []float64 // the referee's, by edge
	deviations []estimate.Deviation
	doubted    bool // whether the referee gave the result, and cannot vouch for it
}

// A Check is the comparison of a result with the referee's solution, made with
// one sink grounded and before any node is zeroed.
type Check struct {
	Accuracy
	Passed bool      // whether the errors are within their targets
	Exact  []float64 // the referee's potentials, grounded or centred like the result's; on a large graph only to within ε/100
}

// Accuracy is the size of an error, relative to the potentials, in the two measures of the
// target: L2 in the 2-norm, and MaxGuaranteed at the worst guaranteed node, or 0 if there is
// none. For a resistance both are its own relative error. Its Currents is the relative error of the
// currents in the 2-norm, or 0 if they have no target.
type Accuracy = estimate.Accuracy

// A Sample is the state of a run at one of its assessments. It has the System and the Level, which
// count from 0, and the rate Beta. It has the Rounds and the Messages since the level began, the packets
// Queued, and MaxEta. Its EstimatedError is what the default rule compares with ε, and may be NaN without
// [Options.Trace]. Its TrueError is an [Accuracy], which is NaN unless the referee solved that system.
type Sample = estimate.Sample

// Currents yields each edge of g, the graph that was solved, with the current
// that the result puts on it from U to V. [Options.ZeroUnguaranteed] does not change it.
func (r *Result) Currents(g *graph.Graph) iter.Seq2[graph.Edge, float64] {
	x := r.Potential
	if r.grounded != nil {
		x = r.grounded
	}
	return func(yield func(graph.Edge, float64) bool) {
		known := r.currents
		for e := range g.All() {
			current := e.W * (x[e.U] - x[e.V])
			if len(known) > 0 {
				current, known = known[0], known[1:]
			}
			if !yield(e, current) {
				return
			}
		}
	}
}

// DropStdErr returns the standard error of the difference between the potentials of two nodes. Times an
// edge's weight, it is that of the edge's current. Neighbours err alike, so it is often far under either's StdErr.
// It is NaN after [Options.SkipDrops].
func (r *Result) DropStdErr(u, v int) float64 {
	switch {
	case u == v:
		return 0
	case r.doubted:
		return math.Inf(1)
	case r.Process == Exact:
		return 0
	case r.deviations == nil:
		return math.NaN()
	}
	return r.deviations[u].Against(&r.deviations[v])
}

// result turns the sums of a run into its result, which has no Check yet.
func (p *Plan) result(t *control.Sums, converged bool) *Result {
	e := p.equation
	set, _ := kernels.Select(e.opts.Kernel) // New has checked it
	process := e.opts.simulation(p.choice.process)
	r := &Result{
		Potential: slices.Clone(t.Potential), StdErr: t.StdErr, Guaranteed: t.Guaranteed,
		CurrentsEps: e.opts.CurrentsEps, Converged: converged, CriticalBeta: p.critical, Unstable: p.unstable(),
		Process: p.choice.process, Routing: p.Routing(), Kernel: set.Kind(), Way: t.Way, Beta: t.Beta, Levels: t.Levels, TimeScale: t.Slowest,
		Rounds: t.Rounds, Messages: t.Messages, ModelTime: float64(t.Rounds) * e.solver.network.MaxDegree(),
		Capacity: e.opts.Capacity, MostSent: t.MostSent, ControlRounds: t.ControlRounds,
		Injected: t.Injected, Absorbed: t.Absorbed, Queued: t.Queued, Conserved: process == nil || t.Conserved(process),
		NodeRounds: t.NodeRounds, Seconds: t.Seconds, RoundSeconds: t.RoundSeconds(), History: t.History, deviations: t.Deviations,
	}
	if t.Kept != nil && !r.Unstable {
		copy(r.Potential, t.Kept)
		r.grounded = t.Potential
	}
	if e.opts.Canonical || e.b.Sinks() > 1 {
		e.b.Centre(r.Potential)
	}
	return r
}
