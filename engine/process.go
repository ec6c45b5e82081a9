package engine

import (
	"fmt"
	"math"
)

// NoSink as a [Process]'s sink lets every packet live.
const NoSink = -1

// A Source injects Rate packets per round on average, and never more than one
// in a round. In a signed process a negative rate injects negative packets.
type Source struct {
	Node int
	Rate float64
}

// A Process says where packets enter and leave.
type Process struct {
	// Sources lists each node at most once. Each tosses an independent coin in every round.
	Sources []Source

	// Sink absorbs packets and never sends. A signed process has none and ignores this field.
	Sink int

	// Signed allows negative packets. Sources then inject at evenly spaced
	// rounds from a random phase, so rates that sum to zero keep the net charge
	// below the number of sources for ever.
	Signed bool

	// Seed determines every random choice.
	Seed uint64
}

func (e *Engine) checkProcess(p Process) error {
	if p.Sink != NoSink && !p.Signed {
		if err := e.checkNode(p.Sink); err != nil {
			return fmt.Errorf("sink: %w", err)
		}
	}
	seen := make(map[int]bool, len(p.Sources))
	for _, s := range p.Sources {
		if err := e.checkHolder(s.Node, s.Rate < 0, p.Signed); err != nil {
			return fmt.Errorf("source: %w", err)
		}
		switch {
		case !(math.Abs(s.Rate) <= 1):
			return fmt.Errorf("source %s has rate %g, but injects at most one packet per round", e.graph.Name(s.Node), s.Rate)
		case s.Node == p.Sink && !p.Signed:
			return fmt.Errorf("node %s is both a source and the sink", e.graph.Name(s.Node))
		case seen[s.Node]:
			return fmt.Errorf("source %s is listed twice", e.graph.Name(s.Node))
		}
		seen[s.Node] = true
	}
	return nil
}

func (e *Engine) checkNode(node int) error {
	if node < 0 || node >= e.graph.Nodes() {
		return fmt.Errorf("node %d is not in a graph of %d nodes", node, e.graph.Nodes())
	}
	return nil
}

// checkHolder returns an error unless node may hold packets of the given sign.
// The kernels rely on it: they assume that a busy node has a neighbour.
func (e *Engine) checkHolder(node int, negative, signed bool) error {
	if err := e.checkNode(node); err != nil {
		return err
	}
	switch {
	case len(e.graph.Neighbors(node)) == 0:
		return fmt.Errorf("node %s has no edge to send along", e.graph.Name(node))
	case negative && !signed:
		return fmt.Errorf("node %s cannot hold negative packets unless the process is signed", e.graph.Name(node))
	}
	return nil
}
