package batch

import (
	"cmp"
	"context"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver/internal/anchor"
	"github.com/drw/drw/solver/internal/system"
)

// Pairs are the resistances of a list, each known by its place in it.
type Pairs struct {
	Ends  [][2]int
	Sites []*system.Site // nil where no current flows
	Table *anchor.Table  // nil unless some pairs may be worked out from others

	planned   []*system.Demand // where a forecast has left something that the run can use
	workers   int
	simulated bool
}

// NewPairs checks a list of pairs, which are to share at most so many workers.
func NewPairs(ctx context.Context, network *system.Network, ends [][2]int, workers int, simulated bool) (*Pairs, error) {
	sites, err := network.Sites(ctx, ends)
	return &Pairs{Ends: ends, Sites: sites, planned: make([]*system.Demand, len(ends)), workers: workers, simulated: simulated}, err
}

// Course returns how a pair is run. One that anchors no other watches only its own sink.
func (p *Pairs) Course(i int) anchor.Course {
	if course, ok := p.Table.Anchor(i); ok {
		return course
	}
	source, sink := p.Ends[i][0], p.Ends[i][1]
	return anchor.Course{Source: source, Sink: sink, Watched: []int{p.Sites[i].Local(sink)}, Tighten: 1}
}

// Demand returns a pair's unit current, with whatever a forecast has learnt of it.
func (p *Pairs) Demand(i int) *system.Demand {
	course := p.Course(i)
	return cmp.Or(p.planned[i], p.Sites[i].Pair(course.Source, course.Sink))
}

// choose returns some of the pairs, and the batch of their runs.
func (p *Pairs) choose(chosen func(i int) bool) (numbers []int, b *Batch) {
	var graphs []*graph.Graph
	for i, site := range p.Sites {
		if site != nil && chosen(i) {
			numbers, graphs = append(numbers, i), append(graphs, site.Graph)
		}
	}
	return numbers, New(graphs, p.workers, p.simulated)
}

// Run is [Batch.Run] on the chosen pairs.
func (p *Pairs) Run(ctx context.Context, tally *Tally, chosen func(i int) bool, run func(ctx context.Context, i int, seat Seat) error) error {
	numbers, b := p.choose(chosen)
	return b.Run(ctx, tally, func(ctx context.Context, job int, seat Seat) error {
		defer func() { p.planned[numbers[job]] = nil }()
		return run(ctx, numbers[job], seat)
	})
}
