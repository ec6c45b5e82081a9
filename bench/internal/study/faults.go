package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/queues"
)

// Every run injects at this load of the network without the fault, and measures so many packets.
const faultLoad, faultPackets, faultSeeds = 0.5, 5000, 4

var faultTopologies = []struct {
	name  string
	sizes []int
}{
	{"complete", []int{32, 128, 512}}, {"erdos-renyi", []int{32, 128, 512}}, {"rgg", []int{32, 128, 512}},
	{"grid", []int{32, 128, 512}}, {"binary-tree", []int{32, 128, 512}}, {"path", []int{16, 32, 64}},
}

// A fault is one of the three, at levels that go from a large error to a small one.
type fault struct {
	title, level, limit string
	levels              []float64
	apply               func(o *queues.Options, level, hittingTime float64)
}

var (
	loss = fault{"Loss", "chance of loss × hitting time", "chance of loss", []float64{0.5, 0.3, 0.2, 0.1, 0.05},
		func(o *queues.Options, level, hittingTime float64) { o.Loss = level / hittingTime }}
	sleep = fault{"Sleep", "chance of being awake", "chance of being awake", []float64{0.35, 0.425, 0.5, 0.7},
		func(o *queues.Options, level, hittingTime float64) {
			o.Awake, o.BurnIn = level, int64(math.Round(30*hittingTime)) // the default at load 1 is far longer than the sends need
		}}
	buffer = fault{"Buffers", "packets in a buffer", "packets in a buffer", []float64{1, 2, 3, 4, 5, 6, 7},
		func(o *queues.Options, level, _ float64) { o.Buffer = int64(level) }}
)

func faults(ctx context.Context, w io.Writer, figure string) error {
	all, panels := []fault{loss, sleep, buffer}, [][]*plot.Plot{nil, nil}
	for _, f := range all {
		panels[0] = append(panels[0], picture.NewPanel(f.title+", on the largest graphs", f.level, "error of the potentials"))
		panels[1] = append(panels[1], picture.NewPanel(f.title+", at the limit", "nodes", f.limit))
	}
	page.Section(w, 1, "`make faults`", "[Faults](../../docs/faults.md#how-much-the-solver-can-bear) has the method. "+
		"The limits are simulated. The hitting time, and the column that says so, are computed by the exact solver.")
	page.Heading(w, "Graph", "Nodes", "Hitting time H", "Most loss p", "p·H", "p·H, computed", "Least awake", "Smallest buffer")
	for hue, t := range faultTopologies {
		var curves, limits [3]plotter.XYs
		for _, size := range t.sizes {
			n, err := generate(ctx, t.name, size)
			if err != nil {
				return err
			}
			sound, err := n.exact(ctx, 0)
			if err != nil {
				return err
			}
			for i, f := range all {
				if curves[i], err = f.errors(ctx, n, sound); err != nil {
					return err
				}
			}
			computed, err := bearableLoss(ctx, n, sound)
			if err != nil {
				return err
			}
			hops := sound.HittingTime
			lost := crossing(curves[0])
			awake := crossing(curves[1])
			room := math.Ceil(crossing(curves[2]))
			fmt.Fprintf(w, "| %s | %d | %.0f | %.2g | %.2f | %.2f | %.2f | %g |\n", n.name, n.Graph.Nodes(), hops, lost/hops, lost, computed*hops, awake, room)
			for i, limit := range []float64{lost / hops, awake, room} {
				limits[i] = append(limits[i], plotter.XY{X: float64(n.Graph.Nodes()), Y: limit})
			}
		}
		for i := range all {
			line := addLine(panels[0][i], curves[i], hue)
			if i == 2 {
				panels[0][i].Legend.Add(t.name, line)
			}
			addLine(panels[1][i], limits[i], hue)
			addDots(panels[0][i], curves[i], hue)
			addDots(panels[1][i], limits[i], hue)
		}
	}
	for i, p := range panels[0] {
		guide := addGuide(p, plotter.XY{X: p.X.Min, Y: eps}, plotter.XY{X: p.X.Max, Y: eps})
		if i == 2 {
			p.Legend.Add(fmt.Sprintf("ε = %g", eps), guide)
		}
		p.Y.Min = 0
		picture.Logarithmic(&panels[1][i].X)
	}
	picture.Logarithmic(&panels[1][0].Y)
	panels[1][1].Y.Min, panels[1][1].Y.Max, panels[1][2].Y.Min = 0, 1, 0
	return picture.Figure{Panels: picture.Unnamed(slices.Concat(panels...)...)}.Save(picture.Target{Path: figure})
}

// errors simulates the fault at each of its levels.
func (f fault) errors(ctx context.Context, n network, sound queues.Exact) (curve plotter.XYs, err error) {
	beta := faultLoad * sound.BetaStar
	for _, level := range f.levels {
		opts := queues.Options{Betas: []float64{beta}, Rounds: int64(math.Round(faultPackets / beta)), Seeds: faultSeeds}
		f.apply(&opts, level, sound.HittingTime)
		rates, err := n.run(ctx, opts)
		if err != nil {
			return nil, err
		}
		curve = append(curve, plotter.XY{X: level, Y: rates[0].PotentialError.Mean})
	}
	return curve, nil
}

// crossing returns the level at which a curve first falls to ε, between its points, or NaN if it never does.
func crossing(curve plotter.XYs) float64 {
	for i, at := range curve {
		if at.Y <= eps && i == 0 {
			return at.X
		} else if at.Y <= eps {
			before := curve[i-1]
			return before.X + (at.X-before.X)*(before.Y-eps)/(before.Y-at.Y)
		}
	}
	return math.NaN()
}

// bearableLoss finds by bisection the loss at which the exact steady state has the error ε.
func bearableLoss(ctx context.Context, n network, sound queues.Exact) (float64, error) {
	potentials := func(e queues.Exact) (x []float64) {
		for u, visits := range e.Visits {
			x = append(x, visits/n.Graph.Degree(u))
		}
		return x
	}
	truth := potentials(sound)
	low := 0.0
	high := 1 / sound.HittingTime
	for range 12 {
		middle := (low + high) / 2
		lossy, err := n.exact(ctx, middle)
		if err != nil {
			return 0, err
		}
		if floats.Distance(potentials(lossy), truth, 2) <= eps*floats.Norm(truth, 2) {
			low = middle
		} else {
			high = middle
		}
	}
	return low, nil
}
