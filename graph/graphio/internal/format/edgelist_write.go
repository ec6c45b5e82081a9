package format

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/table"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

func printPlain(p *Printer) { printFirst(p, p.Graph.Edges()) }

// printFirst prints the first limit edges.
func printFirst(p *Printer, limit int) {
	for e := range p.Graph.All() {
		p.Text(quoteWord(p.Graph.Name(e.U)))
		p.Text(" ")
		p.Text(quoteWord(p.Graph.Name(e.V)))
		p.Weight(e.W)
		limit--
		if !p.EndLine() || limit == 0 {
			return
		}
	}
}

// quoteWord quotes a name that would not read back as one word.
func quoteWord(name string) string {
	if strings.Contains(name, " ") {
		return output.Quote(name)
	}
	return quoteField(name)
}

// quoteField quotes a name that would not read back as one field, or as a name.
func quoteField(name string) string {
	if output.NeedsQuotes(name) || isPlaceholder([]byte(name)) || table.IsTotal([]byte(name)) {
		return output.Quote(name)
	}
	return name
}

func printCSV(p *Printer) { printTable(p, ",", quoteField) }
func printTSV(p *Printer) { printTable(p, "\t", quoteWord) }

func printTable(p *Printer, sep string, quote func(string) string) {
	p.Text("source" + sep + "target" + sep + "weight\n")
	for e := range tableRows(p.Graph) {
		for _, u := range [...]int{e.U, e.V} {
			p.Text(quote(output.Guard(p.Graph.Name(u))))
			p.Text(sep)
		}
		p.Buf = output.AppendFloat(p.Buf, e.W)
		if !p.EndLine() {
			return
		}
	}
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
		if load.IsRounded(name, false) {
			return fmt.Errorf("the name %s would be taken for an id that a spreadsheet has rounded; rename the node", text.Quote(name))
		}
		if _, ok := load.Integer(name); !ok {
			integers = false
		} else if load.IsFloatID(name) {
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
func PrintSample(p *Printer) { printFirst(p, text.SampleRows+1) }

// UnderComment returns a function that prints a plain edge list under a comment that names its columns.
func UnderComment(lines func(*Printer)) func(*Printer) {
	return func(p *Printer) {
		p.Text("# source target")
		if p.Graph.Weighted() {
			p.Text(" weight")
		}
		p.Text("\n")
		lines(p)
	}
}

// hashInName is the Changes of a plain edge list.
func hashInName(g *graph.Graph) string {
	for u := range g.Nodes() {
		if strings.Contains(g.Name(u), "#") {
			return "NetworkX would cut a line at the # in " + text.Quote(g.Name(u)) + ", unless it is given comments=None"
		}
	}
	return ""
}
