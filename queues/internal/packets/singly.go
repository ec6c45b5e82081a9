package packets

import (
	"math/rand/v2"
)

// moveSingly is the sends and the hops of a round in which a packet may stay with its sender, since
// a rule tells it to wait or a link fails. Each hop must then be known before its packet is taken.
func (n *Network) moveSingly() error {
	if n.Rule != nil {
		n.look()
	}
	for slot := range n.busy.all() {
		if !n.awake() {
			continue
		}
		kept := 0
		for range min(int64(n.length[slot]), n.capacity) {
			i := n.next(slot, kept)
			stays, err := n.offer(slot, i)
			if err != nil {
				return err
			}
			if !stays {
				continue
			}
			if !n.Service.Ordered() {
				n.swap(slot, i, kept)
			}
			kept++
		}
	}
	return nil
}

// offer lets the i-th packet of a queue try one hop, and reports whether it is still there.
func (n *Network) offer(slot uint32, i int) (stays bool, err error) {
	p := n.at(slot, i)
	to, waits, err := n.choose(slot, p)
	if waits || err != nil {
		return true, err
	}
	p.hops++
	n.sent[slot]++
	n.totals.Moves++
	switch {
	case n.Links == "" || n.carries(slot, to):
		n.fly(n.remove(slot, i), slot, to)
	case n.Links == Lossy:
		n.lose(n.remove(slot, i))
	default:
		return true, nil
	}
	return false, nil
}

// choose returns the slot that a packet is to go to.
func (n *Network) choose(slot uint32, p *packet) (to uint32, waits bool, err error) {
	switch {
	case n.rotors != nil:
		return n.rotors.Next(slot, 1), false, nil
	case n.Rule == nil:
		return n.layout.Rows().Pick(slot, n.random.Uint64()), false, nil
	}
	v, err := n.Rule(n, Offer{Node: n.layout.Node(slot), Last: n.nodeAt(p.last), Age: n.totals.Rounds - p.born, Hops: p.hops})
	if v == Wait || err != nil {
		return 0, true, err
	}
	return n.layout.Slot(v), false, nil
}

// carries tosses the coin of a link.
func (n *Network) carries(from, to uint32) bool {
	quality := n.graph.Weight(n.layout.Node(from), n.layout.Node(to))
	return quality >= 1 || n.chance(quality)
}

// A view is the lengths of the queues before a round's sends. All the nodes send at once, so a rule sees no other.
type view struct {
	lengths []int32  // by slot
	busy    []uint32 // the slots whose lengths are not 0
}

func (n *Network) look() {
	v := &n.view
	for _, slot := range v.busy {
		v.lengths[slot] = 0
	}
	v.busy = v.busy[:0]
	for slot := range n.busy.all() {
		v.lengths[slot] = n.length[slot]
		v.busy = append(v.busy, slot)
	}
}

// Seen is [Network.Queue] for a rule.
func (n *Network) Seen(node int) int64 { return int64(n.view.lengths[n.layout.Slot(node)]) }

// Random returns the run's random stream, for a rule.
func (n *Network) Random() *rand.Rand { return n.stream }
