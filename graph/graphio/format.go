package graphio

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
)

// A Format is a file format. Its text forms are auto, edges, csv, tsv, mtx,
// metis, dimacs, graphml, gexf, gml and pajek.
type Format uint8

// EdgeList, CSV and TSV differ only in writing: a reader finds the separator.
// GEXF, GML and Pajek are read and not written.
const (
	AutoFormat Format = iota // from the content and the name
	EdgeList
	CSV
	TSV
	MatrixMarket
	METIS
	DIMACS
	GraphML
	GEXF
	GML
	Pajek
)

// A codec is all that the package knows of one format.
type codec struct {
	name       string
	extensions []string
	read       func(*builder) (*graph.Graph, error)
	print      func(*printer) // nil if the format is not written
}

var codecs = [...]codec{
	AutoFormat:   {name: "auto"},
	EdgeList:     {"edges", []string{".txt", ".edges", ".edgelist", ".el"}, readEdgeList, (*printer).allEdges},
	CSV:          {"csv", []string{".csv"}, readEdgeList, (*printer).csv},
	TSV:          {"tsv", []string{".tsv"}, readEdgeList, (*printer).tsv},
	MatrixMarket: {"mtx", []string{".mtx", ".mm"}, readMatrixMarket, (*printer).matrixMarket},
	METIS:        {"metis", []string{".graph", ".metis"}, readMETIS, (*printer).metis},
	DIMACS:       {"dimacs", []string{".gr", ".col", ".clq", ".dimacs"}, readDIMACS, (*printer).dimacs},
	GraphML:      {"graphml", []string{".graphml"}, readXML, (*printer).graphML},
	GEXF:         {"gexf", []string{".gexf"}, readXML, nil},
	GML:          {"gml", []string{".gml"}, readGML, nil},
	Pajek:        {"pajek", []string{".net", ".paj"}, readPajek, nil},
}

var formats = func() (names enum[Format]) {
	for _, c := range codecs {
		names = append(names, c.name)
	}
	return names
}()

// MarshalText implements [encoding.TextMarshaler].
func (f Format) MarshalText() ([]byte, error) { return formats.marshal(f) }

// UnmarshalText implements [encoding.TextUnmarshaler]. It also takes the
// extensions of a format's files, without their dots.
func (f *Format) UnmarshalText(text []byte) error {
	if format := formatWith("." + strings.ToLower(string(text))); format != AutoFormat {
		*f = format
		return nil
	}
	return formats.unmarshal(f, text)
}

// FormatOf returns the format that [WriteFile] gives to path: that of its
// extension, in either case and ignoring a final ".gz".
func FormatOf(path string) (Format, error) {
	format := formatWith(extension(path, ".gz"))
	if codecs[format].print == nil {
		return AutoFormat, fmt.Errorf("%s: the name gives no format to write; end it in .txt, .csv, .tsv, .mtx, .graph, .col or .graphml, with .gz to compress", path)
	}
	return format, nil
}

// formatWith returns the format that has an extension, or AutoFormat.
func formatWith(extension string) Format {
	return Format(max(0, slices.IndexFunc(codecs[:], func(c codec) bool { return slices.Contains(c.extensions, extension) })))
}

// extension returns that of path in lower case, ignoring any of the final ones.
func extension(path string, final ...string) string {
	path = strings.ToLower(path)
	for _, suffix := range final {
		path = strings.TrimSuffix(path, suffix)
	}
	return filepath.Ext(path)
}
