// Package batch puts the independent runs of a solver on the scheduler: the pairs
// of a list, and the components of a right-hand side. It shares the workers among
// them, and makes one stream of their progress.
package batch

import (
	"context"
	"sync"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/schedule"
	"github.com/drw/drw/solver/internal/lsolve"
	"github.com/drw/drw/solver/internal/survey"
	"github.com/drw/drw/solver/internal/system"
)

// A Batch is runs that depend on no other.
type Batch struct {
	graphs    []*graph.Graph
	simulated bool
	cores     int
	nodes     float64 // of all the runs
	memory    float64
}

// New returns a batch with a run on each of the graphs, for at most so many workers.
func New(graphs []*graph.Graph, workers int, simulated bool) *Batch {
	b := &Batch{graphs: graphs, simulated: simulated, cores: schedule.Cores(workers), memory: float64(schedule.Memory())}
	for _, g := range graphs {
		b.nodes += float64(g.Nodes())
	}
	return b
}

// Bytes returns about what a run holds while it lasts: the referee's vectors and, if it is
// simulated, an engine with the counts, the estimate and the state to save.
func (b *Batch) Bytes(run int) float64 {
	g := b.graphs[run]
	if !b.simulated {
		return system.SolveBytes * float64(g.Nodes())
	}
	_, fork := engine.Footprint(g.Nodes(), g.Edges(), g.Weighted())
	return 100e3 + fork + 430*float64(g.Nodes())
}

// dominates reports whether a run is so much of the work that it should have the machine to itself.
func (b *Batch) dominates(run int) bool { return float64(b.graphs[run].Nodes()) > 0.75*b.nodes }

// Workers returns a run's share of the cores. Runs side by side lose nothing to barriers,
// so it is one unless there are too few runs, or too little memory, to keep the cores busy.
func (b *Batch) Workers(run int) int {
	if b.dominates(run) {
		return b.cores
	}
	share := max(float64(b.graphs[run].Nodes())/b.nodes, b.Bytes(run)/b.memory)
	if b.Bytes(run) > b.memory/2 {
		share = 1 // no other fits beside it
	}
	return max(int(share*float64(b.cores)), 1)
}

// item describes a run to a survey, which is to know it by the given number.
func (b *Batch) item(run, number int) survey.Item {
	return survey.Item{Run: number, Copies: 1, Graph: b.graphs[run], Workers: b.Workers(run), Bytes: b.Bytes(run)}
}

// A Seat is what one run may use.
type Seat struct {
	Workers  int
	Progress func(lsolve.Progress) // nil if nobody listens
}

// A Tally counts finished runs. It is safe for concurrent use.
type Tally struct {
	Report func(lsolve.Progress) // may be nil
	At     lsolve.Progress
	mu     sync.Mutex
}

// Add counts so many more, and reports the count.
func (t *Tally) Add(finished int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.At.Done += finished; t.Report != nil {
		t.Report(t.At)
	}
}

// Run does the runs, as [schedule.Run] does. One that has the machine to itself reports
// its own progress. That of the others only repeats the tally, as a sign of life.
func (b *Batch) Run(ctx context.Context, tally *Tally, run func(ctx context.Context, i int, seat Seat) error) error {
	pulse := func(lsolve.Progress) { tally.Add(0) }
	return schedule.Run(ctx, b.cores, len(b.graphs), func(i int) schedule.Job {
		seat := Seat{b.Workers(i), tally.Report}
		if tally.Report != nil && !b.dominates(i) {
			seat.Progress = pulse
		}
		return schedule.Job{Cores: seat.Workers, Bytes: b.Bytes(i), Run: func(ctx context.Context) error { return run(ctx, i, seat) }}
	})
}
