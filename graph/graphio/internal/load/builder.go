// Package load builds a graph by the rules that all formats share: which number is the weight,
// how nodes are named and ordered, how repeated and reversed edges are joined, and how much
// memory a file may ask for. The parser of a format hands each arc to a [Builder].
package load

import (
	"context"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/limits"
)

// The advice for a number that cannot be used.
const (
	WeightAdvice = "correct it, or use -weights ignore"
	ValueAdvice  = "correct it, or write 0"
)

// A Builder collects arcs, each as the codes of two nodes and a weight.
type Builder struct {
	*text.Scanner
	ctx    context.Context
	Opts   Options
	Values *text.Column
	Names  NameTable // empty if the format numbers its nodes
	List   ArcList

	Reading Reading

	Rows         int            // calls of Add
	NameBytes    func() float64 // the most memory that the names will take
	checkedBytes float64        // what that was when memory was last checked
	Loops, zeros Tally
	BothWays     int     // pairs listed in both directions, once the graph is built
	matrix       *Matrix // whose entries the arcs are, or nil

	// What the file says of its arcs.
	Directed     bool // they have directions
	NeedBothWays bool // a pair listed one way is damage
	Events       bool // weights of 1 and -1 add and remove edges
	Timed        bool // they exist at certain times, so a repeat need not be a parallel edge
}

// A Tally counts something and remembers the line where it first occurred.
type Tally struct{ Count, Line int }

// Add counts one more, on a line.
func (t *Tally) Add(line int) {
	t.Count++
	if t.Count == 1 {
		t.Line = line
	}
}

// NewBuilder returns an empty Builder for the file that s reads.
func NewBuilder(ctx context.Context, s *text.Scanner, opts Options) *Builder {
	b := &Builder{Scanner: s, ctx: ctx, Opts: opts, Values: s.NewColumn("weight", WeightAdvice, false)}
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
	w, err := b.parseWeight(field)
	if err != nil {
		return err
	}
	return b.Add(u, v, w)
}

// parseWeight returns the weight in a field of the current line.
func (b *Builder) parseWeight(field []byte) (float64, error) {
	w, err := b.Values.Parse(field)
	if err == nil && w < 0 {
		err = b.Errorf("the weight %s is negative; %s", text.Quote(field), WeightAdvice)
	}
	return w, err
}

// Add adds an arc of the current line with a finite weight.
func (b *Builder) Add(u, v uint32, w float64) error { return b.addAt(b.Line(), u, v, w) }

// addAt is Add for an arc of another line.
func (b *Builder) addAt(line int, u, v uint32, w float64) error {
	switch {
	case u == v || !b.Reading.Inverted:
	case w == 0:
		return b.ErrorAt(line, "a resistance of 0 is a short circuit; merge the two nodes, or give it a small positive value")
	case math.IsInf(1/w, 0):
		return b.ErrorAt(line, "the resistance %g is too small to invert; scale the weights up", w)
	default:
		w = 1 / w
	}
	return b.store(line, u, v, w)
}

// store lists an arc, unless it is a loop or its value is 0.
func (b *Builder) store(line int, u, v uint32, w float64) error {
	b.Rows++
	if b.Rows%(1<<20) == 0 || b.Names.PeakBytes() > b.checkedBytes+checkEvery {
		if err := b.checkRoom(line, 0); err != nil {
			return err
		}
	}
	switch {
	case u == v:
		b.Loops.Add(line)
	case w == 0:
		b.zeros.Add(line)
	default:
		b.List.add(u, v, w, line)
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
	need := graphBytes(nodes, b.Rows, b.List.weighted) + b.checkedBytes
	if err := limits.Check("loading the graph", need); err != nil {
		return b.ErrorAt(line, "%w", err)
	}
	return nil
}

// OrderNames numbers the nodes in b.Names.
func (b *Builder) OrderNames() (*Order, error) {
	order := b.Names.Finish()
	if order.rounded != "" {
		return nil, b.ErrorAt(0, "the id %s has been rounded, as a spreadsheet does, which merges nodes; export the ids as text", text.Quote(order.rounded))
	}
	if order.twins != nil {
		b.Note("%+.60q and %+.60q are two nodes", order.twins[0], order.twins[1])
	}
	return order, nil
}
