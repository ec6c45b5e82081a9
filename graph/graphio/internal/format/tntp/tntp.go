// Package tntp reads the networks of the Transportation Networks collection.
//
// A file starts with lines such as "<NUMBER OF NODES> 24", down to "<END OF METADATA>".
// Each line after that is an arc, ended by a semicolon: two nodes, and then numbers such as
// its capacity and its length. A ~ starts a comment, and one of those above the arcs names
// the columns.
package tntp

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/columns"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Codec is TNTP.
var Codec = &format.Codec{
	Name: "tntp", Extensions: []string{".tntp"}, Common: true, Offers: format.Attributes,
	Opens: regexp.MustCompile(`(?i)^(\s|~.*\n)*<(NUMBER OF (ZONES|NODES|LINKS)|FIRST THRU NODE)>`).Match,
	Read:  read,
}

var (
	metadata = regexp.MustCompile(`^<([^>]+)>\s*(\S*)`)
	// usualColumns are those of a file that does not name them.
	usualColumns = []string{"init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"}
)

type reader struct {
	*load.Builder
	load.Declared
	counted  bool     // the arcs are declared, and not only the nodes
	comments []string // the last few above the arcs
	words    [][]byte
	weight   int // the column, or -1
}

func read(b *load.Builder) (*graph.Graph, error) {
	r := &reader{Builder: b}
	if err := r.readMetadata(); err != nil {
		return nil, err
	}
	for line := r.scan(); line != nil; line = r.scan() {
		if err := r.readArc(line); err != nil {
			return nil, err
		}
	}
	if !r.counted {
		r.Entries = b.Rows
	}
	if err := r.CheckEntries(b.Scanner, b.Rows, "links"); err != nil {
		return nil, err
	}
	g, _, err := r.Graph(b, b.Rows)
	return g, err
}

// scan returns the next line that is no comment, or nil.
func (r *reader) scan() []byte {
	for r.ScanData() {
		line := text.Trim(r.Bytes())
		if line[0] != '~' {
			return line
		}
		if r.Skip(); r.words == nil && len(line) < 1<<12 {
			r.comments = append(r.comments[max(len(r.comments)-15, 0):], string(line[1:]))
		}
	}
	return nil
}

func (r *reader) readMetadata() error {
	for {
		line := r.scan()
		match := metadata.FindSubmatch(line)
		if match == nil {
			return r.Unexpected(line, `"<END OF METADATA>"`)
		}
		r.Skip()
		switch n, ok := load.WholeNumber(match[2]); strings.ToUpper(string(match[1])) {
		case "NUMBER OF NODES":
			if r.Nodes, r.HeaderLine = n, r.Line(); !ok {
				return r.Unexpected(line, "the number of nodes")
			}
		case "NUMBER OF LINKS":
			r.Entries, r.counted = n, ok
		case "END OF METADATA":
			if r.HeaderLine == 0 {
				return r.Errorf("the metadata do not give <NUMBER OF NODES>, so this may be a table of trips; give the file that ends in _net.tntp")
			}
			r.comments = r.comments[max(len(r.comments)-1, 0):] // of those among the metadata, only the last can be the names
			return r.CheckLimits(r.Scanner)
		}
	}
}

func (r *reader) readArc(line []byte) error {
	line = bytes.TrimRight(line, "; \t")
	if r.words == nil {
		if err := r.findColumns(text.Words(line, make([][]byte, 1<<8))); err != nil {
			return err
		}
	}
	if found := text.Words(line, r.words); found < max(2, r.weight+1) || found != len(r.words) && r.weight >= 0 {
		return r.Errorf("found %s, but a link here has two nodes among %d columns; the file may be cut off", text.Quote(r.Bytes()), len(r.words))
	}
	u, v, err := r.IDs(r.Scanner, r.words[0], r.words[1])
	switch {
	case err != nil:
		return err
	case r.weight < 0:
		return r.Add(u, v, 1)
	}
	return r.AddWeighted(u, v, r.words[r.weight])
}

// findColumns names the columns of the first arc, and takes the length for the weight
// unless -weight-column gives another.
func (r *reader) findColumns(width int) error {
	r.words = make([][]byte, max(width, 2))
	header := r.header(len(r.words))
	r.Reading.Ends = [2]string(header)
	choice := columns.PlainName(cmp.Or(r.Opts.WeightColumn, "length"))
	r.weight = slices.IndexFunc(header, func(name string) bool { return columns.PlainName(name) == choice })
	if position, ok := text.Digits([]byte(choice)); ok && position <= width {
		r.weight = position - 1
	} else if r.weight < 0 && r.Opts.WeightColumn == "" {
		r.weight = slices.IndexFunc(header, func(name string) bool { return strings.HasPrefix(columns.PlainName(name), choice) })
	}
	var others []string
	for c, name := range header {
		if c > 1 && c != r.weight {
			others = append(others, text.Quote(name))
		}
	}
	switch {
	case r.weight < 2 && r.Opts.WeightColumn != "":
		return r.Errorf("-weight-column names %s, which is not one of the columns after the ends: %s", text.Quote(r.Opts.WeightColumn), text.ListSome(others))
	case r.weight < 2 || r.Opts.Weights == load.IgnoreWeights:
		r.weight = -1
	default:
		r.Reading.Weight = header[r.weight]
	}
	if r.weight >= 0 && r.Opts.WeightColumn == "" && r.Opts.Weights == load.Conductance {
		r.WarnAt(r.Line(), "the column %s is read as conductances; use -weights resistance to invert it", text.Quote(r.Reading.Weight))
	}
	r.WarnUnused(r.Line(), text.Quote(r.Reading.Weight), others)
	return nil
}

// header returns the names in the last comment that has one for each column, between tabs or else spaces.
func (r *reader) header(width int) []string {
	for _, comment := range slices.Backward(r.comments) {
		comment = strings.Trim(comment, "; \t")
		for _, names := range [][]string{strings.FieldsFunc(comment, func(c rune) bool { return c == '\t' }), strings.Fields(comment)} {
			if len(names) == width {
				for i, name := range names {
					names[i] = strings.TrimSpace(name)
				}
				return names
			}
		}
	}
	names := slices.Clone(usualColumns[:min(width, len(usualColumns))])
	for len(names) < width {
		names = append(names, strconv.Itoa(len(names)+1))
	}
	return names
}
