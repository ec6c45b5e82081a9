package graphio

import (
	"context"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/arcs"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/limits"
)

const (
	weightAdvice = "correct it, or use -weights ignore"
	shortCircuit = "a resistance of 0 is a short circuit; merge the two nodes, or give it a small positive value"
)

// A builder holds the rules that all formats share. A parser hands it each arc
// as two codes and a conductance.
type builder struct {
	*text.Scanner
	ctx     context.Context
	opts    Options
	weights *text.Column
	names   names.Table // empty if the format numbers its nodes
	list    arcs.List

	reading Reading

	rows             int            // calls of add
	nameBytes        func() float64 // the most memory that the names will take
	checkedBytes     float64        // what that was when memory was last checked
	loops, zeros     tally
	oneWay, bothWays int    // pairs listed in one direction and in both
	example          [2]int // the first of the latter
	needBothWays     bool   // a pair listed one way is damage
	symmetric        bool   // the format lists each pair once, and has its own warning if not
	events           bool   // weights of 1 and -1 add and remove edges
	overdrawn        int    // pairs with more removed than added
}

// A tally counts something and remembers the line where it first occurred.
type tally struct{ count, line int }

func (t *tally) add(line int) {
	if t.count++; t.count == 1 {
		t.line = line
	}
}

func newBuilder(ctx context.Context, s *text.Scanner, opts Options) *builder {
	b := &builder{Scanner: s, ctx: ctx, opts: opts, weights: s.NewColumn("weight", weightAdvice)}
	b.nameBytes = b.names.PeakBytes
	return b
}

// addWeighted adds an arc of the current line whose weight is written in field.
func (b *builder) addWeighted(u, v uint32, field []byte) error {
	if b.opts.Weights == IgnoreWeights {
		return b.add(u, v, 1)
	}
	w, err := b.parseWeight(field)
	switch {
	case err != nil:
		return err
	case w == 0 && u != v && b.opts.Weights == Resistance:
		return b.Errorf(shortCircuit)
	}
	return b.add(u, v, w)
}

// parseWeight returns the weight in a field of the current line.
func (b *builder) parseWeight(field []byte) (float64, error) {
	w, err := b.weights.Parse(field)
	if err == nil && w < 0 {
		err = b.Errorf("the weight %s is negative; %s", text.Quote(field), weightAdvice)
	}
	return w, err
}

// add adds an arc of the current line with a finite weight.
func (b *builder) add(u, v uint32, w float64) error { return b.addAt(b.Line(), u, v, w) }

func (b *builder) addAt(line int, u, v uint32, w float64) error {
	if b.rows++; b.rows%(1<<20) == 0 || b.names.PeakBytes() > b.checkedBytes+checkEvery {
		if err := b.checkRoom(line, 0); err != nil {
			return err
		}
	}
	switch {
	case u == v:
		b.loops.add(line)
	case w == 0:
		b.zeros.add(line)
	case b.opts.Weights != Resistance:
		b.list.Add(u, v, w, line)
	case math.IsInf(1/w, 0):
		return b.ErrorAt(line, "the resistance %g is too small to invert; scale the weights up", w)
	default:
		b.list.Add(u, v, 1/w, line)
	}
	return nil
}

// Memory is checked whenever the names have grown by checkEvery bytes.
const checkEvery = 16e6

// watchRoom is for names that are kept elsewhere than in b.names.
func (b *builder) watchRoom(nodes int) error {
	if b.nameBytes() > b.checkedBytes+checkEvery {
		return b.checkRoom(b.Line(), nodes)
	}
	return nil
}

// checkRoom refuses a graph that passes the limits. Dropped rows count as well,
// so that no input is read for ever.
func (b *builder) checkRoom(line, nodes int) error {
	if max(nodes, b.names.Len()) > graph.MaxNodes || b.rows > 2*graph.MaxEdges {
		return b.ErrorAt(line, "the graph passes the limit of %d nodes or %d edges", graph.MaxNodes, graph.MaxEdges)
	}
	b.checkedBytes = b.nameBytes()
	need := arcs.PeakBytes(nodes, b.rows, b.list.Weighted()) + b.checkedBytes
	if err := limits.Check("loading the graph", need); err != nil {
		return b.ErrorAt(line, "%w", err)
	}
	return nil
}
