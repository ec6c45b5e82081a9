package load

import "github.com/drw/drw/graph"

// A NameSet collects the names in a file that declares its nodes, where two spellings
// are always two nodes. The zero value is empty.
type NameSet struct{ table NameTable }

// Index returns the place of a name in the order of first use, counting from 0.
func (s *NameSet) Index(name []byte) int { return int(s.table.intern(name) - smallIDs) }

// Find returns the index of a name, or -1.
func (s *NameSet) Find(name []byte) int {
	if s.Len() == 0 {
		return -1
	}
	if found, _ := s.table.slotOf(name); found.code != 0 {
		return int(found.code - smallIDs)
	}
	return -1
}

// Len returns the number of names.
func (s *NameSet) Len() int { return s.table.Len() }

// Name returns the name at an index.
func (s *NameSet) Name(index int) string { return s.table.spellings.Name(index) }

// PeakBytes bounds the memory that storing and sorting the names takes.
func (s *NameSet) PeakBytes() float64 { return s.table.PeakBytes() }

// Finish returns the names in node order, and the node at each index. As in a
// [NameTable], integers written as floats take their plain form, but only if that
// keeps them apart.
func (s *NameSet) Finish() (graph.Labels, []uint32) {
	for integers := true; ; integers = false {
		o := &Order{before: []uint32{0}, integers: integers}
		if all := o.sort(s.table.finalNames(o)); all.Len() == s.Len() {
			all.integers = o.integers
			return all, o.nodes
		}
	}
}
