package kernels

// Split divides nodes into those below the pivot, which stay in place, and the
// rest, which go to spare. Both keep their order. Nodes are below 2³¹, and spare
// must have capacity for all of them and [Slack] more.
func (s Set) Split(nodes, spare []uint32, pivot uint32) (below, rest []uint32) {
	spare = spare[:len(nodes)+Slack]
	kept := s.routines().split(nodes, spare, pivot)
	return nodes[:kept], spare[:len(nodes)-kept]
}

func splitGo(nodes, spare []uint32, pivot uint32) int { return splitRest(nodes, spare, pivot, 0, 0) }

// splitRest goes on with a split that has done some nodes and kept some of those.
func splitRest(nodes, spare []uint32, pivot uint32, done, kept int) int {
	// Writing to both sides and advancing one avoids an unpredictable branch.
	for i := done; i < len(nodes); i++ {
		u := nodes[i]
		nodes[kept], spare[i-kept] = u, u
		kept += int((u - pivot) >> 31)
	}
	return kept
}

// deliverGo adds sign, 1 or -1, to the queue of each node in turn, and stops after
// an addition that wraps a two's complement byte. It returns that node's index,
// or len(nodes) if none wrapped.
func deliverGo(queues []byte, nodes []uint32, sign int8) int {
	wrapped := byte(0x80)
	if sign < 0 {
		wrapped = 0x7f
	}
	for i, u := range nodes {
		q := queues[u] + byte(sign)
		queues[u] = q
		if q == wrapped {
			return i
		}
	}
	return len(nodes)
}

// Deliver is the function [deliverGo], in under half the instructions where s has
// assembly. It has no vector form: a scatter would lose packets bound for the same node.
func (s Set) Deliver(queues []byte, nodes []uint32, sign int8) int {
	whole := len(nodes) &^ 7
	if i := s.routines().deliver(queues, nodes[:whole], sign); i < whole {
		return i
	}
	return whole + deliverGo(queues, nodes[whole:], sign)
}
