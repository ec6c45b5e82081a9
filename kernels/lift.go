package kernels

// A Lift is room for the outcome of [Set.Lift], and then that outcome.
type Lift struct {
	Plus, Minus []uint32 // the nodes that gave up a packet, by its sign
	Holders     []uint32 // those of them that have more
	Held        []int8   // and how many
}

// Lift empties the queue of each node in turn, and lists in l what it held. It
// is [Set.Sweep] and [Set.List] for a few nodes: one that is listed twice looks
// idle the second time. The caller puts back what the holders have left.
//
// Each slice of l needs capacity for all the nodes. Holders may share their memory.
func (s Set) Lift(queues []byte, nodes []uint32, l *Lift) {
	n := len(nodes)
	p, m, h := s.routines().lift(queues, nodes, l.Plus[:n], l.Minus[:n], l.Holders[:n], l.Held[:n])
	l.Plus, l.Minus, l.Holders, l.Held = l.Plus[:p], l.Minus[:m], l.Holders[:h], l.Held[:h]
}

func liftGo(queues []byte, nodes, plus, minus, holders []uint32, held []int8) (p, m, h int) {
	// Writing to every list and advancing some avoids unpredictable branches.
	for _, u := range nodes {
		q := int(int8(queues[u]))
		positive, negative := int(uint64(-q)>>63), int(uint64(q)>>63)
		left := q - positive + negative
		queues[u], plus[p], minus[m], holders[h], held[h] = 0, u, u, u, int8(left)
		p, m, h = p+positive, m+negative, h+int(uint64(left|-left)>>63)
	}
	return p, m, h
}
