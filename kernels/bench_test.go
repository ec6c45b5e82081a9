package kernels

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkKernel times each step on one shard in cache, with 30% of it busy.
func BenchmarkKernel(b *testing.B) {
	const n = 4096
	random := rand.New(rand.NewPCG(1, 2))
	rows, weighted := randomRows(random, n, 8, false), randomRows(random, n, 8, true)
	full, bitmap := make([]byte, n), make([]uint64, n/64)
	var senders []uint32
	for u := range uint32(n) {
		if random.Float64() < 0.3 {
			full[u], bitmap[u/64], senders = 1, bitmap[u/64]|1<<(u%64), append(senders, u)
		}
	}
	queues, tallies, plus, minus := make([]byte, n), make([]byte, n), make([]uint64, n/64), make([]uint64, n/64)
	nodes, spare := make([]uint32, len(senders), n), make([]uint32, n)
	draws, stream := make([]uint64, len(senders), n), NewPCG(1, 2)
	hop := func(r *Rows) func(Set) {
		return func(s Set) { copy(nodes, senders); s.Fill(draws, &stream); s.Hop(nodes, draws, r) }
	}
	benchmarkSteps(b, len(senders), []step{
		{"sweep", func(s Set) { copy(queues, full); s.Sweep(queues, tallies, plus, minus) }},
		{"list", func(s Set) { s.List(spare[:0], bitmap, 0) }},
		{"fill", func(s Set) { s.Fill(draws, &stream) }},
		{"fill+hop", hop(rows)},
		{"fill+alias", hop(weighted)},
		{"split", func(s Set) { copy(nodes, senders); s.Split(nodes, spare, n/2) }},
		{"deliver", func(s Set) { clear(queues); s.Deliver(queues, senders, 1) }},
	})
}

type step struct {
	name string
	run  func(Set)
}

func benchmarkSteps(b *testing.B, moves int, steps []step) {
	for _, step := range steps {
		for _, kind := range Available() {
			b.Run("step="+step.name+"/kernel="+kind.String(), func(b *testing.B) {
				for b.Loop() {
					step.run(Set{kind})
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*moves), "ns/move")
			})
		}
	}
}
