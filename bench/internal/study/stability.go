package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/queues"
)

// paperTopologies are those of the paper's Table 1. The path is kept short, since it costs n³.
var paperTopologies = []size{
	{"complete", 256}, {"erdos-renyi", 256}, {"ramanujan", 256}, {"rgg", 256}, {"rgg-knn", 256},
	{"grid", 256}, {"binary-tree", 256}, {"star", 256}, {"path", 64},
}

func stability(ctx context.Context, w io.Writer, figure string, files []string) error {
	networks, err := generateAll(ctx, paperTopologies)
	if err != nil {
		return err
	}
	for _, path := range files {
		n, err := read(ctx, path)
		if err != nil {
			return err
		}
		networks = append(networks, n)
	}
	page.Section(w, 1, "`make stability`", "[The paper's claims](../../docs/claims.md#theorem-4) has the statements and the verdicts.")
	panels, err := aroundTheCriticalRate(ctx, w, networks)
	if err != nil {
		return err
	}
	bound, err := lemma1(ctx, w, networks)
	if err != nil {
		return err
	}
	whole := picture.Figure{Panels: picture.Unnamed(append(panels, bound)...), Columns: 4}
	if err := whole.Save(picture.Target{Path: figure}); err != nil {
		return err
	}
	largeStar, err := generate(ctx, "star", 4096)
	if err != nil {
		return err
	}
	weak, err := weakLink()
	if err != nil {
		return err
	}
	return lemmas2And3(ctx, w, append(networks, largeStar, weak))
}

// aroundTheCriticalRate runs each network just below β* and just above it.
func aroundTheCriticalRate(ctx context.Context, w io.Writer, networks []network) (panels []*plot.Plot, err error) {
	const seeds = 8
	page.Section(w, 2, "Theorem 4", fmt.Sprintf(
		"The exact solver gives β\\*. The other columns are simulated, with %d seeds and their 95%% intervals.", seeds))
	page.Heading(w, "Graph", "Nodes", "β\\*", "Queued at load 0.95", "Growth at 0.95, % of β", "Growth at 1.05, % of β")
	for _, n := range networks {
		rates, err := n.run(ctx, queues.Options{Loads: []float64{0.95, 1.05}, Seeds: seeds})
		if err != nil {
			return nil, err
		}
		below, above := rates[0], rates[1]
		growth := func(r queues.Rate) string {
			return fmt.Sprintf("%.2f ± %.2f", 100*r.Growth.Mean/r.Beta, 100*(r.Growth.High-r.Growth.Mean)/r.Beta)
		}
		fmt.Fprintf(w, "| %s | %d | %.3g | %.1f ± %.1f | %s | %s |\n", n.name, n.Graph.Nodes(), below.Beta/below.Load,
			below.Queued.Mean, below.Queued.High-below.Queued.Mean, growth(below), growth(above))

		p := picture.NewPanel(n.name, "thousands of rounds", "packets queued")
		p.Legend.Left, p.Legend.XOffs = true, 8
		for hue, r := range slices.Backward(rates) {
			var points plotter.XYs
			for _, m := range r.History {
				points = append(points, plotter.XY{X: float64(m.Round) / 1000, Y: m.Queued})
			}
			p.Legend.Add(fmt.Sprintf("load %g", r.Load), addLine(p, points, hue))
		}
		panels = append(panels, p)
	}
	return panels, nil
}

// lemma1 computes how many times β* is the lemma's bound, on each network and on larger ones of its kind.
func lemma1(ctx context.Context, w io.Writer, networks []network) (*plot.Plot, error) {
	page.Section(w, 2, "Lemma 1", "These ratios come from the exact solver, and not from a simulation.")
	page.Heading(w, "β\\* over the bound", "At the size above", "About 4,096 nodes", "About 65,536 nodes")
	var points plotter.XYs
	for _, n := range networks {
		fmt.Fprintf(w, "| %s |", n.name)
		for _, size := range []int{0, 4096, 65536} {
			var err error
			if size > 0 && !n.generated {
				fmt.Fprint(w, " |")
				continue
			} else if size > 0 {
				if n, err = generate(ctx, n.name, size); err != nil {
					return nil, err
				}
			}
			exact, err := n.exact(ctx, 0)
			if err != nil {
				return nil, err
			}
			if ratio := exact.BetaStar / exact.BetaBound; ratio < 100 {
				fmt.Fprintf(w, " %.3g |", ratio)
			} else {
				fmt.Fprintf(w, " %.0f |", math.Round(ratio))
			}
			if size == 0 {
				points = append(points, plotter.XY{X: exact.BetaBound, Y: exact.BetaStar})
			}
		}
		fmt.Fprintln(w)
	}
	p := picture.NewPanel("Lemma 1 on these graphs (exact)", "the bound", "β*")
	p.Legend.Top, p.Legend.YOffs = false, 8
	addDots(p, points, 0)
	p.Legend.Add("β* = bound", addGuide(p, plotter.XY{X: p.X.Min, Y: p.X.Min}, plotter.XY{X: 1, Y: 1}))
	picture.Logarithmic(&p.X)
	picture.Logarithmic(&p.Y)
	return p, nil
}
