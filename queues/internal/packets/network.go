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

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// Faults are what can go wrong in a network. The zero value has none.
type Faults struct {
	Loss   float64 // the chance that a hop loses its packet
	Awake  float64 // the chance that a node may send in a round; 0 means 1
	Buffer int64   // the most packets that a queue holds; 0 means any number
}

// Check returns an error if a fault is outside its range.
func (f Faults) Check() error {
	switch {
	case !(0 <= f.Loss && f.Loss < 1):
		return fmt.Errorf("the chance of loss is %g and must be at least 0 and below 1", f.Loss)
	case !(0 <= f.Awake && f.Awake <= 1):
		return fmt.Errorf("the chance of being awake is %g and must be above 0 and at most 1", f.Awake)
	case f.Buffer < 0:
		return fmt.Errorf("the buffer is %d and must hold at least 1 packet", f.Buffer)
	}
	return nil
}

// Options add to a process what the engine cannot run.
type Options struct {
	Faults

	// Kernel looks up the arcs of the hops. It changes no result.
	Kernel kernels.Kind

	// Limit is the most packets to hold, up to the default of 2³¹-1. See [ErrFull].
	Limit int64

	// Delivered, if not nil, is told of each packet that reaches the sink: the rounds
	// in which it stood in a queue, and its hops.
	Delivered func(delay, hops int64)
}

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
	layout   *shard.Layout
	kernels  kernels.Set
	sink     int // a slot, or NoSink
	capacity int64

	random    kernels.PCG
	sources   sources
	mostFresh int64 // the packets that the sources can add to the queues in a round
	queues
	sent   []int64 // by slot
	totals Totals

	// The packets on their way in this round, and where each is: at its sender, and after the hop at its receiver.
	flights []packet
	slots   []uint32
	draws   []uint64
}

// New returns a network with empty queues on g, whose layout it may share with others.
func New(g *graph.Graph, layout *shard.Layout, p engine.Process, opts Options) (*Network, error) {
	if err := errors.Join(checkProcess(g, p), opts.Check()); err != nil {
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
		Options: opts, kernels: set, layout: layout, sink: engine.NoSink, capacity: max(p.Capacity, 1),
		random: kernels.NewPCG(p.Seed, 0), queues: newQueues(g.Nodes()), sent: make([]int64, g.Nodes()),
	}
	if p.Sink != engine.NoSink {
		n.sink = int(layout.Slot(p.Sink))
	}
	for _, s := range p.Sources {
		n.sources.add(layout.Slot(s.Node), s.Rate, &n.random)
		n.mostFresh += n.room(layout.Slot(s.Node), int64(math.Ceil(s.Rate)))
	}
	return n, nil
}

func checkProcess(g *graph.Graph, p engine.Process) error {
	switch {
	case p.Signed:
		return errors.New("signed packets cancel in a queue, so they cannot be followed one by one")
	case p.Sink < engine.NoSink || p.Sink >= g.Nodes():
		return fmt.Errorf("the sink %d is not in a graph of %d nodes", p.Sink, g.Nodes())
	}
	for _, s := range p.Sources {
		if s.Node < 0 || s.Node >= g.Nodes() || s.Node == p.Sink || g.Degree(s.Node) == 0 || !(0 <= s.Rate && s.Rate <= engine.MaxRate) {
			return fmt.Errorf("node %d cannot be a source of %g packets a round", s.Node, s.Rate)
		}
	}
	return nil
}

// Add lets packets be born at a node that has an edge, so that a run can begin from any state.
func (n *Network) Add(node int, packets int64) error {
	for range packets {
		n.bear(n.layout.Slot(node))
	}
	return nil
}

// Run advances the process by the given number of rounds. If it returns an error,
// which is ctx's or [ErrFull], it has stopped between two rounds.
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
		n.move()
	}
	return nil
}

// Step is [engine.Engine.Step], but may return [ErrFull].
func (n *Network) Step(queues []int64) error {
	if err := n.inject(); err != nil {
		return err
	}
	clear(queues)
	for slot := range n.busy.all() {
		queues[n.layout.Node(slot)] = int64(n.length[slot])
	}
	n.move()
	return nil
}

// Totals returns the counts so far.
func (n *Network) Totals() Totals { return n.totals }

// Sent returns how many packets a node has sent, whether they were lost or not.
func (n *Network) Sent(node int) int64 { return n.sent[n.layout.Slot(node)] }

// Queue returns how many packets wait at a node.
func (n *Network) Queue(node int) int64 { return int64(n.length[n.layout.Slot(node)]) }
