package queues

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/exact"
)

// Exact is what the exact solver knows of a network. None of it is simulated. It allows for
// capacity, loss and sleep, but not for buffers, of which nothing exact is known.
type Exact struct {
	// BetaStar is the critical rate β*. It is +Inf at an unlimited capacity.
	BetaStar float64

	// BetaBound is the lower bound on β* in the paper's Lemma 1, λ₂/(2·d_max), times the capacity
	// and the chance of being awake. It is NaN if λ₂ could not be found.
	BetaBound float64

	// Bottleneck is the node that is busiest at every stable rate, or the first of several,
	// and Sink is the study's.
	Bottleneck, Sink int

	// HittingTime is the mean number of hops from a source to the sink, if no packet is lost.
	HittingTime float64

	// Delivered is the share of the packets that reach the sink at a stable rate, or NaN with buffers.
	Delivered float64

	// Visits is how often each node sends one packet, on average. At a stable rate β a node
	// sends β times as many packets in a round.
	Visits []float64
}

// Exact returns what is known without simulating.
func (s *Study) Exact() Exact {
	e := s.exact
	e.Bottleneck = int(s.members[e.Bottleneck])
	e.Sink = int(s.members[s.sink])
	e.Visits = inWhole(s, slices.Clone(e.Visits))
	return e
}

// theory is what plans the runs and checks them.
type theory struct {
	exact     Exact
	potential []float64 // for a unit current and no fault, with the sink at 0
	longest   float64   // the mean hops of a packet from the worst node, or a lower bound on that
}

// rounding is the relative difference under which two results of the exact solver count as equal.
const rounding = 1e-7

func (s *Study) workOutTheory(ctx context.Context) error {
	referee, err := exact.New(ctx, s.graph, exact.Options{Workers: s.opts.Workers})
	if err != nil {
		return err
	}
	var lambda2 float64
	var doubt string
	var noLambda2 error
	questions := []func(context.Context) error{
		func(ctx context.Context) error {
			lambda2, noLambda2 = referee.Connectivity(ctx)
			return ctx.Err()
		},
		func(ctx context.Context) (err error) {
			s.potential, doubt, err = s.solve(ctx, referee)
			return err
		},
	}
	if s.opts.BurnIn == 0 || s.opts.Rounds == 0 { // only the defaults are worth this solve
		questions = append(questions, func(ctx context.Context) error {
			times, err := referee.HittingTimes(ctx, s.sink)
			if err == nil {
				s.longest = floats.Max(times)
			}
			return err
		})
	}
	if err := job.Run(ctx, s.opts.Workers, len(questions), func(i int) job.Task { return job.Task{Do: questions[i]} }); err != nil {
		return err
	}
	if doubt != "" {
		s.opts.warn("the exact figures may lack six digits: " + doubt)
	}
	if noLambda2 != nil {
		lambda2 = math.NaN()
		s.opts.warn(fmt.Sprintf("Lemma 1's bound is not known: %v", noLambda2))
	}
	return s.deduce(ctx, lambda2)
}

// solve returns the potentials of a unit current on a graph with the study's nodes.
func (s *Study) solve(ctx context.Context, referee *exact.Solver) (x []float64, doubt string, err error) {
	b := make([]float64, s.graph.Nodes())
	for _, source := range s.sources {
		b[source.Node] = source.Rate
	}
	b[s.sink] = -floats.Sum(b)
	circuit, err := referee.Circuit(ctx, b, s.sink)
	if err != nil {
		return nil, "", err
	}
	ground := circuit.X[s.sink]
	for u, x := range circuit.X {
		circuit.X[u] = max(x-ground, 0)
	}
	return circuit.X, circuit.Doubt, nil
}

// deduce fills in the exact figures. A packet visits node u d_u·x_u times.
func (s *Study) deduce(ctx context.Context, lambda2 float64) (err error) {
	e := &s.exact
	e.Visits = s.timesDegree(s.potential)
	e.Delivered = 1
	e.HittingTime = floats.Sum(e.Visits)
	if vec.NotFinite(e.HittingTime) {
		return errors.New("the potentials or the hitting time exceed the range of a float64: the weights are too small, or too far apart")
	}
	s.longest = max(s.longest, e.HittingTime)
	if lambda2 > 0 { // no walk is absorbed faster than it mixes
		s.longest = max(s.longest, leastDegree(s.graph)/lambda2)
	}
	if loss := s.opts.Loss; loss > 0 {
		if e.Visits, err = s.lossyVisits(ctx); err != nil {
			return err
		}
		e.Delivered = 0
		s.longest = min(s.longest, 1/loss)
		for u, w := range s.graph.Arcs(s.sink) {
			e.Delivered += e.Visits[u] * (1 - loss) * w / s.graph.Degree(u)
		}
	}
	if s.opts.Buffer > 0 {
		e.Delivered = math.NaN()
	}
	most := floats.Max(e.Visits)
	e.Bottleneck = slices.IndexFunc(e.Visits, func(v float64) bool { return v >= most*(1-rounding) })
	e.BetaStar = s.service() / most
	e.BetaBound = s.service() * lambda2 / (2 * s.graph.MaxDegree())
	return nil
}

// service returns the most packets that a node can send in a round, on average.
func (s *Study) service() float64 {
	if s.opts.Capacity == engine.Unlimited {
		return math.Inf(1)
	}
	return float64(s.opts.Capacity) * s.opts.Awake
}

func leastDegree(g *graph.Graph) float64 {
	least := math.Inf(1)
	for u := range g.Nodes() {
		least = min(least, g.Degree(u))
	}
	return least
}

func (s *Study) timesDegree(x []float64) []float64 {
	visits := make([]float64, len(x))
	for u := range x {
		visits[u] = x[u] * s.graph.Degree(u)
	}
	return visits
}

// lossyVisits solves v·(I − (1−p)·P) = J. That is the Laplacian system of a graph in which each
// edge keeps 1−p of its weight, and each node has the rest of its degree as an edge to the sink.
func (s *Study) lossyVisits(ctx context.Context) ([]float64, error) {
	g, p := s.graph, s.opts.Loss
	if g.Implicit() {
		return s.lossyVisitsOfComplete(), nil
	}
	edges := make([]graph.Edge, 0, g.Edges()+g.Nodes())
	for e := range g.All() {
		edges = append(edges, graph.Edge{U: e.U, V: e.V, W: (1 - p) * e.W})
	}
	for u := range g.Nodes() {
		edges = append(edges, graph.Edge{U: u, V: s.sink, W: p * g.Degree(u)})
	}
	leaky, err := graph.FromEdges(g.Nodes(), edges)
	if err != nil {
		return nil, err
	}
	referee, err := exact.New(ctx, leaky, exact.Options{Workers: s.opts.Workers})
	if err != nil {
		return nil, err
	}
	x, _, err := s.solve(ctx, referee)
	return s.timesDegree(x), err
}

// lossyVisitsOfComplete spares a complete graph the listing of its edges. A send reaches any
// one other node with chance c, so v_u = J_u + c·(V − v_u), where V is the sum of all the visits.
func (s *Study) lossyVisitsOfComplete() []float64 {
	n := float64(s.graph.Nodes())
	c := (1 - s.opts.Loss) / (n - 1)
	total := 1 / (s.opts.Loss + c)
	visits := slices.Repeat([]float64{c * total / (1 + c)}, s.graph.Nodes())
	for _, source := range s.sources {
		visits[source.Node] += source.Rate / (1 + c)
	}
	visits[s.sink] = 0
	return visits
}
