package arcs

import (
	"cmp"
	"context"
	"runtime/debug"
	"slices"

	"github.com/drw/drw/graph"
)

// A Pair is all the arcs between two nodes U < V. Index 0 is the direction from
// U to V, and 1 the reverse.
type Pair struct {
	U, V   int
	Count  [2]int
	Weight [2]float64 // the sum in each direction
}

// Commoner returns the ends of the direction that has more arcs.
func (p *Pair) Commoner() (from, to int) {
	if p.Count[1] > p.Count[0] {
		return p.V, p.U
	}
	return p.U, p.V
}

// A Half holds each edge once, in the row of its lower end.
type Half struct {
	Loops   int // arcs dropped because their two codes were one node
	starts  []int
	keys    []uint32 // the higher end; until merged, shifted left with the direction in bit 0
	weights []float64
}

// Merge renames the ends of every arc by node, which must give a number below n,
// and calls settle for the weight of each pair, in increasing order. While it
// runs and afterwards, [List.Lines] takes nodes.
func (l *List) Merge(ctx context.Context, n int, node func(code uint32) uint32, settle func(*Pair) (float64, error)) (*Half, error) {
	h, err := l.group(ctx, n, node)
	if err != nil {
		return nil, err
	}
	var row []arc
	var pair Pair
	kept := 0
	for u := range n {
		if u%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		row = h.sortedRow(row[:0], u)
		h.starts[u] = kept
		for rest := row; len(rest) > 0; kept++ {
			pair = Pair{U: u, V: int(rest[0].key >> 1)}
			for ; len(rest) > 0 && int(rest[0].key>>1) == pair.V; rest = rest[1:] {
				pair.Count[rest[0].key&1]++
				pair.Weight[rest[0].key&1] += rest[0].weight
			}
			w, err := settle(&pair)
			if err != nil {
				return nil, err
			}
			h.set(kept, uint32(pair.V), w)
		}
	}
	h.starts[n] = kept
	return h, nil
}

// group is a counting sort of the arcs by their lower end.
func (l *List) group(ctx context.Context, n int, node func(uint32) uint32) (*Half, error) {
	// Row u is counted at u+2, so its cursor at u+1 ends as the start of the next row.
	h := &Half{starts: make([]int, n+2)}
	for _, c := range l.chunks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, e := range c.ends {
			c.ends[i] = [2]uint32{node(e[0]), node(e[1])}
		}
		for _, e := range c.ends {
			if e[0] == e[1] {
				h.Loops++
			} else {
				h.starts[min(e[0], e[1])+2]++
			}
		}
	}
	accumulate(h.starts)
	h.keys = make([]uint32, l.count-h.Loops)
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

func (h *Half) scatter(c chunk, out *batch[uint32]) {
	for i, e := range c.ends {
		if e[0] == e[1] {
			continue
		}
		key, w := max(e[0], e[1])<<1, 1.0
		if e[0] > e[1] {
			key |= 1
		}
		if c.weights != nil {
			w = c.weights[i]
		}
		out.put(&h.starts[min(e[0], e[1])+1], key, w)
	}
}

func (h *Half) set(i int, key uint32, w float64) {
	if w != 1 && h.weights == nil {
		h.weights = ones(len(h.keys), len(h.keys))
	}
	if h.keys[i] = key; h.weights != nil {
		h.weights[i] = w
	}
}

type arc struct {
	key    uint32
	weight float64
}

// sortedRow appends row u to row. Sorting by weight too makes each sum
// independent of the order of the file.
func (h *Half) sortedRow(row []arc, u int) []arc {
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

// Release empties the list. A large one goes back to the system at once, or the
// graph would be allocated on top of it.
func (l *List) Release() {
	large := l.count > 64*chunkSize
	if *l = (List{}); large {
		debug.FreeOSMemory()
	}
}

// Graph mirrors the edges into a graph.
func (h *Half) Graph(ctx context.Context) (*graph.Graph, error) {
	n := len(h.starts) - 1
	edges := h.starts[n]
	offsets := make([]int, n+2) // with cursors, as in group
	for u := range n {
		offsets[u+2] += h.starts[u+1] - h.starts[u]
	}
	for _, v := range h.keys[:edges] {
		offsets[v+2]++
	}
	accumulate(offsets)
	out := &batch[int32]{keys: make([]int32, 2*edges)}
	if h.weights != nil {
		out.weights = make([]float64, 2*edges)
	}
	// The edges are sorted, so appending to both rows leaves every row sorted.
	for u := range n {
		if u%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for i := h.starts[u]; i < h.starts[u+1]; i++ {
			v, w := h.keys[i], 1.0
			if h.weights != nil {
				w = h.weights[i]
			}
			out.put(&offsets[u+1], int32(v), w)
			out.put(&offsets[v+1], int32(u), w)
		}
	}
	out.flush()
	return graph.FromRows(offsets[:n+1], out.keys, out.weights)
}

func accumulate(counts []int) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}
