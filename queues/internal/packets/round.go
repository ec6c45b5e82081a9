package packets

import (
	"math/bits"
	"slices"

	"github.com/drw/drw/kernels"
)

// inject is the first half of a round: the sources add packets to their own queues.
func (n *Network) inject() error {
	if n.totals.Held()+n.mostFresh > n.Limit {
		return ErrFull
	}
	for _, s := range n.sources.steady {
		kept := n.room(s.slot, s.packets)
		n.totals.Born = n.totals.Born + s.packets - kept
		n.totals.Dropped = n.totals.Dropped + s.packets - kept
		for range kept {
			n.bear(s.slot)
		}
	}
	for n.sources.due(n.totals.Rounds) {
		n.bear(n.sources.fire(&n.random))
	}
	return nil
}

// room returns how many of so many packets a queue can take.
func (n *Network) room(slot uint32, packets int64) int64 {
	if n.Buffer == 0 {
		return packets
	}
	return min(packets, n.Buffer-int64(n.length[slot]))
}

func (n *Network) bear(slot uint32) {
	n.totals.Born++
	n.join(slot, packet{born: n.totals.Rounds})
}

// move is the second half. Each of its steps is a loop over all the packets that
// move, which keeps a packet from moving twice, and lets their cache misses overlap.
func (n *Network) move() {
	n.send()
	n.totals.Moves += int64(len(n.flights))
	n.hop()
	n.receive()
	n.totals.Rounds++
}

// send takes from each busy node that is awake as many packets as it may send.
func (n *Network) send() {
	n.flights, n.slots = n.flights[:0], n.slots[:0]
	sleeps := 0 < n.Awake && n.Awake < 1
	for slot := range n.busy.all() {
		if sleeps && !n.chance(n.Awake) {
			continue
		}
		for range min(int64(n.length[slot]), n.capacity) {
			p := n.take(slot, n.below(int(n.length[slot])))
			p.hops++
			n.sent[slot]++
			n.flights = append(n.flights, p)
			n.slots = append(n.slots, slot)
		}
	}
}

// hop takes each packet to a neighbour of its sender, drawn as the engine draws it.
func (n *Network) hop() {
	n.draws = slices.Grow(n.draws[:0], len(n.slots)+kernels.Slack)[:len(n.slots)]
	n.kernels.Fill(n.draws, &n.random)
	n.kernels.Hop(n.slots, n.draws, n.layout.Rows())
}

// receive ends each flight: on the link, at the sink or at a queue.
func (n *Network) receive() {
	if n.Buffer > 0 { // only then does the order of arrival matter
		for i := len(n.flights) - 1; i > 0; i-- {
			j := n.below(i + 1)
			n.flights[i], n.flights[j] = n.flights[j], n.flights[i]
			n.slots[i], n.slots[j] = n.slots[j], n.slots[i]
		}
	}
	for i, p := range n.flights {
		switch {
		case n.Loss > 0 && n.chance(n.Loss):
			n.totals.Lost++
		case int(n.slots[i]) != n.sink:
			n.join(n.slots[i], p)
		default:
			n.totals.Delivered++
			if n.Delivered != nil {
				n.Delivered(n.totals.Rounds-p.born+1, p.hops)
			}
		}
	}
}

// join adds a packet to a queue, or drops it if the queue is full.
func (n *Network) join(slot uint32, p packet) {
	if n.Buffer > 0 && int64(n.length[slot]) >= n.Buffer {
		n.totals.Dropped++
	} else {
		n.put(slot, p)
	}
}

// chance reports true with probability p, which must be under 1.
func (n *Network) chance(p float64) bool { return int64(n.random.Uint64()>>1) < int64(p*(1<<63)) }

// below draws one of 0 to count-1, each within 2⁻⁶⁴ of its fair chance.
func (n *Network) below(count int) int {
	i, _ := bits.Mul64(n.random.Uint64(), uint64(count))
	return int(i)
}
