package engine

import (
	"errors"
	"fmt"
	"math"

	"github.com/drw/drw/internal/output"
)

// NoSink as a [Process]'s sink lets every packet live.
const NoSink = -1

// Unlimited as a [Process]'s capacity lets a node send its whole queue in a round.
const Unlimited = math.MaxInt64

// MaxRate is the most packets that the sources of a process with a capacity may
// inject in a round. With more, the counts of a long run could overflow.
const MaxRate = 1 << 24

// A Source injects Rate packets per round on average: the whole part in every round,
// and one more in some. Only with a capacity may it pass 1. In a signed process a negative rate injects negative packets.
type Source struct {
	Node int
	Rate float64
}

// A Process says where packets enter and leave.
type Process struct {
	// Sources lists each node at most once. By default each tosses an independent coin in every round.
	Sources []Source

	// Sink absorbs packets and never sends. A signed process has none and ignores this field.
	Sink int

	// MoreSinks absorb as Sink does, and need it.
	MoreSinks []int

	// Spaced makes each source inject at evenly spaced rounds from a random phase, and toss no coin.
	Spaced bool

	// Signed allows negative packets. The sources are then always Spaced, so rates
	// that sum to zero keep the net charge below the number of sources for ever.
	Signed bool

	// Routing is [Random] by default. [Rotor] does not go with a capacity.
	Routing Routing

	// Capacity is the most packets that a node sends in a round, each to a
	// neighbour drawn on its own. The default is 1.
	Capacity int64

	// Seed determines every random choice.
	Seed uint64
}

func (e *Engine) checkProcess(p Process) error {
	isSink, err := e.checkSinks(p)
	if err != nil {
		return err
	}
	if p.Capacity < 0 {
		return fmt.Errorf("the capacity is %d and cannot be negative", p.Capacity)
	}
	switch {
	case p.Routing != "" && p.Routing != Random && p.Routing != Rotor:
		return fmt.Errorf("there is no routing %q: choose %s or %s", p.Routing, Random, Rotor)
	case p.Routing == Rotor && p.Capacity > 1:
		return errors.New("rotors send one packet in a round, so they do not go with a capacity")
	}
	total := 0.0
	seen := make(map[int]bool, len(p.Sources))
	for _, s := range p.Sources {
		if err := e.checkHolder(s.Node, s.Rate < 0, p.Signed); err != nil {
			return fmt.Errorf("source: %w", err)
		}
		total += math.Abs(s.Rate)
		switch {
		case p.Capacity > 1 && total > MaxRate:
			return fmt.Errorf("the sources inject more than %d packets per round, which could overflow the counters", MaxRate)
		case math.IsNaN(s.Rate), p.Capacity <= 1 && math.Abs(s.Rate) > 1:
			return fmt.Errorf("source %s has rate %g, but injects at most one packet per round", output.ShowName(e.graph.Name(s.Node)), s.Rate)
		case isSink[s.Node]:
			return fmt.Errorf("node %s is both a source and a sink", output.ShowName(e.graph.Name(s.Node)))
		case seen[s.Node]:
			return fmt.Errorf("source %s is listed twice", output.ShowName(e.graph.Name(s.Node)))
		}
		seen[s.Node] = true
	}
	return nil
}

// checkSinks returns them as a set.
func (e *Engine) checkSinks(p Process) (isSink map[int]bool, err error) {
	if p.Sinks() == nil && len(p.MoreSinks) > 0 {
		return nil, errors.New("a process without a sink cannot have more")
	}
	isSink = map[int]bool{}
	for _, u := range p.Sinks() {
		if err := e.checkNode(u); err != nil {
			return nil, fmt.Errorf("sink: %w", err)
		}
		if isSink[u] {
			return nil, fmt.Errorf("sink %s is listed twice", output.ShowName(e.graph.Name(u)))
		}
		isSink[u] = true
	}
	return isSink, nil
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
		return fmt.Errorf("node %s has no edge to send along", output.ShowName(e.graph.Name(node)))
	case negative && !signed:
		return fmt.Errorf("node %s cannot hold negative packets unless the process is signed", output.ShowName(e.graph.Name(node)))
	}
	return nil
}
