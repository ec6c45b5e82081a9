package main

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/solver"
)

// longList is the number of pairs from which, each too quick for a forecast, they may yet take a day.
const longList = 1000

// forecastPairs takes every pair that needs a run to cost as much as the first that
// can be planned. If that is only a moment and the list is long, it times a sample.
func (a *app) forecastPairs(ctx context.Context, in *input, s *solver.Solver, pairs [][2]int, f *solverFlags) ([]forecastReport, error) {
	components := in.Components()
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(p [2]int) bool {
		return p[0] == p[1] || components.Of(p[0]) != components.Of(p[1])
	})
	a.meter.Begin("planning")
	for _, pair := range pairs {
		var reports []forecastReport
		plan, err := s.PlanResistance(ctx, pair[0], pair[1])
		if err == nil {
			reports, err = a.forecast(ctx, plan, f, true, float64(len(pairs)))
		}
		if errors.Is(err, errTooLong) || cutShort(ctx, err) {
			return nil, err
		} else if err != nil {
			continue // the run will mark this pair
		}
		process, _ := plan.Process()
		if len(pairs) < longList || f.insists() || slices.ContainsFunc(reports, func(r forecastReport) bool { return r.Process == process }) {
			return reports, nil
		}
		r := timePairs(ctx, s, pairs, in.Nodes())
		if r.Process = process; r.Seconds < 60 || ctx.Err() != nil {
			return reports, ctx.Err()
		}
		a.announcef("forecast", "%s pairs: about %s, from a timed sample", grouped(len(pairs)), span(float64(r.Seconds)))
		if !(r.Seconds <= day) {
			return nil, tooLong(r, f)
		}
		return append(reports, r), nil
	}
	return nil, nil
}

// timePairs estimates pairs from all over a list, for about a second or a hundredth
// of the list, and scales their cost to the whole. The solver must have no checkpoint.
func timePairs(ctx context.Context, s *solver.Solver, pairs [][2]int, nodes int) forecastReport {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second) // a pair that is cut short counts as done
	defer cancel()
	var rounds, moves float64
	done, began := 0, time.Now()
	for done < len(pairs)/100 && time.Since(began) < time.Second && ctx.Err() == nil {
		sample := make([][2]int, limits.Cores())
		for i := range sample {
			const stride = 2654435761 // a prime, so that no pair comes twice
			sample[i] = pairs[int64(done+i)*stride%int64(len(pairs))]
		}
		results, _ := s.Resistances(ctx, sample) // what fails here will fail in the run, and be reported there
		for _, r := range results {
			rounds, moves = rounds+float64(r.Rounds), moves+float64(r.Messages)
		}
		done += len(sample)
	}
	seconds, scale := time.Since(began).Seconds(), float64(len(pairs))/float64(done)
	return forecastReport{
		Beta: number(math.NaN()), Rounds: number(scale * rounds), Moves: number(scale * moves),
		NodeRoundsPerSec: number(rounds * float64(nodes) / seconds), Seconds: number(scale * seconds),
	}
}
