package main

import (
	"context"
	"fmt"
	"io"

	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/bench/internal/powerlaw"
	"github.com/drw/drw/solver/spanning"
)

// trees fits the model time of the paper's spanning tree against n, at the paper's φ and at a larger one.
func trees(ctx context.Context, w io.Writer) error {
	page.Heading(w, "Graph", "φ", "Exponent", "With a solve for each cut edge, modelled",
		"Largest size: model time", "Single cluster", "In the slowest cluster")
	for _, name := range []string{"grid", "binary-tree", "regular"} {
		for _, phi := range []float64{0, 0.3} {
			if err := treeRow(ctx, w, name, phi); err != nil {
				return err
			}
		}
	}
	return nil
}

func treeRow(ctx context.Context, w io.Writer, name string, phi float64) error {
	const seeds = 30
	var samples, modelled []powerlaw.Sample
	var last treeCosts
	for nodes := 64; nodes <= 4096; nodes *= 2 {
		n, err := generate(ctx, name, nodes)
		if err != nil {
			return err
		}
		stats, err := bySeed(ctx, seeds, func(ctx context.Context, seed uint64) (spanning.Stats, error) { return n.drawTree(ctx, phi, seed) })
		if err != nil {
			return err
		}
		last = costsOf(stats, n.Graph.MaxDegree())
		samples = append(samples, sampleOf(float64(n.Graph.Nodes()), last.modelTimes))
		modelled = append(modelled, sampleOf(float64(n.Graph.Nodes()), last.edgeByEdge))
	}
	label := "1/√n"
	if phi > 0 {
		label = fmt.Sprint(phi)
	}
	fmt.Fprintf(w, "| %s | %s | %s | %s | %s | %d of %d | %.0f%% |\n", name, label,
		exponent(powerlaw.New(samples, 0)), exponent(powerlaw.New(modelled, 0)),
		page.Scientific(stat.GeometricMean(last.modelTimes, nil)), last.single, seeds, 100*stat.Mean(last.inClusters, nil))
	return nil
}

func (n network) drawTree(ctx context.Context, phi float64, seed uint64) (spanning.Stats, error) {
	s, err := spanning.New(n.Graph, spanning.Options{Method: spanning.Paper, Phi: phi, Seed: seed, Workers: 1})
	if err != nil {
		return spanning.Stats{}, err
	}
	for _, err := range s.Trees(ctx, 1) {
		if err != nil {
			return spanning.Stats{}, err
		}
	}
	return s.Stats(), nil
}

// treeCosts are those of some trees on one graph.
type treeCosts struct {
	modelTimes []float64
	edgeByEdge []float64 // the same if the slowest cluster's rounds are repeated for every cut edge, which overstates the paper's repeats
	inClusters []float64 // the share of each tree's rounds
	single     int       // the trees that had one cluster
}

func costsOf(trees []spanning.Stats, maxDegree float64) (c treeCosts) {
	for _, t := range trees {
		rounds := float64(t.Distributed.Total())
		c.modelTimes = append(c.modelTimes, rounds*maxDegree)
		repeats := float64(max(t.CutEdges-1, 0) * t.Distributed.Clusters)
		c.edgeByEdge = append(c.edgeByEdge, (rounds+repeats)*maxDegree)
		c.inClusters = append(c.inClusters, float64(t.Distributed.Clusters)/rounds)
		if t.Clusters == 1 {
			c.single++
		}
	}
	return c
}
