package kernels

import "math/bits"

// Rows lists where each node can send. The arcs of node u are those from
// Offsets[u] up to Offsets[u+1], in one of three arrays. If there are no offsets,
// the neighbours are computed: each of the nodes 0 to Peers sends to every other,
// except that in a star the others send only to the hub.
type Rows struct {
	Offsets []uint32
	Targets []uint32 // for arcs of equal weight
	Steps   []int16  // in their place, if every target is that close to its sender
	Aliases []Alias  // for arcs of unequal weight
	Peers   uint32
	Star    bool
	Hub     uint32
}

// An Alias is one column of Walker's alias table. It picks Own with probability
// Threshold/2³² and Other the rest of the time.
type Alias struct{ Threshold, Own, Other uint32 }

func pickPeer(u, peers uint32, draw uint64) uint32 {
	v, _ := bits.Mul64(draw, uint64(peers))
	return uint32(v + (uint64(u)-v-1)>>63) // skip u itself: add 1 if v ≥ u
}

func (a Alias) toss(coin uint32) uint32 {
	if coin < a.Threshold {
		return a.Own
	}
	return a.Other
}

func pickInStar(u, hub, leaves uint32, draw uint64) uint32 {
	v := pickPeer(hub, leaves, draw)
	if u != hub {
		v = hub
	}
	return v
}

// Pick is [Set.Hop] for a single node.
func (r *Rows) Pick(u uint32, draw uint64) uint32 {
	switch {
	case r.Star:
		return pickInStar(u, r.Hub, r.Peers, draw)
	case r.Offsets == nil:
		return pickPeer(u, r.Peers, draw)
	}
	first := r.Offsets[u]
	whole, fraction := bits.Mul64(draw, uint64(r.Offsets[u+1]-first))
	switch arc := first + uint32(whole); {
	case r.Steps != nil:
		return u + uint32(r.Steps[arc])
	case r.Targets != nil:
		return r.Targets[arc]
	default:
		return r.Aliases[arc].toss(uint32(fraction >> 32))
	}
}

// Hop replaces each node by the neighbour that its uniform draw selects, and
// overwrites the draws. Every node must have a neighbour.
//
// A draw is read as a fraction and multiplied by the degree. The whole part
// picks the arc, each with a probability within 2⁻⁶⁴ of fair, and the top of the
// remaining fraction is the alias table's coin.
//
// On a large graph each arc is a cache miss. The misses overlap only if the arcs
// are known early, so Hop finds arcs in one pass and reads them in a second.
func (s Set) Hop(nodes []uint32, draws []uint64, r *Rows) {
	draws = draws[:len(nodes)]
	switch {
	case r.Star:
		for i, u := range nodes {
			nodes[i] = pickInStar(u, r.Hub, r.Peers, draws[i])
		}
	case r.Offsets == nil:
		s.hopPeers(nodes, draws, r.Peers)
	case s.kind > Go:
		hopPrefetching(nodes, draws, r)
	default:
		hopGo(nodes, draws, *r)
	}
}

func (s Set) hopPeers(nodes []uint32, draws []uint64, peers uint32) {
	done := 0
	if s.kind > Go {
		done = len(nodes) &^ 7
		hopPeersVector(nodes[:done], draws, peers)
	}
	for i := done; i < len(nodes); i++ {
		nodes[i] = pickPeer(nodes[i], peers, draws[i])
	}
}

func hopGo(nodes []uint32, draws []uint64, r Rows) {
	for i, u := range nodes {
		first := r.Offsets[u]
		whole, fraction := bits.Mul64(draws[i], uint64(r.Offsets[u+1]-first))
		draws[i] = fraction>>32<<32 | (uint64(first) + whole) // the coin and the arc
	}
	switch {
	case r.Steps != nil:
		for i, choice := range draws {
			nodes[i] += uint32(r.Steps[uint32(choice)])
		}
	case r.Targets != nil:
		for i, choice := range draws {
			nodes[i] = r.Targets[uint32(choice)]
		}
	default:
		for i, choice := range draws {
			nodes[i] = r.Aliases[uint32(choice)].toss(uint32(choice >> 32))
		}
	}
}
