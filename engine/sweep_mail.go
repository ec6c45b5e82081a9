package engine

import (
	"math/bits"
	"sync/atomic"
)

// A postOffice is one lane's mail in the rounds of one parity.
//
// A lane reads only the mailboxes that are open to it, so on a graph where it has two
// neighbours among 64 lanes it reads two. A sender opens a mailbox when it first needs
// it, and closes one that has long been empty. Only then does it write to another lane.
type postOffice struct {
	boxes   []mailbox       // what the lane has posted, by receiving lane
	open    []int           // those of them that are open
	senders []atomic.Uint64 // a bit for each lane that has a mailbox open to this one
}

// A mailbox fills a cache line, which only its sender writes.
type mailbox struct {
	packets
	life int // how many more times it may be emptied before it closes; 0 if it is closed
	_    int
}

// mailboxLife keeps a mailbox that gets a packet now and then from closing in between. It is chosen, not fitted.
const mailboxLife = 8

func newPostOffice(lanes int) postOffice {
	const line = 8 // words
	whole := (lanes + line - 1) / line * line
	return postOffice{make([]mailbox, lanes), make([]int, 0, whole), make([]atomic.Uint64, (lanes+63)/64, whole)}
}

// route takes packets to the lanes that own their slots, reordering the slice. On most
// graphs nearly all are for l itself, so it takes those out first and delivers them.
func (l *lane) route(slots []uint32, list int) {
	s := l.sweep
	if before := s.lanes[:l.index]; len(before) > 0 {
		var below []uint32
		below, slots = s.kernels.Split(slots, l.spare[0], uint32(l.from))
		l.postAmong(before, below, list, l.spare[1:])
	}
	if after := s.lanes[l.index+1:]; len(after) > 0 {
		var above []uint32
		slots, above = s.kernels.Split(slots, l.spare[1], uint32(l.to))
		l.postAmong(after, above, list, l.spare[2:])
	}
	l.deliver(s.kernels, slots, sign(list))
}

// postAmong halves the lanes until one is left, so a packet costs the logarithm of
// their number, and lanes that get nothing cost nothing.
func (l *lane) postAmong(lanes []*lane, slots []uint32, list int, spare [][]uint32) {
	switch {
	case len(slots) == 0:
	case len(lanes) == 1:
		l.post(lanes[0], slots, list)
	default:
		half := len(lanes) / 2
		below, rest := l.sweep.kernels.Split(slots, spare[0], lanes[half].first)
		l.postAmong(lanes[:half], below, list, spare[1:])
		l.postAmong(lanes[half:], rest, list, spare[1:])
	}
}

func (l *lane) post(to *lane, slots []uint32, list int) {
	s := l.sweep
	office := &l.mail[s.parity]
	box := &office.boxes[to.index]
	if s.flood.takes(len(box.packets[list]), len(s.lanes)) {
		s.flood.post(s.parity, to.index, slots, sign(list))
		return
	}
	if box.life == 0 {
		office.open = append(office.open, to.index)
		to.mail[s.parity].senders[l.index/64].Or(1 << (l.index % 64))
	}
	if box.packets[list] == nil {
		box.packets[list] = make([]uint32, 0, 32) // whole cache lines, so that no other box has a part of them
	}
	box.packets[list], box.life = append(box.packets[list], slots...), mailboxLife
}

// collect delivers what the other lanes have posted to l. Each mailbox is in another
// core's cache, so it gathers the small ones first, and their misses overlap.
func (l *lane) collect(parity int) {
	const small = 512
	s, senders := l.sweep, l.mail[parity].senders
	for list := range s.lists() {
		batch := l.batch
		for w := range senders {
			for word := senders[w].Load(); word != 0; word &= word - 1 {
				slots := s.idle[64*w+bits.TrailingZeros64(word)].mail[parity].boxes[l.index].packets[list]
				if len(slots) <= min(small, cap(batch)-len(batch)) {
					batch = append(batch, slots...)
				} else {
					l.deliver(s.kernels, slots, sign(list))
				}
			}
		}
		l.deliver(s.kernels, batch, sign(list))
	}
	s.flood.collect(parity, l)
}

// emptyMailboxes discards what l has posted, once it has been collected.
func (l *lane) emptyMailboxes(parity int) {
	office := &l.mail[parity]
	kept := office.open[:0]
	for _, to := range office.open {
		box := &office.boxes[to]
		box.packets[plus], box.packets[minus] = box.packets[plus][:0], box.packets[minus][:0]
		if box.life--; box.life > 0 {
			kept = append(kept, to)
		} else {
			l.sweep.idle[to].mail[parity].senders[l.index/64].And(^(1 << (l.index % 64)))
		}
	}
	if len(kept) < len(office.open) {
		office.open = kept
	}
}
