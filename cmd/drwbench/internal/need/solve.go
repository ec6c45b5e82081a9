package need

import (
	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/solver"
)

// A Solve is a run of the solver: one system, or a list of pairs.
type Solve struct {
	solver.Options
	Terminals int  // the nonzero entries of b
	Pairs     int  // 0 for one system
	JSON      bool // whether each pair is reported in it
	Plot      bool
}

// Bytes returns what the run holds beside g, with as many pairs or components at once as will fit.
func (s Solve) Bytes(g Graph) float64 {
	atOnce := s.PairsAtOnce(int(g.nodes), s.Pairs)
	for atOnce > 1 && g.Peak(s.bytes(g, float64(atOnce))) > float64(limits.Memory()) {
		atOnce--
	}
	return s.bytes(g, float64(atOnce))
}

// bytes is for so many runs at once on the whole graph. Components that run at once add up to no more than one.
func (s Solve) bytes(g Graph, atOnce float64) float64 {
	building, kept := g.referee()
	solving := g.bytes(120, 0) // the components, b, and the vectors of conjugate gradient
	total := building + atOnce*solving
	perComponent := 2000.0 // its graph and its referee
	if s.Process != solver.Exact {
		layout, fork := g.engine()
		// Nine marks of counts, the estimate with its errors, the truth and the result.
		run := fork + g.bytes(300, 0) + 300*float64(s.Terminals)
		if s.Capacity > 1 {
			run += 20e6 + g.bytes(90, 0) // the engine's bursts, and its mail at its fullest
		}
		if s.Checkpoint != "" {
			run += g.bytes(260, 0) + 60*float64(s.Terminals)
		}
		total = max(total, kept+layout+atOnce*run)
		if s.Trace {
			perComponent += 20e3 // its history
		}
	}
	perPair := 400.0
	if s.JSON {
		perPair += 1200
	}
	if s.Plot {
		total += 40e6
	}
	worked := min(g.components, float64(s.Pairs+s.Terminals/2))
	return total + s.factor(g) + perPair*float64(s.Pairs) + perComponent*worked
}

// factor returns the most that the referee spends on a factor for a list's pairs to share, before it gives that up.
func (s Solve) factor(g Graph) float64 {
	if large := g.arcs > 1<<17; s.Pairs < 64 || g.arcs == 0 || large && s.Process != solver.Exact {
		return 0
	}
	return g.bytes(80, 0) + 24*min(g.nodes*g.nodes/2, max(1<<21, 16*g.arcs), 1<<25)
}

// referee returns the most that the referee's set-up takes, and what it keeps.
func (g Graph) referee() (building, kept float64) {
	building = g.bytes(30, 1)
	if g.weighted {
		elimination := min(100e6, 500*g.arcs)
		building, kept = g.bytes(120, 8)+elimination, g.bytes(100, 6)
	}
	if g.thin {
		building = max(building, g.bytes(150, 26))
		kept = max(kept, g.bytes(40, 12))
	}
	return building, kept
}

func (g Graph) engine() (layout, fork float64) {
	return engine.Footprint(int(g.nodes), int(g.arcs/2), g.weighted)
}

// Speed returns the least that measuring throughput holds beside g: one engine and the plain loop.
func Speed(g Graph) float64 {
	layout, fork := g.engine()
	return layout + fork + g.bytes(40, 0)
}
