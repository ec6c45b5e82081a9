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
		if n.Missed != nil && kept < s.packets {
			n.Missed(n.layout.Node(s.slot), s.packets-kept)
		}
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
	n.join(slot, packet{born: n.totals.Rounds, source: int32(slot), last: Nowhere})
}

// move is the second half. Each of its steps is a loop over all the packets that
// move, which keeps a packet from moving twice, and lets their cache misses overlap.
func (n *Network) move() error {
	n.flights, n.slots = n.flights[:0], n.slots[:0]
	if n.Rule == nil && n.Links == "" {
		n.send()
		n.hop()
	} else if err := n.moveSingly(); err != nil {
		return err
	}
	n.receive()
	n.totals.Rounds++
	return nil
}

// send takes from each busy node that is awake as many packets as it may send.
func (n *Network) send() {
	ordered := n.Service.Ordered()
	for slot := range n.busy.all() {
		if !n.awake() {
			continue
		}
		for range min(int64(n.length[slot]), n.capacity) {
			var p packet
			if ordered {
				p = n.remove(slot, n.next(slot, 0))
			} else {
				p = n.take(slot, n.below(int(n.length[slot])))
			}
			p.hops++
			n.sent[slot]++
			n.fly(p, slot, slot)
		}
	}
	n.totals.Moves += int64(len(n.flights))
}

// awake tosses a node's coin for this round.
func (n *Network) awake() bool { return n.Awake == 0 || n.Awake == 1 || n.chance(n.Awake) }

// next returns the place of the packet that a node serves, having served so many in this round that
// stayed. Those are at the end of its queue if the last come is served first, and otherwise at the start.
func (n *Network) next(slot uint32, kept int) int {
	switch length := int(n.length[slot]); n.Service {
	case FIFO:
		return kept
	case LIFO:
		return length - 1 - kept
	default:
		return kept + n.below(length-kept)
	}
}

// remove takes out the packet at a place that next returned.
func (n *Network) remove(slot uint32, i int) packet {
	switch n.Service {
	case FIFO:
		return n.takeEarly(slot, i)
	case LIFO:
		return n.takeLate(slot, i)
	}
	return n.take(slot, i)
}

// fly puts a packet that leaves one slot on its way, at another.
func (n *Network) fly(p packet, from, at uint32) {
	p.last = int32(from)
	n.flights = append(n.flights, p)
	n.slots = append(n.slots, at)
}

// hop takes each packet to a neighbour of its sender, chosen as the engine chooses it.
func (n *Network) hop() {
	n.draws = slices.Grow(n.draws[:0], len(n.slots)+kernels.Slack)[:len(n.slots)]
	if n.rotors != nil {
		n.kernels.Turn(n.slots, 1, n.draws, n.rotors)
		return
	}
	n.kernels.Fill(n.draws, &n.random)
	n.kernels.Hop(n.slots, n.draws, n.layout.Rows())
}

// receive ends each flight: on the link, at a sink or at a queue.
func (n *Network) receive() {
	if n.Buffer > 0 || n.Service.Ordered() { // only then does the order of arrival matter
		for i := len(n.flights) - 1; i > 0; i-- {
			j := n.below(i + 1)
			n.flights[i], n.flights[j] = n.flights[j], n.flights[i]
			n.slots[i], n.slots[j] = n.slots[j], n.slots[i]
		}
	}
	for i, p := range n.flights {
		switch sink, isSink := n.sinkAt(n.slots[i]); {
		case n.Loss > 0 && n.chance(n.Loss):
			n.lose(p)
		case !isSink && n.Buffer == 0:
			n.put(n.slots[i], p)
		case !isSink:
			n.join(n.slots[i], p)
		default:
			n.totals.Delivered++
			n.absorbed[sink]++
			if n.Delivered != nil {
				n.Delivered(n.nodeAt(p.source), n.totals.Rounds-p.born+1, p.hops)
			}
		}
	}
}

// join adds a packet to a queue, or drops it if the queue is full.
func (n *Network) join(slot uint32, p packet) {
	if n.Buffer > 0 && int64(n.length[slot]) >= n.Buffer {
		n.totals.Dropped++
		n.miss(p)
	} else {
		n.put(slot, p)
	}
}

func (n *Network) lose(p packet) {
	n.totals.Lost++
	n.miss(p)
}

func (n *Network) miss(p packet) {
	if n.Missed != nil {
		n.Missed(n.nodeAt(p.source), 1)
	}
}

// chance reports true with probability p, which must be under 1.
func (n *Network) chance(p float64) bool { return int64(n.random.Uint64()>>1) < int64(p*(1<<63)) }

// below draws one of 0 to count-1, each within 2⁻⁶⁴ of its fair chance.
func (n *Network) below(count int) int {
	i, _ := bits.Mul64(n.random.Uint64(), uint64(count))
	return int(i)
}
