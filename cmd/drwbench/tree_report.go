package main

import (
	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/spanning"
)

type treeReport struct {
	header
	Method        spanning.Method      `json:"method"`
	Seed          uint64               `json:"seed"`
	Graph         graphReport          `json:"graph"`
	Forecast      *treeForecast        `json:"forecast,omitempty"`
	Decomposition *decompositionReport `json:"decomposition,omitempty"`
	Samples       int64                `json:"samples"` // drawn
	TreeEdges     int                  `json:"tree_edges"`
	Bridges       int                  `json:"bridges"`
	WalkSteps     int64                `json:"walk_steps"`
	Jumps         int64                `json:"jumps"`
	Process       solver.Process       `json:"process,omitempty"`
	Solves        int64                `json:"solves"`
	Rounds        int64                `json:"rounds"`
	Messages      int64                `json:"messages"`
	Seconds       float64              `json:"seconds"`
	Complete      bool                 `json:"complete"`
}

type treeForecast struct {
	WalkSteps number `json:"walk_steps"`
	Solves    number `json:"solves"`
	Rounds    number `json:"rounds"`
	Seconds   number `json:"seconds"`
}

// A decompositionReport gives means over the decompositions.
type decompositionReport struct {
	Phi         float64 `json:"phi"`
	Count       int64   `json:"count"`
	Clusters    float64 `json:"clusters"`
	CutFraction float64 `json:"cut_fraction"`
	Radius      float64 `json:"radius"`
	Rounds      float64 `json:"rounds"`
}

func (a *app) reportTrees(r *treeReport, in *input, sampler *spanning.Sampler, f *treeFlags) error {
	s, opts, components := sampler.Stats(), sampler.Options(), in.Components().Count()
	r.Method, r.Seed, r.Samples, r.Complete = opts.Method, opts.Seed, s.Samples, s.Samples == int64(f.samples)
	r.TreeEdges, r.Bridges, r.WalkSteps, r.Jumps = in.Nodes()-components, s.Bridges, s.WalkSteps, s.Jumps
	r.Solves, r.Rounds, r.Messages = s.Solves, s.Rounds, s.Messages

	if s.Decompositions > 0 {
		mean := func(sum int64) float64 { return float64(sum) / float64(s.Decompositions) }
		d := &decompositionReport{
			Phi: opts.Phi, Count: s.Decompositions, Clusters: mean(s.Clusters),
			CutFraction: mean(s.CutEdges) / float64(max(in.Edges(), 1)), Radius: mean(s.Radius), Rounds: mean(s.DecompositionRounds),
		}
		r.Decomposition, r.Process = d, opts.Process
		a.linef("clusters", "%.6g at φ = %.3g, cutting %.3g%% of the edges, radius %.4g, grown in %.4g rounds",
			d.Clusters, d.Phi, 100*d.CutFraction, d.Radius, d.Rounds)
		a.linef("exits", "%s solves by -process %s: %s rounds, %s messages", grouped(r.Solves), r.Process, grouped(r.Rounds), grouped(r.Messages))
		if s.CutEdges == 0 && r.TreeEdges > r.Bridges {
			advice := "try another -seed"
			if d.Phi < 1 {
				advice = "raise -phi or " + advice
			}
			a.linef("note", "no edge joins two clusters, so the solver had nothing to do: %s", advice)
		}
	}
	a.linef("walk", "%s steps, %s jumps, %s bridges taken without a walk", grouped(r.WalkSteps), grouped(r.Jumps), grouped(r.Bridges))
	kind := "trees"
	if components > 1 {
		kind = "forests"
	}
	a.linef(kind, "%s of %s, by %s, with %s edges each, in %s", grouped(r.Samples), grouped(int64(f.samples)), r.Method, grouped(r.TreeEdges), span(r.Seconds))
	if f.out == "" && f.frequencies == "" && f.plot == "" {
		a.linef("note", "nothing was saved: add -out FILE, or -out - to print the edges")
	}
	return printJSON(a, r)
}
