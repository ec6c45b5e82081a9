package need

import (
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/limits"
)

// A Solve is the work of the solver: one right-hand side, or a list of pairs.
type Solve struct {
	Exact      bool // whether nothing is simulated
	Capacity   bool // whether a node may send several packets in a round
	Checkpoint bool
	Trace      bool
	Workers    int
	Terminals  int  // the nonzero entries of b
	Pairs      int  // 0 for one right-hand side
	JSON       bool // whether each pair is reported in it
	Plot       bool
}

// Run returns what one run holds while it lasts, on g, which is its component.
func (s Solve) Run(g Graph) float64 { return g.refereeSolve() + s.simulation(g) }

// refereeSolve returns what one solve by the referee holds: b, and the vectors of conjugate gradient.
func (g Graph) refereeSolve() float64 { return g.bytes(120, 0) }

// simulation returns what a run holds once the referee has planned it.
func (s Solve) simulation(g Graph) float64 {
	if s.Exact {
		return 0
	}
	const leastEngine = 100e3
	_, fork := g.engine()
	// Nine marks of counts, the estimate with its errors, the truth and the result.
	run := leastEngine + fork + g.bytes(340, 0) + 300*float64(s.Terminals)
	if s.Capacity {
		run += 20e6 + g.bytes(90, 0) // the engine's bursts, and its mail at its fullest
	}
	if s.Checkpoint {
		run += g.bytes(260, 0) + 60*float64(s.Terminals)
	}
	return run
}

// Bytes returns what the whole work holds beside g, with as many pairs at once as will fit.
func (s Solve) Bytes(g Graph) float64 {
	atOnce := max(min(job.Cores(s.Workers), s.Pairs), 1)
	for atOnce > 1 && g.Peak(s.bytes(g, float64(atOnce))) > float64(limits.Memory()) {
		atOnce--
	}
	return s.bytes(g, float64(atOnce))
}

// bytes is for so many runs at once on the whole graph. Components that run at once add up to no more than one.
func (s Solve) bytes(g Graph, atOnce float64) float64 {
	building, kept := g.referee()
	total := building + atOnce*g.refereeSolve()
	perComponent := 2000.0 // its graph and its referee
	if !s.Exact {
		layout, _ := g.engine()
		total = max(total, kept+layout+atOnce*s.simulation(g))
		if s.Trace {
			perComponent += 20e3 // its history
		}
	}
	perPair := 400.0
	if s.JSON {
		perPair += 1200
	}
	if s.Plot {
		total += plot
	}
	worked := min(g.components, float64(s.Pairs+s.Terminals/2))
	return total + s.factor(g) + perPair*float64(s.Pairs) + perComponent*worked
}

// factor returns the most that the referee spends on a factor for a list's pairs to share, before it gives that up.
func (s Solve) factor(g Graph) float64 {
	large := g.arcs > 1<<17
	if s.Pairs < 64 || g.arcs == 0 || large && !s.Exact {
		return 0
	}
	return g.bytes(80, 0) + 24*min(g.nodes*g.nodes/2, max(1<<21, 16*g.arcs), 1<<25)
}
