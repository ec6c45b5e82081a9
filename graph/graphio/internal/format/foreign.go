package format

import (
	"bytes"
	"cmp"
	"regexp"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// Almost any text reads as a table. This file knows the kinds of file that are something
// else, so that the refusal can name the cause.

const (
	asGraph = "save the graph as an edge list, CSV or GraphML"
	asTable = "save the positions as a table, with a column for the name and one for each coordinate"
	asModel = "only a model of the system can say what its edges and conductances are, so work those out and save them as a table"
	// pastComments matches the head of a file down to its first line of data.
	pastComments = `^(\s|[%#].*\n)*`
)

// A foreignKind is a kind of file that no reader takes. Its opening matches the head of the file.
type foreignKind struct {
	opening      *regexp.Regexp
	kind, advice string
}

func foreign(opening, kind, advice string) foreignKind {
	return foreignKind{regexp.MustCompile(opening), kind, advice}
}

// neverTables are refused wherever a file is read.
var neverTables = []foreignKind{
	foreign(`(?i)`+pastComments+`<(!doctype html|html)`, text.WebPage, "fetch the file itself"),
	foreign(`^version https://git-lfs`, "a Git LFS pointer to the real file", "fetch the file itself"),
	foreign(`^\s*\{[^\[{]*"(type"\s*:\s*"(FeatureCollection|Feature|Topology)"|features"\s*:\s*\[)`, "GeoJSON, which drw does not read", asTable),
	foreign(`(?m)^\s*(NODE_COORD_SECTION|EDGE_WEIGHT_TYPE\s*:)`, "TSPLIB, which drw does not read", asTable),
	foreign(`^(\s*(//.*|/\*(?s:.*?)\*/))+\s*[{\[]`, "JSON under a comment, which JSON does not allow", "remove the comment"),
	foreign(`(?i)^\s*(n(cols|rows)[\s,;]+\d+[\s,;]+n(cols|rows)\b|north:.*\s+south:|DSAA\s*\n)`, "a raster, and not like a list of edges", asModel),
	foreign(pastComments+`(function[ \t\[][\w\[\], \t~]*=|mpc\.\w+\s*=)`, "a MATPOWER case or another MATLAB program", asModel),
	foreign(`(?i)^(\s|;.*\n)*\[(title|junctions|reservoirs|tanks|pipes|options)\]\s*[;\n]`, "a model for EPANET or SWMM", asModel),
	foreign(pastComments+`(//.*\n\s*)*(strict\s+)?(di)?graph\b[^,;\n]*\s*\{\s*([^'}\s]|$)`, "Graphviz DOT, which drw does not read", asGraph),
}

const orEdges = ", or use -format edges if it is an edge list"

// neverEdges are refused where a file would otherwise be read as an edge list.
var neverEdges = []foreignKind{
	foreign(`(?i)`+pastComments+`<(\?xml|graphml|gexf)`, "XML with something above it", "remove that"),
	foreign(pastComments+`(\{\s*("|$)|\[\s*([\[{]|$))`, "JSON of another kind than NetworkX's", asGraph),
	foreign(pastComments+`(graph[ \t]*(\[|\n|$)|Creator ")`, "GML that is cut off or has something above it", "fetch it again"),
	foreign(pastComments+`nodedef>`, "a GDF file", asGraph),
	foreign(pastComments+`\d+:[ \t]`, "an adjacency list", "save it with one edge on each line"+orEdges),
	foreign(pastComments+`"?Id"?[,;\t]"?Label"?\s*\n`, "Gephi's table of nodes", "export the table of edges"),
	foreign(pastComments+`\(-?\d+, -?\d+[^\t;|\n]*\n`, "Python tuples", "save it with plain names or with tabs between the columns"),
}

// foreignExtensions name the kinds whose content does not show them.
var foreignExtensions = map[string]foreignKind{
	".xyz":     {kind: "a list of node coordinates", advice: "read it with -points"},
	".co":      {kind: "a list of node coordinates", advice: "read it with -points"},
	".tgf":     {kind: "a Trivial Graph Format file", advice: "keep only the lines below the #"},
	".rb":      {kind: "a Rutherford-Boeing matrix", advice: "use its Matrix Market form"},
	".adjlist": {kind: "an adjacency list", advice: "save it with one edge on each line"},
}

// wellKnownText holds both coordinates in one field.
var wellKnownText = foreign(`(?i)\b(MULTI)?POINT ?[ZM]* ?\(+-?\d`, "positions in well-known text (WKT), which drw does not read", asTable)

// Head returns the head of a file with every line ended by LF.
func Head(s *text.Scanner) []byte { return bytes.ReplaceAll(s.Head(), []byte("\r"), []byte("\n")) }

func refuse(s *text.Scanner, head []byte, kinds ...foreignKind) error {
	for _, k := range kinds {
		if k.opening.Match(head[:min(len(head), 4<<10)]) {
			return k.refuse(s)
		}
	}
	return nil
}

func (k foreignKind) refuse(s *text.Scanner) error {
	return s.ErrorAt(0, "this looks like %s; %s", k.kind, k.advice)
}

// RefuseForeign returns an error for a file that is in no format that is read.
func RefuseForeign(s *text.Scanner, head []byte) error { return refuse(s, head, neverTables...) }

// RefuseOtherLists returns an error for a file that no format has claimed, if it is no edge list either.
func RefuseOtherLists(s *text.Scanner, head []byte) error {
	if k, ok := foreignExtensions[s.Extension()]; ok {
		k.advice += orEdges
		return k.refuse(s)
	}
	return cmp.Or(refuse(s, head, neverEdges...), refuseLGL(s))
}
