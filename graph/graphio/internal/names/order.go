package names

import (
	"cmp"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// An Order is the final numbering of a Table's names.
type Order struct {
	Labels   graph.Labels
	Integers bool     // every name is an integer
	Doubts   []string // signs that the nodes are not those that the file's author meant
	Stray    string   // a sign that some name in a list of edges is no node, or ""

	small  []uint64
	before []uint32 // the number of small ids below each word of small
	nodes  []uint32 // by rank among small ids, then by spelling; nil if the rank is the node
}

// Node returns the node that has a code.
func (o *Order) Node(code uint32) uint32 {
	if code >= smallIDs {
		return o.nodes[o.before[len(o.small)]+code-smallIDs]
	}
	rank := o.before[code/64] + uint32(bits.OnesCount64(o.small[code/64]&(1<<(code%64)-1)))
	if o.nodes == nil {
		return rank
	}
	return o.nodes[rank]
}

// Finish numbers the nodes. If every name is an integer, those written as
// floats take their plain form. The Table must not be used again.
func (t *Table) Finish() *Order {
	t.slots = nil
	o := &Order{small: t.small, before: make([]uint32, len(t.small)+1), Integers: true}
	for i, word := range t.small {
		o.before[i+1] = o.before[i] + uint32(bits.OnesCount64(word))
	}
	n := int(o.before[len(t.small)])
	if first, last := t.span(); t.Len() == 0 && last-first+1 == n {
		o.Labels = Range(first, n)
		return o
	}
	all := t.finalNames(o)
	if t.Len() > 0 {
		t.spellings = list{}
		all = o.sort(all)
		o.inspect(all)
	}
	all.integers = o.Integers
	o.Labels = all
	return o
}

// span returns the least and the greatest small id, or 0 and -1 if there is none.
func (t *Table) span() (first, last int) {
	i := slices.IndexFunc(t.small, func(word uint64) bool { return word != 0 })
	if i < 0 {
		return 0, -1
	}
	top := len(t.small) - 1
	return 64*i + bits.TrailingZeros64(t.small[i]), 64*top + bits.Len64(t.small[top]) - 1
}

// finalNames lists the small ids and then the name of each spelling.
func (t *Table) finalNames(o *Order) *sorted {
	for i := 0; i < t.spellings.Len() && o.Integers; i++ {
		_, o.Integers = Integer(t.spellings.Name(i))
	}
	all := &sorted{}
	all.ends = make([]int, 0, int(o.before[len(t.small)])+t.spellings.Len())
	for id := range t.eachSmall {
		all.add(strconv.Itoa(id))
	}
	for i := range t.spellings.Len() {
		name := t.spellings.Name(i)
		if o.Integers && IsFloatID(name) {
			plain, _ := Integer(name)
			if len(o.Doubts) == 0 && looksRounded(name, plain) {
				o.doubt("the id %s may have been rounded, which merges nodes; export the ids as text", text.Quote(name))
			}
			name = plain
		}
		all.add(name)
	}
	return all
}

// looksRounded reports whether a float id is too long for a float64, or has been
// cut to a few digits as a spreadsheet does from the twelfth.
func looksRounded(written, plain string) bool {
	mantissa := strings.IndexAny(written, "eE")
	return len(plain) > 16 || len(plain) >= 12 && 0 < mantissa && mantissa <= len(plain)
}

// sort returns the distinct names in node order and records where each went.
func (o *Order) sort(all *sorted) *sorted {
	type entry struct {
		key   uint64
		index int
	}
	entries := make([]entry, all.Len())
	for i := range entries {
		entries[i] = entry{sortKey(all.Name(i)), i}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return compare(all.Name(a.index), all.Name(b.index))
	})
	distinct := &sorted{}
	distinct.ends = make([]int, 0, all.Len())
	distinct.text.Grow(all.text.Len())
	o.nodes = make([]uint32, all.Len())
	for i, e := range entries {
		if name := all.Name(e.index); i == 0 || name != distinct.Name(distinct.Len()-1) {
			distinct.add(name)
		}
		o.nodes[e.index] = uint32(distinct.Len() - 1)
	}
	return distinct
}
