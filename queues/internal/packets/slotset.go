package packets

import (
	"iter"
	"math/bits"
)

// A slotSet yields its slots in order, so that a round walks through memory and does not
// jump about in it. It has a bit for each slot, and a bit for each word of those that is
// not 0, so it passes over 4,096 absent slots in one step.
type slotSet struct{ words, summary []uint64 }

func newSlotSet(slots int) slotSet {
	return slotSet{make([]uint64, slots/64+1), make([]uint64, slots/64/64+1)}
}

func (s slotSet) add(slot uint32) {
	s.words[slot/64] |= 1 << (slot % 64)
	s.summary[slot/64/64] |= 1 << (slot / 64 % 64)
}

func (s slotSet) remove(slot uint32) {
	s.words[slot/64] &^= 1 << (slot % 64)
	if s.words[slot/64] == 0 {
		s.summary[slot/64/64] &^= 1 << (slot / 64 % 64)
	}
}

// all lets its caller remove the slot that it has been given.
func (s slotSet) all() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i, summary := range s.summary {
			for ; summary != 0; summary &= summary - 1 {
				w := 64*i + bits.TrailingZeros64(summary)
				for word := s.words[w]; word != 0; word &= word - 1 {
					if !yield(uint32(64*w + bits.TrailingZeros64(word))) {
						return
					}
				}
			}
		}
	}
}
