package law

import (
	"math"
	"math/rand/v2"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/plain"
)

func onPlainLoop(g *graph.Graph, p Process, initial []int64) Simulation {
	loop := plain.New(g, p.Sources, p.Sink, p.Seed)
	for u, q := range initial {
		loop.Queues[u] = uint32(q)
	}
	return func(rounds int64) (queues, sent []int64) {
		for range rounds {
			loop.Round()
		}
		for u := range g.Nodes() {
			queues = append(queues, int64(loop.Queues[u]))
			sent = append(sent, int64(loop.Sent[u]))
		}
		return queues, sent
	}
}

// onGeneralLoop is the definition of the process with signs or a capacity.
func onGeneralLoop(g *graph.Graph, p Process, initial []int64) Simulation {
	walk, random := plain.New(g, nil, noSink, p.Seed), rand.New(rand.NewPCG(p.Seed, 1))
	queues, sent, phases := make([]int64, g.Nodes()), make([]int64, g.Nodes()), make([]float64, len(p.Sources))
	copy(queues, initial)
	for i := range phases {
		phases[i] = random.Float64()
	}
	return func(rounds int64) (_, _ []int64) {
		for range rounds {
			for i, s := range p.Sources {
				if !p.Signed {
					phases[i] = random.Float64()
				}
				whole := math.Floor(phases[i] + s.Rate)
				phases[i] += s.Rate - whole
				queues[s.Node] += int64(whole)
			}
			next := make([]int64, len(queues))
			for u, q := range queues {
				sign := min(max(q, -1), 1)
				packets := min(sign*q, max(p.Capacity, 1))
				next[u] = next[u] + q - sign*packets
				sent[u] += sign * packets
				for range packets {
					next[walk.Neighbor(u)] += sign
				}
			}
			queues = next
			if !p.Signed && p.Sink != noSink {
				queues[p.Sink] = 0
			}
		}
		return queues, sent
	}
}
