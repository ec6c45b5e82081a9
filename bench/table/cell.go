package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Million is the size of the table's headline cells. They are kept out of the fits, in which they would outweigh the rest.
const Million = 1_000_000

// An ID says which measurement a cell is.
type ID struct {
	Topology Topology `json:"topology"`
	Solver   Solver   `json:"solver"`
	Size     int      `json:"size"` // the nodes asked of the generator
	Seed     uint64   `json:"seed"` // of the graph and of the solver
}

// String returns a name such as "grid.drw.1024.1": topology, solver, size, seed.
func (id ID) String() string {
	return fmt.Sprintf("%s.%s.%d.%d", id.Topology, id.Solver, id.Size, id.Seed)
}

// Random reports whether another seed would give another measurement.
func (id ID) Random() bool { return id.Topology.Random() || id.Solver.Random() }

// Compare orders cells as the report does.
func (id ID) Compare(other ID) int {
	return cmp.Or(
		id.Topology.compare(other.Topology),
		slices.Index(allSolvers, id.Solver)-slices.Index(allSolvers, other.Solver),
		cmp.Compare(id.Size, other.Size), cmp.Compare(id.Seed, other.Seed))
}

// ParseID is the inverse of [ID.String].
func ParseID(name string) (id ID, err error) {
	parts := strings.Split(name, ".")
	if len(parts) != 4 {
		return ID{}, fmt.Errorf("cell %q is not named TOPOLOGY.SOLVER.SIZE.SEED, as grid.drw.1024.1 is", name)
	}
	id.Topology = Topology(parts[0])
	if !id.Topology.IsOneGraph() {
		if _, err := parseName("topology", parts[0], Generators); err != nil {
			return ID{}, err
		}
	}
	if id.Solver, err = parseName("solver", parts[1], allSolvers); err != nil {
		return ID{}, err
	}
	if id.Size, err = strconv.Atoi(parts[2]); err != nil || id.Size < 3 {
		return ID{}, fmt.Errorf("cell %q: the size must be a whole number from 3", name)
	}
	if id.Seed, err = strconv.ParseUint(parts[3], 10, 64); err != nil {
		return ID{}, fmt.Errorf("cell %q: the seed must be a whole number from 0", name)
	}
	if id.Solver == DRW.Computed() && id.Topology != Path {
		return ID{}, fmt.Errorf("cell %q: the paper's process can be computed only on the path", name)
	}
	if !id.Random() && id.Seed != 1 {
		return ID{}, fmt.Errorf("cell %q has nothing random in it, so its only seed is 1", name)
	}
	return id, nil
}

// Params are what all the cells of one table have in common.
type Params struct {
	Eps   float64 `json:"eps"`
	Kappa float64 `json:"kappa"`
}

// String returns the parameters as the flags that set them.
func (p Params) String() string { return fmt.Sprintf("-eps %g -kappa %g", p.Eps, p.Kappa) }

// A Cell is one solver's run on one graph, for a unit current between the
// topology's default pair. Its JSON is a stored format: add fields, and change none.
type Cell struct {
	ID
	Params
	// MaxRounds is the work limit, which applies to each level of a rate search.
	MaxRounds int64 `json:"max_rounds"`

	Nodes     int     `json:"n"`
	Edges     int64   `json:"edges"`
	MaxDegree float64 `json:"max_degree"`
	// Where the topology is one graph, these are its name and those of the pair. A cell may lack the first.
	Graph  string `json:"graph,omitempty"`
	Source string `json:"source,omitempty"`
	Sink   string `json:"sink,omitempty"`

	// Limited reports that the run met its work limit, and so has no Measurement.
	Limited bool `json:"limited"`
	Measurement
	// Centred is, for gossip and Chebyshev iteration, the Measurement with both vectors
	// centred instead of grounded. It is zero if the work limit came first, and nil in
	// a cell from before it was measured.
	Centred *Measurement `json:"centred,omitempty"`
	// Computed is set in a cell that was not simulated, and whose Measurement is zero.
	Computed *Computation `json:"computed,omitempty"`

	// These say how the cell was made. Only they differ from one machine to another.
	Seconds float64 `json:"seconds"` // spent simulating, without the referee
	Workers int     `json:"workers"`
	Program string  `json:"program"`
}

// OwnRounds returns the rounds that a simulated solver took to meet its own guarantee,
// or 0 if the cell does not say. For packets that is to have the 2-norm and every
// guaranteed node within ε, and for the rivals the 2-norm with both vectors centred.
func (c Cell) OwnRounds() int64 {
	switch {
	case c.Search != nil:
		return c.Search.LevelRounds
	case c.Centred != nil:
		return c.Centred.Rounds
	}
	return 0
}

// Finished reports whether a sweep with the given work limit has nothing left to measure in the
// cell. A rival's cell is not finished if it lacks Centred, or if a lower limit stopped that
// measure. It stays valid, but a sweep that asks for it runs it again.
func (c Cell) Finished(maxRounds int64) bool {
	return c.Limited || c.Computed != nil || c.Search != nil || c.Centred != nil && (c.Centred.Rounds > 0 || c.MaxRounds >= maxRounds)
}

// A Measurement is what it took to come within ε of the referee by the common
// yardstick, which is the relative 2-norm with the sink grounded.
type Measurement struct {
	Rounds    int64   `json:"rounds"`
	Messages  float64 `json:"messages"`
	ModelTime float64 `json:"model_time"` // Rounds times the largest degree
	Error     float64 `json:"error"`      // at that round

	Search *Search `json:"search,omitempty"` // for the solvers that move packets
}

// A Search describes the run of which a Measurement is the accepted level.
type Search struct {
	Beta     float64 `json:"beta"`
	Halvings int     `json:"halvings"`
	// Early reports that the level was within ε when first judged, so that the
	// Measurement is only an upper bound.
	Early bool `json:"early,omitempty"`
	// GuaranteedRounds is when every guaranteed node was first within ε.
	GuaranteedRounds int64 `json:"guaranteed_rounds"`
	// LevelRounds is when that and the 2-norm first were so together, and the run ended.
	LevelRounds int64 `json:"level_rounds"`
	// The totals count all levels, each to its end.
	TotalRounds   int64   `json:"total_rounds"`
	TotalMessages float64 `json:"total_messages"`

	// For DRW: the longest hitting time to the sink, and the rounds that the
	// paper's theorem would spend on as many levels.
	HittingTime   float64 `json:"hitting_time,omitempty"`
	TheoremRounds float64 `json:"theorem_rounds,omitempty"`
	// For signed packets.
	RelaxationTime float64 `json:"relaxation_time,omitempty"`
}
