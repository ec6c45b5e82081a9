package sweep

import (
	"math"

	"github.com/drw/drw/bench/table"
)

// A shape is a rough account of a graph. It orders the cells, paces the progress bar,
// rations memory and warns of long cells, and has no part in any result. The factors in
// this file are fitted by eye to the cells in results/table1.
type shape struct {
	degree     float64 // the arcs stored for each node
	hitting    float64 // the longest hitting time
	relaxation float64
	gossip     float64 // the volume over λ₂, in which gossip's error falls by a factor e
	condition  float64 // the a-priori condition number
	lattice    bool    // whether the engine can hold the queues as bit planes
}

func (s *Sweep) shapeOf(id table.ID) shape {
	if s.OneGraph != nil && id.Topology == s.OneGraph.Topology {
		return s.OneGraph.shape
	}
	n := float64(id.Size)
	log := math.Log(n)
	of := func(degree, hitting, relaxation float64, lattice bool) shape {
		return shape{degree, hitting, relaxation, n * relaxation, n * n * n, lattice}
	}
	switch id.Topology {
	case table.Complete, table.Star:
		return of(2, n, 2, false)
	case table.BinaryTree:
		return of(2, 3*n*log, 2*n, true)
	case table.Grid:
		return of(4, n*log, n/2, true)
	case table.ErdosRenyi, "hypercube":
		return of(2*log, 1.2*n, 2, false)
	case table.RGG:
		return of(4*log, 1.4*n, n/(2*log), false)
	case table.RGGKNN:
		return of(14, 1.6*n, n/5, false)
	case table.Path:
		return of(2, n*n, n*n/5, true)
	case "cycle":
		return of(2, n*n/4, n*n/20, true)
	case "barbell":
		clique := min(n/3, 1024)
		bridge := n - 2*clique
		return of(2*clique*clique/n, (clique*clique+bridge)*bridge, clique*clique*bridge/2, false)
	}
	return of(6, 2*n, 4, false) // a sparse expander
}

// A forecast is about what a cell costs on one core.
type forecast struct {
	rounds          float64 // at the accepted rate, if there is a search
	setUp, perRound float64 // in nanoseconds
}

func (f forecast) seconds() float64 { return (f.setUp + f.rounds*f.perRound) / 1e9 }

func (s *Sweep) forecast(id table.ID) forecast {
	n, g := float64(id.Size), s.shapeOf(id)
	setUp, product := 1e6+200*n*g.degree, n*(3+g.degree)
	switch k := id.Solver.Capacity(); {
	case id.Solver == table.Tutunov.Computed():
		return forecast{setUp: setUp}
	case id.Solver.IsComputed():
		return forecast{setUp: 20 * setUp}
	case k > 1:
		return forecast{5 * g.hitting, setUp, n * float64(min(k, 64))}
	case id.Solver == table.DRW && id.Topology == table.Star: // its rounds are many and nearly empty
		return forecast{1000 * n, setUp, 40}
	case id.Solver == table.DRW && g.lattice:
		return forecast{5*g.hitting + 3e4, setUp, n/14 + 100}
	case id.Solver == table.DRW:
		return forecast{5*g.hitting + 3e4, setUp, n + 100}
	case id.Solver == table.Signed:
		return forecast{10 * g.relaxation, setUp, n + 100}
	case id.Solver == table.Zouzias:
		return forecast{4 * g.gossip, setUp, 15 + 1.5*g.degree}
	case id.Solver == table.Tutunov:
		return forecast{2 * math.Sqrt(g.condition), setUp, product}
	}
	return forecast{8 * math.Sqrt(g.relaxation), setUp, product}
}

// Forecast returns a rough model of a cell's rounds, and of the seconds that they take
// on one core. It takes no account of the work limit.
func (s *Sweep) Forecast(id table.ID) (rounds, seconds float64) {
	f := s.forecast(id)
	return f.rounds, f.seconds()
}

// footprint returns about how many bytes a cell needs.
func (s *Sweep) footprint(id table.ID) float64 {
	return float64(id.Size) * (600 + 40*s.shapeOf(id).degree)
}
