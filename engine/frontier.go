package engine

import (
	"slices"

	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// frontier is the way that visits only busy nodes. It draws from one stream: for
// the positive packets in the order of the watch list, and then for the negative.
type frontier struct {
	*region
	kernels kernels.Set
	layout  *shard.Layout
	crew    runner

	capacity int64
	rotors   *kernels.Rotors // nil if hops are random
	stream   kernels.PCG
	watch    []uint32 // every slot that may be busy, some of them more than once

	// Scratch space.
	lift     kernels.Lift
	senders  []uint32 // the end of watch, which hops in place
	positive int      // how many of them, at the start, send a positive packet
	draws    []uint64
	lanes    int

	fetched byte // gives a use to reads that only warm the cache
}

func (f *frontier) name() Way { return Frontier }

func (f *frontier) begin(p Process) {
	f.capacity, f.stream = p.Capacity, kernels.NewPCG(p.Seed, frontierStream)
}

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
	if len(f.watch) <= trickleLimit && f.capacity == 1 {
		return f.moveSingly()
	}
	return f.moveTogether()
}

// minHopWork is the fewest hops that pay for a barrier and for passing them between cores.
// It is fitted, and checked by `drwbench speed -occupancy` on one worker and two.
const minHopWork = 500

// moveTogether takes each step for all the senders at once, in a short loop without
// branches, so that their cache misses overlap.
func (f *frontier) moveTogether() (moves int) {
	sent := f.takePackets()
	for list, slots := range sent {
		for i := 0; i < len(slots); i++ {
			i += f.kernels.Deliver(f.tallies, slots[i:], sign(list))
			if i < len(slots) {
				f.sends[slots[i]] += 256 * int64(sign(list))
			}
		}
	}
	if f.capacity > 1 {
		f.takeBursts(&sent)
	}
	holders := len(f.watch)
	f.positive = len(sent[plus])
	f.watch = append(append(f.watch, sent[plus]...), sent[minus]...)
	f.senders = f.watch[holders:]
	f.draws = slices.Grow(f.draws[:0], len(f.senders)+kernels.Slack)[:len(f.senders)]
	if f.rotors == nil {
		f.kernels.Fill(f.draws, &f.stream)
	}
	f.lanes = min(f.crew.Size(), len(f.senders)/minHopWork)
	if f.lanes > 1 {
		f.crew.Run(f, f.lanes)
	} else {
		f.hop(0, len(f.senders))
	}
	f.deliver(f.kernels, f.senders[:f.positive], sign(plus))
	f.deliver(f.kernels, f.senders[f.positive:], sign(minus))
	return len(f.senders)
}

// RunLane hops a share of the senders. That is the step that waits for memory, and no two senders share what it writes.
func (f *frontier) RunLane(i int) int {
	from, to := len(f.senders)*i/f.lanes, len(f.senders)*(i+1)/f.lanes
	f.hop(from, to)
	return to - from
}

// hop replaces a run of the senders by their packets' destinations.
func (f *frontier) hop(from, to int) {
	if f.rotors == nil {
		f.kernels.Hop(f.senders[from:to], f.draws[from:to], f.layout.Rows())
		return
	}
	mid := min(max(f.positive, from), to)
	f.kernels.Turn(f.senders[from:mid], sign(plus), f.draws[from:mid], f.rotors)
	f.kernels.Turn(f.senders[mid:to], sign(minus), f.draws[mid:to], f.rotors)
}

// takePackets takes a packet from each busy queue and returns their slots. It
// leaves in the watch list those that still hold some.
func (f *frontier) takePackets() packets {
	l, queues, n := &f.lift, f.queues, len(f.watch)
	l.Plus, l.Minus, l.Holders, l.Held = slices.Grow(l.Plus[:0], n), slices.Grow(l.Minus[:0], n), f.watch, slices.Grow(l.Held[:0], n)
	f.kernels.Lift(queues, f.watch, l)
	f.watch = l.Holders
	for i, slot := range l.Holders {
		queues[slot] = byte(l.Held[i])
	}
	return packets{l.Plus, l.Minus}
}

// takeBursts adds a holder's slot to the senders once for each further packet that it may send.
func (f *frontier) takeBursts(sent *packets) {
	for i, slot := range f.lift.Holders {
		list := int(uint8(f.lift.Held[i]) >> 7)
		packets := f.takeMore(slot, sign(list), f.capacity-1)
		for range packets {
			sent[list] = append(sent[list], slot)
		}
		f.longest = max(f.longest, packets)
	}
	f.lift.Plus, f.lift.Minus = sent[plus], sent[minus] // keeps what they have grown to
}
