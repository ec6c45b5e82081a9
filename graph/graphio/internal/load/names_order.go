package load

import (
	"cmp"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph"
)

// An Order is the final numbering of a NameTable's names.
type Order struct {
	Labels   graph.Labels
	integers bool     // every name is one
	twins    []string // two names that differ only in how they are written, or nil
	rounded  string   // an id that has lost digits, or ""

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
// floats take their plain form. The table must not be used again.
func (t *NameTable) Finish() *Order {
	t.slots = nil
	o := &Order{small: t.small, before: make([]uint32, len(t.small)+1), integers: true}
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
		o.twins = all.twins()
	}
	all.integers = o.integers
	o.Labels = all
	return o
}

// span returns the least and the greatest small id, or 0 and -1 if there is none.
func (t *NameTable) span() (first, last int) {
	i := slices.IndexFunc(t.small, func(word uint64) bool { return word != 0 })
	if i < 0 {
		return 0, -1
	}
	top := len(t.small) - 1
	return 64*i + bits.TrailingZeros64(t.small[i]), 64*top + bits.Len64(t.small[top]) - 1
}

// finalNames lists the small ids and then the name of each spelling.
func (t *NameTable) finalNames(o *Order) *sorted {
	for i := 0; i < t.spellings.Len() && o.integers; i++ {
		_, o.integers = Integer(t.spellings.Name(i))
	}
	all := &sorted{}
	all.ends = make([]int, 0, int(o.before[len(t.small)])+t.spellings.Len())
	for id := range t.eachSmall {
		all.add(strconv.Itoa(id))
	}
	for i := range t.spellings.Len() {
		name := t.spellings.Name(i)
		if IsRounded(name, o.integers) {
			o.rounded = name
		}
		if o.integers && IsFloatID(name) {
			name, _ = Integer(name)
		}
		all.add(name)
	}
	return all
}

// spreadsheetNumber matches how a spreadsheet shows a number from its twelfth digit.
var spreadsheetNumber = Whole(`\d([.,]\d{1,9})?E\+(1[1-9]|[2-9]\d)`)

// IsRounded reports whether a name is an id that has lost digits. Among words that takes the form
// that spreadsheets write. Among integers it is any float that has fewer digits than its value,
// or more than a float64 holds.
func IsRounded(name string, amongIntegers bool) bool {
	if !amongIntegers || !IsFloatID(name) {
		return strings.Contains(name, "E+") && spreadsheetNumber.MatchString(name)
	}
	plain, _ := Integer(name)
	mantissa := strings.IndexAny(name, "eE")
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
