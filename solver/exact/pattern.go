package exact

import (
	"container/heap"
	"context"
	"slices"
)

// A complete elimination for one system is given up beyond these sizes: a second or two. They are budgets, not fits.
const (
	maxEntries = 1 << 21
	maxVisits  = 1 << 30
)

// A budget is the most entries that a pattern may have, and the most visits to find them.
type budget struct {
	entries int
	visits  float64
}

// A pattern is an order in which to eliminate every node, and the neighbours that
// each has when its turn comes. Nodes are known in it by their turns.
type pattern struct {
	turn  []int32 // of each node of the graph
	start []int   // the neighbours of turn u are later[start[u]:start[u+1]], in increasing order
	later []int32
}

// newPattern always eliminates a node with the fewest neighbours left, and joins
// those to each other. It returns nil if that goes over the budget.
func newPattern(ctx context.Context, l *laplacian, most budget) (*pattern, error) {
	n := l.nodes()
	entries := len(l.targets) / 2
	visits := 0
	if entries > most.entries {
		return nil, nil
	}
	p := &pattern{turn: slices.Repeat([]int32{-1}, n), start: make([]int, 1, n+1)}
	gone := func(v int32) bool { return p.turn[v] >= 0 }
	rows := make([][]int32, n)
	queue := newDegreeQueue(l)
	targets := slices.Clone(l.targets)
	for u := range rows {
		rows[u] = slices.Clip(targets[l.offsets[u]:l.offsets[u+1]])
	}
	seen := make([]int32, n)
	stamp := int32(0)
	var clique []int32 // the neighbours of the last turn, which are all joined now
	for turn := range int32(n) {
		if entries > most.entries || float64(visits) > most.visits || ctx.Err() != nil {
			return nil, ctx.Err()
		}
		u := queue.take()
		around := slices.DeleteFunc(rows[u], gone)
		p.turn[u], rows[u] = turn, nil
		p.later = append(p.later, around...)
		p.start = append(p.start, len(p.later))
		// A leaf joins nothing, and a hub's row is too long to read for each. Nor does a node
		// whose neighbours are the rest of that clique, as most are among the last and longest rows.
		joinsNothing := len(around) == 1 || len(around) == len(clique)-1 && slices.Contains(clique, u)
		clique = around
		if joinsNothing {
			for _, v := range around {
				queue.set(v, queue.degree[v]-1)
			}
			visits += len(around) * len(around) / 2 // which the factor will make
			continue
		}
		joined := 0
		for _, v := range around {
			row := slices.DeleteFunc(rows[v], gone)
			stamp++
			seen[v] = stamp
			for _, k := range row {
				seen[k] = stamp
			}
			for _, k := range around {
				if seen[k] != stamp {
					row = append(row, k)
					joined++
				}
			}
			rows[v] = row
			visits += 2 * len(row)
			queue.set(v, int32(len(row)))
		}
		entries += joined / 2
	}
	for i, v := range p.later {
		p.later[i] = p.turn[v]
	}
	for u := range n {
		slices.Sort(p.row(u))
	}
	return p, nil
}

func (p *pattern) row(u int) []int32 { return p.later[p.start[u]:p.start[u+1]] }

// edges visits the edges of l, by their turns, in the order of [graph.Graph.All].
func (p *pattern) edges(l *laplacian, visit func(u, v int32, w float64)) {
	for u := range l.nodes() {
		for arc := l.upper(u); arc < l.offsets[u+1]; arc++ {
			visit(p.turn[u], p.turn[l.targets[arc]], l.weight(arc))
		}
	}
}

// entry returns where the edge between two turns is kept.
func (p *pattern) entry(u, v int32) int {
	i, _ := slices.BinarySearch(p.row(int(min(u, v))), max(u, v))
	return p.start[min(u, v)] + i
}

// triangles yields the entries of the edges uv, uk and vk for every two neighbours
// v < k of turn u. The pattern has them all.
func (p *pattern) triangles(u int, visit func(uv, uk, vk int)) {
	end := p.start[u+1]
	for uv := p.start[u]; uv < end; uv++ {
		vk := p.start[p.later[uv]]
		for uk := uv + 1; uk < end; uk++ {
			for p.later[vk] != p.later[uk] {
				vk++
			}
			visit(uv, uk, vk)
		}
	}
}

// A degreeQueue is a heap of nodes, with the lowest degree on top.
type degreeQueue struct{ nodes, place, degree []int32 }

func newDegreeQueue(l *laplacian) *degreeQueue {
	n := l.nodes()
	q := &degreeQueue{make([]int32, n), make([]int32, n), make([]int32, n)}
	for u := range int32(n) {
		q.nodes[u] = u
		q.place[u] = u
		q.degree[u] = int32(l.offsets[u+1] - l.offsets[u])
	}
	heap.Init(q)
	return q
}

func (q *degreeQueue) take() int32 {
	u := q.nodes[0]
	heap.Pop(q)
	return u
}

func (q *degreeQueue) set(u, degree int32) {
	q.degree[u] = degree
	heap.Fix(q, int(q.place[u]))
}

func (q *degreeQueue) Len() int           { return len(q.nodes) }
func (q *degreeQueue) Less(i, j int) bool { return q.degree[q.nodes[i]] < q.degree[q.nodes[j]] }
func (q *degreeQueue) Push(any)           { panic("a degreeQueue only shrinks") }

func (q *degreeQueue) Pop() any {
	q.nodes = q.nodes[:len(q.nodes)-1]
	return nil
}

func (q *degreeQueue) Swap(i, j int) {
	u, v := q.nodes[i], q.nodes[j]
	q.nodes[i] = v
	q.nodes[j] = u
	q.place[u] = int32(j)
	q.place[v] = int32(i)
}
