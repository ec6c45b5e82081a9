package engine

import "github.com/drw/drw/shard"

// A burst is the packets that a node sends in a round after its first.
//
// With a capacity, every way sends a node's first packet as it always does. The
// few nodes that have more are then listed once for each, and hop like the rest.
type burst struct {
	slot    uint32
	packets int64
}

// takeMore takes up to the given number of packets of one sign from a queue that
// has no other, counts them as sent, and returns their number.
func (r *region) takeMore(slot uint32, sign int8, most int64) int64 {
	packets := min(int64(sign)*r.queue(slot), most)
	r.add(slot, -int64(sign)*packets)
	r.sends[slot] += int64(sign) * packets
	return packets
}

// takeBursts follows the sweep that took each queue's first packet. It sweeps
// again for the second, and visits only the queues that had one for the others.
func (l *lane) takeBursts() {
	s := l.sweep
	l.bursts[plus], l.bursts[minus] = l.bursts[plus][:0], l.bursts[minus][:0]
	seconds := &l.seconds
	for from := l.from; from < l.to; from += shard.Size {
		to := min(from+shard.Size, l.to)
		words := (to - from) / 64
		s.kernels.Sweep(l.queues[from:to], l.tallies[from:to], seconds[plus][:words], seconds[minus][:words])
		for list := range s.lists() {
			for _, slot := range s.kernels.List(l.batch, seconds[list][:words], uint32(from)) {
				b := burst{slot, 1}
				if s.capacity > 2 && l.queues[slot] != 0 { // a long queue's byte is not empty yet
					b.packets += l.takeMore(slot, sign(list), s.capacity-2)
				}
				l.bursts[list], l.longest = append(l.bursts[list], b), max(l.longest, b.packets)
			}
		}
	}
	l.unsent = l.bursts
}

// addBursts appends to a batch the bursts of one sign from the shard that starts
// at a slot, with their draws, and sends the batch whenever it is full.
func (l *lane) addBursts(batch []uint32, from, list int) []uint32 {
	s, state, drawn := l.sweep, &l.sweep.shards[from/shard.Size], len(batch)
	for ; len(l.unsent[list]) > 0 && int(l.unsent[list][0].slot) < from+shard.Size; l.unsent[list] = l.unsent[list][1:] {
		b := l.unsent[list][0]
		state.moves += int(b.packets)
		for range b.packets {
			if len(batch) >= batchSize {
				s.kernels.Fill(l.draws[drawn:len(batch)], &state.stream)
				batch, drawn = l.hop(batch, list), 0
			}
			batch = append(batch, b.slot)
		}
	}
	s.kernels.Fill(l.draws[drawn:len(batch)], &state.stream)
	return batch
}
