package graphio

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

var extensions = map[string]Format{
	".txt": EdgeList, ".edges": EdgeList, ".edgelist": EdgeList, ".el": EdgeList,
	".csv": CSV,
	".tsv": TSV,
	".mtx": MatrixMarket, ".mm": MatrixMarket,
	".graph": METIS, ".metis": METIS,
	".gr": DIMACS, ".col": DIMACS, ".clq": DIMACS, ".dimacs": DIMACS,
}

// FormatOf returns the format that the extension of path stands for, in either
// case and ignoring a final ".gz".
func FormatOf(path string) (Format, error) {
	format, ok := extensions[extension(path)]
	if !ok {
		return AutoFormat, fmt.Errorf("%s: the name gives no format; end it in .txt, .csv, .tsv, .mtx, .graph or .col, with .gz to compress", path)
	}
	return format, nil
}

// extension returns that of path in lower case, ignoring a final ".gz".
func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// foreign lists the openings of formats that would otherwise pass for a table.
var foreign = []struct {
	opening *regexp.Regexp
	kind    string
}{
	{regexp.MustCompile(`(?i)^<(!doctype html|html)`), "a web page, perhaps from a failed download"},
	{regexp.MustCompile(`(?i)^<(\?xml|graphml|gexf)`), "XML"},
	{regexp.MustCompile(`^(\{\s*("|$)|\[\s*([\[{]|$))`), "JSON"},
	{regexp.MustCompile(`^(graph\s*(\[|$)|Creator ")`), "GML"},
	{regexp.MustCompile(`^(strict\s+)?(di)?graph\b[^,;]*\{`), "Graphviz DOT"},
	{regexp.MustCompile(`(?i)^\*(vertices|network)\b`), "a Pajek network"},
	{regexp.MustCompile(`^version https://git-lfs`), "a Git LFS pointer to the real file"},
}

// sniff tells the format from the lines ahead. Content that marks a format beats
// the format that the file is named for.
func sniff(s *text.Scanner, named Format) (Format, error) {
	if line, _, _ := findBanner(s); line > 0 {
		return MatrixMarket, nil
	}
	var dimacs bool
	var refusal error
	s.Peek(func() { dimacs = startsAsDIMACS(s) })
	s.Peek(func() { refusal = refuseForeign(s) })
	switch {
	case refusal != nil:
		return AutoFormat, refusal
	case dimacs:
		return DIMACS, nil
	case named == MatrixMarket || named == DIMACS:
		return named, nil
	}
	var sample metisSample
	s.Peek(func() { sample.take(s) })
	switch {
	case named == METIS && sample.notMETIS && sample.tabular():
		s.WarnAt(0, "the name suggests METIS, but the content is read as an edge list; use -format to choose")
	case named == METIS:
		return METIS, nil
	case sample.convincing():
		if sample.tabular() || sample.entries == 0 {
			s.WarnAt(sample.line, "this is read as a METIS header, since the lines below agree with it; use -format edges if it is an edge")
		}
		return METIS, nil
	}
	return EdgeList, s.Err()
}

// startsAsDIMACS looks only so far, since every name in an edge list may start with c.
func startsAsDIMACS(s *text.Scanner) bool {
	for size := 0; size < 1<<20 && s.ScanData(); size += len(s.Bytes()) {
		if line := text.Trim(s.Bytes()); !isDIMACSComment(line) {
			return problemLine.Match(line)
		}
	}
	return false
}

func refuseForeign(s *text.Scanner) error {
	if !s.ScanData() {
		return s.Err()
	}
	line := text.Trim(s.Bytes())
	for _, f := range foreign {
		if f.opening.Match(line[:min(len(line), 200)]) {
			return s.Errorf("%s looks like %s; save the graph as an edge list, CSV, Matrix Market, METIS or DIMACS", text.Quote(line), f.kind)
		}
	}
	return nil
}
