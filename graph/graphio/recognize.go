package graphio

import (
	"bytes"
	"regexp"

	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/format/edgelist"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// foreign lists the openings of formats that would otherwise pass for a table.
var foreign = []struct {
	opening *regexp.Regexp
	kind    string
}{
	{regexp.MustCompile(`(?i)^<(!doctype html|html)`), text.WebPage},
	{regexp.MustCompile(`(?i)^<(\?xml|graphml|gexf)`), "XML with something above it"},
	{regexp.MustCompile(`^(\{\s*("|$)|\[\s*([\[{]|$))`), "JSON of another kind than NetworkX's"},
	{regexp.MustCompile(`^(graph\s*(\[|$)|Creator ")`), "GML that is cut off or has something above it"},
	{regexp.MustCompile(`^(strict\s+)?(di)?graph\b[^,;]*\{`), "Graphviz DOT"},
	{regexp.MustCompile(`^version https://git-lfs`), "a Git LFS pointer to the real file"},
}

// models lists the openings of files that describe a physical system. Each could pass for a
// table, and only its owner can say what its graph is. They match the head of a file.
var models = []struct {
	opening *regexp.Regexp
	kind    string
}{
	{regexp.MustCompile(`(?i)^\s*(n(cols|rows)[\s,;]+\d+[\s,;]+n(cols|rows)\b|north:.*\s+south:|DSAA\s*\n)`), "a raster"},
	{regexp.MustCompile(`^(\s|[%#].*\n)*(function[ \t\[][\w\[\], \t~]*=|mpc\.\w+\s*=)`), "a MATPOWER case or another MATLAB program"},
	{regexp.MustCompile(`(?i)^(\s|;.*\n)*\[(title|junctions|reservoirs|tanks|pipes|options)\]\s*[;\n]`), "a model for EPANET or SWMM"},
}

// recognize tells the format from the lines ahead, and whether that is a guess.
// Content that marks a format beats the format that the file is named for.
func recognize(b *load.Builder) (c *format.Codec, guessed bool, err error) {
	head := bytes.ReplaceAll(b.Head(), []byte("\r"), []byte("\n"))
	for _, c := range codecs {
		if c.Opens != nil && c.Opens(head) {
			return c, false, nil
		}
	}
	for _, m := range models {
		if m.opening.Match(head) {
			return nil, false, b.ErrorAt(0, "this looks like %s, and not like a list of edges; only a model of the system can say what its edges and conductances are, so work those out and save them as a table", m.kind)
		}
	}
	for _, c := range codecs {
		var marked bool
		if b.Peek(func() { marked = c.Marked != nil && c.Marked(b.Scanner) }); marked {
			return c, false, nil
		}
	}
	if b.Peek(func() { err = refuseForeign(b.Scanner) }); err != nil {
		return nil, false, err
	}
	named := codecs[formatWith(b.Extension())]
	if named.Resembles != nil && named.Resembles(b, true) {
		return named, true, nil
	}
	for _, c := range codecs {
		if c != named && c.Resembles != nil && c.Resembles(b, false) {
			return c, true, nil
		}
	}
	return edgelist.Plain, false, edgelist.CheckLGL(b.Scanner)
}

func refuseForeign(s *text.Scanner) error {
	if !s.ScanData() {
		return s.Err()
	}
	line := text.Trim(s.Bytes())
	for _, f := range foreign {
		if f.opening.Match(line[:min(len(line), 200)]) {
			return s.Errorf("%s looks like %s; save the graph as an edge list, CSV, GraphML or another format that -format names", text.Quote(line), f.kind)
		}
	}
	return nil
}
