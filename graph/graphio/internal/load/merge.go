package load

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/arcs"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Two directions are equal if they differ by no more than this share, which is
// what assembling a matrix in floating point leaves.
const roundingShare = 1e-12

// Finish builds the graph, in which node gives each code its number.
func (b *Builder) Finish(labels graph.Labels, node func(code uint32) uint32) (*graph.Graph, error) {
	if err := cmp.Or(b.Err(), b.Values.Close(), b.checkRoom(0, labels.Len())); err != nil {
		return nil, err
	}
	var repeats int
	var repeated arcs.Pair
	half, err := b.List.Merge(b.ctx, labels.Len(), node, func(p *arcs.Pair) (float64, error) {
		if extra := max(1, p.Count[0]) + max(1, p.Count[1]) + max(1, p.Count[2]) - 3; extra > 0 && !b.Events {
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
		lines := b.List.Lines(repeated.Commoner())
		b.WarnAt(lines[1], "this edge repeats %s; %s added as parallel edges", b.Place(lines[0]), text.Were(repeats, "repeat"))
	}
	b.warnBothWays()
	b.List.Release()
	g, err := half.Graph(b.ctx)
	if err != nil {
		return nil, b.ErrorAt(0, "%w", err)
	}
	return g.WithLabels(labels)
}

// settle returns the conductance between a pair of nodes: that of its arcs, beside
// that of its edges without a direction.
func (b *Builder) settle(p *arcs.Pair, labels graph.Labels) (float64, error) {
	for way, w := range p.Weight {
		if w < 0 {
			b.Overdrawn++
			p.Weight[way] = 0
		}
	}
	w, err := b.joinDirections(p, labels)
	if w += p.Weight[arcs.Undirected]; math.IsInf(w, 0) {
		return 0, b.ErrorAt(b.List.Lines(p.Commoner())[0], "the repeats of this edge add up to more than a float64 holds; scale the weights down")
	}
	return w, err
}

func (b *Builder) joinDirections(p *arcs.Pair, labels graph.Labels) (float64, error) {
	low, high := min(p.Weight[arcs.Forward], p.Weight[arcs.Backward]), max(p.Weight[arcs.Forward], p.Weight[arcs.Backward])
	switch {
	case high == 0, math.IsInf(high, 0):
		return high, nil
	case low == 0 && b.NeedBothWays:
		u, v := p.Commoner()
		return 0, b.ErrorAt(b.List.Lines(u, v)[0], "node %s lists node %s, which does not list it back; each edge must stand on the lines of both its ends",
			labels.Name(u), labels.Name(v))
	case low == 0:
		b.oneWay++
		return high, nil
	}
	if b.BothWays++; b.BothWays == 1 {
		b.example = [2]int{p.U, p.V}
	}
	switch rule := b.Opts.Directions; {
	case rule == SumDirections:
		return low + high, nil
	case rule == MeanDirections:
		return low + (high-low)/2, nil
	case rule == MaxDirections, high-low <= roundingShare*high:
		return high, nil
	}
	return 0, b.unequal(p, labels)
}

func (b *Builder) unequal(p *arcs.Pair, labels graph.Labels) error {
	describe := func(direction int) string {
		w, what := p.Weight[direction], "weight"
		if b.Opts.Weights == Resistance {
			w, what = 1/w, "resistance"
		}
		if p.Count[direction] > 1 {
			return fmt.Sprintf("%s %.15g (from %d repeats)", what, w, p.Count[direction])
		}
		return fmt.Sprintf("%s %.15g", what, w)
	}
	return b.ErrorAt(b.List.Lines(p.U, p.V)[0], "%s to %s has %s, but the reverse on %s has %s; settle it with -directions sum, mean or max",
		text.Quote(labels.Name(p.U)), text.Quote(labels.Name(p.V)), describe(0), b.Place(b.List.Lines(p.V, p.U)[0]), describe(1))
}

// warnBothWays warns where a pair listed both ways may be two parallel edges: a
// file that lists each edge twice does so for all of them.
func (b *Builder) warnBothWays() {
	if b.BothWays == 0 || b.oneWay == 0 || b.Symmetric || b.Opts.Directions != EqualDirections {
		return
	}
	there, back := b.List.Lines(b.example[0], b.example[1])[0], b.List.Lines(b.example[1], b.example[0])[0]
	b.WarnAt(max(there, back), "this edge reverses %s; %s listed both ways and read as one edge, and %d one way; use -directions sum if they are parallel edges, or -directions max if not",
		b.Place(min(there, back)), text.Were(b.BothWays, "pair"), b.oneWay)
}

// warnDropped gives the one warning about loops and zeros. A loop between two
// spellings of one id comes to light late, without a line.
func (b *Builder) warnDropped(lateLoops int) {
	var parts []string
	for _, kind := range []struct {
		Tally
		noun string
	}{{Tally{b.Loops.Count + lateLoops, b.Loops.Line}, "self-loop"}, {b.zeros, "zero weight"}} {
		switch {
		case kind.Line > 0:
			parts = append(parts, fmt.Sprintf("%s (first on %s)", text.Count(kind.Count, kind.noun), b.Place(kind.Line)))
		case kind.Count > 0:
			parts = append(parts, text.Count(kind.Count, kind.noun))
		}
	}
	if parts != nil {
		b.WarnAt(0, "dropped %s", strings.Join(parts, " and "))
	}
}
