package engine

import (
	"math/bits"
	"sync/atomic"

	"github.com/drw/drw/engine/internal/prefetch"
)

// A postOffice is one lane's mail in the rounds of one parity.
//
// The packets for other lanes gather in two sacks, one for the lanes before this one and
// one for those after. Each sack is sorted once, when it is complete, and a mailbox is a
// part of it. So a lane writes its mail in order, however many lanes it goes to.
//
// A lane reads only the mailboxes that are open to it, so on a graph where it has two
// neighbours among 64 lanes it reads two. A sender opens a mailbox when it first needs
// it, and closes one that has long been empty. Only then does it write to another lane.
type postOffice struct {
	sacks   [2][2][]uint32  // by sign and side; they change only to grow
	boxes   []mailbox       // by receiving lane
	senders []atomic.Uint64 // a bit for each lane that has a mailbox open to this one
}

// The sides of a lane.
const before, after = 0, 1

// A mailbox is, for each sign, the part of a sack that is for one lane.
type mailbox [2]part

type part struct{ from, to uint32 }

// A register is a lane's own record of its mailboxes of one parity.
type register struct {
	open []int
	life []uint8 // by receiving lane: how many more times it may be emptied before it closes; 0 if it is closed
}

// mailboxLife keeps a mailbox that gets a packet now and then from closing in between. It is chosen, not fitted.
const mailboxLife = 8

// wholeLines returns a capacity at which a slice shares no cache line with another lane's.
func wholeLines(n int) int { return (n + 63) &^ 63 }

func newPostOffice(lanes int) (postOffice, register) {
	whole := wholeLines(lanes)
	return postOffice{boxes: make([]mailbox, lanes, whole), senders: make([]atomic.Uint64, (lanes+63)/64, whole)},
		register{make([]int, 0, whole), make([]uint8, lanes, whole)}
}

// address makes a part of a sack the mail of one sign for a lane.
func (l *lane) address(to *lane, list int, mail part) {
	parity := l.sweep.parity
	l.mail[parity].boxes[to.index][list] = mail
	r := &l.registers[parity]
	if r.life[to.index] == 0 {
		r.open = append(r.open, to.index)
		to.mail[parity].senders[l.index/64].Or(1 << (l.index % 64))
	}
	r.life[to.index] = mailboxLife
}

// collect delivers what the other lanes have posted to l. Each mailbox is in another
// core's cache, so it asks for the start of one a few turns before it reads it.
func (l *lane) collect(parity int) {
	const ahead, start = 4, 128 // mailboxes and packets; they are fitted, by BenchmarkCriticalPath
	s := l.sweep
	for list := range s.lists() {
		inbox := l.incoming(parity, list)
		for i, slots := range inbox {
			if i+ahead < len(inbox) {
				prefetch.Slots(inbox[i+ahead][:min(len(inbox[i+ahead]), start)])
			}
			l.deliver(s.kernels, slots, sign(list))
		}
	}
	s.flood.collect(parity, l)
}

// incoming returns the packets of one sign in each mailbox that is open to l.
func (l *lane) incoming(parity, list int) [][]uint32 {
	inbox, senders := l.inbox, l.mail[parity].senders
	for w := range senders {
		for word := senders[w].Load(); word != 0; word &= word - 1 {
			sender, side := 64*w+bits.TrailingZeros64(word), after
			if l.index < sender {
				side = before
			}
			office := &l.sweep.idle[sender].mail[parity]
			mail := office.boxes[l.index][list]
			inbox = append(inbox, office.sacks[list][side][mail.from:mail.to])
		}
	}
	return inbox
}

// emptyMailboxes discards what l has posted, once it has been collected.
func (l *lane) emptyMailboxes(parity int) {
	r := &l.registers[parity]
	kept := r.open[:0]
	for _, to := range r.open {
		l.mail[parity].boxes[to] = mailbox{}
		r.life[to]--
		if r.life[to] > 0 {
			kept = append(kept, to)
		} else {
			l.sweep.idle[to].mail[parity].senders[l.index/64].And(^(1 << (l.index % 64)))
		}
	}
	r.open = kept
}
