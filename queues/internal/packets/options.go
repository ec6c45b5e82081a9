package packets

import (
	"fmt"

	"github.com/drw/drw/kernels"
)

// Faults are what can go wrong in a network. The zero value has none.
type Faults struct {
	Loss   float64 // the chance that a hop loses its packet
	Awake  float64 // the chance that a node may send in a round; 0 means 1
	Buffer int64   // the most packets that a queue holds; 0 means any number
	Links  Links
}

// Links say what a weight means, beside how often its edge is picked.
type Links string

// With either of these, a weight is also the chance that a hop along its edge succeeds. Without them every hop does.
const (
	Lossy Links = "lossy" // a failed hop loses its packet
	Retry Links = "retry" // a failed hop leaves its packet in its place in the sender's queue
)

// Check returns an error if a fault is outside its range.
func (f Faults) Check() error {
	switch {
	case !(0 <= f.Loss && f.Loss < 1):
		return fmt.Errorf("the chance of loss is %g and must be at least 0 and below 1", f.Loss)
	case !(0 <= f.Awake && f.Awake <= 1):
		return fmt.Errorf("the chance of being awake is %g and must be above 0 and at most 1", f.Awake)
	case f.Buffer < 0:
		return fmt.Errorf("the buffer is %d and must hold at least 1 packet", f.Buffer)
	case f.Links != "" && f.Links != Lossy && f.Links != Retry:
		return fmt.Errorf("there are no links %q: choose %s or %s", f.Links, Lossy, Retry)
	}
	return nil
}

// A Service says which of its packets a node sends.
type Service string

// The orders of service. Packets that arrive in one round come in random order, and before those born in the next.
const (
	Random Service = "random" // the default
	FIFO   Service = "fifo"   // the first that came
	LIFO   Service = "lifo"   // the last that came
)

// Ordered reports whether it matters when a packet came.
func (s Service) Ordered() bool { return s == FIFO || s == LIFO }

// Check returns an error unless the service is one of those, or empty.
func (s Service) Check() error {
	if s != "" && s != Random && !s.Ordered() {
		return fmt.Errorf("there is no service %q: choose %s, %s or %s", s, Random, FIFO, LIFO)
	}
	return nil
}

// Options add to a process what the engine cannot run.
type Options struct {
	Faults
	Service Service

	// Rule, if not nil, takes the place of the process's routing. It returns the neighbour
	// to send a packet to, or [Wait]. Its error ends the run.
	Rule func(n *Network, offer Offer) (neighbor int, err error)

	// Kernel looks up the arcs of the hops. It changes no result.
	Kernel kernels.Kind

	// Limit is the most packets to hold, up to the default of 2³¹-1. See [ErrFull].
	Limit int64

	// Delivered, if not nil, is told of each packet that reaches a sink: where it was born, the rounds
	// in which it stood in a queue, and its sends. Missed is likewise told of those that are lost or dropped.
	Delivered func(source int, delay, hops int64)
	Missed    func(source int, packets int64)
}

// An Offer is a packet that a node may send.
type Offer struct {
	Node      int
	Last      int // from which it came, or [Nowhere]
	Age, Hops int64
}

// Wait is a rule's answer for a packet that is to stay. Nowhere is the last node of a packet that has
// not moved, and the source of one from a snapshot that did not record it.
const Wait, Nowhere = -2, -1
