package packets

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

// A state is the three queues of a graph whose fourth node is the sink.
type state [3]int64

const chainSink = 3

// A chain is the Markov chain of those queues, written from the definitions of the faults.
type chain struct {
	graph *graph.Graph
	rates [3]float64
	Faults

	dropped, delivered float64 // the means of the last round
}

// admit returns s with one more packet at node v, if there is room, in an event of chance p.
func (c *chain) admit(s state, v int, p float64) state {
	if s[v] < c.Buffer {
		s[v]++
	} else {
		c.dropped += p
	}
	return s
}

// round returns the law of the queues after a round's injection, and after its end.
func (c *chain) round(before map[state]float64) (injected, after map[state]float64) {
	c.dropped, c.delivered, injected = 0, 0, before
	for u, rate := range c.rates {
		next := map[state]float64{}
		for s, p := range injected {
			next[s] += p * (1 - rate)
			next[c.admit(s, u, p*rate)] += p * rate
		}
		injected = next
	}
	after = map[state]float64{}
	var send func(u int, s state, arrivals []int, p float64)
	send = func(u int, s state, arrivals []int, p float64) {
		if u == chainSink {
			for _, v := range arrivals {
				if v == chainSink {
					c.delivered += p
				} else {
					s = c.admit(s, v, p)
				}
			}
			after[s] += p
			return
		}
		if s[u] == 0 {
			send(u+1, s, arrivals, p)
			return
		}
		send(u+1, s, arrivals, p*(1-c.Awake))
		s[u]--
		send(u+1, s, arrivals, p*c.Awake*c.Loss)
		for v, w := range c.graph.Arcs(u) {
			send(u+1, s, append(arrivals, v), p*c.Awake*(1-c.Loss)*w/c.graph.Degree(u))
		}
	}
	for s, p := range injected {
		send(0, s, nil, p)
	}
	return injected, after
}

func TestBuffersFollowTheExactMarkovChain(t *testing.T) {
	g := testkit.Graph(t, 4, [3]float64{0, 1, 1}, [3]float64{0, 2, 2}, [3]float64{1, 2, 1}, [3]float64{2, 3, 1.5}, [3]float64{1, 3, 0.5})
	for _, faults := range []Faults{{Awake: 1, Buffer: 1}, {Awake: 1, Buffer: 2}, {Loss: 0.1, Awake: 0.6, Buffer: 2}} {
		c := chain{graph: g, rates: [3]float64{0.4, 0.2, 0}, Faults: faults}
		var steady map[state]float64
		for i, law := 0, (map[state]float64{{}: 1}); i < 200; i++ {
			steady, law = c.round(law)
		}

		const samples, gap = 10_000, 40 // the gap lets the queues forget the last sample
		p := engine.Process{Sources: []engine.Source{{Node: 0, Rate: 0.4}, {Node: 1, Rate: 0.2}}, Sink: chainSink, Seed: 1}
		n, seen, queues := started(t, g, p, Options{Faults: faults}), map[state]float64{}, make([]int64, 4)
		for range samples {
			require.NoError(t, n.Run(t.Context(), gap-1))
			require.NoError(t, n.Step(queues))
			require.Positive(t, steady[state(queues)], "the queues %v cannot occur", queues)
			seen[state(queues)]++
		}
		var counts, chances []float64
		for s, chance := range steady {
			if chance > 0 {
				counts, chances = append(counts, seen[s]), append(chances, chance)
			}
		}
		testkit.RequireFit(t, counts, chances)

		totals := n.Totals()
		assert.InEpsilon(t, c.dropped, float64(totals.Dropped)/samples/gap, 0.015, faults)
		assert.InEpsilon(t, c.delivered, float64(totals.Delivered)/samples/gap, 0.015, faults)
		assert.Equal(t, totals.Born, totals.Delivered+totals.Lost+totals.Dropped+n.Queue(0)+n.Queue(1)+n.Queue(2))
	}
}
