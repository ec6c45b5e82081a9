package packets

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"

	"github.com/drw/drw/kernels"
)

// snapshot is a stored format, in gob: its field names, and those of the types in it,
// must not change. It speaks of nodes, not slots, so it does not depend on the layout.
type snapshot struct {
	Totals Totals
	Random kernels.PCG
	Coins  []storedCoin // in the order of the heap
	Sent   []int64      // by node

	// These list the packets queue by queue.
	Nodes      []int32
	Born, Hops []int64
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
	n.queues = newQueues(len(n.sent))
	for i, c := range s.Coins {
		n.sources.coins[i] = coin{n.layout.Slot(c.Node), c.Chance, c.Next}
	}
	for u, sent := range s.Sent {
		n.sent[n.layout.Slot(u)] = sent
	}
	for i, u := range s.Nodes {
		n.put(n.layout.Slot(int(u)), packet{s.Born[i], s.Hops[i]})
	}
	return nil
}

func (n *Network) check(s *snapshot) error {
	if len(s.Sent) != len(n.sent) || len(s.Coins) != len(n.sources.coins) {
		return errors.New("it is of another graph, or of other sources")
	}
	if held := int(s.Totals.Held()); len(s.Nodes) != held || len(s.Born) != held || len(s.Hops) != held {
		return fmt.Errorf("it accounts for %d packets of %d", len(s.Nodes), held)
	}
	outside := func(u int) bool { return u < 0 || u >= len(n.sent) }
	for _, u := range s.Nodes {
		if outside(int(u)) {
			return fmt.Errorf("it has a packet at node %d", u)
		}
	}
	for _, c := range s.Coins {
		if outside(c.Node) {
			return fmt.Errorf("it has a source at node %d", c.Node)
		}
	}
	return nil
}
