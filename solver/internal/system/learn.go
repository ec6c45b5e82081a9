package system

import (
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/estimate"
)

// A Lesson asks the referee for something about a system, and sets it there.
type Lesson func(*System, context.Context) error

// Learn takes lessons at the same time, since each has steps for one core.
func (s *System) Learn(ctx context.Context, lessons ...Lesson) error {
	var group errgroup.Group
	if s.Workers == 1 {
		group.SetLimit(1)
	}
	for _, lesson := range lessons {
		group.Go(func() error { return lesson(s, ctx) })
	}
	return group.Wait()
}

// LearnTruth sets the solution.
func (s *System) LearnTruth(ctx context.Context) error {
	solution, err := s.Demand.solve(ctx)
	if err != nil {
		return err
	}
	s.Truth = slices.Clone(solution)
	floats.Scale(s.MaxDegree, s.Truth)
	estimate.Shift(s.Truth, s.Ground)
	return nil
}

// LearnRelaxation sets the relaxation time.
func (s *System) LearnRelaxation(ctx context.Context) (err error) {
	s.Relaxation, err = s.Demand.Part.relaxationTime(ctx)
	return err
}

// LearnHitting sets the hitting time from every node to the ground.
func (s *System) LearnHitting(ctx context.Context) (err error) {
	s.Hitting, err = s.Demand.hittingTimes(ctx, s.Ground)
	return err
}

// LearnDepths sets the hitting times, with 0 for the nodes that the ground cuts off
// from every source, and the depths that follow from those.
func (s *System) LearnDepths(ctx context.Context) error {
	if err := s.LearnHitting(ctx); err != nil {
		return err
	}
	reached := make([]float64, len(s.Hitting))
	nodes, _ := s.explore(s.Sources, s.Ground)
	for _, u := range nodes {
		reached[u] = s.Hitting[u]
	}
	s.Hitting, s.Depth = reached, s.Depths(reached)
	return nil
}

// LearnAllowance sets the allowance of a term of a centred sum. Such a sum can be far
// smaller than its terms, so it is not enough that each is within ε. Their errors are
// independent, and take the fewest packets if they share the variance as they do the current.
// Like the lifetime, it takes one number from the solution.
func (s *System) LearnAllowance(ctx context.Context) error {
	whole := s.Whole
	if whole == nil {
		return nil
	}
	size, err := whole.size.Get(ctx, func() (float64, error) {
		solution, err := whole.solve(ctx)
		if err != nil {
			return 0, err
		}
		centred := floats.ScaleTo(make([]float64, len(solution)), s.MaxDegree, solution)
		vec.Center(centred)
		return vec.Norm(centred), nil
	})
	s.Allowance = s.Eps * size / math.Sqrt(s.Demand.Current/whole.Current)
	return err
}

// LearnToGround sets a lower bound on each node's resistance to the ground, if there is one.
// A resistance needs none, since it is the source's potential.
func (s *System) LearnToGround(ctx context.Context) error {
	switch {
	case s.Resistance:
		s.ToGround = make([]float64, s.Graph.Nodes())
	case s.Ground != estimate.Centred:
		hitting, err := s.Demand.hittingTimes(ctx, s.Ground)
		if err != nil {
			return err
		}
		s.ToGround = s.Depths(hitting)
	}
	return nil
}

// LearnLifetime sets the moves for each unit of current. It is to signed packets what
// the sources' hitting time is to the paper's, and like that one number: the
// solution that it comes from stays out of s.
func (s *System) LearnLifetime(ctx context.Context) error {
	if s.Demand.lifetime == 0 {
		solved := Method{s.Goal, s.Process, s.Rule}.System(s.Demand, s.Injectors, s.Ground)
		if err := solved.LearnTruth(ctx); err != nil {
			return err
		}
		s.Demand.lifetime = floats.Norm(solved.Loads(), 1)
	}
	s.Lifetime = s.Demand.lifetime
	return nil
}

// layOut lays the graph out for the engine early, if a core is free for that while the referee works.
func (s *System) layOut(context.Context) (err error) {
	if part := s.Demand.Part; s.Workers != 1 && !part.Small() {
		_, err = part.blank()
	}
	return err
}
