package solver

import (
	"iter"
	"slices"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/ledger"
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

	History []Sample // of several components only each one's last, without Options.Trace

	// Currents are taken from these, if they are not nil.
	grounded []float64 // the potentials before any was zeroed, or the referee's were centred
	currents []float64 // the referee's, by edge
	wobbles  []estimate.Wobble
}

// A Check is the comparison of a result with the referee's solution, made with
// one sink grounded and before any node is zeroed.
type Check struct {
	Accuracy
	Passed bool      // whether both errors are within ε
	Exact  []float64 // the referee's potentials, grounded or centred like the result's
}

// Accuracy is the size of an error, relative to the potentials, in the two
// measures of the target. For a resistance both are its own relative error.
type Accuracy struct {
	L2            float64 // in the 2-norm
	MaxGuaranteed float64 // at the worst guaranteed node, or 0 if there is none
}

// Within reports whether both measures are at most eps.
func (a Accuracy) Within(eps float64) bool { return estimate.Accuracy(a).Within(eps) }

// A Sample is the state of a run at one of its assessments.
type Sample struct {
	System, Level    int // both count from 0
	Beta             float64
	Rounds, Messages int64 // since the level began
	Queued           int64
	MaxEta           float64
	EstimatedError   float64  // what the default rule compares with ε; may be NaN without Options.Trace
	TrueError        Accuracy // NaN unless the referee solved this system
}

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
func (r *Result) DropStdErr(u, v int) float64 {
	if r.wobbles == nil || u == v {
		return 0
	}
	return r.wobbles[u].Against(&r.wobbles[v])
}

func (p *Plan) result(t *ledger.Sums) *Result {
	set, _ := kernels.Select(p.opts.Kernel) // New has checked it
	r := &Result{
		Potential: slices.Clone(t.Potential), StdErr: t.StdErr, Guaranteed: t.Guaranteed,
		Process: p.opts.Process, Kernel: set.Kind(), Way: t.Way, Beta: t.Beta, Levels: t.Levels, TimeScale: t.Slowest,
		Rounds: t.Rounds, Messages: t.Messages, ModelTime: float64(t.Rounds) * p.solver.network.Busiest,
		Capacity: p.opts.Capacity, MostSent: max(t.MostSent, min(t.Messages, 1)), ControlRounds: t.ControlRounds,
		Injected: t.Injected, Absorbed: t.Absorbed, Queued: t.Queued, Conserved: !p.simulated() || t.Conserved(p.opts.simulation(p.opts.Process)),
		NodeRounds: t.NodeRounds, Seconds: t.Seconds, wobbles: t.Wobbles,
	}
	for _, s := range t.History {
		r.History = append(r.History, Sample{s.System, s.Level, s.Beta, s.Rounds, s.Messages, s.Queued, s.MaxEta, s.EstimatedError, Accuracy(s.TrueError)})
	}
	if r.CriticalBeta = p.critical; p.unstable() {
		r.disclaim()
	} else if t.Kept != nil {
		copy(r.Potential, t.Kept)
		r.grounded = t.Potential
	}
	if p.centred() {
		p.demands.Centre(r.Potential)
	}
	return r
}
