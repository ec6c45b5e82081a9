package topology

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
)

// ErrUnknown is wrapped by the error of [New] for a name that [Names] lacks.
var ErrUnknown = errors.New("unknown topology")

// Options vary a topology. The zero value gives the defaults.
type Options struct {
	// Seed decides the random topologies, the weights and the shuffle.
	Seed uint64
	// C is the constant in erdos-renyi's probability and in rgg's radius.
	C float64
	// Degree is the degree of regular and of ramanujan, where it must be an odd
	// prime plus one, the number of nearest points in rgg-knn, and the number of
	// edges that each new node of power-law brings.
	Degree int
	// WeightDecades, if positive, gives each edge a log-uniform weight between
	// 1 and 10^WeightDecades. It is at most 30.
	WeightDecades float64
	// Shuffle renumbers the nodes at random. Weights, points, the source and
	// the sink follow their nodes.
	Shuffle bool
}

// An Instance is a connected graph with two distinct nodes to pass a current between.
type Instance struct {
	Graph        *graph.Graph
	Source, Sink int
}

// A family is one topology. A default of 0 marks an option that does not apply.
type family struct {
	minNodes int
	random   bool
	c        float64
	degree   int
	plan     func(n int, o Options) (plan, error)
}

// A plan is a graph whose size is known and whose memory is not yet allocated.
type plan struct {
	nodes  int
	edges  float64 // to be stored; for a random graph, at least their expected number
	placed bool    // the nodes have points
	build  func(context.Context) (*graph.Graph, error)
	pair   func(*graph.Graph) (source, sink int)
}

var families = map[string]family{
	"barbell":     {minNodes: 6, plan: barbell},
	"binary-tree": {minNodes: 3, plan: binaryTree},
	"complete":    {minNodes: 2, plan: complete},
	"cycle":       {minNodes: 3, plan: cycle},
	"erdos-renyi": {minNodes: 2, random: true, c: 2, plan: erdosRenyi},
	"grid":        {minNodes: 3, plan: grid},
	"hypercube":   {minNodes: 2, plan: hypercube},
	"path":        {minNodes: 2, plan: path},
	"power-law":   {minNodes: 2, random: true, degree: 3, plan: powerLaw},
	"ramanujan":   {minNodes: 2, degree: 6, plan: ramanujan},
	"regular":     {minNodes: 2, random: true, degree: 6, plan: regular},
	"rgg":         {minNodes: 2, random: true, c: 1.1, plan: geometric},
	"rgg-knn":     {minNodes: 2, random: true, degree: 12, plan: nearestNeighbors},
	"star":        {minNodes: 3, plan: star},
}

// Names returns the names that [New] accepts, in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(families)) }

// Seeded reports whether the seed decides anything in the named topology, with these options.
func Seeded(name string, o Options) bool {
	f, known := families[name]
	return !known || f.random || o.WeightDecades > 0 || o.Shuffle
}

// New generates the named topology on about n nodes. An option that does not
// apply to the topology is an error. So is a graph that would not fit in memory,
// which is refused before any of it is built.
func New(ctx context.Context, name string, n int, o Options) (Instance, error) {
	p, err := planFor(name, n, o)
	if err != nil {
		return Instance{}, err
	}
	in, err := p.generate(ctx, o)
	return in, named(name, n, err)
}

func planFor(name string, n int, o Options) (p plan, err error) {
	f, ok := families[name]
	if !ok {
		return p, fmt.Errorf("%w %q: choose from %s", ErrUnknown, name, strings.Join(Names(), ", "))
	}
	if err = f.check(n, o); err == nil {
		o.C = cmp.Or(o.C, f.c)
		o.Degree = cmp.Or(o.Degree, f.degree)
		p, err = f.plan(n, o)
	}
	return p, named(name, n, cmp.Or(err, p.checkEdges()))
}

func named(name string, n int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s with n = %d: %w", name, n, err)
}

func (p plan) generate(ctx context.Context, o Options) (Instance, error) {
	if err := cmp.Or(ctx.Err(), p.fits(o)); err != nil {
		return Instance{}, err
	}
	g, err := p.build(ctx)
	if err != nil {
		return Instance{}, err
	}
	in := Instance{Graph: g}
	in.Source, in.Sink = p.pair(g)
	if o.WeightDecades > 0 {
		if in.Graph, err = weigh(ctx, g, o.WeightDecades, newRand(o.Seed, weightStream)); err != nil {
			return Instance{}, err
		}
	}
	if o.Shuffle {
		return shuffle(ctx, in, newRand(o.Seed, shuffleStream))
	}
	return in, nil
}

func (f family) check(n int, o Options) error {
	switch {
	case n < f.minNodes:
		return fmt.Errorf("needs at least %d nodes", f.minNodes)
	case n > graph.MaxNodes:
		return errTooManyNodes
	case o.C != 0 && f.c == 0:
		return errors.New("this topology has no constant c to set")
	case o.Degree != 0 && f.degree == 0:
		return errors.New("this topology has no degree to set")
	case !(o.C >= 0 && o.C <= math.MaxFloat64):
		return fmt.Errorf("the constant c must be positive and finite, not %g", o.C)
	case o.Degree < 0 || o.Degree >= graph.MaxNodes:
		return fmt.Errorf("the degree must be from 1 to %d, not %d", graph.MaxNodes-1, o.Degree)
	case !(o.WeightDecades >= 0 && o.WeightDecades <= maxDecades):
		return fmt.Errorf("weights can span 0 to %d decades, not %g", maxDecades, o.WeightDecades)
	}
	return nil
}

var errTooManyNodes = fmt.Errorf("a graph has at most %d nodes", graph.MaxNodes)

// Each use of the seed has a stream of its own, so that weighting or shuffling
// a graph leaves the rest of it as it was.
const (
	shapeStream   = 0x9e3779b97f4a7c15
	weightStream  = 0xbf58476d1ce4e5b9
	shuffleStream = 0x94d049bb133111eb
)

func newRand(seed, stream uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, stream)) }

func firstAndLast(g *graph.Graph) (source, sink int) { return 0, g.Nodes() - 1 }

// pairs returns the number of pairs among n nodes.
func pairs(n int) float64 { return float64(n) * float64(n-1) / 2 }
