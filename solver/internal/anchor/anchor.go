// Package anchor works out the resistances of all pairs among k nodes from k − 1 runs.
//
// One of the nodes in a component is the ground, and each of the others has a run of a unit
// current to it: its anchor. A unit current from u to v is the difference of their anchors, so
//
//	R(u,v) = the drop from u to v in u's anchor + the drop from v to u in v's.
//
// The drops of two close nodes far from the ground are small beside their errors. Such a pair
// is not worked out, and needs a run of its own.
package anchor

import (
	"context"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/system"
)

// A Table is all the pairs among some nodes: the first with each later one, then the second, and so on.
type Table struct {
	nodes   []int
	groups  []*group
	moored  map[int]bool   // by node, but for the grounds
	anchors map[int]Course // by pair
}

// A group is the nodes in one component.
type group struct {
	places []int // of each in the table's nodes
	ground int   // among them
}

// A Course is how a pair is run.
type Course struct {
	Source, Sink int     // as the whole graph numbers them
	Watched      []int   // the nodes to which the drop from the source is wanted, as the component numbers them
	Own          int     // the sink's place among those
	Tighten      float64 // the factor by which the run must be more accurate than ε
}

// Anchors reports whether other pairs are worked out from this one.
func (c Course) Anchors() bool { return len(c.Watched) > 1 }

// NewTable returns the table of some distinct nodes, with no anchors yet.
func NewTable(nodes []int) *Table {
	return &Table{nodes: nodes, moored: map[int]bool{}, anchors: map[int]Course{}}
}

// Pairs returns them all.
func (t *Table) Pairs() [][2]int {
	pairs := make([][2]int, 0, len(t.nodes)*(len(t.nodes)-1)/2)
	for i, u := range t.nodes {
		for _, v := range t.nodes[i+1:] {
			pairs = append(pairs, [2]int{u, v})
		}
	}
	return pairs
}

// pair returns the number of the pair of two places.
func (t *Table) pair(i, j int) int {
	i, j = min(i, j), max(i, j)
	return i*len(t.nodes) - i*(i+1)/2 + j - i - 1
}

// leastGroup is the fewest nodes for which anchors, at their tighter ε, cost less than a run for each pair.
const leastGroup = 4

// Moor gives anchors to the nodes of each component that has enough of them, given the pairs' sites. Unless
// the list is simulated, a component that can be factored has no use for them.
func (t *Table) Moor(ctx context.Context, network *system.Network, sites []*system.Site, simulated bool) error {
	places := map[int][]int{} // by component
	for place, u := range t.nodes {
		places[network.Components.Of(u)] = append(places[network.Components.Of(u)], place)
	}
	for _, c := range slices.Sorted(maps.Keys(places)) {
		if len(places[c]) < leastGroup {
			continue
		}
		site := sites[t.pair(places[c][0], places[c][1])]
		site.Pairs = len(places[c]) - 1 // the solves that a factor would spare
		if !simulated {
			if factor, err := site.Factor(ctx); err != nil {
				return err
			} else if factor != nil {
				continue
			}
		}
		t.moor(site.Part, places[c])
	}
	return nil
}

// moor takes for the ground the node of the largest degree, which tends to be nearest to the rest.
func (t *Table) moor(part *system.Part, places []int) {
	g, members := &group{places: places}, make([]int, len(places))
	for m, place := range places {
		if members[m] = part.Local(t.nodes[place]); part.Graph.Degree(members[m]) > part.Graph.Degree(members[g.ground]) {
			g.ground = m
		}
	}
	t.groups = append(t.groups, g)
	for m, place := range places {
		if m != g.ground {
			t.moored[t.nodes[place]] = true
			t.anchors[t.pair(place, places[g.ground])] = Course{t.nodes[place], t.nodes[places[g.ground]], members, g.ground, g.tighten()}
		}
	}
}

// Anchor returns the course of a pair, if it is an anchor. A nil Table has none.
func (t *Table) Anchor(pair int) (Course, bool) {
	if t == nil {
		return Course{}, false
	}
	a, ok := t.anchors[pair]
	return a, ok
}

// tighten returns the factor by which the group's anchors must be more accurate than ε. It costs
// its square in packets, and spares runs, of which a larger group has more to spare. It is fitted,
// to the fewest messages in BenchmarkNodes.
func (g *group) tighten() float64 { return min(math.Pow(float64(len(g.places))/2, 0.2), 4) }

// Covers reports whether a pair is to be worked out from anchors, if it can be.
func (t *Table) Covers(pair [2]int) bool { return t != nil && t.moored[pair[0]] && t.moored[pair[1]] }

// A Sum is a pair's resistance by its two anchors.
type Sum struct {
	Pair, Anchor  int // the second is the pair that anchors the first node
	Value, StdErr float64
	Exact         float64 // the same sum of the referee's drops, or NaN
	Depth         float64 // the two nodes' resistances to the ground, added up
	tighten       float64
}

// Sums yields each pair that is no anchor, but both of whose anchors have a row.
func (t *Table) Sums(rows map[int]*ledger.Row) iter.Seq[Sum] {
	return func(yield func(Sum) bool) {
		if t == nil {
			return
		}
		for _, g := range t.groups {
			own := make([]*ledger.Row, len(g.places))
			for m, place := range g.places {
				if m != g.ground {
					own[m] = rows[t.pair(place, g.places[g.ground])]
				}
			}
			for u, from := range own {
				for v := u + 1; from != nil && v < len(own); v++ {
					if own[v] != nil && !yield(t.sum(g, u, v, from, own[v])) {
						return
					}
				}
			}
		}
	}
}

func (t *Table) sum(g *group, u, v int, from, to *ledger.Row) Sum {
	s := Sum{
		Pair: t.pair(g.places[u], g.places[v]), Anchor: t.pair(g.places[u], g.places[g.ground]),
		Value: from.Drops[v] + to.Drops[u], StdErr: math.Hypot(from.Errors[v], to.Errors[u]), Exact: math.NaN(),
		Depth: from.Drops[g.ground] + to.Drops[g.ground], tighten: g.tighten(),
	}
	if from.Exact != nil && to.Exact != nil {
		s.Exact = from.Exact[v] + to.Exact[u]
	}
	return s
}

const (
	deviations = 4   // the standard errors that ε must hold, as it does in a pair's own run
	deepest    = 100 // the most by which a sum may cancel: the referee's eight digits then leave six
	likelyDeep = 1.5 // times the square of the tightening, the cancelling from which a sum tends to miss ε; fitted, by BenchmarkNodes
)

// Meets reports whether a sum is sure enough to stand in for a run to ε. One that has overflowed is not.
func (s Sum) Meets(eps float64) bool {
	return !math.IsInf(s.Value, 0) && deviations*s.StdErr <= eps*s.Value && s.Depth <= deepest*s.Value
}

// Doubtful reports, of a sum of the referee's drops, whether the simulated one will probably not be sure enough.
func (s Sum) Doubtful() bool { return !(s.Depth <= likelyDeep*s.tighten*s.tighten*s.Value) }
