package picture

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/queues"
)

func solid(colour color.Color) draw.LineStyle { return draw.LineStyle{Color: colour, Width: 1.1} }

// dotted is the style of an exact value to compare the data with.
var dotted = draw.LineStyle{Color: ink, Width: 0.6, Dashes: []vg.Length{1, 2}}

// leftChart returns a chart with its legend on the left, where rising curves leave room.
func leftChart(title, x, y string) *chart {
	c := &chart{Plot: NewPanel(title, x, y)}
	c.Legend.Left, c.Legend.XOffs = true, 8
	return c
}

func (s study) throughput() *plot.Plot {
	c, top := s.againstLoad("Throughput", "packets a round", func(r queues.Rate) queues.Interval { return r.Throughput }, drawable)
	last := s.rates[len(s.rates)-1]
	c.enter("injected, β", c.addLine(plotter.XYs{{}, {X: s.abscissa(last), Y: last.Beta}}, dotted))
	if delivered := s.exact.Delivered; delivered < 1 {
		end := min(last.Beta, s.exact.BetaStar)
		line := plotter.XYs{{}, {X: s.abscissa(last) * end / last.Beta, Y: end * delivered}}
		c.enter(output.Percent(delivered)+" delivered (exact)", c.addLine(line, draw.LineStyle{Color: blue, Width: 0.6, Dashes: dotted.Dashes}))
	}
	setLinear(&c.Y, span{0, max(top, last.Beta)}.padded())
	return c.Plot
}

func (s study) queued() *plot.Plot {
	c, _ := s.againstLoad("Packets queued", "packets", func(r queues.Rate) queues.Interval { return r.Queued }, loggable)
	c.setLogY()
	return c.Plot
}

func (s study) delay() *plot.Plot {
	c, top := s.againstLoad("Mean delay", "rounds", func(r queues.Rate) queues.Interval { return r.Delay }, drawable)
	if s.exact.Delivered == 1 {
		hops, name := s.exact.Sends, "hitting time (exact)"
		if hops != s.exact.HittingTime {
			name = "sends of a packet (exact)"
		}
		c.enter(name, c.addLine(plotter.XYs{{X: c.X.Min, Y: hops}, {X: c.X.Max, Y: hops}}, dotted))
		top = max(top, hops)
	} else { // the packets that arrive are those with short ways, so no exact figure lies under their delay
		c.Title.Text += " of those delivered"
	}
	setLinear(&c.Y, span{0, 1.25 * top}.padded())
	return c.Plot
}

func (s study) abscissa(r queues.Rate) float64 {
	if s.hasLoads() {
		return r.Load
	}
	return r.Beta
}

// againstLoad plots a measure with its intervals, and marks β*. It leaves the vertical axis
// to the caller, and returns the highest value on it.
func (s study) againstLoad(title, unit string, of func(queues.Rate) queues.Interval, fits func(float64) bool) (c *chart, top float64) {
	c = leftChart(title, "β", unit)
	stable, unsettled, unstable := intervals{colour: blue}, intervals{colour: orange}, intervals{colour: red}
	for _, r := range s.rates {
		if i := of(r); fits(i.Mean) {
			if !fits(i.Low) || !fits(i.High) {
				i.Low = i.Mean
				i.High = max(i.Mean, spanOf([]float64{i.High}).hi)
			}
			marks := &unstable
			if r.NeedsBurnIn > 0 {
				marks = &unsettled
			} else if r.Stable {
				marks = &stable
			}
			x := s.abscissa(r)
			marks.means = append(marks.means, plotter.XY{X: x, Y: i.Mean})
			marks.ends = append(marks.ends, span{i.Low, i.High})
			c.points = append(c.points, plotter.XY{X: x, Y: i.Low}, plotter.XY{X: x, Y: i.High})
			top = max(top, i.High)
		}
	}
	if len(stable.means) > 0 {
		c.addLine(stable.means, draw.LineStyle{Color: blue, Width: 0.6})
		c.enter("stable, 95% interval", stable)
	}
	if len(unsettled.means) > 0 {
		c.enter("unsettled, too low", unsettled)
	}
	if len(unstable.means) > 0 {
		c.enter("unstable, still filling", unstable)
	}
	c.Add(stable, unsettled, unstable)
	right := s.abscissa(s.rates[len(s.rates)-1])
	if s.hasLoads() {
		c.X.Label.Text = "load, β/β*"
		right = max(right, 1)
		c.Add(upright(1))
		c.enter(fmt.Sprintf("β* = %.4g (exact)", s.exact.BetaStar), &plotter.Line{LineStyle: guide})
	}
	setLinear(&c.X, span{0, right}.padded())
	return c, top
}

// setLogY fits a logarithmic axis to the points.
func (c *chart) setLogY() {
	setLog(&c.Y, decades(c.points, func(at plotter.XY) float64 { return at.Y }))
}

// An upright is a guide from the bottom of a plot to the top.
type upright float64

// Plot implements [plot.Plotter].
func (u upright) Plot(c draw.Canvas, p *plot.Plot) {
	x, _ := p.Transforms(&c)
	c.StrokeLine2(guide, x(float64(u)), c.Min.Y, x(float64(u)), c.Max.Y)
}

// intervals are dots with error bars.
type intervals struct {
	means  plotter.XYs
	ends   []span
	colour color.Color
}

// Plot implements [plot.Plotter].
func (m intervals) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for i, mean := range m.means {
		m.mark(c, vg.Point{X: x(mean.X), Y: y(mean.Y)}, y(m.ends[i].lo), y(m.ends[i].hi))
	}
}

// Thumbnail implements [plot.Thumbnailer].
func (m intervals) Thumbnail(c *draw.Canvas) { m.mark(*c, c.Center(), c.Min.Y+1, c.Max.Y-1) }

func (m intervals) mark(c draw.Canvas, at vg.Point, low, high vg.Length) {
	const serif = 3
	style := draw.LineStyle{Color: m.colour, Width: 0.7}
	c.StrokeLine2(style, at.X, low, at.X, high)
	for _, end := range []vg.Length{low, high} {
		c.StrokeLine2(style, at.X-serif, end, at.X+serif, end)
	}
	dot(c, at, 1.9, m.colour)
}

// byRate adds a line for each rate that has one. The legend names at most eight, the highest first.
func (s study) byRate(c *chart, curve func(queues.Rate) plotter.XYs) {
	colours := newColourScale(span{0, 1.15 * float64(max(len(s.rates)-1, 1))}) // short of yellow, which is faint on paper
	for i, r := range slices.Backward(s.rates) {
		colour := colours.colours[colours.shade(float64(i))]
		if !r.Stable {
			colour = red
		}
		if points := curve(r); len(points) > 0 {
			line := c.addLine(points, solid(colour))
			if (len(s.rates)-1-i)%((len(s.rates)+7)/8) == 0 {
				c.enter(s.name(r), line)
			}
		}
	}
}

func (s study) history() *plot.Plot {
	c := leftChart("Packets queued over time", "rounds", "packets, mean of the seeds")
	s.byRate(c, func(r queues.Rate) (points plotter.XYs) {
		for _, m := range r.History {
			if m.Round > 0 && m.Queued > 0 {
				points = append(points, plotter.XY{X: float64(m.Round), Y: m.Queued})
			}
		}
		return points
	})
	setLog(&c.X, decades(c.points, func(at plotter.XY) float64 { return at.X }))
	c.setLogY()
	return c.Plot
}

func (s study) delays() *plot.Plot {
	return s.tails("Distribution of delays", "rounds", "share of packets that take as long", func(r queues.Rate) []queues.Bin { return r.Delays })
}

func (s study) lengths() *plot.Plot {
	return s.tails("Distribution of queue lengths", "packets", "share of queues that are as long", func(r queues.Rate) []queues.Bin {
		if !r.Stable {
			return nil
		}
		return r.Lengths
	})
}

// tails plots the share of each distribution that lies at a value or above. It returns nil if there is none.
func (s study) tails(title, x, y string, of func(queues.Rate) []queues.Bin) *plot.Plot {
	c := &chart{Plot: NewPanel(title, x, y)}
	s.byRate(c, func(r queues.Rate) plotter.XYs { return tailOf(of(r)) })
	if len(c.points) == 0 {
		return nil
	}
	_, right, _, _ := plotter.XYRange(c.points)
	setLinear(&c.X, span{0, max(right, 1)}.padded())
	c.setLogY()
	return c.Plot
}

// tailOf follows a distribution as far as ten of its values remain, at steps that the eye can see.
func tailOf(bins []queues.Bin) (points plotter.XYs) {
	const fewest, step = 10, 1.02
	total := int64(0)
	for _, b := range bins {
		total += b.Count
	}
	left := total
	drawn := math.Inf(1)
	for _, b := range bins {
		if left >= min(fewest, total) && float64(left)*step < drawn {
			points = append(points, plotter.XY{X: float64(b.Value), Y: float64(left) / float64(total)})
			drawn = float64(left)
		}
		left -= b.Count
	}
	return points
}
