// Package plain is the paper's process as anyone would first write it.
//
// It is the definition that the engine must match in law, the oracle of the
// engine's tests, and the baseline of every speed ratio. It shares no code with
// the engine. Keep it plain: neither tune it nor slow it.
package plain

import (
	"math/rand/v2"
	"slices"

	"github.com/drw/drw/graph"
)

// A Source injects a packet with probability Rate in each round.
type Source struct {
	Node int
	Rate float64
}

// A Loop is a running process. Its queues may be filled before the first round.
type Loop struct {
	Queues   []uint32
	Sent     []uint64
	Moves    int64
	Absorbed int64

	graph   *graph.Graph
	sources []Source
	sink    int
	inbox   []uint32
	upTo    [][]float64 // the cumulative weights of each node's edges
	random  *rand.Rand
}

// New returns a process with empty queues. A negative sink means none.
func New(g *graph.Graph, sources []Source, sink int, seed uint64) *Loop {
	n := g.Nodes()
	l := &Loop{
		Queues: make([]uint32, n), Sent: make([]uint64, n), inbox: make([]uint32, n),
		graph: g, sources: sources, sink: sink, random: rand.New(rand.NewPCG(seed, 0)),
	}
	if g.Weighted() {
		l.upTo = make([][]float64, n)
		for u := range n {
			l.upTo[u] = slices.Clone(g.Weights(u))
			for i := 1; i < len(l.upTo[u]); i++ {
				l.upTo[u][i] += l.upTo[u][i-1]
			}
		}
	}
	return l
}

// Round runs one round.
func (l *Loop) Round() {
	for _, s := range l.sources {
		if l.random.Float64() < s.Rate {
			l.Queues[s.Node]++
		}
	}
	for u, q := range l.Queues {
		if q > 0 {
			l.Queues[u]--
			l.Sent[u]++
			l.Moves++
			l.inbox[l.Neighbor(u)]++
		}
	}
	if l.sink >= 0 {
		l.Absorbed += int64(l.inbox[l.sink])
		l.inbox[l.sink] = 0
	}
	for u, arrived := range l.inbox {
		l.Queues[u] += arrived
		l.inbox[u] = 0
	}
}

// Neighbor draws a neighbour of u in proportion to the weight of the edge.
func (l *Loop) Neighbor(u int) int32 {
	row := l.graph.Neighbors(u)
	if l.upTo == nil {
		return row[l.random.IntN(len(row))]
	}
	last := len(row) - 1
	i, _ := slices.BinarySearch(l.upTo[u][:last], l.random.Float64()*l.upTo[u][last])
	return row[i]
}
