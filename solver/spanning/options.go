package spanning

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver"
)

// A Method is a way to draw a tree.
type Method string

// The methods.
const (
	// Shortcut keeps the edge by which a random walk first reaches each node, and
	// jumps across the clusters that the walk has finished with.
	Shortcut Method = "shortcut"
	// Paper draws a tree in each cluster and joins them by a walk on the graph of
	// clusters. Its trees are biased.
	Paper Method = "paper"
	// Wilson grows the tree by loop-erased walks. It needs no clusters and no solver.
	Wilson Method = "wilson"
)

// Options control a [Sampler]. The zero value is ready to use.
type Options struct {
	// Method is by default Wilson. If Phi, Process or Eps is set, which only the other methods use, it is Shortcut.
	Method Method
	Seed   uint64

	// Phi is the decomposition's φ, at most 1: roughly the share of edges that
	// join two clusters. The default is 1/√n.
	Phi float64
	// Process finds the exit distributions. The default, and the meaning of
	// solver.Auto here, is solver.Paper.
	Process solver.Process
	// Eps, under 1/2, is the relative error within which the chance of each exit
	// is simulated. Shortcut leaves room for the many exits that one tree takes. The default is 0.1.
	Eps float64

	// MaxSteps refuses a graph on which one tree is forecast to need a longer
	// walk. The default is 10¹², which takes hours.
	MaxSteps float64

	Workers int          // the default and the limit is GOMAXPROCS
	Kernel  kernels.Kind // the default is the fastest available

	// Progress, if not nil, is told of the trees that are drawn, and before the first is whole, of
	// the work on it. It is called from one goroutine at a time.
	Progress func(Progress)
}

// Progress says that a Phase of the work has Done so many of a Unit, out of a Total if that is not 0.
type Progress = job.Progress

// Validate returns an error if [New] would refuse the options on any graph.
func (o Options) Validate() error {
	switch {
	case !slices.Contains([]Method{"", Shortcut, Paper, Wilson}, o.Method):
		return fmt.Errorf("unknown method %q: choose shortcut, paper or wilson", o.Method)
	case !(0 <= o.Phi && o.Phi <= 1):
		return fmt.Errorf("phi is %g and must be above 0 and at most 1", o.Phi)
	case !(o.MaxSteps >= 0):
		return fmt.Errorf("the limit on steps is %g and must be above 0", o.MaxSteps)
	}
	return solver.Options{Process: o.Process, Eps: o.Eps, Workers: o.Workers, Kernel: o.Kernel}.Validate()
}

// chosenMethod returns the method that the options ask for, or else their default.
func (o Options) chosenMethod() Method {
	if o.Phi != 0 || o.Process != "" || o.Eps != 0 {
		return cmp.Or(o.Method, Shortcut)
	}
	return cmp.Or(o.Method, Wilson)
}

// withDefaults fills in o's zero values for a graph of n nodes.
func (o Options) withDefaults(n int) Options {
	o.Method = o.chosenMethod()
	o.Phi = cmp.Or(o.Phi, 1/math.Sqrt(float64(max(n, 1))))
	o.Eps = cmp.Or(o.Eps, 0.1)
	o.MaxSteps = cmp.Or(o.MaxSteps, 1e12)
	o.Workers = job.Cores(o.Workers)
	if o.Process == "" || o.Process == solver.Auto {
		o.Process = solver.Paper
	}
	return o
}
