package engine

import "github.com/drw/drw/kernels"

// Packets travel in two lists of slots, one for each sign.
type packets [2][]uint32

const plus, minus = 0, 1

func sign(list int) int8 { return int8(1 - 2*list) }

// A region is a run of slots whose counters one goroutine may write. The engine
// has one that covers the graph, and a sweep divides it among its lanes.
type region struct {
	counters
	from, to int
	sinks    sinks    // among them
	spilled  []uint32 // the slots whose queues overflow a byte
	longest  int64    // the most packets in a burst
}

// reset empties the queues and zeroes the counts of a region that covers the graph.
func (r *region) reset() {
	for _, slot := range r.spilled {
		r.spill[slot] = 0 // the rest of spill is never written, and so takes no memory
	}
	clear(r.queues)
	clear(r.tallies)
	clear(r.sends)
	r.spilled, r.longest = r.spilled[:0], 0
	for i := range r.sinks {
		r.sinks[i].absorbed = 0
	}
}

// add adds any number of packets to a queue.
func (r *region) add(slot uint32, packets int64) {
	if sum := int64(int8(r.queues[slot])) + packets; sum == int64(int8(sum)) {
		r.queues[slot] = byte(sum)
	} else {
		r.carry(slot, packets)
	}
}

// deliver adds packets of one sign.
func (r *region) deliver(set kernels.Set, slots []uint32, sign int8) {
	for {
		i := set.Deliver(r.queues, slots, sign)
		if i == len(slots) {
			return
		}
		r.carry(slots[i], 256*int64(sign))
		slots = slots[i+1:]
	}
}

// deliverOne is deliver for a single packet.
func (r *region) deliverOne(slot uint32, sign int8) {
	q := &r.queues[slot]
	*q += byte(sign)
	if wrapped(*q, sign) {
		r.carry(slot, int64(sign)<<8)
	}
}

// carry adds to the wide part of a queue.
func (r *region) carry(slot uint32, amount int64) {
	if r.spill[slot] == 0 {
		r.spilled = append(r.spilled, slot)
	}
	r.spill[slot] += amount
}

// settle makes the bytes of the queues fit to send from: a sink's is 0, and
// each of the others has the sign of its whole queue. A long queue's byte is
// left half full, so that it neither wraps nor empties in a typical round.
func (r *region) settle() {
	if len(r.spilled) > 0 {
		kept := r.spilled[:0]
		for _, slot := range r.spilled {
			whole := r.queue(slot)
			part := min(max(whole, -64), 64)
			if s := r.sinks.at(slot); s != nil {
				s.absorbed += whole
				whole, part = 0, 0
			}
			r.queues[slot], r.spill[slot] = byte(part), whole-part
			if whole != part {
				kept = append(kept, slot)
			}
		}
		r.spilled = kept
	}
	for i := range r.sinks {
		s := &r.sinks[i]
		s.absorbed += int64(int8(r.queues[s.slot]))
		r.queues[s.slot] = 0
	}
}
