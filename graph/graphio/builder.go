package graphio

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/arcs"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/limits"
)

// Two directions are equal if they differ by no more than this share, which is
// what assembling a matrix in floating point leaves.
const roundingShare = 1e-12

const weightAdvice = "correct it, or use -weights ignore"

// A builder holds the rules that all formats share. A parser hands it each arc
// as two codes and a conductance.
type builder struct {
	*text.Scanner
	ctx     context.Context
	opts    Options
	weights *text.Column
	names   names.Table // empty if the format numbers its nodes
	list    arcs.List

	rows         int     // calls of add
	nameBytes    float64 // what the names took when memory was last checked
	loops, zeros tally
	bothWays     int  // pairs listed in both directions
	needBothWays bool // a pair listed one way is damage
}

// A tally counts something and remembers the line where it first occurred.
type tally struct{ count, line int }

func (t *tally) add(line int) {
	if t.count++; t.count == 1 {
		t.line = line
	}
}

func newBuilder(ctx context.Context, s *text.Scanner, opts Options) *builder {
	return &builder{Scanner: s, ctx: ctx, opts: opts, weights: s.NewColumn("weight", weightAdvice)}
}

// addWeighted adds an arc of the current line whose weight is written in field.
func (b *builder) addWeighted(u, v uint32, field []byte) error {
	if b.opts.Weights == IgnoreWeights {
		return b.add(u, v, 1)
	}
	w, err := b.weights.Parse(field)
	switch {
	case err != nil:
		return err
	case w < 0:
		return b.Errorf("the weight %s is negative; %s", text.Quote(field), weightAdvice)
	case w == 0 && u != v && b.opts.Weights == Resistance:
		return b.Errorf("a resistance of 0 is a short circuit; merge the two nodes, or give it a small positive value")
	}
	return b.add(u, v, w)
}

// add adds an arc of the current line with a finite weight that is not negative.
func (b *builder) add(u, v uint32, w float64) error {
	if b.rows++; b.rows%(1<<20) == 0 || b.names.PeakBytes() > b.nameBytes+64e6 {
		b.nameBytes = b.names.PeakBytes()
		if err := b.checkRoom(b.Line(), 0); err != nil {
			return err
		}
	}
	switch {
	case u == v:
		b.loops.add(b.Line())
	case w == 0:
		b.zeros.add(b.Line())
	case b.opts.Weights != Resistance:
		b.list.Add(u, v, w, b.Line())
	case math.IsInf(1/w, 0):
		return b.Errorf("the resistance %g is too small to invert; scale the weights up", w)
	default:
		b.list.Add(u, v, 1/w, b.Line())
	}
	return nil
}

// checkRoom refuses a graph that passes the limits. Dropped rows count as well,
// so that no input is read for ever.
func (b *builder) checkRoom(line, nodes int) error {
	if max(nodes, b.names.Len()) > graph.MaxNodes || b.rows > 2*graph.MaxEdges {
		return b.ErrorAt(line, "the graph passes the limit of %d nodes or %d edges", graph.MaxNodes, graph.MaxEdges)
	}
	need := arcs.PeakBytes(nodes, b.rows, b.list.Weighted()) + b.names.PeakBytes()
	if err := limits.Check("loading the graph", need); err != nil {
		return b.ErrorAt(line, "%w", err)
	}
	return nil
}

// finish builds the graph, in which node gives each code its number.
func (b *builder) finish(labels graph.Labels, node func(code uint32) uint32) (*graph.Graph, error) {
	if err := cmp.Or(b.Err(), b.weights.Close(), b.checkRoom(0, labels.Len())); err != nil {
		return nil, err
	}
	var repeats int
	var repeated arcs.Pair
	half, err := b.list.Merge(b.ctx, labels.Len(), node, func(p *arcs.Pair) (float64, error) {
		if extra := max(0, p.Count[0]-1) + max(0, p.Count[1]-1); extra > 0 {
			if repeats += extra; repeats == extra {
				repeated = *p
			}
		}
		return b.settle(p, labels)
	})
	if err != nil {
		return nil, err
	}
	b.warnDropped(half.Loops)
	if repeats > 0 {
		lines := b.list.Lines(repeated.Commoner())
		b.WarnAt(lines[1], "this edge repeats line %d; %s added as parallel edges", lines[0], were(repeats, "repeat"))
	}
	b.list.Release()
	g, err := half.Graph(b.ctx)
	if err != nil {
		return nil, b.ErrorAt(0, "%w", err)
	}
	return g.WithLabels(labels)
}

// settle returns the conductance between a pair of nodes.
func (b *builder) settle(p *arcs.Pair, labels graph.Labels) (float64, error) {
	low, high := min(p.Weight[0], p.Weight[1]), max(p.Weight[0], p.Weight[1])
	switch {
	case math.IsInf(high, 0):
		return 0, b.ErrorAt(b.list.Lines(p.Commoner())[0], "the repeats of this edge add up to more than a float64 holds; scale the weights down")
	case low == 0 && b.needBothWays:
		u, v := p.Commoner()
		return 0, b.ErrorAt(b.list.Lines(u, v)[0], "node %s lists node %s, which does not list it back; each edge must stand on the lines of both its ends",
			labels.Name(u), labels.Name(v))
	case low == 0:
		return high, nil
	}
	b.bothWays++
	switch rule := b.opts.Directions; {
	case rule == SumDirections:
		return low + high, nil
	case rule == MeanDirections:
		return low + (high-low)/2, nil
	case rule == MaxDirections, high-low <= roundingShare*high:
		return high, nil
	}
	return 0, b.unequal(p, labels)
}

func (b *builder) unequal(p *arcs.Pair, labels graph.Labels) error {
	describe := func(direction int) string {
		w, what := p.Weight[direction], "weight"
		if b.opts.Weights == Resistance {
			w, what = 1/w, "resistance"
		}
		if p.Count[direction] > 1 {
			return fmt.Sprintf("%s %.15g (from %d repeats)", what, w, p.Count[direction])
		}
		return fmt.Sprintf("%s %.15g", what, w)
	}
	return b.ErrorAt(b.list.Lines(p.U, p.V)[0], "%s to %s has %s, but the reverse on line %d has %s; settle it with -directions sum, mean or max",
		text.Quote(labels.Name(p.U)), text.Quote(labels.Name(p.V)), describe(0), b.list.Lines(p.V, p.U)[0], describe(1))
}

// warnDropped gives the one warning about loops and zeros. A loop between two
// spellings of one id comes to light late, without a line.
func (b *builder) warnDropped(lateLoops int) {
	var parts []string
	for _, kind := range []struct {
		tally
		noun string
	}{{tally{b.loops.count + lateLoops, b.loops.line}, "self-loop"}, {b.zeros, "zero weight"}} {
		switch {
		case kind.line > 0:
			parts = append(parts, fmt.Sprintf("%s (first on line %d)", text.Count(kind.count, kind.noun), kind.line))
		case kind.count > 0:
			parts = append(parts, text.Count(kind.count, kind.noun))
		}
	}
	if parts != nil {
		b.WarnAt(0, "dropped %s", strings.Join(parts, " and "))
	}
}

// were returns a phrase such as "1 line was" or "2 lines were".
func were(n int, noun string) string {
	if n == 1 {
		return text.Count(n, noun) + " was"
	}
	return text.Count(n, noun) + " were"
}
