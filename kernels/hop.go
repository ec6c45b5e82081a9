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
	Fine    []uint32 // nil, or for each alias 32 more bits of its threshold
	Peers   uint32
	Star    bool
	Hub     uint32

	compact compactRows // of the aliases, once a table needs it
}

// An Alias is one column of Walker's alias table. It picks Own with probability
// Threshold/2³² and Other the rest of the time.
type Alias struct{ Threshold, Own, Other uint32 }

func pickPeer(u, peers uint32, draw uint64) uint32 {
	v, _ := bits.Mul64(draw, uint64(peers))
	return uint32(v + (uint64(u)-v-1)>>63) // skip u itself: add 1 if v ≥ u
}

// toss returns what an arc's alias picks for a uniform coin.
func (r *Rows) toss(arc uint32, coin uint64) uint32 {
	a := r.Aliases[arc]
	if uint32(coin>>32) == a.Threshold && r.Fine != nil && uint32(coin) < r.Fine[arc] {
		return a.Own
	}
	own, other := a.Own, a.Other
	if uint32(coin>>32) < a.Threshold {
		other = own
	}
	return other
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
		return r.toss(arc, fraction)
	}
}

// Hop replaces each node by the neighbour that its uniform draw selects, and
// overwrites the draws. Every node must have a neighbour.
//
// A draw is read as a fraction and multiplied by the degree. The whole part
// picks the arc, each with a probability within 2⁻⁶⁴ of fair, and the
// remaining fraction is the alias table's coin.
//
// On a large graph each arc is a cache miss. The misses overlap only if the arcs
// are known early, so Hop finds arcs in one pass and reads them in a second. On a small
// graph one pass is enough.
func (s Set) Hop(nodes []uint32, draws []uint64, r *Rows) {
	draws = draws[:len(nodes)]
	switch {
	case r.Star:
		for i, u := range nodes {
			nodes[i] = pickInStar(u, r.Hub, r.Peers, draws[i])
		}
	case r.Offsets == nil:
		whole := len(nodes) &^ 7
		s.routines().hopPeers(nodes[:whole], draws, r.Peers)
		hopPeersGo(nodes[whole:], draws[whole:], r.Peers)
	default:
		s.routines().hop(nodes, draws, r)
	}
}

func hopPeersGo(nodes []uint32, draws []uint64, peers uint32) {
	for i, u := range nodes {
		nodes[i] = pickPeer(u, peers, draws[i])
	}
}

// cached reports whether arcs of equal weight are few enough to stay in the second-level cache.
func (r *Rows) cached() bool { return 4*len(r.Offsets)+2*len(r.Steps)+4*len(r.Targets) <= 512<<10 }

func hopGo(nodes []uint32, draws []uint64, r *Rows) {
	if r.Aliases != nil {
		hopAliasesGo(nodes, draws, r)
		return
	}
	offsets, steps := r.Offsets, r.Steps
	if steps != nil && r.cached() {
		for i, u := range nodes {
			whole, _ := bits.Mul64(draws[i], uint64(offsets[u+1]-offsets[u]))
			nodes[i] = u + uint32(steps[uint64(offsets[u])+whole])
		}
		return
	}
	for i, u := range nodes {
		whole, _ := bits.Mul64(draws[i], uint64(offsets[u+1]-offsets[u]))
		draws[i] = uint64(offsets[u]) + whole
	}
	r.follow(nodes, draws)
}

// follow replaces each node by the far end of its arc, for arcs of equal weight.
func (r *Rows) follow(nodes []uint32, arcs []uint64) {
	steps, targets := r.Steps, r.Targets
	if steps != nil {
		for i, arc := range arcs {
			nodes[i] += uint32(steps[arc])
		}
		return
	}
	for i, arc := range arcs {
		nodes[i] = targets[arc]
	}
}

func hopAliasesGo(nodes []uint32, draws []uint64, r *Rows) {
	offsets := r.Offsets
	for i, u := range nodes {
		whole, fraction := bits.Mul64(draws[i], uint64(offsets[u+1]-offsets[u]))
		nodes[i], draws[i] = offsets[u]+uint32(whole), fraction
	}
	for i, arc := range nodes {
		nodes[i] = r.toss(arc, draws[i])
	}
}
