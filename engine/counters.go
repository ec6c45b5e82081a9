package engine

import "github.com/drw/drw/internal/huge"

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

func (c *counters) queue(slot uint32) int64 { return int64(int8(c.queues[slot])) + c.spill[slot] }
func (c *counters) sent(slot uint32) int64  { return int64(int8(c.tallies[slot])) + c.sends[slot] }

// tally counts one send, however full the tally is.
func (c *counters) tally(slot uint32, sign int8) {
	t := &c.tallies[slot]
	*t += byte(sign)
	if wrapped(*t, sign) {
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
