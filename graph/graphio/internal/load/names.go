package load

import (
	"hash/maphash"
	"math/bits"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// A plain integer below smallIDs is its own code and costs one bit. Any other
// spelling is stored, and its code is smallIDs plus its index.
const smallIDs = 1 << 27

// A NameTable gives each spelling a code while a file is read. At the end it puts the nodes in an
// order that depends on their names alone: integers by value, then other names by code point.
// The zero value is empty.
type NameTable struct {
	small     []uint64 // a bit for each small id seen
	spellings list
	slots     []slot // open addressing, at most half full
	seed      maphash.Seed
}

// A slot points to a spelling. Unlike a map of strings, the table holds no
// pointers and allocates nothing per name.
type slot struct {
	hash uint32
	code uint32 // 0 in an empty slot
}

// Code returns the code of a name.
func (t *NameTable) Code(name []byte) uint32 {
	id, ok := text.Digits(name)
	if !ok || id >= smallIDs || name[0] == '0' && len(name) > 1 {
		return t.intern(name)
	}
	if missing := id/64 + 1 - len(t.small); missing > 0 {
		t.small = append(t.small, make([]uint64, missing)...)
	}
	t.small[id/64] |= 1 << (id % 64)
	return uint32(id)
}

// Len returns the number of spellings stored.
func (t *NameTable) Len() int { return t.spellings.Len() }

// PeakBytes bounds the memory that storing and sorting the spellings takes.
func (t *NameTable) PeakBytes() float64 { return float64(4*t.spellings.text.Len() + 80*t.Len()) }

func (t *NameTable) intern(name []byte) uint32 {
	if 2*t.spellings.Len() >= len(t.slots) {
		t.grow()
	}
	s, hash := t.slotOf(name)
	if s.code == 0 {
		*s = slot{hash, uint32(smallIDs + t.spellings.Len())}
		t.spellings.add(string(name))
	}
	return s.code
}

// slotOf returns the slot that has a name or else would get it, and the name's hash.
func (t *NameTable) slotOf(name []byte) (*slot, uint32) {
	hash := uint32(maphash.Bytes(t.seed, name))
	for i, mask := hash, uint32(len(t.slots)-1); ; i++ {
		if s := &t.slots[i&mask]; s.code == 0 || s.hash == hash && t.spellings.Name(int(s.code-smallIDs)) == string(name) {
			return s, hash
		}
	}
}

func (t *NameTable) grow() {
	old := t.slots
	if old == nil {
		t.seed = maphash.MakeSeed() // it places slots; no code depends on it
	}
	t.slots = make([]slot, max(64, 2*len(old)))
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.code == 0 {
			continue
		}
		i := s.hash
		for t.slots[i&mask].code != 0 {
			i++
		}
		t.slots[i&mask] = s
	}
}

// eachSmall yields the small ids seen, in increasing order.
func (t *NameTable) eachSmall(yield func(int) bool) {
	for i, word := range t.small {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
