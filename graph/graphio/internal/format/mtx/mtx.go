// Package mtx reads and writes the Matrix Market format.
package mtx

import (
	"fmt"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Codec is Matrix Market.
var Codec = &format.Codec{
	Name: "mtx", Extensions: []string{".mtx", ".mm"},
	Marked: HasBanner, Resembles: format.ByName, Guess: "Matrix Market", Read: read,
	Check: format.CheckDeclared, Print: write,
}

func read(b *load.Builder) (*graph.Graph, error) {
	m, err := openMatrix(b.Scanner)
	if err != nil {
		return nil, err
	}
	r, err := load.NewMatrix(b, m.HeaderLine, m.Nodes, m.columns, m.array)
	if err != nil {
		return nil, err
	}
	b.Symmetric = m.symmetric
	err = m.each(func(i, j uint32, value []byte) error {
		if value == nil {
			return b.Add(i, j, 1)
		}
		return r.ParseEntry(i, j, value)
	})
	if err != nil {
		return nil, err
	}
	if m.width == 2 {
		b.Reading.Weight = ""
	}
	r.Close()
	g, first, err := m.Graph(b, m.Entries)
	if err != nil {
		return nil, err
	}
	if m.symmetric && b.BothWays > 0 {
		b.WarnAt(0, "a symmetric matrix should list one half, but %s listed in both; each is one edge", text.Were(b.BothWays, "pair"))
	}
	r.CheckRowSums(g, func(id uint32) uint32 { return id - first })
	return g, nil
}

func write(p *format.Printer) {
	field := "pattern"
	if p.Graph.Weighted() {
		field = "real"
	}
	p.Buf = fmt.Appendf(p.Buf, "%%%%MatrixMarket matrix coordinate %s symmetric\n%d %[2]d %d\n", field, p.Graph.Nodes(), p.Graph.Edges())
	p.NumberedEdges("")
}
