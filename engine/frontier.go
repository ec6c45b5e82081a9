package engine

import (
	"slices"

	"github.com/drw/drw/kernels"
)

// frontier is the state of the rounds that visit only busy nodes. They run on
// one goroutine and draw from one stream, in the order of the watch list.
type frontier struct {
	stream kernels.PCG
	watch  []uint32 // every slot that may be busy, some of them more than once

	// Scratch space, with one element for each sender.
	slots []uint32
	held  []int8
	draws []uint64

	fetched byte // gives a use to reads that only warm the cache
}

func (e *Engine) enterFrontier() {
	e.gather()
	e.sweeping = false
	watch := e.frontier.watch[:0]
	for slot, q := range e.queues {
		if q != 0 {
			watch = append(watch, uint32(slot))
		}
	}
	e.frontier.watch = watch
}

func (e *Engine) frontierRound() (moves int) {
	f, home := &e.frontier, e.home()
	for list := range e.fresh {
		if len(e.fresh[list]) > 1 {
			slices.Sort(e.fresh[list]) // injectors promise no order, and here order matters
		}
		for _, slot := range e.fresh[list] {
			home.deliverOne(slot, sign(list))
			f.watch = append(f.watch, slot)
		}
	}
	home.settle()
	if len(f.watch) <= trickleLimit {
		return e.moveSingly()
	}
	return e.moveTogether()
}

// moveTogether takes each step for all the senders at once, without branches, so
// that their cache misses overlap.
func (e *Engine) moveTogether() (moves int) {
	f, home := &e.frontier, e.home()
	if need := len(f.watch); need > len(f.slots) {
		f.slots, f.held, f.draws = make([]uint32, 2*need), make([]int8, 2*need), make([]uint64, 2*need+kernels.Slack)
	}
	moves = f.findSenders(e.queues)
	slots, held, draws := f.slots[:moves], f.held[:moves], f.draws[:moves]
	f.watch = takePackets(&e.counters, slots, held, f.watch)
	e.kernels.Fill(draws, &f.stream)
	e.kernels.Hop(slots, draws, e.layout.Rows())

	watch := f.watch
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
