package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/picture"
)

// A Capacity report sets the cost of the paper's process against the packets that a
// node may send in a round.
type Capacity struct {
	table.Params
	Graphs []CapacityGraph `json:"graphs"`
}

// A CapacityGraph is one topology at one size.
type CapacityGraph struct {
	Topology table.Topology  `json:"topology"`
	Size     int             `json:"size"`
	Points   []CapacityPoint `json:"points"`
}

// A CapacityPoint holds the geometric means over the seeds of one capacity.
type CapacityPoint struct {
	Solver  table.Solver `json:"solver"`
	Seeds   int          `json:"seeds"`
	Beta    float64      `json:"beta"`
	Rounds  float64      `json:"rounds"`
	Packets float64      `json:"packets"`
	Early   bool         `json:"early"` // whether they are only upper bounds
}

// NewCapacity reports each graph on which a capacity above 1 was measured. It leaves
// out a capacity of which any seed met its work limit.
func NewCapacity(p table.Params, cells []table.Cell) *Capacity {
	r := &Capacity{Params: p, Graphs: []CapacityGraph{}}
	for _, c := range cells {
		known := func(g CapacityGraph) bool { return g.Topology == c.Topology && g.Size == c.Size }
		if c.Solver.Capacity() <= 1 || slices.ContainsFunc(r.Graphs, known) {
			continue
		}
		g := CapacityGraph{Topology: c.Topology, Size: c.Size, Points: []CapacityPoint{}}
		for _, solver := range table.Capacities {
			seeds := group(cells).where(func(other table.Cell) bool {
				return other.Topology == c.Topology && other.Size == c.Size && other.Solver == solver
			})
			if len(seeds) > 0 && !slices.ContainsFunc(seeds, func(c table.Cell) bool { return c.Limited }) {
				beta := seeds.mean(func(c table.Cell) float64 { return c.Search.Beta })
				g.Points = append(g.Points, CapacityPoint{solver, len(seeds), beta, seeds.mean(rounds), seeds.mean(messages), seeds.early()})
			}
		}
		r.Graphs = append(r.Graphs, g)
	}
	return r
}

// Text returns the report for a terminal.
func (r *Capacity) Text() string { return asText(r.section()) }

// Markdown returns the report as a heading and a pipe table.
func (r *Capacity) Markdown() string { return asMarkdown(r.section()) }

func capacityName(s table.Solver) string {
	if s.Capacity() == engine.Unlimited {
		return "unlimited"
	}
	return strconv.FormatInt(s.Capacity(), 10)
}

func (r *Capacity) section() section {
	s := section{
		title:  fmt.Sprintf("Measured: the cost of reaching ε = %g, by the packets that a node may send in a round", r.Eps),
		header: []string{"topology", "size", ""},
		notes:  []string{"Unlimited is this project's reconstruction of token diffusion."},
	}
	for _, solver := range table.Capacities {
		s.header = append(s.header, capacityName(solver))
	}
	for _, g := range r.Graphs {
		rows := [][]string{{string(g.Topology), strconv.Itoa(g.Size), "rounds"}, {"", "", "packets"}, {"", "", "β"}}
		for _, solver := range table.Capacities {
			texts := []string{none, none, none}
			if i := slices.IndexFunc(g.Points, func(p CapacityPoint) bool { return p.Solver == solver }); i >= 0 {
				p, bound := g.Points[i], ""
				if p.Early {
					bound = "≤"
					s.note(earlyNote)
				}
				texts = []string{bound + short(math.Round(p.Rounds)), bound + short(p.Packets), short(p.Beta)}
			}
			for i := range rows {
				rows[i] = append(rows[i], texts[i])
			}
		}
		s.rows = append(s.rows, rows...)
	}
	return s
}

// CapacityPanels are the names of the panels of [Capacity.Plot].
var CapacityPanels = []string{"rounds", "packets"}

// Plot draws the rounds and the packets against the capacity. No line leads to
// unlimited, whose rate is chosen in another way.
func (r *Capacity) Plot(t picture.Target) error {
	place := func(s table.Solver) float64 { return min(math.Log2(float64(s.Capacity())), 8) }
	var ticks plot.ConstantTicks
	for _, solver := range table.Capacities {
		ticks = append(ticks, plot.Tick{Value: place(solver), Label: capacityName(solver)})
	}
	var panels []picture.Panel
	for i, measure := range CapacityPanels {
		p := picture.NewPanel(fmt.Sprintf("%s to reach ε = %g", measure, r.Eps), "capacity", measure)
		for j, g := range r.Graphs {
			marks := &plotter.Scatter{GlyphStyle: glyphs[j%len(glyphs)]}
			line := &plotter.Line{LineStyle: draw.LineStyle{Color: marks.Color, Width: 1}}
			for _, point := range g.Points {
				xy := plotter.XY{X: place(point.Solver), Y: []float64{point.Rounds, point.Packets}[i]}
				marks.XYs = append(marks.XYs, xy)
				if point.Solver.Capacity() != engine.Unlimited {
					line.XYs = marks.XYs
				}
			}
			p.Add(marks, line)
			if i == 0 {
				p.Legend.Add(fmt.Sprint(g.Topology, ", ", g.Size), marks, line)
			}
		}
		p.X.Min, p.X.Max, p.X.Tick.Marker = -0.5, 8.8, ticks
		picture.Logarithmic(&p.Y)
		panels = append(panels, picture.Panel{Name: measure, Plot: p})
	}
	return picture.Figure{Panels: panels}.Save(t)
}
