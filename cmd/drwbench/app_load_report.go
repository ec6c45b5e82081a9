package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/layout"
	"github.com/drw/drw/internal/output"
)

// graphReport is how a JSON report describes its graph.
type graphReport struct {
	Nodes     int           `json:"nodes"`
	Edges     int           `json:"edges"`
	MaxDegree float64       `json:"max_degree"` // weighted
	Weighted  bool          `json:"weighted"`
	File      *fileReport   `json:"file,omitempty"`
	Points    *pointsReport `json:"points,omitempty"`
}

func (in *input) report() graphReport {
	return graphReport{Nodes: in.Nodes(), Edges: in.Edges(), MaxDegree: in.MaxDegree(), Weighted: in.Weighted(), File: in.file, Points: in.points}
}

// printGraph prints the graph's lines of the text report.
func (a *app) printGraph(in *input) {
	a.untold = nil
	r := in.report()
	degree := "degree"
	if r.Weighted {
		degree = "weighted degree"
	}
	a.linef("graph", "%s: %s, %s, largest %s %.6g", output.ShowName(in.name), output.Counted(r.Nodes, "node"), output.Counted(r.Edges, "edge"), degree, r.MaxDegree)
	if r.File != nil {
		a.linef("read as", "%s%s%s", r.File, unplaced(in, r.File.Axes != nil), noted(r.File.Notes))
	}
	if p := r.Points; p != nil {
		a.linef("points", "%s%s%s", p, unplaced(in, true), noted(p.Notes))
		if in.Edges() == 0 && p.Range > 0 {
			a.warn(fmt.Sprintf("no two points are within %s of each other; raise -range, or use -nearest", p.distance(p.Range)))
		}
	}
}

// noted ends a line with the facts of a reading.
func noted(notes []string) string { return strings.Join(append([]string{""}, notes...), "; ") }

// fileReport says how a file was read, in the terms of the flags that would choose the same.
type fileReport struct {
	Format   graphio.Format `json:"format"`
	Member   string         `json:"member,omitempty"`
	Ends     [2]string      `json:"ends"`
	Weight   *string        `json:"weight"`             // null if the edges had none
	Inverted bool           `json:"inverted,omitempty"` // the weights were resistances
	Names    string         `json:"names,omitempty"`
	Axes     []string       `json:"positions,omitempty"`
	Notes    []string       `json:"notes,omitempty"`
}

func newFileReport(r graphio.Reading) *fileReport {
	report := &fileReport{Format: r.Format, Member: r.Member, Ends: r.Ends, Inverted: r.Inverted, Names: r.Names, Axes: axesOf(r), Notes: r.Notes}
	if r.Weight != "" {
		report.Weight = &r.Weight
	}
	return report
}

func (r *fileReport) String() string {
	format, _ := r.Format.MarshalText() // a reader reports only valid formats
	line := string(format)
	if r.Member != "" {
		line += fmt.Sprintf(" in %q", r.Member)
	}
	line += fmt.Sprintf(", ends %q and %q", r.Ends[0], r.Ends[1])
	if r.Weight == nil {
		line += ", no weight"
	} else {
		line += fmt.Sprintf(", weight %q", *r.Weight)
	}
	if r.Weight != nil && r.Inverted {
		line += " as resistances"
	}
	if r.Names != "" {
		line += ", nodes named by " + r.Names
	}
	if r.Axes != nil {
		line += ", positions from " + quotedList(r.Axes)
	}
	return line
}

// pointsReport says how a file of positions was read, and what graph came of it.
type pointsReport struct {
	Format      graphio.Format `json:"format"`
	Member      string         `json:"member,omitempty"`
	Names       *string        `json:"names"` // null if the rows had none
	Axes        []string       `json:"positions"`
	Geographic  bool           `json:"geographic"`
	Range       float64        `json:"range,omitempty"`
	Nearest     int            `json:"nearest,omitempty"`
	EdgeQuality float64        `json:"edge_quality,omitempty"`
	Components  int            `json:"components"`
	Notes       []string       `json:"notes,omitempty"`
}

func newPointsReport(r graphio.Reading, radio graphio.Radio) *pointsReport {
	report := &pointsReport{Format: r.Format, Member: r.Member, Axes: axesOf(r), Range: radio.Range, Nearest: radio.Nearest, EdgeQuality: radio.EdgeQuality, Notes: r.Notes}
	if r.Names != "" {
		report.Names = &r.Names
	}
	return report
}

func (r *pointsReport) String() string {
	line := "positions from " + quotedList(r.Axes)
	if r.Member != "" {
		line += fmt.Sprintf(" in %q", r.Member)
	}
	if r.Names == nil {
		line += ", no names"
	} else {
		line += fmt.Sprintf(", names from %q", *r.Names)
	}
	switch components := output.Counted(r.Components, "component"); {
	case r.Range > 0:
		line += fmt.Sprintf("; joined within %s, in %s", r.distance(r.Range), components)
	case r.Nearest > 0:
		line += fmt.Sprintf("; joined to the %d nearest, in %s", r.Nearest, components)
	}
	if r.EdgeQuality > 0 {
		line += fmt.Sprintf("; a link's quality falls to %g at that range", r.EdgeQuality)
	}
	return line
}

func (r *pointsReport) distance(x float64) string {
	if r.Geographic {
		return fmt.Sprintf("%g m", x)
	}
	return fmt.Sprint(x)
}

func axesOf(r graphio.Reading) (axes []string) {
	for _, axis := range r.Axes {
		if axis != "" {
			axes = append(axes, axis)
		}
	}
	return axes
}

// quotedList returns a phrase such as "x", "y" and "z".
func quotedList(names []string) (list string) {
	for i, name := range names {
		switch {
		case i == 0:
		case i == len(names)-1:
			list += " and "
		default:
			list += ", "
		}
		list += strconv.Quote(name)
	}
	return list
}

// unplaced ends the line that says where the positions came from, if it is that line and some node has none.
func unplaced(in *input, thisLine bool) string {
	missing := 0
	for _, p := range in.Points() {
		if math.IsNaN(p.X) {
			missing++
		}
	}
	if missing == 0 || !thisLine {
		return ""
	}
	return fmt.Sprintf(" (%s without)", output.Counted(missing, "node"))
}

// warnUnmapped says so if a plot will have no map of the graph.
func (a *app) warnUnmapped(in *input) {
	if err := layout.Check(in.Graph); err != nil {
		a.warn(fmt.Sprintf("the plot has no map: %v; -points FILE can give positions", err))
	}
}
