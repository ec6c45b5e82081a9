package load

import (
	"fmt"
	"strconv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/limits"
)

// A header may declare freeNodes nodes, and nodesPerEntry more for each entry
// in the body. Beyond that, memory would be reserved on its word alone.
const (
	freeNodes     = 1 << 20
	nodesPerEntry = 1 << 10
)

// A Declared holds the counts in the header of a format that numbers its nodes,
// and checks the body against them.
type Declared struct {
	HeaderLine     int
	Nodes, Entries int
	zero, last     int // the first lines that name node 0 and the last node
}

// WholeNumber parses a whole number, which some programs write as a float. One that
// is too large for an int comes back as the largest.
func WholeNumber(word []byte) (int, bool) {
	if n, ok := text.Digits(word); ok {
		return n, true
	}
	plain, ok := Integer(string(word))
	n, _ := strconv.Atoi(plain)
	return n, ok && n >= 0
}

// WholeNumbers parses a line of between fewest and most whole numbers, or returns nil.
func WholeNumbers(line []byte, fewest, most int) []int {
	words := make([][]byte, most)
	found := text.Words(line, words)
	if found < fewest || found > most {
		return nil
	}
	values := make([]int, found)
	for i := range values {
		var ok bool
		if values[i], ok = WholeNumber(words[i]); !ok {
			return nil
		}
	}
	return values
}

// entryBytes is room for an entry with two ids and a value at full precision.
const entryBytes = 64

// CheckLimits refuses counts that are too large. Counts that fit in memory vouch
// for a body of their size, however well it is compressed.
func (d *Declared) CheckLimits(s *text.Scanner) error {
	switch {
	case d.Nodes > graph.MaxNodes:
		return s.ErrorAt(d.HeaderLine, "the header declares %d nodes, and the limit is %d", d.Nodes, graph.MaxNodes)
	case d.Entries > 2*graph.MaxEdges:
		return s.ErrorAt(d.HeaderLine, "the header declares %d entries, and the limit is %d edges", d.Entries, graph.MaxEdges)
	}
	if err := limits.Check(fmt.Sprintf("a graph of %d nodes", d.Nodes), graphBytes(d.Nodes, 0, false)); err != nil {
		return s.ErrorAt(d.HeaderLine, "%w", err)
	}
	if graphBytes(d.Nodes, d.Entries, false) <= float64(limits.Memory()) {
		s.Expect(int64(d.Nodes) + entryBytes*int64(d.Entries))
	}
	return nil
}

// ID parses a node of the current line. It serves as the node's code.
func (d *Declared) ID(s *text.Scanner, word []byte) (uint32, error) {
	id, ok := WholeNumber(word)
	switch {
	case !ok:
		return 0, s.Errorf("found %s where a node's number belongs", text.Quote(word))
	case id > d.Nodes:
		return 0, s.Errorf("found node %s, but line %d declares only %s; correct one of them", text.Quote(word), d.HeaderLine, text.Count(d.Nodes, "node"))
	}
	if id == 0 && d.zero == 0 {
		d.zero = s.Line()
	}
	if id == d.Nodes && d.last == 0 {
		d.last = s.Line()
	}
	return uint32(id), nil
}

// IDs parses both ends of an arc.
func (d *Declared) IDs(s *text.Scanner, from, to []byte) (u, v uint32, err error) {
	u, err = d.ID(s, from)
	if err == nil {
		v, err = d.ID(s, to)
	}
	return u, v, err
}

// First returns the number of the first node: 1, unless the body counts from 0.
func (d *Declared) First(s *text.Scanner) (uint32, error) {
	switch {
	case d.zero == 0:
		return 1, nil
	case d.last > 0:
		return 0, s.ErrorAt(d.zero, "found node 0, and node %d on line %d, but line %d declares %[1]d nodes; number them from 1", d.Nodes, d.last, d.HeaderLine)
	}
	s.Note("the nodes count from 0")
	return 0, nil
}

// CheckEntries compares the entries found with those declared.
func (d *Declared) CheckEntries(s *text.Scanner, found int, plural string) error {
	switch {
	case s.Err() != nil:
		return s.Err()
	case found < d.Entries:
		return s.ErrorAt(d.HeaderLine, "the header declares %d %s, but the file holds %d; it may be cut off, so fetch it again or correct the count", d.Entries, plural, found)
	case found > d.Entries:
		return s.ErrorAt(d.HeaderLine, "the header declares %d %s, but the file holds %d; correct the count", d.Entries, plural, found)
	}
	return nil
}

// Plausible reports whether a body of so many entries bears out so many nodes.
func Plausible(nodes, entries int) bool { return nodes <= freeNodes+nodesPerEntry*entries }

// CheckPlausible refuses a count of nodes that so many entries do not bear out.
func (d *Declared) CheckPlausible(s *text.Scanner, evidence int) error {
	if !Plausible(d.Nodes, evidence) {
		return s.ErrorAt(d.HeaderLine, "the header declares %d nodes, far more than the rest of the file can touch; correct the count, or list the edges without it", d.Nodes)
	}
	return nil
}

// Graph builds the graph of a body that has been read.
func (d *Declared) Graph(b *Builder, evidence int) (*graph.Graph, error) {
	if err := d.CheckPlausible(b.Scanner, evidence); err != nil {
		return nil, err
	}
	first, err := d.First(b.Scanner)
	if err != nil {
		return nil, err
	}
	return b.Finish(Range(int(first), d.Nodes), func(id uint32) uint32 { return id - first })
}

// IsWhole reports whether a field is a whole number.
func IsWhole(field string) bool {
	_, ok := WholeNumber([]byte(field))
	return ok
}
