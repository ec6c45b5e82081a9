package batch

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/lsolve"
	"github.com/drw/drw/solver/internal/system"
)

// Components are the systems of one right-hand side. Those of a component take turns,
// and the components run at the same time.
type Components struct {
	*ledger.Whole
	systems []*system.System
	first   []int // component c has the systems from first[c] up to first[c+1]
	nodes   int
	opts    lsolve.Options
	cut     []*ledger.Run // by component, if it was cut short
}

// NewComponents groups systems that are listed by component, on a graph of so many nodes.
func NewComponents(systems []*system.System, nodes int, opts lsolve.Options) *Components {
	c := &Components{systems: systems, nodes: nodes, opts: opts}
	for i, s := range systems {
		if i == 0 || s.Demand.Part != systems[i-1].Demand.Part {
			c.first = append(c.first, i)
		}
	}
	c.Whole, c.cut = ledger.NewWhole(len(c.first), nodes), make([]*ledger.Run, len(c.first))
	c.first = append(c.first, len(systems))
	return c
}

// Open makes a file the checkpoint, and takes the state from it if it exists.
func (c *Components) Open(f ledger.File) error { return c.Whole.Open(f, c.first) }

func (c *Components) part(component int) *system.Part {
	return c.systems[c.first[component]].Demand.Part
}

// Run solves the components that are not finished. If ctx ends it returns that error, having
// saved those under way. Call Close and then Sums after it.
func (c *Components) Run(ctx context.Context) error {
	var left []int
	var graphs []*graph.Graph
	for component, finished := range c.Finished {
		if !finished {
			left, graphs = append(left, component), append(graphs, c.part(component).Graph)
		}
	}
	tally := &Tally{At: lsolve.Progress{Phase: "solving", Unit: "components", Done: int64(len(c.Finished) - len(left)), Total: int64(len(c.Finished))}}
	tally.Report = c.opts.Progress
	began, before := time.Now(), c.Total.Seconds
	err := New(graphs, c.opts.Machine.Workers, true).Run(ctx, tally, func(ctx context.Context, i int, seat Seat) error {
		err := c.advance(ctx, left[i], seat)
		if err == nil && len(c.Finished) > 1 {
			tally.Add(1)
		}
		return err
	})
	if len(left) > 1 { // their seconds overlap
		c.Total.Seconds = min(c.Total.Seconds, before+time.Since(began).Seconds())
	}
	if err == nil || err != ctx.Err() {
		return err
	}
	for _, component := range slices.Sorted(maps.Keys(c.Begun)) {
		if c.cut[component] == nil { // its turn did not come, but an earlier call has left it an estimate
			if failure := c.advance(ctx, component, Seat{Workers: c.opts.Machine.Workers}); failure != nil && !errors.Is(failure, err) {
				return failure
			}
		}
	}
	return err
}

func (c *Components) advance(ctx context.Context, component int, seat Seat) error {
	state, store, err := c.Resume(component)
	if err != nil {
		return err
	}
	opts := c.opts
	opts.First, opts.Machine.Workers, opts.Progress = c.first[component], seat.Workers, seat.Progress
	systems := c.systems[opts.First:c.first[component+1]]
	if err := lsolve.Run(ctx, systems, state, store, opts); err != nil {
		c.cut[component] = state
		return err
	}
	if history := state.Sums.History; len(c.Finished) > 1 && !systems[0].Trace { // or it could outweigh the graph
		state.Sums.History = history[max(len(history)-1, 0):]
	}
	return c.Finish(component, &state.Sums, c.part(component).Nodes)
}

// Sums returns the total, with the estimates so far of the components that were cut short.
// The errors are infinite on a component some of whose systems are missing from it.
func (c *Components) Sums() *ledger.Sums {
	for component, state := range c.cut {
		if state != nil {
			c.Include(component, &state.Sums, c.part(component).Nodes)
		}
	}
	t := &c.Total
	t.Begin(c.nodes, c.opts.Kept, true)
	for component, state := range c.cut {
		if !c.Finished[component] && (state == nil || c.first[component]+state.System < c.first[component+1]) {
			for _, u := range c.part(component).Nodes {
				t.StdErr[u], t.Wobbles[u].Own = math.Inf(1), math.Inf(1)
			}
		}
	}
	slices.SortStableFunc(t.History, func(a, b estimate.Sample) int { return cmp.Compare(a.System, b.System) })
	return t
}
