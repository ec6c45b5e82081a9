package engine

import "sync/atomic"

// A flood takes the mail that the sacks have no room for. With a capacity a round
// can move any number of packets, so these wait as a count for each slot, and memory
// follows the graph. It is nil for a capacity of 1, whose mail is bounded already.
type flood struct {
	room    int               // in all the sacks of one parity and sign
	counts  [2][]atomic.Int64 // by parity and slot; they take no memory until they are written
	waiting [2][]atomic.Bool  // by parity and lane
}

// mailRoom is the packets that the sacks hold, besides two for each slot. Tests lower it.
var mailRoom = 1 << 20

func newFlood(slots, lanes int) *flood {
	f := &flood{room: mailRoom + 2*slots}
	for parity := range f.counts {
		f.counts[parity], f.waiting[parity] = make([]atomic.Int64, slots), make([]atomic.Bool, lanes)
	}
	return f
}

// takes reports whether a sack that holds so many packets is full.
func (f *flood) takes(held, lanes int) bool { return f != nil && 2*held*(lanes-1) > f.room }

func (f *flood) post(s *sweep, slots []uint32, sign int8) {
	for _, slot := range slots {
		f.counts[s.parity][slot].Add(int64(sign))
		if waiting := &f.waiting[s.parity][s.owner(slot).index]; !waiting.Load() {
			waiting.Store(true)
		}
	}
}

// collect delivers a lane's counts, and leaves them at 0.
func (f *flood) collect(parity int, l *lane) {
	if f == nil || !f.waiting[parity][l.index].Swap(false) {
		return
	}
	for slot := l.from; slot < l.to; slot++ {
		l.add(uint32(slot), f.counts[parity][slot].Swap(0))
	}
}
