package solver

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/drw/drw/solver/internal/control"
	"github.com/drw/drw/solver/internal/system"
)

// anchors work out the resistances of all pairs among k nodes from k − 1 runs.
//
// One of the nodes in a component is the ground, and each of the others has a run of a unit
// current to it: its anchor. A unit current from u to v is the difference of their anchors, so
//
//	R(u,v) = the drop from u to v in u's anchor + the drop from v to u in v's.
//
// The drops of two close nodes far from the ground are small beside their errors. Such a pair
// is not worked out, and needs a run of its own.
type anchors struct {
	nodes    []int
	groups   []anchorGroup
	anchored map[int]bool    // by node; a ground is not
	runs     map[int]pairRun // by pair
}

// An anchorGroup is the nodes in one component.
type anchorGroup struct {
	places []int // of each among all the nodes
	ground int   // among the places
}

// allPairs returns the first node with each later one, then the second, and so on.
func allPairs(nodes []int) [][2]int {
	pairs := make([][2]int, 0, len(nodes)*(len(nodes)-1)/2)
	for i, u := range nodes {
		for _, v := range nodes[i+1:] {
			pairs = append(pairs, [2]int{u, v})
		}
	}
	return pairs
}

// pair returns the number in [allPairs] of the pair of two places.
func (a *anchors) pair(i, j int) int {
	i, j = min(i, j), max(i, j)
	return i*len(a.nodes) - i*(i+1)/2 + j - i - 1
}

// leastGroup is the fewest nodes for which anchors, at their tighter ε, cost less than a run for each pair.
const leastGroup = 4

// chooseAnchors gives anchors to the nodes of each component that has enough of them. The list is all their pairs.
func (l *List) chooseAnchors(nodes []int) *anchors {
	a := &anchors{nodes: nodes, anchored: map[int]bool{}, runs: map[int]pairRun{}}
	byComponent := map[int][]int{}
	for place, u := range nodes {
		id := l.solver.network.Components.Of(u)
		byComponent[id] = append(byComponent[id], place)
	}
	for _, id := range slices.Sorted(maps.Keys(byComponent)) {
		places := byComponent[id]
		if len(places) < leastGroup {
			continue
		}
		shared := l.factors[a.pair(places[0], places[1])]
		shared.Solves = len(places) - 1
		a.addGroup(shared.Component, places)
	}
	return a
}

// addGroup takes for the ground the node of the largest degree, which tends to be nearest to the rest.
func (a *anchors) addGroup(c *system.Component, places []int) {
	g := anchorGroup{places: places}
	members := make([]int, len(places))
	for m, place := range places {
		members[m] = c.Local(a.nodes[place])
		if c.Graph.Degree(members[m]) > c.Graph.Degree(members[g.ground]) {
			g.ground = m
		}
	}
	a.groups = append(a.groups, g)
	ground := places[g.ground]
	for _, place := range places {
		if place != ground {
			a.anchored[a.nodes[place]] = true
			a.runs[a.pair(place, ground)] = pairRun{source: a.nodes[place], sink: a.nodes[ground], watched: members, own: g.ground, tighten: g.tighten()}
		}
	}
}

// tighten returns the factor by which the group's anchors must be more accurate than ε. It costs
// its square in packets, and spares runs, of which a larger group has more to spare. It is fitted,
// to the fewest messages in BenchmarkNodes.
func (g anchorGroup) tighten() float64 { return min(math.Pow(float64(len(g.places))/2, 0.2), 4) }

// runOf returns how a pair is run, if it is an anchor. Nil anchors have none.
func (a *anchors) runOf(pair int) (pairRun, bool) {
	if a == nil {
		return pairRun{}, false
	}
	run, ok := a.runs[pair]
	return run, ok
}

// cover reports whether a pair is to be worked out from anchors, if it can be.
func (a *anchors) cover(ends [2]int) bool {
	return a != nil && a.anchored[ends[0]] && a.anchored[ends[1]]
}

// An anchorRow is what an anchor's run says about the nodes of its group: how far the potential
// drops from its source to each. It is part of the checkpoint format.
type anchorRow struct {
	Drops, Errors []float64
	Exact         []float64 // the referee's drops, or nil if there was no check
}

func exactRow(drops []float64) *anchorRow {
	return &anchorRow{Drops: drops, Errors: make([]float64, len(drops))}
}

func simulatedRow(sums *control.Sums, source int, nodes []int) *anchorRow {
	row := &anchorRow{Drops: make([]float64, len(nodes)), Errors: make([]float64, len(nodes))}
	for i, v := range nodes {
		row.Drops[i] = sums.Potential[source] - sums.Potential[v]
		row.Errors[i] = sums.Deviations[source].Against(&sums.Deviations[v])
	}
	return row
}

// An anchorSum is a pair's resistance by its two anchors.
type anchorSum struct {
	pair, anchor  int // the second is the pair that anchors the first node
	value, stderr float64
	exact         float64 // the same sum of the referee's drops, or NaN
	depth         float64 // the two nodes' resistances to the ground, added up
	tighten       float64
}

// sums yields each pair that is no anchor, but both of whose anchors have a row.
func (a *anchors) sums(rows map[int]*anchorRow) iter.Seq[anchorSum] {
	return func(yield func(anchorSum) bool) {
		if a == nil {
			return
		}
		for _, g := range a.groups {
			own := make([]*anchorRow, len(g.places))
			for m, place := range g.places {
				if m != g.ground {
					own[m] = rows[a.pair(place, g.places[g.ground])]
				}
			}
			for u, from := range own {
				for v := u + 1; from != nil && v < len(own); v++ {
					if own[v] != nil && !yield(a.sum(g, u, v, from, own[v])) {
						return
					}
				}
			}
		}
	}
}

func (a *anchors) sum(g anchorGroup, u, v int, from, to *anchorRow) anchorSum {
	s := anchorSum{
		pair: a.pair(g.places[u], g.places[v]), anchor: a.pair(g.places[u], g.places[g.ground]),
		value: from.Drops[v] + to.Drops[u], stderr: math.Hypot(from.Errors[v], to.Errors[u]), exact: math.NaN(),
		depth: from.Drops[g.ground] + to.Drops[g.ground], tighten: g.tighten(),
	}
	if from.Exact != nil && to.Exact != nil {
		s.exact = from.Exact[v] + to.Exact[u]
	}
	return s
}

const (
	sumDeviations = 4   // the standard errors that ε must hold, as it does in a pair's own run
	deepest       = 100 // the most by which a sum may cancel: the referee's eight digits then leave six
	likelyDeep    = 1.5 // times the square of the tightening, the cancelling from which a sum tends to miss ε; fitted, by BenchmarkNodes
)

// meets reports whether a sum is sure enough to stand in for a run to ε. One that has overflowed is not.
func (s anchorSum) meets(eps float64) bool {
	return !math.IsInf(s.value, 0) && sumDeviations*s.stderr <= eps*s.value && s.depth <= deepest*s.value
}

// errorOf returns the relative error of a value of the pair, or NaN if the referee's drops are missing or cancel too far to tell.
func (s anchorSum) errorOf(value float64) float64 {
	if !(s.depth <= 2*deepest*s.exact) { // which a sum that meets ε passes, unless it is off by half
		return math.NaN()
	}
	return math.Abs(value/s.exact - 1)
}

// doubtful reports, of a sum of the referee's drops, whether the simulated one will probably not be sure enough.
func (s anchorSum) doubtful() bool { return !(s.depth <= likelyDeep*s.tighten*s.tighten*s.value) }
