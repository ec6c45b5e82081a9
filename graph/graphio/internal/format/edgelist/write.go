package edgelist

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/columns"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

func printPlain(p *format.Printer) { printFirst(p, p.Graph.Edges()) }

// printFirst prints the first limit edges.
func printFirst(p *format.Printer, limit int) {
	for e := range p.Graph.All() {
		p.Text(quoteWord(p.Graph.Name(e.U)))
		p.Text(" ")
		p.Text(quoteWord(p.Graph.Name(e.V)))
		p.Weight(e.W)
		if limit--; !p.EndLine() || limit == 0 {
			return
		}
	}
}

// quoteWord quotes a name that would not read back as one word.
func quoteWord(name string) string {
	if output.NeedsQuotes(name) || strings.Contains(name, " ") {
		return output.Quote(name)
	}
	return name
}

func printTSV(p *format.Printer) {
	p.Text("source\ttarget\tweight\n")
	for e := range tableRows(p.Graph) {
		for _, u := range [...]int{e.U, e.V} {
			p.Text(quoteWord(output.Guard(p.Graph.Name(u))))
			p.Text("\t")
		}
		if p.Buf = output.AppendFloat(p.Buf, e.W); !p.EndLine() {
			return
		}
	}
}

func printCSV(p *format.Printer) {
	out := output.NewCSV(p, "source", "target", "weight")
	for e := range tableRows(p.Graph) {
		if out.Err() != nil {
			break
		}
		out.Name(p.Graph.Name(e.U))
		out.Name(p.Graph.Name(e.V))
		out.Float(e.W)
		out.EndRow()
	}
	_ = out.Flush() // p keeps the error
}

// tableRows yields each edge of g once, and a loop of weight 0 for each isolated node.
func tableRows(g *graph.Graph) iter.Seq[graph.Edge] {
	return func(yield func(graph.Edge) bool) {
		for e := range g.All() {
			if !yield(e) {
				return
			}
		}
		for u := range g.Nodes() {
			if len(g.Neighbors(u)) == 0 && !yield(graph.Edge{U: u, V: u}) {
				return
			}
		}
	}
}

// checkNames requires names that a table can hold.
func checkNames(_ context.Context, g *graph.Graph) error {
	if g.Nodes() == 0 {
		return errors.New("a list of edges cannot hold a graph with no nodes; write .mtx instead")
	}
	float, integers := "", true
	for u := range g.Nodes() {
		name := g.Name(u)
		if name == "" || !utf8.ValidString(name) || strings.ContainsAny(name, "\x00\x1a") {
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

// checkEdgeList adds what a bare list of edges cannot hold.
func checkEdgeList(ctx context.Context, g *graph.Graph) error {
	if err := checkNames(ctx, g); err != nil {
		return err
	}
	for u := range g.Nodes() {
		switch name := g.Name(u); {
		case len(g.Neighbors(u)) == 0:
			return fmt.Errorf("a plain edge list would lose the node %s, which has no edge; write .csv instead", text.Quote(name))
		case strings.ContainsAny(name, "\r\n"):
			return fmt.Errorf("a plain edge list cannot hold the line end in the name %s; write .csv instead", text.Quote(name))
		}
	}
	return nil
}

// PrintSample prints as much of a plain edge list as a reader judges its layout from.
func PrintSample(p *format.Printer) { printFirst(p, text.SampleRows+1) }

// IsBare reports whether every line ahead would be read as an edge between spaces.
func IsBare(s *text.Scanner) bool {
	t, err := text.NewTable(s, 0, nil)
	if err != nil || t.Sep != text.Spaces || len(t.Sample) == 0 {
		return false
	}
	l := columns.FindLayout(t, load.Options{})
	return l.Header == nil && len(l.Body) == len(t.Sample) && l.RefuseOtherKinds() == nil
}
