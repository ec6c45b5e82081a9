package load

import (
	"cmp"
	"context"
	"runtime/debug"
	"slices"
)

// The ways in which an arc joins the nodes of a pair.
const (
	forward = iota // from U to V
	backward
	undirectedWay

	wayBits = 2 // nodes have 30 bits, so a key holds both
	wayMask = 1<<wayBits - 1
)

// An arcPair is all the arcs between two nodes U < V, by way.
type arcPair struct {
	U, V   int
	Count  [3]int
	Weight [3]float64 // the sums
	Most   [3]float64 // the largest weights
}

// commoner returns the ends of the way that has most arcs.
func (p *arcPair) commoner() (from, to int) {
	if p.Count[backward] > max(p.Count[forward], p.Count[undirectedWay]) {
		return p.V, p.U
	}
	return p.U, p.V
}

// A halfGraph holds each edge once, in the row of its lower end.
type halfGraph struct {
	loops   int // arcs dropped because their two codes were one node
	starts  []int
	keys    []uint32 // the higher end; until merged, shifted left with the way in the low bits
	weights []float64
}

// merge renames the ends of every arc by node, which must give a number below n,
// and calls settle for the weight of each pair, in increasing order; 0 drops the
// pair. While it runs and afterwards, lines takes nodes.
func (l *ArcList) merge(ctx context.Context, n int, node func(code uint32) uint32, settle func(*arcPair) (float64, error)) (*halfGraph, error) {
	h, err := l.group(ctx, n, node)
	if err != nil {
		return nil, err
	}
	var row []arc
	var pair arcPair
	kept := 0
	for u := range n {
		if u%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		row = h.sortedRow(row[:0], u)
		h.starts[u] = kept
		for rest := row; len(rest) > 0; {
			pair = arcPair{U: u, V: int(rest[0].key >> wayBits)}
			for ; len(rest) > 0 && int(rest[0].key>>wayBits) == pair.V; rest = rest[1:] {
				way := rest[0].key & wayMask
				pair.Count[way]++
				pair.Weight[way] += rest[0].weight
				pair.Most[way] = rest[0].weight // they rise
			}
			w, err := settle(&pair)
			if err != nil {
				return nil, err
			}
			if w != 0 {
				h.set(kept, uint32(pair.V), w)
				kept++
			}
		}
	}
	h.starts[n] = kept
	return h, nil
}

// group is a counting sort of the arcs by their lower end.
func (l *ArcList) group(ctx context.Context, n int, node func(uint32) uint32) (*halfGraph, error) {
	// Row u is counted at u+2, so its cursor at u+1 ends as the start of the next row.
	h := &halfGraph{starts: make([]int, n+2)}
	for _, c := range l.chunks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, e := range c.ends {
			c.ends[i] = [2]uint32{node(e[0]), node(e[1])}
		}
		for i, undirected := range c.undirected {
			if e := c.ends[i]; undirected && e[0] > e[1] {
				c.ends[i] = [2]uint32{e[1], e[0]}
			}
		}
		for _, e := range c.ends {
			if e[0] == e[1] {
				h.loops++
			} else {
				h.starts[min(e[0], e[1])+2]++
			}
		}
	}
	accumulate(h.starts)
	h.keys = make([]uint32, l.count-h.loops)
	if l.weighted {
		h.weights = make([]float64, len(h.keys))
	}
	out := &batch[uint32]{keys: h.keys, weights: h.weights}
	for _, c := range l.chunks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		h.scatter(c, out)
	}
	out.flush()
	h.starts = h.starts[:n+1]
	return h, nil
}

func (h *halfGraph) scatter(c chunk, out *batch[uint32]) {
	for i, e := range c.ends {
		if e[0] == e[1] {
			continue
		}
		key := max(e[0], e[1]) << wayBits
		w := 1.0
		if e[0] > e[1] {
			key |= backward
		}
		if i < len(c.undirected) && c.undirected[i] {
			key |= undirectedWay
		}
		if c.weights != nil {
			w = c.weights[i]
		}
		out.put(&h.starts[min(e[0], e[1])+1], key, w)
	}
}

func (h *halfGraph) set(i int, key uint32, w float64) {
	if w != 1 && h.weights == nil {
		h.weights = ones(len(h.keys), len(h.keys))
	}
	h.keys[i] = key
	if h.weights != nil {
		h.weights[i] = w
	}
}

type arc struct {
	key    uint32
	weight float64
}

// sortedRow appends row u to row. Sorting by weight too makes each sum
// independent of the order of the file.
func (h *halfGraph) sortedRow(row []arc, u int) []arc {
	from, to := h.starts[u], h.starts[u+1]
	row = slices.Grow(row, to-from)
	if h.weights == nil {
		slices.Sort(h.keys[from:to])
		for _, key := range h.keys[from:to] {
			row = append(row, arc{key, 1})
		}
		return row
	}
	for i := from; i < to; i++ {
		row = append(row, arc{h.keys[i], h.weights[i]})
	}
	slices.SortFunc(row, func(a, b arc) int {
		if a.key != b.key {
			return int(a.key) - int(b.key)
		}
		return cmp.Compare(a.weight, b.weight)
	})
	return row
}

// release empties the list. A large one goes back to the system at once, or the
// graph would be allocated on top of it.
func (l *ArcList) release() {
	large := l.count > 64*chunkSize
	*l = (ArcList{})
	if large {
		debug.FreeOSMemory()
	}
}

func accumulate(counts []int) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}
