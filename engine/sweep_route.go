package engine

import "github.com/drw/drw/kernels"

// route delivers the packets that are for l itself, which on most graphs are nearly all,
// and puts the rest in its sacks. It takes out the larger side first, and reorders the slice.
func (l *lane) route(slots []uint32, list int) {
	if 2*l.index < len(l.sweep.lanes) {
		slots = l.sackBefore(l.sackAfter(slots, list), list)
	} else {
		slots = l.sackAfter(l.sackBefore(slots, list), list)
	}
	l.deliver(l.sweep.kernels, slots, sign(list))
}

// sackBefore takes out the packets for the lanes before l, and returns the rest.
func (l *lane) sackBefore(slots []uint32, list int) (rest []uint32) {
	if l.index == 0 {
		return slots
	}
	below, rest := l.sweep.kernels.Split(slots, l.spareFor(0, len(slots)), uint32(l.from))
	l.sacked(list, before, copy(l.room(list, before, len(below)), below))
	return rest
}

// sackAfter takes out the packets for the lanes after l, and returns the rest.
func (l *lane) sackAfter(slots []uint32, list int) (rest []uint32) {
	if l.index == len(l.sweep.lanes)-1 {
		return slots
	}
	rest, above := l.sweep.kernels.Split(slots, l.room(list, after, len(slots)), uint32(l.to))
	l.sacked(list, after, len(above))
	return rest
}

// room returns the free end of a sack, which has space for a split of so many packets.
func (l *lane) room(list, side, packets int) []uint32 {
	sack := &l.mail[l.sweep.parity].sacks[list][side]
	return atLeast(sack, l.held[side]+packets+kernels.Slack)[l.held[side]:]
}

// sacked counts packets that were put in the room of a sack, or floods them if it is full.
func (l *lane) sacked(list, side, packets int) {
	if s := l.sweep; s.flood.takes(l.held[side], len(s.lanes)) {
		s.flood.post(s, l.room(list, side, 0)[:packets], sign(list))
	} else {
		l.held[side] += packets
	}
}

func (l *lane) spareFor(level, packets int) []uint32 {
	return atLeast(&l.spare[level], packets+kernels.Slack)
}

// atLeast returns a buffer, which it first lengthens if need be.
func atLeast(buffer *[]uint32, length int) []uint32 {
	if length > len(*buffer) {
		longer := make([]uint32, wholeLines(max(length, 2*len(*buffer), batchRoom)))
		copy(longer, *buffer)
		*buffer = longer
	}
	return *buffer
}

// post sorts the sacks of one sign into mailboxes.
func (l *lane) post(list int) {
	s := l.sweep
	for side, lanes := range [...][]*lane{before: s.lanes[:l.index], after: s.lanes[l.index+1:]} {
		if sack := l.mail[s.parity].sacks[list][side][:l.held[side]]; len(sack) > 0 {
			(&sorter{lane: l, list: list, sack: sack}).sort(lanes, sack, 0)
		}
	}
	l.held = [2]int{}
}

// A sorter puts the packets of one sack in the order of their lanes.
type sorter struct {
	lane   *lane
	list   int
	sack   []uint32
	sorted int // how many are in place
}

// sort halves the lanes until one is left, so a packet costs the logarithm of their
// number, and lanes that get nothing cost nothing.
func (s *sorter) sort(lanes []*lane, slots []uint32, level int) {
	for ; len(slots) > 0; level++ {
		if len(lanes) == 1 {
			s.lane.address(lanes[0], s.list, part{uint32(s.sorted), uint32(s.sorted + len(slots))})
			s.sorted += copy(s.sack[s.sorted:], slots)
			return
		}
		half := len(lanes) / 2
		below, rest := s.lane.sweep.kernels.Split(slots, s.lane.spareFor(level, len(slots)), lanes[half].first)
		s.sort(lanes[:half], below, level+1)
		lanes, slots = lanes[half:], rest
	}
}
