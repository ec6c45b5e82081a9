package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/engine"
	"github.com/drw/drw/queues"
)

// mixing tests Lemma 5, by which the queues are within ε of their steady state, in total variation, after 64·t_hit·ln(1/ε) rounds.
func mixing(ctx context.Context, w io.Writer) error {
	loads := []float64{0.5, 0.7, 0.9, 0.95, 0.99}
	titles := []string{"Graph", "Rounds allowed"}
	for _, load := range loads {
		titles = append(titles, fmt.Sprintf("Load %g", load))
	}
	page.Heading(w, titles...)
	for _, t := range []size{{"path", 3}, {"complete", 8}, {"star", 8}, {"grid", 9}} {
		n, err := generate(ctx, t.name, t.n)
		if err != nil {
			return err
		}
		hitting, err := worstHittingTime(ctx, n.Graph)
		if err != nil {
			return err
		}
		allowed := int64(math.Ceil(64 * hitting * math.Log(1/eps)))
		fmt.Fprintf(w, "| %s, %d | %d |", n.name, n.Graph.Nodes(), allowed)
		for _, load := range loads {
			distance, err := n.distanceFromSteady(ctx, load, allowed, 1000)
			if err != nil {
				return err
			}
			fmt.Fprintf(w, " %.2f |", distance)
		}
		fmt.Fprintln(w)
	}
	return nil
}

// distanceFromSteady compares the packets queued after some rounds with those after a study's burn-in. The greatest
// difference between their distribution functions is at most the distance in total variation, but for the noise of the seeds.
func (n network) distanceFromSteady(ctx context.Context, load float64, rounds int64, seeds int) (float64, error) {
	study, err := n.study(ctx, queues.Options{Loads: []float64{load}})
	if err != nil {
		return 0, err
	}
	plan := study.Plans()[0]
	var queued [2][]float64
	for i, length := range []int64{rounds, rounds + plan.BurnIn} {
		queued[i], err = bySeed(ctx, seeds, func(ctx context.Context, seed uint64) (float64, error) {
			e, err := engine.New(n.Graph, engine.Options{Workers: 1})
			if err != nil {
				return 0, err
			}
			if err := e.Start(n.process(plan.Beta, 2*seed+uint64(i))); err != nil {
				return 0, err
			}
			err = e.Run(ctx, length)
			return float64(e.Totals().Injected - e.Totals().Absorbed), err
		})
		if err != nil {
			return 0, err
		}
		slices.Sort(queued[i])
	}
	return stat.KolmogorovSmirnov(queued[0], nil, queued[1], nil), nil
}
