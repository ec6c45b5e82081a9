package queues

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/internal/testkit"
)

// plainDelays runs the definition of a service on an unweighted graph whose sources are alike, and returns the sorted delays.
func plainDelays(s setting, service Service, rate float64, rounds int) (delays []float64) {
	type flight struct{ born, to int }
	random := rand.New(rand.NewPCG(1, 2))
	queues := make([][]int, s.graph.Nodes()) // of rounds of birth, in the order of coming
	for round := range rounds {
		var flights []flight
		for u := range queues {
			if s.sources[u] > 0 && random.Float64() < rate {
				queues[u] = append(queues[u], round)
			}
			waiting := len(queues[u])
			if waiting == 0 {
				continue
			}
			i := map[Service]int{Random: random.IntN(waiting), FIFO: 0, LIFO: waiting - 1}[service]
			around := s.graph.Neighbors(u)
			flights = append(flights, flight{queues[u][i], int(around[random.IntN(len(around))])})
			queues[u] = slices.Delete(queues[u], i, i+1)
		}
		random.Shuffle(len(flights), func(i, j int) { flights[i], flights[j] = flights[j], flights[i] })
		for _, f := range flights {
			if f.to == s.sink {
				delays = append(delays, float64(round-f.born+1))
			} else {
				queues[f.to] = append(queues[f.to], f.born)
			}
		}
	}
	slices.Sort(delays)
	return delays
}

func TestAServiceChangesThePercentilesAndNotTheMean(t *testing.T) {
	testkit.Slow(t)
	s := between(testkit.Topology(t, "star", 4, 0).Graph, 0, 1).fromAll()
	var means, tails []float64
	for _, service := range []Service{FIFO, Random, LIFO} {
		_, rates := s.run(t, Options{Service: service, Delays: true, Loads: []float64{0.85}, Rounds: 100_000, Seeds: 8})
		r := rates[0]
		delays := plainDelays(s, service, r.Beta/3, 800_000)
		for share, got := range map[float64]Interval{0.5: r.DelayP50, 0.9: r.DelayP90, 0.99: r.DelayP99} {
			want := stat.Quantile(share, stat.Empirical, delays, nil)
			assert.InDelta(t, want, got.Mean, 0.6+0.04*want, "%s at %g", service, share)
		}
		assert.InEpsilon(t, stat.Mean(delays, nil), r.Delay.Mean, 0.04)
		means, tails = append(means, r.Delay.Mean), append(tails, r.DelayP99.Mean)
	}
	assert.Less(t, slices.Max(means), 1.04*slices.Min(means))
	assert.True(t, 1.05*tails[0] < tails[1] && 1.05*tails[1] < tails[2], "the test must tell them apart: %v", tails)
}
