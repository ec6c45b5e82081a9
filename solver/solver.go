package solver

import (
	"context"
	"math"
	"sync"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver/exact"
)

// Solve solves Lx = b on g. See [Solver.Plan] and [Plan.Run].
func Solve(ctx context.Context, g *graph.Graph, b []float64, opts Options) (*Result, error) {
	s, err := New(g, opts)
	if err != nil {
		return nil, err
	}
	plan, err := s.Plan(ctx, b)
	if err != nil {
		return nil, err
	}
	return plan.Run(ctx)
}

// A Solver solves systems on one graph, and prepares each component only once.
// It is safe for concurrent use, unless its options name a checkpoint.
type Solver struct {
	graph      *graph.Graph
	opts       Options
	components *graph.Components
	maxDegree  float64

	mu    sync.Mutex
	parts map[int]*part
}

// New returns a solver for g, or an error if the options are not valid.
func New(g *graph.Graph, opts Options) (*Solver, error) {
	opts, err := opts.withDefaults()
	if err != nil {
		return nil, err
	}
	return &Solver{graph: g, opts: opts, components: g.Components(), maxDegree: g.MaxDegree(), parts: map[int]*part{}}, nil
}

// A part is a connected component with what has been prepared for it.
type part struct {
	graph     *graph.Graph
	nodes     []int32 // the whole graph's number for each of its nodes
	minDegree float64
	maxDegree float64
	referee   *exact.Solver
	blank     func() (*engine.Engine, error) // an engine to fork

	mu         sync.Mutex
	relaxation float64   // 0 until needed
	hitting    []float64 // to the sink that was last asked for
	hittingTo  int
}

func (s *Solver) part(ctx context.Context, component int) (*part, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if p := s.parts[component]; p != nil {
		return p, nil
	}
	g := s.graph.Component(s.components, component)
	refereeOptions := exact.Options{Workers: s.opts.Workers}
	if s.opts.Progress != nil && g.Edges() > 1e6 {
		refereeOptions.Progress = func(iteration int, _ float64) {
			s.opts.Progress(Progress{Phase: "referee", Unit: "iterations", Done: int64(iteration)})
		}
	}
	referee, err := exact.New(ctx, g, refereeOptions)
	if err != nil {
		return nil, err
	}
	minDegree := math.Inf(1)
	for u := range g.Nodes() {
		minDegree = min(minDegree, g.Degree(u))
	}
	s.parts[component] = &part{
		graph: g, nodes: s.components.Members(component), minDegree: minDegree, maxDegree: g.MaxDegree(), referee: referee,
		blank: sync.OnceValues(func() (*engine.Engine, error) { return engine.New(g, engine.Options{Workers: 1}) }),
	}
	return s.parts[component], nil
}

func (p *part) newEngine(opts Options) (*engine.Engine, error) {
	blank, err := p.blank()
	if err != nil {
		return nil, err
	}
	return blank.Fork(engine.Options{Workers: opts.Workers, Kernel: opts.Kernel})
}

func (p *part) relaxationTime(ctx context.Context) (time float64, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.relaxation == 0 {
		if time, err = p.referee.RelaxationTime(ctx); err != nil {
			return 0, err
		}
		p.relaxation = time
	}
	return p.relaxation, nil
}

func (p *part) hittingTimes(ctx context.Context, sink int) ([]float64, error) {
	p.mu.Lock()
	times, to := p.hitting, p.hittingTo
	p.mu.Unlock()
	if times != nil && to == sink {
		return times, nil
	}
	times, err := p.referee.HittingTimes(ctx, sink) // unlocked, so that pairs plan in parallel
	if err != nil {
		return nil, err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.hitting, p.hittingTo = times, sink
	return times, nil
}
