package main

import (
	"fmt"

	"github.com/drw/drw/graph/graphio"
)

// graphReport is how a JSON report describes its graph.
type graphReport struct {
	Nodes     int         `json:"nodes"`
	Edges     int         `json:"edges"`
	MaxDegree float64     `json:"max_degree"` // weighted
	Weighted  bool        `json:"weighted"`
	File      *fileReport `json:"file,omitempty"`
}

// describe prints the graph's line of the text report, and returns its part of the JSON.
func (a *app) describe(in *input) graphReport {
	r := graphReport{in.Nodes(), in.Edges(), in.MaxDegree(), in.Weighted(), in.file}
	degree := "degree"
	if r.Weighted {
		degree = "weighted degree"
	}
	a.linef("graph", "%s: %s, %s, largest %s %.6g", in.name, counted(r.Nodes, "node"), counted(r.Edges, "edge"), degree, r.MaxDegree)
	if r.File != nil {
		a.linef("read as", "%s", r.File)
	}
	return r
}

// fileReport says how a file was read, in the terms of the flags that would choose the same.
type fileReport struct {
	Format graphio.Format `json:"format"`
	Member string         `json:"member,omitempty"`
	Ends   [2]string      `json:"ends"`
	Weight *string        `json:"weight"` // null if the edges had none
	Names  string         `json:"names,omitempty"`
}

func newFileReport(r graphio.Reading) *fileReport {
	report := &fileReport{Format: r.Format, Member: r.Member, Ends: r.Ends, Names: r.Names}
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
	if r.Names != "" {
		line += ", nodes named by " + r.Names
	}
	return line
}
