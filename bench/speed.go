package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/plain"
	"github.com/drw/drw/kernels"
)

// The defaults and limits of [SpeedOptions].
const (
	DefaultOccupancy = 0.3
	MaxOccupancy     = 0.95
	DefaultTrials    = 7
	DefaultTrialTime = 200 * time.Millisecond
)

// SparsePackets is how many move in the sparse runs, which is about as many as in a large solve on rotors.
const SparsePackets = 300

// SpeedOptions control [Speed]. The zero value is ready to use.
type SpeedOptions struct {
	Occupancy float64 // the share of nodes to keep busy, or with a capacity the packets sent for each node
	Capacity  int64   // of the engine; the plain loop's is 1
	Seed      uint64
	Trials    int
	TrialTime time.Duration

	Kernel  kernels.Kind // the default is each that is available
	Workers int          // the most to try, after 1, 2, 4 and so on; the default and the limit is all cores

	Progress job.Reporter // in trials
}

// Speeds are the rates of one run of [Speed].
type Speeds struct {
	Plain  Rate
	Engine []Rate // by kernel and then workers; the last is what the solver would use
	// Sparse has that last configuration with each routing, at capacity 1 and with only [SparsePackets].
	// It is empty unless the graph has a thousand times as many nodes, which keeps them on the frontier.
	Sparse []Rate
}

// A Rate is the throughput of one configuration: the median over its trials.
type Rate struct {
	Kernel       kernels.Kind
	Way          engine.Way // of the median trial; empty for the plain loop
	Routing      engine.Routing
	Sparse       bool
	Workers      int
	Occupancy    float64 // as measured
	RoundsPerSec float64

	MovesPerSec, MinMovesPerSec, MaxMovesPerSec float64
}

// Speed fills the queues of g to a steady occupancy, with no source and no sink,
// and times rounds from that state. The trials of all configurations take turns,
// so that a change in the machine's load falls on all of them alike.
//
// A graph with hubs has no steady state at a high occupancy, since a hub sends
// one packet per round. Each rate says what the occupancy really was.
func Speed(ctx context.Context, g *graph.Graph, opts SpeedOptions) (Speeds, error) {
	opts.Occupancy = cmp.Or(opts.Occupancy, DefaultOccupancy)
	opts.Trials = cmp.Or(opts.Trials, DefaultTrials)
	cores := limits.Cores()
	opts.TrialTime = cmp.Or(opts.TrialTime, DefaultTrialTime)
	opts.Workers = min(cmp.Or(opts.Workers, cores), cores)
	switch {
	case !(0 < opts.Occupancy && opts.Occupancy <= MaxOccupancy):
		return Speeds{}, fmt.Errorf("occupancy is %g and must be above 0 and at most %g", opts.Occupancy, MaxOccupancy)
	case opts.Trials < 0 || opts.Trials > 1e6 || opts.TrialTime < 0:
		return Speeds{}, errors.New("there must be from 1 to a million trials, of a positive time")
	case g.Edges() == 0:
		return Speeds{}, errors.New("the graph has no edge for a packet to cross")
	}
	subjects, err := prepare(ctx, g, opts)
	if err != nil {
		return Speeds{}, err
	}
	for i := range opts.Trials * len(subjects) {
		if err := subjects[i%len(subjects)].trial(ctx, opts.TrialTime); err != nil {
			return Speeds{}, err
		}
		opts.Progress.Report(job.Progress{Phase: "measuring", Unit: "trials", Done: int64(i + 1), Total: int64(opts.Trials * len(subjects))})
	}
	speeds := Speeds{Plain: subjects[0].summary(g.Nodes())}
	for _, s := range subjects[1:] {
		if s.config.Sparse {
			speeds.Sparse = append(speeds.Sparse, s.summary(g.Nodes()))
		} else {
			speeds.Engine = append(speeds.Engine, s.summary(g.Nodes()))
		}
	}
	return speeds, nil
}

// prepare returns the plain loop and each configuration of the engine, all in one state, and then the sparse runs.
func prepare(ctx context.Context, g *graph.Graph, opts SpeedOptions) ([]*subject, error) {
	base, err := engine.New(g, engine.Options{Workers: opts.Workers, Kernel: opts.Kernel})
	if err != nil {
		return nil, err
	}
	process := engine.Process{Sink: engine.NoSink, Routing: engine.Random, Capacity: opts.Capacity, Seed: opts.Seed}
	queues, err := steadyQueues(ctx, g, base, process, opts.Occupancy)
	if err != nil {
		return nil, err
	}
	loop := plain.New(g, nil, engine.NoSink, opts.Seed)
	for u, q := range queues {
		loop.Queues[u] = uint32(q)
	}
	subjects := []*subject{{config: Rate{Kernel: kernels.Go, Routing: engine.Random, Workers: 1}, way: func() engine.Way { return "" }, run: func(rounds int64) (int64, error) {
		for ; rounds > 0 && ctx.Err() == nil; rounds-- {
			loop.Round()
		}
		return loop.Moves, ctx.Err()
	}}}

	kinds := kernels.Available()
	if opts.Kernel != kernels.Auto {
		kinds = []kernels.Kind{opts.Kernel}
	}
	for _, kind := range kinds {
		for _, workers := range workerCounts(opts.Workers) {
			s, err := newSubject(ctx, base, engine.Options{Workers: workers, Kernel: kind}, process, queues)
			if err != nil {
				return nil, err
			}
			subjects = append(subjects, s)
		}
	}
	if g.Nodes() < 1000*SparsePackets {
		return subjects, nil
	}

	queues = dealByDegree(g, SparsePackets, rand.New(rand.NewPCG(opts.Seed, 1)))
	process.Capacity = 1
	for _, process.Routing = range []engine.Routing{engine.Random, engine.Rotor} {
		s, err := newSubject(ctx, base, engine.Options{Workers: opts.Workers, Kernel: kinds[len(kinds)-1]}, process, queues)
		if err != nil {
			return nil, err
		}
		s.config.Sparse = true
		subjects = append(subjects, s)
	}
	return subjects, nil
}

// newSubject starts a process from the given queues, on a fork of an engine.
func newSubject(ctx context.Context, base *engine.Engine, opts engine.Options, p engine.Process, queues []int64) (*subject, error) {
	e, err := base.Fork(opts)
	if err != nil {
		return nil, err
	}
	run := func(rounds int64) (int64, error) {
		err := e.Run(ctx, rounds)
		return e.Totals().Moves, err
	}
	return &subject{config: Rate{Kernel: opts.Kernel, Routing: p.Routing, Workers: opts.Workers}, way: e.Way, run: run}, restart(e, p, queues)
}

func workerCounts(most int) (counts []int) {
	for workers := 1; workers < most; workers *= 2 {
		counts = append(counts, workers)
	}
	return append(counts, most)
}

// A subject is a configuration and its trials so far.
type subject struct {
	config Rate // with nothing measured
	way    func() engine.Way
	run    func(rounds int64) (movesSoFar int64, err error)

	rounds, moves int64 // per trial, and so far
	trials        []Rate
}

// trial times one run of about the given length. The first call also warms the
// subject up, by finding how many rounds take that long.
func (s *subject) trial(ctx context.Context, length time.Duration) error {
	if s.rounds == 0 {
		perSecond, err := job.Pace(ctx, func(_ context.Context, rounds int64) error {
			_, _, err := s.time(rounds)
			return err
		}, length/4)
		if err != nil {
			return err
		}
		s.rounds = 1 + int64(perSecond*length.Seconds())
	}
	seconds, moves, err := s.time(s.rounds)
	r := s.config
	r.Way, r.RoundsPerSec, r.MovesPerSec = s.way(), float64(s.rounds)/seconds, float64(moves)/seconds
	s.trials = append(s.trials, r)
	return err
}

func (s *subject) time(rounds int64) (seconds float64, moves int64, err error) {
	before := s.moves
	began := time.Now()
	s.moves, err = s.run(rounds)
	return max(time.Since(began), 1).Seconds(), s.moves - before, err
}

func (s *subject) summary(nodes int) Rate {
	slices.SortFunc(s.trials, func(a, b Rate) int { return cmp.Compare(a.MovesPerSec, b.MovesPerSec) })
	last := len(s.trials) - 1
	r := s.trials[last/2]
	r.Occupancy = r.MovesPerSec / r.RoundsPerSec / float64(nodes)
	r.MinMovesPerSec, r.MaxMovesPerSec = s.trials[0].MovesPerSec, s.trials[last].MovesPerSec
	return r
}
