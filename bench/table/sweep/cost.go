package sweep

import (
	"math"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/need"
)

// A shape is a rough account of a graph. It orders the cells, paces the progress bar,
// and warns of long cells, and has no part in any result. The factors in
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

// Forecast returns a rough model of a cell's rounds, at the accepted rate if there is a search,
// and of the seconds that they take on one core. It takes no account of the work limit.
func (s *Sweep) Forecast(id table.ID) job.Forecast {
	n := float64(id.Size)
	g := s.shapeOf(id)
	setUp := 1e6 + 200*n*g.degree // in nanoseconds, as is the time of a round
	product := n * (3 + g.degree)
	forecast := func(rounds, perRound float64) job.Forecast {
		return job.Forecast{Rounds: rounds, Seconds: (setUp + rounds*perRound) / 1e9}
	}
	switch k := id.Solver.Capacity(); {
	case id.Solver == table.Tutunov.Computed():
		return forecast(0, 0)
	case id.Solver.IsComputed():
		return job.Forecast{Seconds: 20 * setUp / 1e9}
	case k > 1:
		return forecast(5*g.hitting, n*float64(min(k, 64)))
	case id.Solver == table.DRW && id.Topology == table.Star: // its rounds are many and nearly empty
		return forecast(1000*n, 40)
	case id.Solver == table.DRW && g.lattice:
		return forecast(5*g.hitting+3e4, n/14+100)
	case id.Solver == table.DRW:
		return forecast(5*g.hitting+3e4, n+100)
	case id.Solver.IsSigned():
		return forecast(10*g.relaxation, n+100)
	case id.Solver == table.Zouzias:
		return forecast(4*g.gossip, 15+1.5*g.degree)
	case id.Solver == table.Tutunov:
		return forecast(2*math.Sqrt(g.condition), product)
	}
	return forecast(8*math.Sqrt(g.relaxation), product)
}

// bytes returns about the most memory that a cell holds. No rival needs more than the packets do.
func (s *Sweep) bytes(id table.ID) float64 {
	work := need.Solve{Capacity: id.Solver.Capacity() > 1, Checkpoint: true}
	if id.Topology.IsOneGraph() {
		return work.Bytes(need.Of(s.OneGraph.instance.Graph))
	}
	g, _ := need.Topology(string(id.Topology), id.Size, topology.Options{}) // the cell's run will explain a size that is none
	return g.With(work.Bytes(g))
}
