package engine

import (
	"context"
	"fmt"
	"sync"

	"github.com/drw/drw/engine/internal/crew"
	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// Options choose how an engine runs. None of them changes a result.
type Options struct {
	// Workers is the most goroutines to use, up to the cores available, which is
	// also the default. A round with little work uses fewer.
	Workers int

	// Kernel is the instruction set; the default is the fastest available.
	Kernel kernels.Kind

	// Observer, if not nil, is called after every round, on the goroutine that
	// called [Engine.Run]. It may read the engine, and cancel the run's context.
	Observer func(*Engine)
}

// An Engine holds the queues of one process on one graph. It is not safe for
// concurrent use; give each goroutine its own with [Engine.Fork].
type Engine struct {
	graph    *graph.Graph
	layout   *shard.Layout
	lattice  func() *lattice.Lattice // nil if the graph has none
	kernels  kernels.Set
	observer func(*Engine)
	crew     runner

	identity identity
	signed   bool
	capacity int64
	rotors   *kernels.Rotors // nil if hops are random
	injector injector
	steady   steady  // what the sources inject in every round, besides
	fresh    packets // this round's injections

	state     *region
	totals    Totals // but for Absorbed, which state counts
	unsettled bool   // whether the way has anything to settle

	frontier *frontier
	sweep    *sweep
	tables   *tables // nil if the rows do not fit one
	planes   *planes // nil until a process can use it
	rungs    []rung  // the ways that suit the process
	rung     int
	way      way // that rung's
}

// The numbers of the random streams. Shard i has firstShardStream+i, and so for strips.
// A shard has a stream for each of its tables. Those from 2⁶² are spent: a run saved by an
// earlier release may have drawn from them for rounds that it numbered otherwise.
const (
	injectorStream = iota
	frontierStream
	firstShardStream
	firstStripStream = 1 << 32
	rotorStream      = 1 << 60
	firstTableStream = 1 << 61
)

// cores is a variable so that tests can have more workers than the machine has cores.
var cores = limits.Cores

// strayTolerance is the share of a lattice's arcs that may be strays, each of which
// costs about three moves of a sweep. It is chosen, not fitted, to keep their cost under that of a sweep.
const strayTolerance = 1.0 / 8

// New lays g out for simulation and returns an engine with no sources, no sink
// and empty queues.
func New(g *graph.Graph, opts Options) (*Engine, error) {
	layout, err := shard.New(g)
	if err != nil {
		return nil, err
	}
	find := sync.OnceValue(func() *lattice.Lattice { return lattice.Find(g, strayTolerance) })
	return (&Engine{graph: g, layout: layout, lattice: find}).Fork(opts)
}

// Fork returns a new, empty engine that shares e's layout of the graph. It costs
// about 20 bytes per node, and may be called while e runs.
func (e *Engine) Fork(opts Options) (*Engine, error) {
	set, err := kernels.Select(opts.Kernel)
	if err != nil {
		return nil, err
	}
	workers := cores()
	switch {
	case opts.Workers < 0:
		return nil, fmt.Errorf("%d workers: the number cannot be negative", opts.Workers)
	case opts.Workers > 0:
		workers = min(workers, opts.Workers)
	}
	return e.fork(set, crew.New(workers), opts.Observer), nil
}

// A runner runs the lanes of a round. It is a [crew.Crew], except where a benchmark times each lane.
type runner interface {
	Size() int
	Run(job crew.Job, lanes int) int
	Stop()
}

func (e *Engine) fork(set kernels.Set, crew runner, observer func(*Engine)) *Engine {
	counters := newCounters(e.graph.Nodes())
	state := &region{counters: counters, to: len(counters.queues)}
	fork := &Engine{graph: e.graph, layout: e.layout, lattice: e.lattice, kernels: set, observer: observer, crew: crew, state: state}
	fork.frontier = &frontier{region: state, kernels: set, layout: e.layout, crew: fork.crew}
	fork.sweep = newSweep(state, set, e.layout.Rows(), fork.crew)
	if e.layout.Rows().FitTable() {
		fork.tables = &tables{sweep: fork.sweep}
	}
	fork.way = fork.frontier
	fork.begin(Process{Sink: NoSink})
	return fork
}

// Start empties the queues, zeroes every count and makes p the process to run.
func (e *Engine) Start(p Process) error {
	if err := e.checkProcess(p); err != nil {
		return err
	}
	e.clear()
	e.begin(p)
	return nil
}

// clear empties the queues, and so returns to the frontier.
func (e *Engine) clear() {
	e.way.leave()
	e.state.reset()
	e.totals, e.rung, e.way = Totals{}, 0, e.frontier
}

func (e *Engine) begin(p Process) {
	p.Capacity = max(p.Capacity, 1)
	e.signed, e.capacity, e.steady = p.Signed, p.Capacity, steady{}
	e.state.sinks = e.newSinks(p)
	e.identity = identify(p)
	e.route(p.Routing)
	sources := make([]Source, len(p.Sources))
	for i, s := range p.Sources {
		slot := e.layout.Slot(s.Node)
		sources[i] = Source{int(slot), e.steady.take(slot, s.Rate, p.Capacity)}
	}
	stream := kernels.NewPCG(p.Seed, injectorStream)
	if p.Signed || p.Spaced {
		e.injector = newClocks(sources, stream)
	} else {
		e.injector = newCoins(sources, stream)
	}
	e.rungs = e.ladder()
	for _, r := range e.rungs {
		r.begin(p)
	}
}

// Add puts packets into a node's queue and counts them as injected. It lets a
// run begin from any state.
func (e *Engine) Add(node int, packets int64) error {
	if err := e.checkHolder(node, packets < 0, e.signed); err != nil {
		return err
	}
	e.add(e.layout.Slot(node), packets)
	return nil
}

func (e *Engine) add(slot uint32, packets int64) {
	e.way.add(slot, packets)
	e.totals.Injected += max(packets, -packets)
	e.totals.Charge += packets
	e.unsettled = true
}

// Run advances the process by the given number of rounds. If ctx ends first, Run
// returns its error after a whole round, and a later call carries on from there.
func (e *Engine) Run(ctx context.Context, rounds int64) error {
	const checkEvery = 1 << 18 // in moves: about a millisecond
	defer e.crew.Stop()
	for work := checkEvery; rounds > 0; rounds-- {
		if work >= checkEvery {
			if err := ctx.Err(); err != nil {
				return err
			}
			work = 0
		}
		work += 16 + e.round(nil)
		if e.observer != nil {
			e.observer(e)
			work = checkEvery
		}
	}
	return nil
}

// round runs one round and returns the number of packets it moved. If look is not nil, it
// is called once the fresh packets are listed. It is one function since a round may take 15 ns.
func (e *Engine) round(look func()) (moves int) {
	e.fresh[plus] = e.fresh[plus][:0]
	e.fresh[minus] = e.fresh[minus][:0]
	e.injector.inject(&e.fresh, e.totals.Rounds)
	if e.steady.sent > 0 {
		e.injectSteady()
	}
	e.totals.Injected += int64(len(e.fresh[plus]) + len(e.fresh[minus]))
	e.totals.Charge += int64(len(e.fresh[plus]) - len(e.fresh[minus]))
	if look != nil {
		look()
	}
	moves = e.way.round(&e.fresh, e.totals.Rounds)
	e.choose(moves)
	e.totals.Rounds++
	e.totals.Moves += int64(moves)
	e.unsettled = true
	return moves
}
