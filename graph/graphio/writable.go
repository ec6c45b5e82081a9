package graphio

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/graph/graphio/internal/unpack"
)

// checkWritable returns the reason why g would not read back from a format, if any.
func checkWritable(ctx context.Context, g *graph.Graph, format Format) error {
	if formats.check(format) != nil || codecs[format].print == nil {
		return errors.New("choose a format to write: an edge list, CSV, TSV, Matrix Market, METIS, DIMACS or GraphML")
	}
	if g.Edges() > graph.MaxEdges {
		return fmt.Errorf("the graph has %d edges, and a file may hold %d", g.Edges(), graph.MaxEdges)
	}
	switch format {
	case MatrixMarket, DIMACS:
		if !plausible(g.Nodes(), g.Edges()) {
			return errors.New("nearly all nodes are isolated, so the file would be taken for a damaged one; write .graph instead")
		}
		return checkNumbered(g)
	case METIS:
		return checkNumbered(g)
	case GraphML:
		return checkXMLNames(g)
	case EdgeList:
		return cmp.Or(checkNames(g), checkEdgeList(ctx, g))
	}
	return checkNames(g)
}

// checkNumbered requires names that count from 0 or from 1.
func checkNumbered(g *graph.Graph) error {
	first := 1
	if g.Nodes() > 0 && g.Name(0) == "0" {
		first = 0
	}
	for u := range g.Nodes() {
		if g.Name(u) != strconv.Itoa(first+u) {
			return fmt.Errorf("this format numbers the nodes 1 to %d and would lose the name %s; write .csv instead", g.Nodes(), text.Quote(g.Name(u)))
		}
	}
	return nil
}

// checkNames requires names that a table can hold.
func checkNames(g *graph.Graph) error {
	if g.Nodes() == 0 {
		return errors.New("a list of edges cannot hold a graph with no nodes; write .mtx instead")
	}
	float, integers := "", true
	for u := range g.Nodes() {
		name := g.Name(u)
		if name == "" || !utf8.ValidString(name) || strings.ContainsAny(name, "\x00\r\x1a") || strings.Contains(name, "\n\ufeff") {
			return fmt.Errorf("the name %s is empty, is not UTF-8 or has a control character that text cannot hold", text.Quote(name))
		}
		if _, ok := names.Integer(name); !ok {
			integers = false
		} else if names.IsFloatID(name) {
			float = name
		}
	}
	if integers && float != "" {
		return fmt.Errorf("the name %s would read back as a plain integer; rename the node", text.Quote(float))
	}
	return nil
}

// checkEdgeList covers what a bare list of edges cannot hold.
func checkEdgeList(ctx context.Context, g *graph.Graph) error {
	for u := range g.Nodes() {
		switch name := g.Name(u); {
		case len(g.Neighbors(u)) == 0:
			return fmt.Errorf("a plain edge list would lose the node %s, which has no edge; write .csv instead", text.Quote(name))
		case strings.Contains(name, "\n"):
			return fmt.Errorf("a plain edge list cannot hold the line end in the name %s; write .csv instead", text.Quote(name))
		}
	}
	// With no header, the names alone must lead a reader to the right layout.
	var head bytes.Buffer
	p := &printer{ctx: ctx, w: &head, g: g}
	p.edgeList(text.SampleRows + 1)
	if err := p.flush(); err != nil {
		return err
	}
	bare, _ := scan(ctx, unpack.Source{Reader: &head, Size: -1}, Options{}, func(s *text.Scanner) (bool, error) { return readsAsBareEdges(s), nil })
	if !bare {
		return cmp.Or(ctx.Err(), errors.New("the first names of a plain edge list would be taken for a header or another format; write .csv instead"))
	}
	return nil
}

func readsAsBareEdges(s *text.Scanner) bool {
	if format, err := sniff(s, EdgeList); err != nil || format != EdgeList {
		return false
	}
	t, err := text.NewTable(s, nil)
	if err != nil || t.Sep != text.Spaces || len(t.Sample) == 0 {
		return false
	}
	l := findLayout(t, Options{})
	if l.header != nil || len(l.body) != len(t.Sample) {
		return false
	}
	_, mistaken := l.lookalike()
	return !mistaken
}
