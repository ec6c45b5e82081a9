package engine

import (
	"slices"

	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// frontier is the way that visits only busy nodes. It runs on one goroutine and
// draws from one stream, in the order of the watch list.
type frontier struct {
	*region
	kernels kernels.Set
	layout  *shard.Layout

	stream kernels.PCG
	watch  []uint32 // every slot that may be busy, some of them more than once

	// Scratch space, with one element for each sender.
	slots []uint32
	held  []int8
	draws []uint64

	fetched byte // gives a use to reads that only warm the cache
}

func (f *frontier) name() Way { return Frontier }

func (f *frontier) begin(p Process) { f.stream = kernels.NewPCG(p.Seed, frontierStream) }

func (f *frontier) save(s *snapshot) {
	s.Frontier = f.stream
	for _, slot := range f.watch {
		s.Watch = append(s.Watch, f.layout.Node(slot))
	}
}

func (f *frontier) restore(s *snapshot) {
	f.stream, f.watch = s.Frontier, f.watch[:0]
	for _, u := range s.Watch {
		f.watch = append(f.watch, f.layout.Slot(u))
	}
}

func (f *frontier) enter() {
	for slot, q := range f.queues {
		if q != 0 {
			f.watch = append(f.watch, uint32(slot))
		}
	}
}

func (f *frontier) leave() {
	f.settle()
	f.watch = f.watch[:0]
}

func (f *frontier) add(slot uint32, packets int64) {
	f.region.add(slot, packets)
	f.watch = append(f.watch, slot)
}

func (f *frontier) round(fresh *packets, _ int64) (moves int) {
	for list := range fresh {
		if len(fresh[list]) > 1 {
			slices.Sort(fresh[list]) // injectors promise no order, and here order matters
		}
		for _, slot := range fresh[list] {
			f.deliverOne(slot, sign(list))
			f.watch = append(f.watch, slot)
		}
	}
	f.settle()
	if len(f.watch) <= trickleLimit {
		return f.moveSingly()
	}
	return f.moveTogether()
}

// moveTogether takes each step for all the senders at once, without branches, so
// that their cache misses overlap.
func (f *frontier) moveTogether() (moves int) {
	if need := len(f.watch); need > len(f.slots) {
		f.slots, f.held, f.draws = make([]uint32, 2*need), make([]int8, 2*need), make([]uint64, 2*need+kernels.Slack)
	}
	moves = f.findSenders(f.queues)
	slots, held, draws := f.slots[:moves], f.held[:moves], f.draws[:moves]
	f.watch = takePackets(&f.counters, slots, held, f.watch)
	f.kernels.Fill(draws, &f.stream)
	f.kernels.Hop(slots, draws, f.layout.Rows())

	home, watch := f.region, f.watch
	for i, slot := range slots {
		home.deliverOne(slot, held[i]>>7|1)
		watch = append(watch, slot)
	}
	f.watch = watch
	return moves
}

// findSenders lists each busy slot once, with what it holds. It lifts the byte
// out of the queue as it goes, so that a repeat in the watch list looks idle.
func (f *frontier) findSenders(queues []byte) (count int) {
	slots, held := f.slots, f.held
	for _, slot := range f.watch {
		q := queues[slot]
		queues[slot], slots[count], held[count] = 0, slot, int8(q)
		count += isBusy(q)
	}
	return count
}

// takePackets puts back each sender's queue, less one packet, and returns in
// watch those that still hold some.
func takePackets(c *counters, slots []uint32, held []int8, watch []uint32) []uint32 {
	queues, count := c.queues, 0
	for i, slot := range slots {
		sign := held[i]>>7 | 1
		left := byte(held[i] - sign)
		queues[slot], watch[count] = left, slot
		count += isBusy(left)
		c.tally(slot, sign)
	}
	return watch[:count]
}

// isBusy returns 1 if q is not 0, without a branch.
func isBusy(q byte) int { return (int(q) + 0xff) >> 8 }
