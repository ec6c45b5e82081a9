package queues

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/exact"
)

// Exact is what the exact solver knows of a network. None of it is simulated. It allows for
// capacity, loss, links and sleep, but not for buffers, of which nothing exact is known.
// With a [Rule] it has only the sinks and CutOff: every number is NaN, Bottleneck is [Nowhere], and Visits is nil.
type Exact struct {
	// BetaStar is the critical rate β*. It is +Inf at an unlimited capacity.
	BetaStar float64

	// BetaBound is the lower bound on β* in the paper's Lemma 1, λ₂/(2·d_max), times the capacity and the
	// chance of being awake. It is NaN with several sinks or with [Links], or if λ₂ could not be found.
	BetaBound float64

	// Bottleneck is the node that is busiest at every stable rate, or the first of several,
	// and Sink is the first of the study's Sinks.
	Bottleneck, Sink int
	Sinks            []int
	// CutOff counts the nodes that have no path to a sink, and so take no part.
	CutOff int

	// HittingTime is the mean number of hops from a source to a sink, if none fails and no packet is lost.
	// Sends is how often a packet is sent on average, with all that allowed for.
	HittingTime, Sends float64

	// Delivered is the share of the packets that reach a sink at a stable rate, and Shares
	// divides it among the Sinks. They are NaN with buffers.
	Delivered float64
	Shares    []float64

	// Visits is how often each node sends one packet, on average. At a stable rate β a node
	// sends β times as many packets in a round.
	Visits []float64

	// Doubt is empty unless the figures may lack six digits, and then it says why.
	Doubt string
}

// Exact returns what is known without simulating.
func (s *Study) Exact() Exact {
	e := s.exact
	e.Bottleneck = int(s.members[e.Bottleneck])
	e.Shares = slices.Clone(e.Shares)
	e.Visits = inWhole(&s.part, slices.Clone(e.Visits), 0)
	if nan := math.NaN(); s.opts.Rule != nil {
		e = Exact{
			BetaStar: nan, BetaBound: nan, Bottleneck: Nowhere, HittingTime: nan, Sends: nan,
			Delivered: nan, Shares: slices.Repeat([]float64{nan}, len(s.sinks)),
		}
	}
	for _, u := range s.sinks {
		e.Sinks = append(e.Sinks, int(s.members[u]))
	}
	e.Sink = e.Sinks[0]
	e.CutOff = s.whole.Nodes() - s.graph.Nodes()
	return e
}

// theory is what plans the runs and checks them. It is that of the random walk, even under a rule.
type theory struct {
	exact     Exact
	potential []float64 // for a unit current and no fault, with the sinks at 0
	longest   float64   // the mean sends of a packet from the worst node
	scatter   float64   // the variance of a packet's sends, over the square of their mean
}

// rounding is the relative difference under which two results of the exact solver count as equal.
const rounding = 1e-7

// A flow is the solution for some leaks.
type flow struct {
	x        []float64 // see [part.equivalent]
	journeys []float64 // the mean sends of a packet from each node, or nil if they were not needed
	lambda2  float64   // NaN unless Lemma 1 applies
	doubt    string
}

func (s *Study) workOutTheory(ctx context.Context) error {
	sound, err := s.solve(ctx, leaks{})
	if err != nil {
		return err
	}
	actual := sound
	if l := s.leaks(); l != (leaks{}) {
		if actual, err = s.solve(ctx, l); err != nil {
			return err
		}
	}
	return s.deduce(sound, actual)
}

func (s *Study) leaks() leaks {
	if !s.graph.Weighted() { // so that no link fails
		return leaks{loss: s.opts.Loss}
	}
	return leaks{s.opts.Loss, s.opts.Links}
}

// solve asks the exact solver all that is needed of one equivalent graph.
func (s *Study) solve(ctx context.Context, l leaks) (f flow, err error) {
	f.lambda2 = math.NaN()
	if s.graph.Implicit() && (l.loss > 0 || len(s.sinks) > 1) {
		f.x = s.potentialsOfComplete(l.loss)
		return f, nil
	}
	g, err := s.equivalent(l)
	if err != nil {
		return f, err
	}
	referee, err := exact.New(ctx, g, exact.Options{Workers: s.opts.Workers})
	if err != nil {
		return f, err
	}
	questions := []func(context.Context) error{func(ctx context.Context) (err error) {
		b := make([]float64, g.Nodes())
		for _, source := range s.sources {
			b[source.Node] = source.Rate
		}
		f.x, f.doubt, err = s.potentials(ctx, referee, b)
		return err
	}}
	if l == (leaks{}) || l.links != "" {
		questions = append(questions, func(ctx context.Context) (err error) {
			f.journeys, err = s.journeys(ctx, referee, l)
			return err
		})
	}
	var noLambda2 error
	if g == s.graph && s.leaks().links == "" {
		questions = append(questions, func(ctx context.Context) error {
			f.lambda2, noLambda2 = referee.Connectivity(ctx)
			return ctx.Err()
		})
	}
	err = job.Run(ctx, s.opts.Workers, len(questions), func(i int) job.Task { return job.Task{Do: questions[i]} })
	if err == nil && noLambda2 != nil {
		f.lambda2 = math.NaN()
		s.opts.warn(fmt.Sprintf("Lemma 1's bound is not known: %v", noLambda2))
	}
	return f, err
}

// potentials returns those of the given currents into the nodes, which all leave at the first sink. It overwrites b.
func (s *Study) potentials(ctx context.Context, referee *exact.Solver, b []float64) (x []float64, doubt string, err error) {
	for _, u := range s.sinks {
		b[u] = 0
	}
	b[s.sinks[0]] = -floats.Sum(b)
	circuit, err := referee.Circuit(ctx, b, s.sinks[0])
	if err != nil {
		return nil, "", err
	}
	ground := circuit.X[s.sinks[0]]
	for u, x := range circuit.X {
		circuit.X[u] = max(x-ground, 0)
	}
	for _, u := range s.sinks {
		circuit.X[u] = 0
	}
	return circuit.X, circuit.Doubt, nil
}

// journeys returns the mean sends of a packet from each node. They are the potentials
// when every node injects its degree, which without links are the hitting times.
func (s *Study) journeys(ctx context.Context, referee *exact.Solver, l leaks) ([]float64, error) {
	if l.links == "" {
		return referee.HittingTimes(ctx, s.sinks[0])
	}
	sends, _, err := s.potentials(ctx, referee, s.timesDegree(slices.Repeat([]float64{1}, s.graph.Nodes())))
	return sends, err
}

// deduce fills in the exact figures, from the flows without the network's leaks and with them.
func (s *Study) deduce(sound, actual flow) error {
	e, l := &s.exact, s.leaks()
	s.potential = sound.x
	e.Doubt = cmp.Or(sound.doubt, actual.doubt)
	e.HittingTime = floats.Sum(s.timesDegree(sound.x))
	e.Visits = s.timesDegree(actual.x)
	e.Sends = floats.Sum(e.Visits)
	if vec.NotFinite(e.HittingTime) || vec.NotFinite(e.Sends) {
		return errors.New("the potentials or the hitting time exceed the range of a float64: the weights are too small, or too far apart")
	}
	if l.links == "" {
		s.measureJourneys(sound.journeys, e.HittingTime, 1/l.loss)
	} else {
		s.measureJourneys(actual.journeys, e.Sends, math.Inf(1))
	}

	e.Shares = make([]float64, len(s.sinks))
	for i, sink := range s.sinks {
		for u, w := range s.graph.Arcs(sink) {
			e.Shares[i] += actual.x[u] * l.arriving(w)
		}
	}
	e.Delivered = floats.Sum(e.Shares)
	if !s.loses() { // which leaves only the solver's rounding between that and 1
		floats.Scale(1/e.Delivered, e.Shares)
		e.Delivered = 1
	}
	if s.opts.Buffer > 0 {
		floats.Scale(math.NaN(), e.Shares)
		e.Delivered = math.NaN()
	}

	most := floats.Max(e.Visits)
	e.Bottleneck = slices.IndexFunc(e.Visits, func(v float64) bool { return v >= most*(1-rounding) })
	e.BetaStar = s.service() / most
	e.BetaBound = s.service() * sound.lambda2 / (2 * s.graph.MaxDegree())
	return nil
}

// measureJourneys sets the longest journey and their scatter, from each node's and their mean. A loss limits them all.
//
// A journey of T sends has T² = Σ (2·left − 1) over those sends, where left counts each and all that follow it.
func (t *theory) measureJourneys(journeys []float64, mean, limit float64) {
	t.longest = min(mean, limit)
	square := 0.0
	for u, left := range journeys {
		left = min(left, limit)
		t.longest = max(t.longest, left)
		square += t.exact.Visits[u] / t.exact.Sends * (2*left - 1) / t.exact.Sends
	}
	t.scatter = max(square-1, 0)
}

// loses reports whether a hop can lose its packet.
func (s *Study) loses() bool { return s.opts.Loss > 0 || s.leaks().links == Lossy }

// service returns the most packets that a node can send in a round, on average.
func (s *Study) service() float64 {
	if s.opts.Capacity == engine.Unlimited {
		return math.Inf(1)
	}
	return float64(s.opts.Capacity) * s.opts.Awake
}

func (s *Study) timesDegree(x []float64) []float64 {
	visits := make([]float64, len(x))
	for u := range x {
		visits[u] = x[u] * s.graph.Degree(u)
	}
	return visits
}
