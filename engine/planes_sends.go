package engine

import (
	"math/bits"

	"github.com/drw/drw/kernels"
)

const (
	sendLevels = 12
	sendPeriod = 1 << sendLevels
)

// sendPlanes counts each place's sends with carry-save adders.
//
// Level k has a sum and, while bit k of rounds is set, a waiting bitmap; a bit in
// either stands for 2ᵏ sends. A round's senders are added like 1 to rounds: they
// pass through each level that has a bitmap waiting, and their carry waits at the
// first that has none. That is one adder in an average round.
type sendPlanes struct {
	sums    [sendLevels][]uint64
	waiting [sendLevels + 1][]uint64
	rounds  uint // modulo sendPeriod
}

// depth is the number of levels that this round passes through.
func (s *sendPlanes) depth() int { return bits.TrailingZeros(^s.rounds) }

// next returns where to put this round's senders, for a range of words.
func (s *sendPlanes) next(from, to int) []uint64 { return s.waiting[s.depth()][from:to] }

// add counts them. In the last round of a period it returns the places that have
// overflowed, each by sendPeriod, and otherwise nil.
func (s *sendPlanes) add(set kernels.Set, from, to int) (overflow []uint64) {
	carries := s.next(from, to)
	for k := range s.depth() {
		set.CarrySave(s.sums[k][from:to], s.waiting[k][from:to], carries)
	}
	if s.depth() < sendLevels {
		return nil
	}
	return carries
}

// advance ends a round, once every word has been added.
func (s *sendPlanes) advance() { s.rounds = (s.rounds + 1) % sendPeriod }

// at returns the count of one place.
func (s *sendPlanes) at(place uint32) (count int64) {
	w, i := place/64, place%64
	for k := range sendLevels {
		count += int64(s.sums[k][w]>>i&1+s.waiting[k][w]>>i&uint64(s.rounds>>k&1)) << k
	}
	return count
}

// drain hands over all the counts, as whole bitmaps and their weights, and zeroes them.
func (s *sendPlanes) drain(credit func(bitmap []uint64, first int, weight int64)) {
	for k := range sendLevels {
		credit(s.sums[k], 0, 1<<k)
		clear(s.sums[k])
		if s.rounds>>k&1 != 0 {
			credit(s.waiting[k], 0, 1<<k)
		}
	}
	s.rounds = 0
}
