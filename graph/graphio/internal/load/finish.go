package load

import (
	"cmp"
	"fmt"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Two sums are equal if they differ by no more than this share, which is
// what assembling a matrix in floating point leaves.
const roundingShare = 1e-12

// A pairTally counts pairs of nodes, or arcs, and remembers the first pair.
type pairTally struct {
	count int
	first arcPair
}

func (t *pairTally) add(p *arcPair, count int) {
	if t.count == 0 && count > 0 {
		t.first = *p
	}
	t.count += count
}

// A merger joins the arcs of each pair of nodes into one edge.
type merger struct {
	*Builder
	labels graph.Labels
	plain  bool // an arc by itself is an edge

	oneWay, bothWays, unequal pairTally // pairs, by their arcs
	repeats                   pairTally // arcs beyond the first of their way
	overdrawn                 int       // pairs with more edges removed than added
}

// Finish builds the graph, in which node gives each code its number.
func (b *Builder) Finish(labels graph.Labels, node func(code uint32) uint32) (*graph.Graph, error) {
	if err := cmp.Or(b.Err(), b.checkRoom(0, labels.Len())); err != nil {
		return nil, err
	}
	b.Values.Close()
	m := &merger{Builder: b, labels: labels, plain: b.matrix == nil && !b.Events && !b.NeedBothWays}
	half, err := b.List.merge(b.ctx, labels.Len(), node, m.settle)
	if err != nil {
		return nil, err
	}
	b.BothWays = m.bothWays.count
	b.Loops.Count += half.loops
	if err := m.askDirections(); err != nil {
		return nil, err
	}
	m.noteFacts()
	g, err := b.graph(half, labels)
	if err != nil || b.matrix == nil {
		return g, err
	}
	return b.matrix.settleDiagonal(g, node)
}

func (b *Builder) graph(half *halfGraph, labels graph.Labels) (*graph.Graph, error) {
	b.List.release()
	g, err := half.graph(b.ctx)
	if err != nil {
		return nil, b.ErrorAt(0, "%w", err)
	}
	return g.WithLabels(labels)
}

// settle returns the conductance between a pair of nodes: that of its arcs, beside
// that of its edges without a direction.
func (m *merger) settle(p *arcPair) (float64, error) {
	if p.Count[forward]+p.Count[backward] == 1 && p.Count[undirectedWay] == 0 && m.plain { // as most pairs of an edge list are
		m.oneWay.add(p, 1)
		return p.Weight[forward] + p.Weight[backward], nil
	}
	if m.matrix != nil {
		if err := m.matrix.weigh(p); err != nil {
			return 0, err
		}
	}
	for way, count := range p.Count {
		switch {
		case p.Weight[way] < 0:
			m.overdrawn++
			p.Weight[way] = 0
		case count > 1 && !m.Events:
			m.repeats.add(p, count-1)
			if m.Timed {
				p.Weight[way] = m.join(p.Weight[way], p.Most[way], count)
			}
		}
	}
	w, err := m.joinDirections(p)
	w += p.Weight[undirectedWay]
	if math.IsInf(w, 0) {
		return 0, m.ErrorAt(m.List.lines(p.commoner())[0], "the repeats of this edge add up to more than a float64 holds; scale the weights down")
	}
	return w, err
}

func (m *merger) joinDirections(p *arcPair) (float64, error) {
	low := min(p.Weight[forward], p.Weight[backward])
	high := max(p.Weight[forward], p.Weight[backward])
	switch {
	case high == 0, math.IsInf(high, 0):
		return high, nil
	case low == 0 && m.NeedBothWays:
		u, v := p.commoner()
		return 0, m.ErrorAt(m.List.lines(u, v)[0], "node %s lists node %s, which does not list it back; each edge must stand on the lines of both its ends",
			m.labels.Name(u), m.labels.Name(v))
	case low == 0:
		m.oneWay.add(p, 1)
		return high, nil
	case high-low > roundingShare*high:
		m.unequal.add(p, 1)
	}
	m.bothWays.add(p, 1)
	if m.Opts.Directions == MeanDirections {
		return low + (high-low)/2, nil // which cannot overflow
	}
	return m.join(low+high, high, 2), nil
}

// join applies -directions to some conductances.
func (m *merger) join(sum, most float64, count int) float64 {
	switch m.Opts.Directions {
	case SumDirections:
		return sum
	case MeanDirections:
		return sum / float64(count)
	}
	return most
}

func joinAnswers(listings string) []text.Answer {
	return []text.Answer{
		text.If("-directions max", "a pair gets the largest conductance of "+listings),
		text.If("-directions mean", "it gets their mean"),
		text.If("-directions sum", "it gets their sum, as parallel edges do"),
	}
}

// askDirections asks how to make an undirected graph of arcs that do not make one by themselves.
func (m *merger) askDirections() error {
	switch rule := m.Opts.Directions; {
	case rule == EqualDirections && m.unequal.count > 0:
		line, found := m.describeUnequal()
		return m.ErrorAt(line, "%s; settle it with -directions sum, mean or max", found)
	case rule != AutoDirections:
	case m.unequal.count > 0:
		line, found := m.describeUnequal()
		m.Ask(line, found+"; drw's graphs are undirected, so how are the two joined?", joinAnswers("its arcs")...)
	case m.Directed && m.oneWay.count > 0:
		p := m.oneWay.first
		u, v := p.U, p.V
		if p.Weight[forward] == 0 {
			u, v = v, u
		}
		m.Ask(m.List.lines(u, v)[0], fmt.Sprintf("the network is directed, and has %s such as %s to %s; drw's graphs are undirected, so how are its arcs to become edges?",
			text.Count(m.oneWay.count, "one-way arc"), text.Quote(m.labels.Name(u)), text.Quote(m.labels.Name(v))), joinAnswers("its arcs")...)
	case m.Timed && m.repeats.count > 0:
		lines := m.List.lines(m.repeats.first.commoner())
		m.Ask(lines[1], fmt.Sprintf("the edges have times, and this one repeats %s; how are they joined?", m.Place(lines[0])), joinAnswers("its times")...)
	}
	return nil
}

func (m *merger) describeUnequal() (line int, found string) {
	p := m.unequal.first
	describe := func(way int) string {
		w, what := p.Weight[way], "weight"
		if m.Reading.Inverted {
			w = 1 / w
			what = "resistance"
		}
		if p.Count[way] > 1 {
			return fmt.Sprintf("%s %.15g (from %d repeats)", what, w, p.Count[way])
		}
		return fmt.Sprintf("%s %.15g", what, w)
	}
	return m.List.lines(p.U, p.V)[0], fmt.Sprintf("%s to %s has %s, but the reverse on %s has %s",
		text.Quote(m.labels.Name(p.U)), text.Quote(m.labels.Name(p.V)), describe(forward), m.Place(m.List.lines(p.V, p.U)[0]), describe(backward))
}

func (m *merger) noteFacts() {
	if m.matrix == nil || !m.matrix.isLaplacian() { // whose diagonal holds degrees
		m.noteDropped(m.Loops, "self-loop")
	}
	m.noteDropped(m.zeros, "zero weight")
	if m.repeats.count > 0 {
		m.Note("merged %s (first on %s)", text.Count(m.repeats.count, "repeated edge"), m.Place(m.List.lines(m.repeats.first.commoner())[1]))
	}
	if m.bothWays.count > 0 && m.oneWay.count > 0 && m.Opts.Directions <= EqualDirections {
		m.Note("one edge for each of %s listed both ways and %d listed one way", text.Count(m.bothWays.count, "pair"), m.oneWay.count)
	}
	if m.overdrawn > 0 {
		m.Note("no edge for %s removed more often than added", text.Count(m.overdrawn, "pair"))
	}
}

// noteDropped gives no line for a loop between two spellings of one id, which comes to light late.
func (m *merger) noteDropped(dropped Tally, noun string) {
	switch {
	case dropped.Line > 0:
		m.Note("dropped %s (first on %s)", text.Count(dropped.Count, noun), m.Place(dropped.Line))
	case dropped.Count > 0:
		m.Note("dropped %s", text.Count(dropped.Count, noun))
	}
}
