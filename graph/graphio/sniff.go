package graphio

import (
	"bytes"
	"regexp"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// openings mark the formats that say what they are. They match the head of a file,
// since its first line may be all of it.
var openings = []struct {
	pattern *regexp.Regexp
	format  Format
}{
	{regexp.MustCompile(`(?i)^\s*<(\?xml|!--|(!doctype\s+|[\w.-]+:)?(graphml|gexf)([\s>/]|$))`), GraphML}, // or GEXF, as the root will show
	{regexp.MustCompile(`(?i)^(\s|[#%].*\n)*\*(vertices|network)\b`), Pajek},
	{regexp.MustCompile(`^(\s|#.*\n)*(Creator "|(?i:([a-z]\w*\s+("[^"]*"|[\d.]+)(\s|#.*\n)+)*graph(\s|#.*\n)*\[))`), GML},
}

const webPage = "a web page, perhaps from a failed download"

// foreign lists the openings of formats that would otherwise pass for a table.
var foreign = []struct {
	opening *regexp.Regexp
	kind    string
}{
	{regexp.MustCompile(`(?i)^<(!doctype html|html)`), webPage},
	{regexp.MustCompile(`(?i)^<(\?xml|graphml|gexf)`), "XML with something above it"},
	{regexp.MustCompile(`^(\{\s*("|$)|\[\s*([\[{]|$))`), "JSON"},
	{regexp.MustCompile(`^(graph\s*(\[|$)|Creator ")`), "GML that is cut off or has something above it"},
	{regexp.MustCompile(`^(strict\s+)?(di)?graph\b[^,;]*\{`), "Graphviz DOT"},
	{regexp.MustCompile(`^version https://git-lfs`), "a Git LFS pointer to the real file"},
}

// sniff tells the format from the lines ahead. Content that marks a format beats
// the format that the file is named for.
func sniff(s *text.Scanner, named Format) (Format, error) {
	head := bytes.ReplaceAll(s.Head(), []byte("\r"), []byte("\n"))
	for _, opening := range openings {
		if opening.pattern.Match(head) {
			return opening.format, nil
		}
	}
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
	return EdgeList, checkLGL(s)
}

// startsAsDIMACS looks only so far, since every name in an edge list may start with c.
func startsAsDIMACS(s *text.Scanner) bool {
	for size := 0; size < 1<<20 && s.ScanData(); size += len(s.Bytes()) {
		if line := text.Trim(s.Bytes()); !isDIMACSComment(line) {
			return problemLine.Match(text.Uncomment(line))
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
			return s.Errorf("%s looks like %s; save the graph as an edge list, CSV, GraphML or another format that -format names", text.Quote(line), f.kind)
		}
	}
	return nil
}
