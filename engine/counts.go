package engine

import "github.com/drw/drw/internal/parallel"

// Totals are counts over the whole graph since [Engine.Start].
type Totals struct {
	Rounds   int64
	Moves    int64 // packets sent, which is also the number of messages
	Injected int64 // packets of either sign that entered
	Charge   int64 // the sum of their signs
	Absorbed int64 // the packets that reached a sink
}

// Totals returns the counts so far.
func (e *Engine) Totals() Totals {
	e.settle()
	totals := e.totals
	totals.Absorbed = e.state.sinks.total()
	return totals
}

// MostSent returns the most packets that one node has sent in one round.
func (e *Engine) MostSent() int64 {
	e.settle()
	return min(e.totals.Moves, 1) + e.state.longest
}

// Sent returns how many packets a node has sent, or in a signed process the sum
// of their signs.
func (e *Engine) Sent(node int) int64 { return e.way.sent(e.layout.Slot(node)) }

// AllSent sets [Engine.Sent] of every node.
func (e *Engine) AllSent(sent []int64) {
	parallel.Over(len(sent), e.crew.Size()).Each(func(from, to int) {
		for u := from; u < to; u++ {
			sent[u] = e.Sent(u)
		}
	})
}

// Queue returns how many packets wait at a node, negated if they are negative.
func (e *Engine) Queue(node int) int64 {
	e.settle()
	return e.way.queue(e.layout.Slot(node))
}

// Queued counts the packets in all the queues, and sums their signs. It reads
// every queue, so the charge can be checked against [Totals].
func (e *Engine) Queued() (packets, charge int64) {
	e.settle()
	type sums struct{ packets, charge int64 }
	for _, block := range parallel.Map(parallel.Over(e.graph.Nodes(), e.crew.Size()), func(from, to int) (s sums) {
		for slot := from; slot < to; slot++ {
			q := e.way.queue(uint32(slot))
			s.packets += max(q, -q)
			s.charge += q
		}
		return s
	}) {
		packets += block.packets
		charge += block.charge
	}
	return packets, charge
}

func (e *Engine) settle() {
	if e.unsettled {
		e.way.settle()
		e.unsettled = false
	}
}
