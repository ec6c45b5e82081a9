package engine

// trickleRoom is the longest watch list that is moved singly. It is fitted, and checked by `drwbench speed -occupancy`.
// With more packets moveTogether is faster, and on a graph that misses the cache a little sooner.
const trickleRoom = 12

// trickleLimit is a variable so that tests can compare the two ways.
var trickleLimit = trickleRoom

// moveSingly does what moveTogether does, draw for draw. With a handful of
// packets there is little to overlap within a round, so it keeps the round short
// and lets the processor run ahead into the next.
func (f *frontier) moveSingly() (moves int) {
	home, queues, rows := f.region, f.queues, f.layout.Rows()
	type sender struct {
		slot uint32
		held int8
	}
	var room [trickleRoom]sender
	for _, slot := range f.watch {
		if q := queues[slot]; q != 0 {
			queues[slot], room[moves] = 0, sender{slot, int8(q)}
			moves++
		}
	}
	senders, watch := room[:moves], f.watch[:0]
	for i, s := range senders {
		sign := s.held>>7 | 1
		if s.held != sign {
			queues[s.slot], watch = byte(s.held-sign), append(watch, s.slot)
		}
		home.tally(s.slot, sign)
		for ; sign > 0 && i > 0 && senders[i-1].held < 0; i-- { // positive packets go first
			senders[i-1], senders[i] = senders[i], senders[i-1]
		}
	}
	for i, s := range senders {
		if f.rotors == nil {
			senders[i].slot = rows.Pick(s.slot, f.stream.Uint64())
		} else {
			senders[i].slot = f.rotors.Next(s.slot, s.held>>7|1)
		}
	}
	for _, s := range senders {
		home.deliverOne(s.slot, s.held>>7|1)
		f.fetched |= home.tallies[s.slot] // the next round needs it; let both misses go at once
		watch = append(watch, s.slot)
	}
	f.watch = watch
	return moves
}
