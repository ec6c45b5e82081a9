// Package load holds the rules that all formats share: what a weight means, how repeated
// and reversed edges are joined, and how much memory a file may ask for. The parser
// of a format hands each arc to a [Builder], which makes the graph.
package load

import (
	"context"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/arcs"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/limits"
)

// The advice for a number that cannot be used.
const (
	WeightAdvice = "correct it, or use -weights ignore"
	ValueAdvice  = "correct it, or write 0"
	ShortCircuit = "a resistance of 0 is a short circuit; merge the two nodes, or give it a small positive value"
)

// A Builder collects arcs, each as the codes of two nodes and a weight.
type Builder struct {
	*text.Scanner
	ctx    context.Context
	Opts   Options
	Values *text.Column
	Names  names.Table // empty if the format numbers its nodes
	List   arcs.List

	Reading Reading

	Rows             int            // calls of Add
	NameBytes        func() float64 // the most memory that the names will take
	checkedBytes     float64        // what that was when memory was last checked
	Loops, zeros     Tally
	oneWay, BothWays int    // pairs listed in one direction and in both
	example          [2]int // the first of the latter
	NeedBothWays     bool   // a pair listed one way is damage
	Symmetric        bool   // the format lists each pair once, and has its own warning if not
	Events           bool   // weights of 1 and -1 add and remove edges
	Overdrawn        int    // pairs with more removed than added
}

// A Tally counts something and remembers the line where it first occurred.
type Tally struct{ Count, Line int }

// Add counts one more, on a line.
func (t *Tally) Add(line int) {
	if t.Count++; t.Count == 1 {
		t.Line = line
	}
}

// NewBuilder returns an empty Builder for the file that s reads.
func NewBuilder(ctx context.Context, s *text.Scanner, opts Options) *Builder {
	b := &Builder{Scanner: s, ctx: ctx, Opts: opts, Values: s.NewColumn("weight", WeightAdvice)}
	b.NameBytes = b.Names.PeakBytes
	return b
}

// Cancelled reports whether the reading has been called off.
func (b *Builder) Cancelled() bool { return b.ctx.Err() != nil }

// AddWeighted adds an arc of the current line whose weight is written in field.
func (b *Builder) AddWeighted(u, v uint32, field []byte) error {
	if b.Opts.Weights == IgnoreWeights {
		return b.Add(u, v, 1)
	}
	w, err := b.ParseWeight(field)
	switch {
	case err != nil:
		return err
	case w == 0 && u != v && b.Opts.Weights == Resistance:
		return b.Errorf(ShortCircuit)
	}
	return b.Add(u, v, w)
}

// ParseWeight returns the weight in a field of the current line.
func (b *Builder) ParseWeight(field []byte) (float64, error) {
	w, err := b.Values.Parse(field)
	if err == nil && w < 0 {
		err = b.Errorf("the weight %s is negative; %s", text.Quote(field), WeightAdvice)
	}
	return w, err
}

// Add adds an arc of the current line with a finite weight.
func (b *Builder) Add(u, v uint32, w float64) error { return b.AddAt(b.Line(), u, v, w) }

// AddAt is Add for an arc of another line.
func (b *Builder) AddAt(line int, u, v uint32, w float64) error {
	if b.Rows++; b.Rows%(1<<20) == 0 || b.Names.PeakBytes() > b.checkedBytes+checkEvery {
		if err := b.checkRoom(line, 0); err != nil {
			return err
		}
	}
	switch {
	case u == v:
		b.Loops.Add(line)
	case w == 0:
		b.zeros.Add(line)
	case b.Opts.Weights != Resistance:
		b.List.Add(u, v, w, line)
	case math.IsInf(1/w, 0):
		return b.ErrorAt(line, "the resistance %g is too small to invert; scale the weights up", w)
	default:
		b.List.Add(u, v, 1/w, line)
	}
	return nil
}

// Memory is checked whenever the names have grown by checkEvery bytes.
const checkEvery = 16e6

// WatchRoom is for names that are kept elsewhere than in b.Names.
func (b *Builder) WatchRoom(nodes int) error {
	if b.NameBytes() > b.checkedBytes+checkEvery {
		return b.checkRoom(b.Line(), nodes)
	}
	return nil
}

// checkRoom refuses a graph that passes the limits. Dropped rows count as well,
// so that no input is read for ever.
func (b *Builder) checkRoom(line, nodes int) error {
	if max(nodes, b.Names.Len()) > graph.MaxNodes || b.Rows > 2*graph.MaxEdges {
		return b.ErrorAt(line, "the graph passes the limit of %d nodes or %d edges", graph.MaxNodes, graph.MaxEdges)
	}
	b.checkedBytes = b.NameBytes()
	need := arcs.PeakBytes(nodes, b.Rows, b.List.Weighted()) + b.checkedBytes
	if err := limits.Check("loading the graph", need); err != nil {
		return b.ErrorAt(line, "%w", err)
	}
	return nil
}

// WarnUnused names the numbers that a guess at the weight has left aside.
func (b *Builder) WarnUnused(line int, weight string, unused []string) {
	if len(unused) == 0 || b.Opts.Weights == IgnoreWeights || b.Opts.WeightColumn != "" {
		return
	}
	reading := weight + " is read as the weight"
	if b.Reading.Weight == "" {
		reading = "every edge has weight 1"
	}
	b.WarnAt(line, "%s, and the numbers in %s are not used; choose with -weight-column W or -weight-column none", reading, text.ListSome(unused))
}
