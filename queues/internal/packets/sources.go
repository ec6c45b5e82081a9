package packets

import (
	"container/heap"
	"math"

	"github.com/drw/drw/kernels"
)

// sources say when packets are born. A source injects the whole part of its rate in every
// round, and tosses a coin for one more. The tosses that fail before the next success are
// geometric and are drawn at once, so that sources cost by the packet, however many they are.
type sources struct {
	steady []steady
	coins  coins
}

type steady struct {
	slot    uint32
	packets int64
}

type coin struct {
	slot   uint32
	chance float64
	next   int64 // the round of its next success
}

func (s *sources) add(slot uint32, rate float64, random *kernels.PCG) {
	whole, chance := math.Modf(rate)
	if whole > 0 {
		s.steady = append(s.steady, steady{slot, int64(whole)})
	}
	if chance > 0 {
		heap.Push(&s.coins, coin{slot, chance, failures(chance, random)})
	}
}

// due reports whether a coin has yet to fire in the given round. Rounds come in order.
func (s *sources) due(round int64) bool { return len(s.coins) > 0 && s.coins[0].next <= round }

// fire returns the slot of the coin that is due, and finds its next success.
func (s *sources) fire(random *kernels.PCG) (slot uint32) {
	c := &s.coins[0]
	slot = c.slot
	c.next = c.next + 1 + failures(c.chance, random)
	heap.Fix(&s.coins, 0)
	return slot
}

// failures draws the number of tosses before a coin succeeds.
func failures(chance float64, random *kernels.PCG) int64 {
	const never = 1 << 62
	uniform := float64(random.Uint64()>>11+1) / (1 << 53) // in (0, 1]
	return int64(min(math.Log(uniform)/math.Log1p(-chance), never))
}

// coins is a heap with the next to fire on top.
type coins []coin

func (c coins) Len() int           { return len(c) }
func (c coins) Less(i, j int) bool { return c[i].next < c[j].next }
func (c coins) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *coins) Push(x any)        { *c = append(*c, x.(coin)) }
func (c *coins) Pop() any          { panic("a coin stays for the whole run") }
