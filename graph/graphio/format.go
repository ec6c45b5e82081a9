package graphio

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/format"
)

// A Format is a file format. Its text forms are auto, edges, csv, tsv, mtx,
// metis, dimacs, graphml, gexf, gml, pajek, matrix, json, npz, npy and tntp.
type Format uint8

// EdgeList, CSV and TSV differ only in writing: a reader finds the separator.
// The formats after GraphML are read and not written.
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
	Matrix // dense, as a table
	JSON   // as NetworkX and D3 write it
	NPZ    // a sparse matrix of SciPy's
	NPY    // a dense matrix of NumPy's
	TNTP
)

// codecs has a line for each format, whose code is in internal/format.
var codecs = [...]*format.Codec{
	AutoFormat:   {Name: "auto"},
	EdgeList:     format.EdgeList,
	CSV:          format.CSV,
	TSV:          format.TSV,
	MatrixMarket: format.MatrixMarket,
	METIS:        format.METIS,
	DIMACS:       format.DIMACS,
	GraphML:      format.GraphML,
	GEXF:         format.GEXF,
	GML:          format.GML,
	Pajek:        format.Pajek,
	Matrix:       format.Dense,
	JSON:         format.JSON,
	NPZ:          format.NPZ,
	NPY:          format.NPY,
	TNTP:         format.TNTP,
}

var formats = func() (names enum[Format]) {
	for _, c := range codecs {
		names = append(names, c.Name)
	}
	return names
}()

// MarshalText implements [encoding.TextMarshaler].
func (f Format) MarshalText() ([]byte, error) { return formats.marshal(f) }

// UnmarshalText implements [encoding.TextUnmarshaler]. It also takes the
// extensions of a format's files, without their dots.
func (f *Format) UnmarshalText(text []byte) error {
	if found := formatWith("." + strings.ToLower(string(text))); found != AutoFormat {
		*f = found
		return nil
	}
	return formats.unmarshal(f, text)
}

// FormatOf returns the format that [WriteFile] gives to path: that of its
// extension, in either case and ignoring a final ".gz".
func FormatOf(path string) (Format, error) {
	found := formatWith(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")))
	if codecs[found].Print == nil {
		return AutoFormat, fmt.Errorf("%s: the name gives no format to write; end it in .txt, .csv, .tsv, .mtx, .graph, .col or .graphml, with .gz to compress", path)
	}
	return found, nil
}

// formatWith returns the format that has an extension, or AutoFormat.
func formatWith(extension string) Format {
	return Format(max(0, slices.IndexFunc(codecs[:], func(c *format.Codec) bool { return slices.Contains(c.Extensions, extension) })))
}
