package main

import (
	"context"
	"fmt"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/solver"
)

// rotors runs both processes on both routings, at one stable rate on a small grid, and follows their true errors.
func rotors(ctx context.Context, w io.Writer, figure string, rounds int64) error {
	n, err := generate(ctx, "grid", 256)
	if err != nil {
		return err
	}
	potentials := picture.NewPanel("Potentials", "messages", "relative error in the 2-norm")
	currents := picture.NewPanel("Currents", "messages", "relative error in the 2-norm")
	var legend []picture.Key
	page.Heading(w, "Run", "Messages", "Error of the potentials", "Error of the currents")
	for _, process := range []solver.Process{solver.Paper, solver.Signed} {
		for _, routing := range []solver.Routing{solver.RoutingRandom, solver.RoutingRotor} {
			r, err := n.solve(ctx, solver.Options{
				Process: process, Routing: routing, Beta: 1.0 / 32, Rounds: rounds, Currents: true, Trace: true, Seed: seed,
			})
			if err != nil {
				return err
			}
			name, hue := fmt.Sprint(process, ", ", routing), len(legend)
			fmt.Fprintf(w, "| %s | %.2g | %.2g | %.2g |\n", name, float64(r.Messages), r.Check.L2, r.Check.Currents)
			line := addLine(potentials, errorCurve(r, func(a solver.Accuracy) float64 { return a.L2 }), hue)
			addLine(currents, errorCurve(r, func(a solver.Accuracy) float64 { return a.Currents }), hue)
			legend = append(legend, picture.Key{Label: name, Marks: []plot.Thumbnailer{line}})
		}
	}
	panels := []*plot.Plot{potentials, currents}
	for _, p := range panels {
		picture.Logarithmic(&p.X)
		picture.Logarithmic(&p.Y)
	}
	return picture.Figure{Panels: picture.Unnamed(panels...), Legend: legend}.Save(picture.Target{Path: figure})
}

// errorCurve returns one measure of a run's true error against its messages, from when there have been some.
func errorCurve(r *solver.Result, measure func(solver.Accuracy) float64) (points plotter.XYs) {
	for _, s := range r.History {
		if size := measure(s.TrueError); s.Messages >= 1000 && size > 0 {
			points = append(points, plotter.XY{X: float64(s.Messages), Y: size})
		}
	}
	return points
}
