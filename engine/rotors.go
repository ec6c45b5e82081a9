package engine

import "github.com/drw/drw/kernels"

// A Routing is how a node chooses the neighbour for a packet.
type Routing string

// The routings. Both send along each edge, in the long run, in proportion to its weight.
const (
	// Random draws each hop on its own.
	Random Routing = "random"

	// Rotor serves the neighbours in turn, from a start that the seed gives each node. A negative
	// packet turns the rotor back. Without weights, the net packets along an arc are then always
	// within 1 of the node's count of sends divided by its degree.
	Rotor Routing = "rotor"
)

// placeRotors sets every rotor from the seed and from its node's count of sends, which
// is all the state that it has. The engine must be on the frontier.
func (e *Engine) placeRotors() {
	starts := kernels.NewPCG(e.identity.Seed, rotorStream)
	for u := range e.graph.Nodes() {
		slot := e.layout.Slot(u)
		e.rotors.Place(slot, starts.Uint64(), e.state.sent(slot))
	}
}

// route gives the ways the rotors that a process needs, or takes them away.
func (e *Engine) route(routing Routing) {
	e.rotors = nil
	if routing == Rotor {
		e.rotors = kernels.NewRotors(e.layout.Rows(), e.graph.Nodes())
		e.placeRotors()
	}
	e.frontier.rotors, e.sweep.rotors = e.rotors, e.rotors
}
