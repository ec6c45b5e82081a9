package packets

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"slices"

	"github.com/drw/drw/kernels"
)

// snapshot is a stored format, in gob: its field names, and those of the types in it,
// must not change. It speaks of nodes, not slots, so it does not depend on the layout.
type snapshot struct {
	Totals Totals
	Random kernels.PCG
	Coins  []storedCoin // in the order of the heap
	Sent   []int64      // by node
	// Absorbed is by sink, but for the first, which has the rest of those delivered.
	Absorbed []int64

	// These list the packets queue by queue.
	Nodes          []int32
	Born, Hops     []int64
	Sources, Lasts []int32 // nodes; nil in the snapshots of release 386315c
}

type storedCoin struct {
	Node   int
	Chance float64
	Next   int64
}

// MarshalBinary returns the whole state of the running process.
func (n *Network) MarshalBinary() ([]byte, error) {
	held := n.totals.Held()
	s := snapshot{
		Totals: n.totals, Random: n.random, Sent: make([]int64, len(n.sent)),
		Nodes: make([]int32, 0, held), Born: make([]int64, 0, held), Hops: make([]int64, 0, held),
		Sources: make([]int32, 0, held), Lasts: make([]int32, 0, held), Absorbed: n.absorbed[min(len(n.absorbed), 1):],
	}
	for _, c := range n.sources.coins {
		s.Coins = append(s.Coins, storedCoin{n.layout.Node(c.slot), c.chance, c.next})
	}
	for u := range s.Sent {
		s.Sent[u] = n.Sent(u)
	}
	for slot := range n.busy.all() {
		for i := range int(n.length[slot]) {
			p := n.at(slot, i)
			s.Nodes = append(s.Nodes, int32(n.layout.Node(slot)))
			s.Born = append(s.Born, p.born)
			s.Hops = append(s.Hops, p.hops)
			s.Sources = append(s.Sources, int32(n.nodeAt(p.source)))
			s.Lasts = append(s.Lasts, int32(n.nodeAt(p.last)))
		}
	}
	var out bytes.Buffer
	err := gob.NewEncoder(&out).Encode(s)
	return out.Bytes(), err
}

// UnmarshalBinary puts n in a state that MarshalBinary returned for the same process on
// the same graph. The run then goes on exactly as the saved one would have. After an
// error n is unchanged.
func (n *Network) UnmarshalBinary(data []byte) error {
	var s snapshot
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&s); err != nil {
		return fmt.Errorf("damaged snapshot: %w", err)
	}
	if err := n.check(&s); err != nil {
		return fmt.Errorf("unusable snapshot: %w", err)
	}
	n.totals = s.Totals
	n.random = s.Random
	for slot := range n.busy.all() {
		for n.length[slot] > 0 {
			n.take(slot, 0)
		}
	}
	if len(n.absorbed) > 0 {
		n.absorbed[0] = s.Totals.Delivered
	}
	for i, packets := range s.Absorbed {
		n.absorbed[i+1] = packets
		n.absorbed[0] -= packets
	}
	for i, c := range s.Coins {
		n.sources.coins[i] = coin{n.layout.Slot(c.Node), c.Chance, c.Next}
	}
	for u, sent := range s.Sent {
		n.sent[n.layout.Slot(u)] = sent
	}
	for i, u := range s.Nodes {
		n.put(n.layout.Slot(int(u)), packet{s.Born[i], s.Hops[i], n.storedSlot(s.Sources, i), n.storedSlot(s.Lasts, i)})
	}
	if n.rotors != nil {
		n.placeRotors()
	}
	return nil
}

// storedSlot returns the slot of the i-th of some nodes, if a snapshot has it.
func (n *Network) storedSlot(nodes []int32, i int) int32 {
	if i >= len(nodes) || nodes[i] == Nowhere {
		return Nowhere
	}
	return int32(n.layout.Slot(int(nodes[i])))
}

func (n *Network) check(s *snapshot) error {
	if len(s.Sent) != len(n.sent) || len(s.Coins) != len(n.sources.coins) || len(s.Absorbed) != max(len(n.absorbed)-1, 0) {
		return errors.New("it is of another graph, or of other sources or sinks")
	}
	if held := int(s.Totals.Held()); len(s.Nodes) != held || len(s.Born) != held || len(s.Hops) != held {
		return fmt.Errorf("it accounts for %d packets of %d", len(s.Nodes), held)
	}
	outside := func(u int) bool { return u < 0 || u >= len(n.sent) }
	for _, u := range s.Nodes {
		if outside(int(u)) || n.length[n.layout.Slot(int(u))] < 0 {
			return fmt.Errorf("it has a packet at node %d", u)
		}
	}
	for _, nodes := range [][]int32{s.Sources, s.Lasts} {
		if i := slices.IndexFunc(nodes, func(u int32) bool { return u != Nowhere && outside(int(u)) }); i >= 0 {
			return fmt.Errorf("it has a packet from node %d", nodes[i])
		}
	}
	for _, c := range s.Coins {
		if outside(c.Node) {
			return fmt.Errorf("it has a source at node %d", c.Node)
		}
	}
	return nil
}
