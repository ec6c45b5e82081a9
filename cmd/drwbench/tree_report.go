package main

import (
	"github.com/drw/drw/internal/output"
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
	*distributedReport
	Seconds  float64 `json:"seconds"`
	Complete bool    `json:"complete"`
}

type treeForecast struct {
	WalkSteps output.Number `json:"walk_steps"`
	Solves    output.Number `json:"solves"`
	Rounds    output.Number `json:"rounds"`
	Seconds   output.Number `json:"seconds"`
}

// A distributedReport gives the means over the trees of what a network would take for one.
type distributedReport struct {
	DistributedRounds float64 `json:"distributed_rounds"`
	ModelTime         float64 `json:"model_time"`
	Phases            struct {
		Decomposition float64 `json:"decomposition"`
		Clusters      float64 `json:"clusters"`
		Agreement     float64 `json:"agreement"`
		Joining       float64 `json:"joining"`
	} `json:"phases"`
}

func (w *treeWork) newDistributedReport(s spanning.Stats) *distributedReport {
	mean := func(sum int64) float64 { return float64(sum) / float64(s.Distributed.Trees) }
	r := &distributedReport{DistributedRounds: mean(s.Distributed.Total())}
	r.ModelTime = r.DistributedRounds * w.in.MaxDegree()
	r.Phases.Decomposition = mean(s.Distributed.Decomposition)
	r.Phases.Clusters = mean(s.Distributed.Clusters)
	r.Phases.Agreement = mean(s.Distributed.Agreement)
	r.Phases.Joining = mean(s.Distributed.Joining)
	return r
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

func (w *treeWork) newReport() *treeReport {
	s := w.sampler.Stats()
	opts := w.sampler.Options()
	r := &treeReport{
		header: w.header(), Method: opts.Method, Seed: opts.Seed, Graph: w.in.report(),
		Samples: s.Samples, TreeEdges: w.in.Nodes() - w.in.Components().Count(), Bridges: s.Bridges, WalkSteps: s.WalkSteps, Jumps: s.Jumps,
		Solves: s.Solves, Rounds: s.Rounds, Messages: s.Messages, Seconds: w.seconds, Complete: s.Samples == int64(w.samples),
	}
	r.Options["method"] = string(opts.Method)
	if s.Distributed.Trees > 0 {
		r.distributedReport = w.newDistributedReport(s)
	}
	if c := w.cost; c != nil {
		r.Forecast = &treeForecast{
			WalkSteps: output.Number(c.WalkSteps), Solves: output.Number(c.Solves), Rounds: output.Number(c.Rounds), Seconds: output.Number(c.Seconds),
		}
	}
	if s.Decompositions > 0 {
		mean := func(sum int64) float64 { return float64(sum) / float64(s.Decompositions) }
		r.Process = opts.Process
		r.Decomposition = &decompositionReport{
			Phi: opts.Phi, Count: s.Decompositions, Clusters: mean(s.Clusters),
			CutFraction: mean(s.CutEdges) / float64(max(w.in.Edges(), 1)), Radius: mean(s.Radius), Rounds: mean(s.DecompositionRounds),
		}
	}
	return r
}

func (w *treeWork) printTrees(r *treeReport) {
	if d := r.Decomposition; d != nil {
		w.linef("clusters", "%.6g at φ = %.3g, cutting %.3g%% of the edges, radius %.4g, grown in %.4g rounds",
			d.Clusters, d.Phi, 100*d.CutFraction, d.Radius, d.Rounds)
		if r.Solves > 0 {
			w.linef("exits", "%s solves by -process %s: %s rounds, %s messages", output.Grouped(r.Solves), r.Process, output.Grouped(r.Rounds), output.Grouped(r.Messages))
		}
		if d.CutFraction == 0 && r.TreeEdges > r.Bridges {
			advice := "try another -seed"
			if d.Phi < 1 {
				advice = "raise -phi or " + advice
			}
			w.linef("note", "no edge joins two clusters, so the solver had nothing to do: %s", advice)
		}
	}
	walk := output.Counted(r.WalkSteps, "step")
	if r.Jumps > 0 {
		walk += ", " + output.Counted(r.Jumps, "jump")
	}
	if r.Bridges > 0 {
		walk += ", " + output.Counted(r.Bridges, "bridge") + " taken without a walk"
	}
	w.linef("walk", "%s", walk)
	if d := r.distributedReport; d != nil {
		w.linef("network", "%.4g rounds for a tree, model time %.4g: %.3g to decompose, %.3g in the slowest cluster, %.3g to agree and %.3g to join",
			d.DistributedRounds, d.ModelTime, d.Phases.Decomposition, d.Phases.Clusters, d.Phases.Agreement, d.Phases.Joining)
	}
	kind := "trees"
	if w.in.Components().Count() > 1 {
		kind = "forests"
	}
	w.linef(kind, "%s of %s, by %s, with %s edges each, in %s",
		output.Grouped(r.Samples), output.Grouped(w.samples), r.Method, output.Grouped(r.TreeEdges), output.Span(r.Seconds))
	if !w.hasOutputs {
		w.linef("note", "nothing was saved: add -out FILE, or -out - to print the edges")
	}
}
