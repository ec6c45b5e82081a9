package engine

// Step runs one round, as [Engine.Run] would, and sets queues[u] to the queue that
// node u had in it: after the injection and before the sends. A node sends exactly
// when that is not 0. Step takes time proportional to the nodes, and queues must
// have room for them all.
func (e *Engine) Step(queues []int64) {
	defer e.crew.Stop()
	e.round(func() {
		e.settle()
		for u := range queues[:e.graph.Nodes()] {
			queues[u] = e.way.queue(e.layout.Slot(u))
		}
		for list, slots := range e.fresh {
			for _, slot := range slots {
				queues[e.layout.Node(slot)] += int64(sign(list))
			}
		}
	})
	if e.observer != nil {
		e.observer(e)
	}
}
