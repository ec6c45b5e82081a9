package table

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/drw/drw/graph/topology"
)

// A Topology is a family of graphs, under its name in package topology. It can also be
// one graph of the user's: see [Topology.IsOneGraph].
type Topology string

// The topologies of the paper's table.
const (
	Complete   Topology = "complete"
	Star       Topology = "star"
	BinaryTree Topology = "binary-tree"
	Grid       Topology = "grid"
	ErdosRenyi Topology = "erdos-renyi"
	RGG        Topology = "rgg"
	RGGKNN     Topology = "rgg-knn"
	Ramanujan  Topology = "ramanujan"
	Path       Topology = "path"
)

// Topologies lists those of the paper's table, in its order.
var Topologies = []Topology{Complete, Star, BinaryTree, Grid, ErdosRenyi, RGG, RGGKNN, Ramanujan, Path}

// Generators lists every family that can be a row: the paper's, and then the others.
var Generators = func() []Topology {
	all := slices.Clone(Topologies)
	for _, name := range topology.Names() {
		if !slices.Contains(all, Topology(name)) {
			all = append(all, Topology(name))
		}
	}
	return all
}()

// Random reports whether the topology's graph depends on a seed.
func (t Topology) Random() bool {
	return slices.Contains([]Topology{ErdosRenyi, RGG, RGGKNN, "regular", "power-law"}, t)
}

var oneGraph = regexp.MustCompile(`^[a-z0-9][a-z0-9-]*-[0-9a-f]{8}$`)

// IsOneGraph reports whether the name is that of a single graph with a source and a
// sink, such as "karate-1f0c22ab". It ends in a digest of the three.
func (t Topology) IsOneGraph() bool { return oneGraph.MatchString(string(t)) }

// compare puts the generators first, in their order.
func (t Topology) compare(other Topology) int {
	rank := func(t Topology) uint { return uint(slices.Index(Generators, t)) }
	return cmp.Or(cmp.Compare(rank(t), rank(other)), cmp.Compare(t, other))
}
