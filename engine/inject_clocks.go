package engine

import (
	"math"
	"math/bits"

	"github.com/drw/drw/kernels"
)

// clocks injects by error diffusion. Each source adds its rate to a phase in
// every round and injects when the phase passes 1, so its count is always within
// one packet of rate × rounds.
//
// The sources wait in a timing wheel under the round they are next due. The
// wheel has a spoke for each source, so a round costs its packets and, on
// average, one source that is not due yet.
type clocks struct {
	sources []clock
	spokes  []int32 // the first source of each list, or -1
}

// A clock's step and phase are fractions of 2⁶³.
type clock struct {
	step, phase uint64 // the phase is that of round 0
	due         uint64
	next        int32
	slot        uint32
	list        uint8
}

func newClocks(sources []Source, stream kernels.PCG) *clocks {
	c := &clocks{spokes: make([]int32, 1<<bits.Len(uint(len(sources))))}
	for _, s := range sources {
		source := clock{step: uint64(math.Abs(s.Rate) * (1 << 63)), phase: stream.Uint64() >> 1, slot: uint32(s.Node)}
		if s.Rate < 0 {
			source.list = minus
		}
		if source.step > 0 {
			c.sources = append(c.sources, source)
		}
	}
	c.restore(injectorState{}, 0)
	return c
}

func (c *clocks) inject(fresh *packets, round int64) {
	spoke := c.spoke(uint64(round))
	i := *spoke
	*spoke = -1
	for i >= 0 {
		source := &c.sources[i]
		next := source.next
		if source.due == uint64(round) {
			fresh[source.list] = append(fresh[source.list], source.slot)
			source.schedule(uint64(round) + 1)
		}
		c.file(i)
		i = next
	}
}

// schedule finds the first round, from the given one on, in which the source injects.
func (s *clock) schedule(round uint64) {
	const last = 1<<63 - 1
	phase := (s.phase + round*s.step) & last
	s.due = round + (last-phase)/s.step
}

func (c *clocks) file(i int32) {
	spoke := c.spoke(c.sources[i].due)
	c.sources[i].next, *spoke = *spoke, i
}

func (c *clocks) spoke(round uint64) *int32 { return &c.spokes[round&uint64(len(c.spokes)-1)] }

// The round number is all the state that clocks have.
func (c *clocks) save() injectorState { return injectorState{} }

func (c *clocks) restore(_ injectorState, round int64) {
	for i := range c.spokes {
		c.spokes[i] = -1
	}
	for i := range c.sources {
		c.sources[i].schedule(uint64(round))
		c.file(int32(i))
	}
}
