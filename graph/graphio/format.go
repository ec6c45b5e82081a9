package graphio

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/format/dense"
	"github.com/drw/drw/graph/graphio/internal/format/dimacs"
	"github.com/drw/drw/graph/graphio/internal/format/edgelist"
	"github.com/drw/drw/graph/graphio/internal/format/gexf"
	"github.com/drw/drw/graph/graphio/internal/format/gml"
	"github.com/drw/drw/graph/graphio/internal/format/graphml"
	"github.com/drw/drw/graph/graphio/internal/format/metis"
	"github.com/drw/drw/graph/graphio/internal/format/mtx"
	"github.com/drw/drw/graph/graphio/internal/format/nodelink"
	"github.com/drw/drw/graph/graphio/internal/format/numpy"
	"github.com/drw/drw/graph/graphio/internal/format/pajek"
	"github.com/drw/drw/graph/graphio/internal/format/tntp"
	"github.com/drw/drw/graph/graphio/internal/unpack"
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

// codecs has a line for each format, whose code is in a folder of internal/format.
var codecs = [...]*format.Codec{
	AutoFormat:   {Name: "auto"},
	EdgeList:     edgelist.Plain,
	CSV:          edgelist.CSV,
	TSV:          edgelist.TSV,
	MatrixMarket: mtx.Codec,
	METIS:        metis.Codec,
	DIMACS:       dimacs.Codec,
	GraphML:      graphml.Codec,
	GEXF:         gexf.Codec,
	GML:          gml.Codec,
	Pajek:        pajek.Codec,
	Matrix:       dense.Codec,
	JSON:         nodelink.Codec,
	NPZ:          numpy.Sparse,
	NPY:          numpy.Dense,
	TNTP:         tntp.Codec,
}

var formats = func() (names enum[Format]) {
	for _, c := range codecs {
		names = append(names, c.Name)
	}
	return names
}()

// kinds tells the members of an archive by their extensions.
var kinds = func() map[string]unpack.Kind {
	kinds := map[string]unpack.Kind{}
	for _, c := range codecs {
		for _, extension := range c.Extensions {
			if kinds[extension] = unpack.Likely; c.Common {
				kinds[extension] = unpack.Possible
			}
		}
	}
	return kinds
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
