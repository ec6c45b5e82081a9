package spanning

import (
	"math"

	"github.com/drw/drw/graph"
)

// thresholdStep is the least factor between two weights at which cuts are tried. It is a
// choice, not a fit: any gives a low estimate, and a larger one takes fewer passes.
const thresholdStep = 8

// leastSteps returns a low estimate of the steps that one tree takes, in time
// nearly linear in the graph and without a linear solve.
//
// A walk needs about volume/weight steps to cross a cut, where the volume is the
// sum of the degrees on the side that it leaves. Wilson's walks cross toward the
// root and the others away from it. Two families of cuts find the two ways to be
// slow: a long, thin graph, and heavy parts held together by light edges.
func (t *walkGraph) leastSteps(method Method) float64 {
	g := t.graph
	steps := float64(g.Nodes() - len(t.roots))
	if g.Implicit() {
		return steps
	}
	steps = max(steps, t.layerSteps(method == Wilson))
	if g.Weighted() {
		for threshold := math.Inf(1); threshold > 0; {
			var trapped float64
			trapped, threshold = t.trapSteps(method == Wilson, threshold)
			steps = max(steps, trapped)
		}
	}
	return steps
}

// A region is a set of nodes with the weight of the edges that leave it.
type region struct{ volume, cut float64 }

// layerSteps adds up the cuts between the breadth-first layers around each root,
// all of which must be crossed.
func (t *walkGraph) layerSteps(inward bool) (steps float64) {
	g := t.graph
	depth, queue := make([]int32, g.Nodes()), make([]int32, 0, g.Nodes())
	var layers []region
	for _, root := range t.roots {
		depth[root] = 1
		queue = append(queue[:0], root)
		layers = layers[:0]
		for head := 0; head < len(queue); head++ {
			u := queue[head]
			if int(depth[u]) > len(layers) {
				layers = append(layers, region{})
			}
			layer := &layers[depth[u]-1]
			layer.volume += g.Degree(int(u))
			for v, w := range g.Arcs(int(u)) {
				if depth[v] == 0 {
					depth[v] = depth[u] + 1
					queue = append(queue, int32(v))
				}
				if depth[v] > depth[u] {
					layer.cut += w
				}
			}
		}
		behind := 0.0
		for i := range len(layers) - 1 {
			from, cut := i, i
			if inward {
				from, cut = len(layers)-1-i, len(layers)-2-i
			}
			behind += layers[from].volume
			steps += behind / layers[cut].cut
		}
	}
	return steps
}

// trapSteps returns the longest crossing of a cut around a region that edges of at
// least the threshold hold together, and the next threshold to try, or 0.
func (t *walkGraph) trapSteps(inward bool, threshold float64) (steps, next float64) {
	g := t.graph
	label := make([]int32, g.Nodes())
	var nodes []int32
	for first := range int32(g.Nodes()) {
		if label[first] != 0 {
			continue
		}
		nodes = flood(g, first, threshold, label, nodes[:0])
		var r region
		for _, u := range nodes {
			r.volume += g.Degree(int(u))
			for v, w := range g.Arcs(int(u)) {
				if label[v] != label[first] {
					r.cut += w
					next = max(next, w/thresholdStep)
				}
			}
		}
		id := t.components.Of(int(first))
		switch rooted := label[t.roots[id]] == label[first]; {
		case r.cut == 0: // a whole component
		case inward != rooted: // the walk must leave the region
			steps = max(steps, r.volume/r.cut)
		case !inward: // or must find it
			steps = max(steps, (t.volumes[id]-r.volume)/r.cut)
		}
	}
	return steps, next
}

// flood gives a new label to the nodes that edges of at least the threshold join
// to first, and appends them to nodes, which must be empty.
func flood(g *graph.Graph, first int32, threshold float64, label, nodes []int32) []int32 {
	label[first] = first + 1
	nodes = append(nodes, first)
	for head := 0; head < len(nodes); head++ {
		for v, w := range g.Arcs(int(nodes[head])) {
			if w >= threshold && label[v] == 0 {
				label[v] = first + 1
				nodes = append(nodes, int32(v))
			}
		}
	}
	return nodes
}
