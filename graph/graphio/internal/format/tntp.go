package format

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A file starts with lines such as "<NUMBER OF NODES> 24", down to "<END OF METADATA>".
// Each line after that is an arc, ended by a semicolon: two nodes, and then numbers such as
// its capacity and its length. A ~ starts a comment, and one of those above the arcs names
// the columns.

// TNTP is the codec of that format.
var TNTP = &Codec{
	Name: "tntp", Extensions: []string{".tntp"}, Offers: Attributes | Zones,
	Opens: regexp.MustCompile(`(?i)^(\s|~.*\n)*<(NUMBER OF (ZONES|NODES|LINKS)|FIRST THRU NODE)>`).Match,
	Read:  readTNTP,
}

var (
	metadata = regexp.MustCompile(`^<([^>]+)>\s*(\S*)`)
	// usualColumns are those of a file that does not name them.
	usualColumns = []string{"init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"}
)

type tntpReader struct {
	*load.Builder
	load.Declared
	counted  bool     // the arcs are declared, and not only the nodes
	comments []string // the last few above the arcs
	words    [][]byte
	weight   int // the column, or -1

	firstThrough int           // the nodes before it are zones, through which no traffic passes
	keep         map[bool]bool // by whether a link has a zone
	dropped      int
}

func readTNTP(b *load.Builder) (*graph.Graph, error) {
	r := &tntpReader{Builder: b}
	if err := r.readMetadata(); err != nil {
		return nil, err
	}
	if err := r.chooseZones(); err != nil {
		return nil, err
	}
	b.Directed = true
	for line := r.scan(); line != nil; line = r.scan() {
		if err := r.readArc(line); err != nil {
			return nil, err
		}
	}
	if !r.counted {
		r.Entries = b.Rows + r.dropped
	}
	if err := r.CheckEntries(b.Scanner, b.Rows+r.dropped, "links"); err != nil {
		return nil, err
	}
	return r.Graph(b, b.Rows)
}

// scan returns the next line that is no comment, or nil.
func (r *tntpReader) scan() []byte {
	for r.ScanData() {
		line := text.Trim(r.Bytes())
		if line[0] != '~' {
			return line
		}
		r.Skip()
		if r.words == nil && len(line) < 1<<12 {
			r.comments = append(r.comments[max(len(r.comments)-15, 0):], string(line[1:]))
		}
	}
	return nil
}

func (r *tntpReader) readMetadata() error {
	for {
		line := r.scan()
		match := metadata.FindSubmatch(line)
		if match == nil {
			return r.Unexpected(line, `"<END OF METADATA>"`)
		}
		r.Skip()
		n, ok := load.WholeNumber(match[2])
		switch strings.ToUpper(string(match[1])) {
		case "NUMBER OF NODES":
			r.Nodes = n
			r.HeaderLine = r.Line()
			if !ok {
				return r.Unexpected(line, "the number of nodes")
			}
		case "FIRST THRU NODE":
			r.firstThrough = n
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

// chooseZones follows -where, for which each link has the column zone: yes if one of its ends is a zone.
func (r *tntpReader) chooseZones() error {
	open := r.Opts.Where == nil
	r.keep = map[bool]bool{false: open, true: open}
	for _, c := range r.Opts.Where {
		value := strings.ToLower(c.Value)
		if !strings.EqualFold(c.Column, "zone") || value != "yes" && value != "no" {
			return r.ErrorAt(0, "in TNTP, -where takes only zone=yes and zone=no")
		}
		r.keep[value == "yes"] = true
	}
	if open && r.firstThrough > 1 {
		r.Ask(0, fmt.Sprintf("the nodes before %d are zones, through which no traffic may pass, but a current would; do their links count?", r.firstThrough),
			text.If("-where zone=no", "they do not, and the zones are isolated"),
			text.If("-where zone=no -where zone=yes", "they do, and a zone is a node like any other"))
	}
	return nil
}

func (r *tntpReader) readArc(line []byte) error {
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
	case !r.keep[int(min(u, v)) < r.firstThrough && r.firstThrough > 1]:
		r.dropped++
		r.Skip()
		return nil
	case r.weight < 0:
		return r.Add(u, v, 1)
	}
	return r.AddWeighted(u, v, r.words[r.weight])
}

// findColumns names the columns of the first arc, and finds the weight: the one that
// -weight-column gives, or the length if -weights says what it is.
func (r *tntpReader) findColumns(width int) error {
	r.words = make([][]byte, max(width, 2))
	header := r.header(len(r.words))
	r.Reading.Ends = [2]string(header)
	choice := load.PlainName(cmp.Or(r.Opts.WeightColumn, "length"))
	r.weight = slices.IndexFunc(header, func(name string) bool { return load.PlainName(name) == choice })
	if position, ok := text.Digits([]byte(choice)); ok && position <= width {
		r.weight = position - 1
	} else if r.weight < 0 && r.Opts.WeightColumn == "" {
		r.weight = slices.IndexFunc(header, func(name string) bool { return strings.HasPrefix(load.PlainName(name), choice) })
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
		r.UseWeight(load.Candidate{Name: header[r.weight]})
	}
	if r.WeightIsOpen() && others != nil && (r.Opts.Weights == load.AutoWeights || r.weight < 0) {
		r.Show(header, strings.Fields(strings.TrimRight(string(r.Bytes()), "; \t")))
		answers := []text.Answer{text.If("-weight-column W -weights resistance", "the column W is inverted, as suits a time"),
			text.If("-weight-column W -weights conductance", "it is not, as suits a capacity"), load.Unweighted}
		if r.weight >= 0 {
			answers = slices.Insert(answers, 0, text.If("-weights resistance", "a longer link conducts less"), text.If("-weights conductance", "a longer link conducts more"))
		}
		r.Ask(r.Line(), "no column of a road network is a conductance; which is the weight?", answers...)
	}
	return nil
}

// header returns the names in the last comment that has one for each column, between tabs or else spaces.
func (r *tntpReader) header(width int) []string {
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
