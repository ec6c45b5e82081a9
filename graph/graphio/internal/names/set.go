package names

import "github.com/drw/drw/graph"

// A Set collects the names in a file that declares its nodes, where two spellings
// are always two nodes. The zero value is empty.
type Set struct{ table Table }

// Index returns the place of a name in the order of first use, counting from 0.
func (s *Set) Index(name []byte) int { return int(s.table.intern(name) - smallIDs) }

// Find returns the index of a name, or -1.
func (s *Set) Find(name []byte) int {
	if s.Len() == 0 {
		return -1
	}
	if found, _ := s.table.slotOf(name); found.code != 0 {
		return int(found.code - smallIDs)
	}
	return -1
}

// Len returns the number of names.
func (s *Set) Len() int { return s.table.Len() }

// Name returns the name at an index.
func (s *Set) Name(index int) string { return s.table.spellings.Name(index) }

// PeakBytes bounds the memory that storing and sorting the names takes.
func (s *Set) PeakBytes() float64 { return s.table.PeakBytes() }

// Finish returns the names in node order, and the node at each index. As in a
// [Table], integers written as floats take their plain form, but only if that
// keeps them apart.
func (s *Set) Finish() (graph.Labels, []uint32) {
	for integers := true; ; integers = false {
		o := &Order{before: []uint32{0}, Integers: integers}
		if all := o.sort(s.table.finalNames(o)); all.Len() == s.Len() {
			all.integers = o.Integers
			return all, o.nodes
		}
	}
}
