// Package kernelbench holds the benchmarks of package kernels, so that both that package
// and the module's root can run them. Each times one step in cache, with 30% of the nodes busy.
package kernelbench

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/drw/drw/kernels"
)

// Run runs every benchmark, for each kind of kernel that is available.
func Run(b *testing.B) {
	for _, step := range slices.Concat(sweepSteps(), tableSteps(), planeSteps()) {
		for _, kind := range kernels.Available() {
			b.Run("step="+step.name+"/kernel="+kind.String(), func(b *testing.B) {
				set, err := kernels.Select(kind)
				if err != nil {
					b.Fatal(err)
				}
				for b.Loop() {
					step.run(set)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*step.moves), "ns/move")
			})
		}
	}
}

type step struct {
	name  string
	moves int // that one run serves
	run   func(kernels.Set)
}

const shardSize = 4096

// busy returns 30% of n nodes, as a list and as a bitmap.
func busy(n int) (nodes []uint32, bitmap []uint64) {
	random := rand.New(rand.NewPCG(1, 2))
	bitmap = make([]uint64, n/64)
	for u := range uint32(n) {
		if random.Float64() < 0.3 {
			nodes = append(nodes, u)
			bitmap[u/64] = bitmap[u/64] | 1<<(u%64)
		}
	}
	return nodes, bitmap
}

// randomRows returns a shard's random arcs in each form. The degrees are from least to most.
func randomRows(least, most int) (steps, targets, aliases *kernels.Rows) {
	random := rand.New(rand.NewPCG(3, 4))
	offsets := []uint32{0}
	steps, targets, aliases = &kernels.Rows{}, &kernels.Rows{}, &kernels.Rows{}
	for u := range uint32(shardSize) {
		degree := least + random.IntN(most-least+1)
		first := random.IntN(shardSize - most)
		for i := range degree {
			v, other := uint32(first+i), uint32(first+random.IntN(degree))
			steps.Steps = append(steps.Steps, int16(v-u))
			targets.Targets = append(targets.Targets, v)
			aliases.Aliases = append(aliases.Aliases, kernels.Alias{Threshold: random.Uint32(), Own: v, Other: other})
		}
		offsets = append(offsets, uint32(len(steps.Steps)))
	}
	steps.Steps = slices.Grow(steps.Steps, kernels.Slack)
	targets.Targets = slices.Grow(targets.Targets, kernels.Slack)
	steps.Offsets, targets.Offsets, aliases.Offsets = offsets, offsets, offsets
	return steps, targets, aliases
}

func sweepSteps() []step {
	const n = shardSize
	senders, bitmap := busy(n)
	full := make([]byte, n)
	moves := len(senders)
	for _, u := range senders {
		full[u] = 1
	}
	queues, tallies, plus, minus := make([]byte, n), make([]byte, n), make([]uint64, n/64), make([]uint64, n/64)
	nodes, spare := make([]uint32, moves, n), make([]uint32, n)
	draws := make([]uint64, moves, n)
	stream := kernels.NewPCG(1, 2)
	hop := func(r *kernels.Rows) func(kernels.Set) {
		return func(s kernels.Set) { copy(nodes, senders); s.Fill(draws, &stream); s.Hop(nodes, draws, r) }
	}
	steps, targets, aliases := randomRows(1, 8)
	return []step{
		{"sweep", moves, func(s kernels.Set) { copy(queues, full); s.Sweep(queues, tallies, plus, minus) }},
		{"list", moves, func(s kernels.Set) { s.List(spare[:0], bitmap, 0) }},
		{"fill", moves, func(s kernels.Set) { s.Fill(draws, &stream) }},
		{"fill+step", moves, hop(steps)},
		{"fill+hop", moves, hop(targets)},
		{"fill+alias", moves, hop(aliases)},
		{"split", moves, func(s kernels.Set) { copy(nodes, senders); s.Split(nodes, spare, n/2) }},
		{"deliver", moves, func(s kernels.Set) { clear(queues); s.Deliver(queues, senders, 1) }},
	}
}

func tableSteps() (all []step) {
	senders, bitmap := busy(shardSize)
	nodes := make([]uint32, 0, shardSize)
	stream := kernels.NewSFC(kernels.NewPCG(1, 2))
	steps, targets, aliases := randomRows(50, 50)
	for form, rows := range []*kernels.Rows{steps, targets, aliases} {
		name := []string{"steps", "targets", "weighted"}[form]
		table := kernels.NewTable(rows)
		all = append(all, step{"draw-" + name, len(senders) * kernels.TableRounds, func(s kernels.Set) { s.Draw(table, 0, shardSize, stream) }})
		if rows != aliases { // whose table is one of steps
			all = append(all, step{"read-" + name, len(senders), func(s kernels.Set) { s.Read(nodes, bitmap, 0, table, 0) }})
		}
	}
	return all
}

func planeSteps() []step {
	const blocks = 16
	senders, bitmap := busy(512 * blocks)
	full, queues := make([]kernels.Planes, blocks), make([]kernels.Planes, blocks)
	for i := range full {
		full[i][0] = kernels.Block(bitmap[8*i:])
	}
	var out [][]uint64
	var taps []kernels.Tap
	for k := range 5 {
		out = append(out, make([]uint64, 8*blocks+8)[:8*blocks])
		taps = append(taps, kernels.Tap{Words: out[k][:8*blocks+1], Shift: uint64(k)})
	}
	moves := len(senders)
	stream := kernels.NewSFC(kernels.NewPCG(1, 2))
	send := func(width, degree int) func(kernels.Set) {
		var has [4]kernels.Block
		for port := range degree {
			has[port] = kernels.Block(slices.Repeat([]uint64{1<<64 - 1}, 8))
		}
		ports := slices.Repeat([]*kernels.Ports{kernels.NewPorts(has)}, blocks)
		return func(s kernels.Set) { copy(queues, full); s.Send(queues, ports, &stream, out[4], out[:width]) }
	}
	return []step{
		{"receive2", moves, func(s kernels.Set) { s.Receive(queues, taps[:2]) }},
		{"receive4", moves, func(s kernels.Set) { s.Receive(queues, taps[:4]) }},
		{"send2", moves, send(2, 2)},
		{"send3", moves, send(4, 3)},
		{"send4", moves, send(4, 4)},
		{"carrysave", moves, func(s kernels.Set) { s.CarrySave(out[0], out[1], out[2]) }},
	}
}
