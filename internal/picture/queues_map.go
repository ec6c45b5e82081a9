package picture

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/drw/drw/queues"
)

// meanQueues maps the highest stable rate that was measured, or else the lowest unstable one.
func (s study) meanQueues() *plot.Plot {
	var shown *queues.Rate
	for _, r := range s.rates {
		if r.MeanQueue != nil && (shown == nil || r.Stable) {
			shown = &r
		}
	}
	if shown == nil || s.points == nil {
		return nil
	}
	return s.queueMap("Mean queues at "+s.name(*shown), shown.MeanQueue, spanOf(shown.MeanQueue).hi)
}

// queueMap colours the nodes by their queues, up to the longest, and marks the bottleneck and the sinks.
func (s study) queueMap(title string, lengths []float64, longest float64) *plot.Plot {
	scale := newQueueScale(longest)
	m := marks{ringed: "bottleneck", sinks: s.exact.Sinks}
	if s.exact.Bottleneck != queues.Nowhere {
		m.rings = []int{s.exact.Bottleneck}
	}
	p := field{s.placement, s.graph, scale.positions(lengths), newColourScale(span{0, 1}), m}.panel(title, "packets")
	p.X.Tick.Marker = scale
	return p
}

// byNumber stands in for the map of a graph that has no placement.
func byNumber(title string, lengths []float64, longest float64) *plot.Plot {
	p := NewPanel(title, "nodes, in their order", "packets")
	dots := cloud{colour: blue, radius: dotRadius(len(lengths))}
	for u, length := range lengths {
		dots.add(float64(u), length)
	}
	p.Add(dots)
	setLinear(&p.X, span{0, float64(len(lengths))}.padded())
	setLinear(&p.Y, span{0, max(longest, 1)}.padded())
	return p
}

// A queueScale places lengths from 0 to its own at 0 to 1. It is logarithmic above a tenth of a
// packet, since one queue is often far longer than all the rest.
type queueScale float64

func newQueueScale(longest float64) queueScale { return queueScale(cmp.Or(longest, 1)) }

func (s queueScale) position(length float64) float64 {
	return math.Log1p(10*length) / math.Log1p(10*float64(s))
}

func (s queueScale) positions(lengths []float64) []float64 {
	positions := make([]float64, len(lengths))
	for u, length := range lengths {
		positions[u] = s.position(length)
	}
	return positions
}

// Ticks implements [plot.Ticker]. It labels round lengths, as far as there is room.
func (s queueScale) Ticks(_, _ float64) []plot.Tick {
	ticks := []plot.Tick{{Label: "0"}}
	for exponent := min(int(math.Log10(float64(s)))-2, -1); math.Pow10(exponent) <= float64(s); exponent++ {
		for _, length := range []float64{math.Pow10(exponent), 3 * math.Pow10(exponent)} {
			if at := s.position(length); at <= 1 && at > ticks[len(ticks)-1].Value+0.13 {
				ticks = append(ticks, plot.Tick{Value: at, Label: label(length, length < 1e-3 || length >= 1e5)})
			}
		}
	}
	return ticks
}

// filling returns the panels of each frame of a rate's first run: its queues, and their total so far.
func (s study) filling(r queues.Rate) func(frame int) []*plot.Plot {
	var totals plotter.XYs
	longest := int32(0)
	most := 0.0
	for _, f := range r.Frames {
		total := 0.0
		for _, q := range f.Queues {
			total += float64(q)
		}
		totals = append(totals, plotter.XY{X: float64(f.Round), Y: total})
		longest = max(longest, slices.Max(f.Queues))
		most = max(most, total)
	}
	left := s.queueMap
	if s.points == nil {
		left = byNumber
	}
	return func(frame int) []*plot.Plot {
		lengths := make([]float64, s.graph.Nodes())
		for u, q := range r.Frames[frame].Queues {
			lengths[u] = float64(q)
		}
		progress := NewPanel("One run at "+s.name(r), "rounds", "packets queued")
		progress.Add(&plotter.Line{XYs: totals[:frame+1], LineStyle: solid(blue)}, cloud{totals[frame : frame+1], blue, 2.5})
		setLinear(&progress.X, span{0, totals[len(totals)-1].X}.padded())
		setLinear(&progress.Y, span{0, max(most, 1)}.padded())
		return []*plot.Plot{left(fmt.Sprintf("Queues after %d rounds", r.Frames[frame].Round), lengths, float64(longest)), progress}
	}
}
