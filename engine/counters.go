package engine

import (
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/kernels"
)

// counters is the state of every slot, as a structure of arrays.
//
// A round touches only bytes, so that a million queues fit in cache. Each byte
// has a 64-bit partner that takes what it cannot hold:
//
//	queue = int8(queues[s])  + spill[s]
//	sent  = int8(tallies[s]) + sends[s]
type counters struct {
	queues, tallies []byte
	spill, sends    []int64
}

// foldEvery is how many sends a tally can count.
const foldEvery = 127

func newCounters(nodes int) counters {
	slots := (nodes + 63) &^ 63
	bytes := huge.Make[byte](2 * slots)
	return counters{bytes[:slots:slots], bytes[slots:], make([]int64, slots), make([]int64, slots)}
}

func (c *counters) clear() {
	clear(c.queues)
	clear(c.tallies)
	clear(c.spill)
	clear(c.sends)
}

func (c *counters) queue(slot uint32) int64 { return int64(int8(c.queues[slot])) + c.spill[slot] }
func (c *counters) sent(slot uint32) int64  { return int64(int8(c.tallies[slot])) + c.sends[slot] }

// tally counts one send, however full the tally is.
func (c *counters) tally(slot uint32, sign int8) {
	t := &c.tallies[slot]
	if *t += byte(sign); wrapped(*t, sign) {
		c.sends[slot] += int64(sign) << 8
	}
}

// wrapped reports whether adding sign to a byte overflowed, given the sum.
func wrapped(sum byte, sign int8) bool { return sum == byte(sign>>7)^0x80 }

// fold empties the tallies of a range of slots into their partners.
func (c *counters) fold(from, to int) {
	tallies, sends := c.tallies[from:to], c.sends[from:to]
	for s, tally := range tallies {
		sends[s] += int64(int8(tally))
	}
	clear(tallies)
}

// Packets travel in two lists of slots, one for each sign.
type packets [2][]uint32

const plus, minus = 0, 1

func sign(list int) int8 { return int8(1 - 2*list) }

// deliver adds packets of one sign to queues that l owns.
func (l *lane) deliver(slots []uint32, sign int8) {
	for {
		i := kernels.Deliver(l.queues, slots, sign)
		if i == len(slots) {
			return
		}
		l.carry(slots[i], 256*int64(sign))
		slots = slots[i+1:]
	}
}

// deliverOne is deliver for a single packet.
func (l *lane) deliverOne(slot uint32, sign int8) {
	q := &l.queues[slot]
	if *q += byte(sign); wrapped(*q, sign) {
		l.carry(slot, int64(sign)<<8)
	}
}

// carry adds to the wide part of a queue that l owns.
func (l *lane) carry(slot uint32, amount int64) {
	if l.spill[slot] == 0 {
		l.spilled = append(l.spilled, slot)
	}
	l.spill[slot] += amount
}

// settle makes the bytes of l's queues fit to send from: the sink's is 0, and
// each of the others has the sign of its whole queue. A long queue's byte is
// left half full, so that it neither wraps nor empties in a typical round.
func (l *lane) settle() {
	if len(l.spilled) > 0 {
		kept := l.spilled[:0]
		for _, slot := range l.spilled {
			whole := l.queue(slot)
			part := min(max(whole, -64), 64)
			if int(slot) == l.sink {
				l.absorbed += whole
				whole, part = 0, 0
			}
			l.queues[slot], l.spill[slot] = byte(part), whole-part
			if whole != part {
				kept = append(kept, slot)
			}
		}
		l.spilled = kept
	}
	if l.from <= l.sink && l.sink < l.to {
		l.absorbed += int64(int8(l.queues[l.sink]))
		l.queues[l.sink] = 0
	}
}
