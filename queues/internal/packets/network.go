// Package packets runs the paper's process one packet at a time, so that it can tell
// how long each took, and so that the network can lose packets, sleep and overflow.
//
// The engine counts the packets in a queue. Here a queue lists them. A round visits
// only the busy nodes, and nothing is kept of a packet that has left. All of it runs on
// one goroutine and draws from one random stream.
package packets

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// ErrFull is returned in place of a round that could take a network past its limit.
var ErrFull = errors.New("the packets would outgrow the memory")

// Totals are counts since the first round.
type Totals struct {
	Rounds, Moves                  int64
	Born, Delivered, Lost, Dropped int64
}

// Held returns the packets that have entered and not left.
func (t Totals) Held() int64 { return t.Born - t.Delivered - t.Lost - t.Dropped }

// A Network is a running process. It is not safe for concurrent use.
type Network struct {
	Options
	graph    *graph.Graph
	layout   *shard.Layout
	kernels  kernels.Set
	capacity int64
	seed     uint64
	rotors   *kernels.Rotors // nil if hops are random
	view     view            // for a rule

	random    kernels.PCG
	stream    *rand.Rand // which draws from random
	sources   sources
	mostFresh int64 // the packets that the sources can add to the queues in a round
	queues
	sent     []int64 // by slot
	absorbed []int64 // by sink, in the order of the process
	totals   Totals

	// The packets on their way in this round, and where each is: at its sender, and after the hop at its receiver.
	flights []packet
	slots   []uint32
	draws   []uint64
}

// New returns a network with empty queues on g, whose layout it may share with others.
func New(g *graph.Graph, layout *shard.Layout, p engine.Process, opts Options) (*Network, error) {
	if err := errors.Join(checkProcess(g, p), opts.Check(), opts.Service.Check()); err != nil {
		return nil, err
	}
	set, err := kernels.Select(opts.Kernel)
	if err != nil {
		return nil, err
	}
	if opts.Limit <= 0 || opts.Limit > math.MaxInt32 {
		opts.Limit = math.MaxInt32
	}
	n := &Network{
		Options: opts, graph: g, kernels: set, layout: layout, capacity: max(p.Capacity, 1), seed: p.Seed,
		random: kernels.NewPCG(p.Seed, 0), queues: newQueues(g.Nodes()), sent: make([]int64, g.Nodes()),
	}
	n.stream = rand.New(&n.random)
	n.absorbed = make([]int64, len(p.Sinks()))
	for i, u := range p.Sinks() {
		n.makeSink(layout.Slot(u), i)
	}
	if opts.Rule != nil {
		n.view.lengths = make([]int32, g.Nodes())
	} else if p.Routing == engine.Rotor {
		n.rotors = kernels.NewRotors(layout.Rows(), g.Nodes())
		n.placeRotors()
	}
	for _, s := range p.Sources {
		n.sources.add(layout.Slot(s.Node), s.Rate, &n.random)
		n.mostFresh += n.room(layout.Slot(s.Node), int64(math.Ceil(s.Rate)))
	}
	return n, nil
}

func checkProcess(g *graph.Graph, p engine.Process) error {
	if p.Signed {
		return errors.New("signed packets cancel in a queue, so they cannot be followed one by one")
	}
	isSink := map[int]bool{}
	for _, u := range p.Sinks() {
		if u < 0 || u >= g.Nodes() {
			return fmt.Errorf("the sink %d is not in a graph of %d nodes", u, g.Nodes())
		}
		isSink[u] = true
	}
	for _, s := range p.Sources {
		if s.Node < 0 || s.Node >= g.Nodes() || isSink[s.Node] || g.Degree(s.Node) == 0 || !(0 <= s.Rate && s.Rate <= engine.MaxRate) {
			return fmt.Errorf("node %d cannot be a source of %g packets a round", s.Node, s.Rate)
		}
	}
	return nil
}

// placeRotors sets every rotor from the seed and from its node's count of sends.
func (n *Network) placeRotors() {
	starts := kernels.NewPCG(n.seed, 1)
	for u := range n.graph.Nodes() {
		n.rotors.Place(n.layout.Slot(u), starts.Uint64(), n.Sent(u))
	}
}

// Add lets packets be born at a node that has an edge, so that a run can begin from any state.
func (n *Network) Add(node int, packets int64) error {
	for range packets {
		n.bear(n.layout.Slot(node))
	}
	return nil
}

// Run advances the process by the given number of rounds. If it returns
// ctx's error or [ErrFull], it has stopped between two rounds. After a rule's error it cannot go on.
func (n *Network) Run(ctx context.Context, rounds int64) error {
	const checkEvery = 1 << 16 // in packets: about a millisecond
	for work := checkEvery; rounds > 0; rounds-- {
		if work >= checkEvery {
			if err := ctx.Err(); err != nil {
				return err
			}
			work = 0
		}
		if err := n.inject(); err != nil {
			return err
		}
		work += 1 + int(min(n.totals.Held(), checkEvery))
		if err := n.move(); err != nil {
			return err
		}
	}
	return nil
}

// Step is [engine.Engine.Step], but may return the errors of [Network.Run].
func (n *Network) Step(queues []int64) error {
	if err := n.inject(); err != nil {
		return err
	}
	clear(queues)
	for slot := range n.busy.all() {
		queues[n.layout.Node(slot)] = int64(n.length[slot])
	}
	return n.move()
}

// Totals returns the counts so far.
func (n *Network) Totals() Totals { return n.totals }

// Sent returns how many packets a node has sent, whether they were lost or not.
func (n *Network) Sent(node int) int64 { return n.sent[n.layout.Slot(node)] }

// Queue returns how many packets wait at a node.
func (n *Network) Queue(node int) int64 { return int64(max(n.length[n.layout.Slot(node)], 0)) }

// Absorbed returns how many packets a node has absorbed, which is none unless it is a sink.
func (n *Network) Absorbed(node int) int64 {
	if i, ok := n.sinkAt(n.layout.Slot(node)); ok {
		return n.absorbed[i]
	}
	return 0
}

// nodeAt returns the node in a slot that a packet has recorded.
func (n *Network) nodeAt(slot int32) int {
	if slot == Nowhere {
		return Nowhere
	}
	return n.layout.Node(uint32(slot))
}
