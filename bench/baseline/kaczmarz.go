package baseline

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/limits"
)

// Kaczmarz is a reconstruction of the randomised gossip solver of Zouzias and
// Freris. It keeps a flow f on each edge and a potential x at each node. A round
// is one iteration of two projections, drawn independently:
//
//  1. A node u, drawn in proportion to its degree d, meets its demand: it adds
//     w·(b[u] - outflow)/d to the flow out along each of its edges, of weight w.
//  2. An edge u-v, drawn in proportion to its weight w, meets Ohm's law: x[u]
//     rises and x[v] falls by (f/w - x[u] + x[v])/2.
//
// The error falls by a constant factor every O(m/λ₂) rounds, where m is the total
// weight. Unlike a round of [Chebyshev], each wakes only one node and one edge.
//
// The flows are not stored. They start at 0 and stay of the form w·(y[u]-y[v]),
// since step 1 only raises y[u] by (b[u] - outflow)/d. Simulating a round then
// takes constant time on a star or an implicit complete graph, as on a sparse one.
type Kaczmarz struct {
	g       *graph.Graph
	b       []float64
	edges   *edgeTable // nil on an implicit graph
	problem problem

	rounds   int64
	messages uint64
	rng      rand.PCG
	x, y     []float64
	// pushed[u] is the sum of w·y[v] over the edges at u that the other end v owns
	// and keeps up to date, so that a hub, woken often, has few edges to visit. On
	// an implicit graph the one entry is the sum of all y.
	pushed []float64

	draws [batch]draw // scratch
}

// A draw is the random choices of one round: the node, and the ends of the edge.
type draw struct{ node, u, v int32 }

// Rounds are drawn a batch ahead, so that the cache misses of the draws overlap.
const batch = 256

// kaczmarzStream keeps the draws apart from other uses of the same seed.
const kaczmarzStream = 0xd6e8feb86659fd93

// NewKaczmarz prepares to solve L x = b. The seed decides every draw.
func NewKaczmarz(g *graph.Graph, b []float64, seed uint64) (*Kaczmarz, error) {
	n := g.Nodes()
	if err := limits.Check("Kaczmarz gossip on this graph", 4*8*float64(n)+edgeTableBytes(g)); err != nil {
		return nil, err
	}
	if err := checkSystem(g, b); err != nil {
		return nil, err
	}
	k := &Kaczmarz{
		g: g, b: slices.Clone(b), rng: *rand.NewPCG(seed, kaczmarzStream),
		problem: identify(fmt.Sprint("kaczmarz/1 ", seed), g, b),
		x:       make([]float64, n), y: make([]float64, n), pushed: make([]float64, 1),
	}
	if !g.Implicit() {
		k.edges = newEdgeTable(g)
		k.pushed = make([]float64, n)
	}
	return k, nil
}

// Step implements [Solver].
func (k *Kaczmarz) Step(ctx context.Context, rounds int64) error {
	return inChunks(ctx, rounds, batch, func(rounds int) {
		draws := k.draws[:rounds]
		k.fill(draws)
		switch {
		case k.edges == nil:
			k.runComplete(draws)
		case k.edges.weights == nil:
			k.runUnweighted(draws)
		default:
			k.runWeighted(draws)
		}
		k.rounds += int64(rounds)
	})
}

// fill draws the coming rounds. A random end of an edge drawn by weight is a
// node drawn by degree.
func (k *Kaczmarz) fill(draws []draw) {
	rng := &k.rng
	t := k.edges
	n := len(k.x)
	if t == nil {
		for i := range draws {
			node, u, v := below(rng, n), below(rng, n), below(rng, n-1)
			if v >= u {
				v++
			}
			draws[i] = draw{node, u, v}
		}
		return
	}
	if t.alias != nil {
		for i := range draws {
			node, end := t.draw(rng), t.draw(rng)
			draws[i] = draw{t.ends[node], t.ends[end], t.ends[end^1]}
		}
		return
	}
	stream, ends := *rng, t.ends
	for i := range draws {
		node, _ := bits.Mul64(stream.Uint64(), uint64(len(ends)))
		end, _ := bits.Mul64(stream.Uint64(), uint64(len(ends)))
		draws[i] = draw{ends[node], ends[end], ends[end^1]}
	}
	*rng = stream
}

// runUnweighted plays rounds on a stored graph. The outflow of u is d·y[u] - Σ y[v],
// so step 1 sets y[u] to (b[u] + Σ y[v])/d.
func (k *Kaczmarz) runUnweighted(draws []draw) {
	y, others, messages := k.y, k.edges.others, k.messages
	x, pushed, b, rows := k.x[:len(y)], k.pushed[:len(y)], k.b[:len(y)], k.edges.rows[:len(y)]
	for _, d := range draws {
		u := d.node
		row := rows[u]
		owned := others[row.first:row.end]
		inflow := b[u] + pushed[u]
		for _, v := range owned {
			inflow += y[v]
		}
		level := inflow / float64(row.neighbors)
		rise := level - y[u]
		y[u] = level
		for _, v := range owned {
			pushed[v] += rise
		}
		meetOhmsLaw(x, y, d)
		messages += uint64(row.neighbors) + 2
	}
	k.messages = messages
}

// runWeighted is runUnweighted with weights. The conversions forbid fused
// multiply-adds, which only some processors would use.
func (k *Kaczmarz) runWeighted(draws []draw) {
	t, x, y, pushed := k.edges, k.x, k.y, k.pushed
	for _, d := range draws {
		u := d.node
		row := t.rows[u]
		owned, weights := t.others[row.first:row.end], t.weights[row.first:row.end]
		inflow := k.b[u] + pushed[u]
		for i, v := range owned {
			inflow += float64(weights[i] * y[v])
		}
		level := inflow / k.g.Degree(int(u))
		rise := level - y[u]
		y[u] = level
		for i, v := range owned {
			pushed[v] += float64(weights[i] * rise)
		}
		meetOhmsLaw(x, y, d)
		k.messages += uint64(row.neighbors) + 2
	}
}

func (k *Kaczmarz) runComplete(draws []draw) {
	x, y, total := k.x, k.y, k.pushed[0]
	for _, d := range draws {
		others := total - y[d.node]
		y[d.node] = (k.b[d.node] + others) / float64(len(y)-1)
		total = others + y[d.node]
		meetOhmsLaw(x, y, d)
	}
	k.pushed[0] = total
	k.messages += uint64(len(draws)) * uint64(len(y)+1)
}

func meetOhmsLaw(x, y []float64, d draw) {
	shift := float64((y[d.u] - y[d.v] - (x[d.u] - x[d.v])) / 2)
	x[d.u] += shift
	x[d.v] -= shift
}

// Rounds implements [Solver].
func (k *Kaczmarz) Rounds() int64 { return k.rounds }

// Messages implements [Solver]. In a round the node tells each neighbour of the
// new flow, and the two ends of the edge tell each other their potentials.
func (k *Kaczmarz) Messages() float64 { return float64(k.messages) }

// Potentials implements [Solver].
func (k *Kaczmarz) Potentials() []float64 { return centred(k.x) }

// MarshalBinary implements [Solver].
func (k *Kaczmarz) MarshalBinary() ([]byte, error) {
	head := binary.LittleEndian.AppendUint64(nil, uint64(k.rounds))
	head, err := k.rng.AppendBinary(binary.LittleEndian.AppendUint64(head, k.messages))
	if err != nil {
		return nil, err
	}
	return k.problem.save(head, k.x, k.y, k.pushed), nil
}

// UnmarshalBinary implements [Solver].
func (k *Kaczmarz) UnmarshalBinary(data []byte) error {
	const pcgSize = 20
	head, err := k.problem.load(data, 16+pcgSize, k.x, k.y, k.pushed)
	if err != nil {
		return err
	}
	k.rounds = int64(binary.LittleEndian.Uint64(head))
	k.messages = binary.LittleEndian.Uint64(head[8:])
	return k.rng.UnmarshalBinary(head[16:])
}
