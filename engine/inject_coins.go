package engine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/drw/drw/kernels"
)

// An injector decides which sources inject in each round. Its sources are slots.
type injector interface {
	// inject appends the packets of a round to fresh. Rounds come in order.
	inject(fresh *packets, round int64)
	// save and restore carry the injector's state between two rounds.
	save() injectorState
	restore(state injectorState, round int64)
}

// injectorState is part of the snapshot format.
type injectorState struct {
	Stream kernels.PCG
	Wait   float64
}

// coins lets every source toss an independent coin in every round, at a cost
// proportional to the packets injected.
//
// A coin of probability p is the event that a Poisson process of intensity
// -ln(1-p) fires at least once in a unit of time. So all the sources that rarely
// inject share one Poisson process, and each of its points is dealt to a source
// in proportion to that source's intensity.
type coins struct {
	injectorState // Wait is the time to the next point, in rounds
	random        *rand.Rand

	frequent []coin
	rare     []uint32
	upTo     []float64 // the cumulative intensities of the rare sources
}

type coin struct {
	slot  uint32
	below uint64 // out of 2⁶³
}

func newCoins(sources []Source, stream kernels.PCG) *coins {
	const frequent = 1.0 / 32 // from this rate a toss costs less than a point
	c := &coins{injectorState: injectorState{Stream: stream, Wait: math.Inf(1)}}
	c.random = rand.New(&c.Stream)
	intensity := 0.0
	for _, s := range sources {
		switch {
		case s.Rate >= frequent:
			c.frequent = append(c.frequent, coin{uint32(s.Node), uint64(s.Rate * (1 << 63))})
		case s.Rate > 0:
			intensity -= math.Log1p(-s.Rate)
			c.rare, c.upTo = append(c.rare, uint32(s.Node)), append(c.upTo, intensity)
		}
	}
	if intensity > 0 {
		c.Wait = c.random.ExpFloat64() / intensity
	}
	return c
}

func (c *coins) inject(fresh *packets, _ int64) {
	if c.Wait < 1 {
		fresh[plus] = c.dealPoints(fresh[plus])
	}
	c.Wait--
	for _, coin := range c.frequent {
		if c.Stream.Uint64()>>1 < coin.below {
			fresh[plus] = append(fresh[plus], coin.slot)
		}
	}
}

// dealPoints returns, in the empty slice slots, the sources dealt a point in this round.
func (c *coins) dealPoints(slots []uint32) []uint32 {
	last := len(c.rare) - 1
	for intensity := c.upTo[last]; c.Wait < 1; c.Wait += c.random.ExpFloat64() / intensity {
		i, _ := slices.BinarySearch(c.upTo[:last], c.random.Float64()*intensity)
		slots = append(slots, c.rare[i])
	}
	slices.Sort(slots)
	return slices.Compact(slots)
}

func (c *coins) save() injectorState { return c.injectorState }

func (c *coins) restore(state injectorState, _ int64) {
	c.Stream = state.Stream
	if len(c.rare) > 0 {
		c.Wait = state.Wait
	}
}
