package engine

import "math"

// steady is the whole packets that sources with a rate over 1 inject in every round.
// They enter as counts, so a rate of millions takes no more time or memory than a rate of 2.
type steady struct {
	sources []steadySource
	sent    int64 // how many of them can leave in the round that they enter
}

type steadySource struct {
	slot    uint32
	packets int64 // negated if they are negative
}

// take keeps the whole part of a source's rate and returns the rest, whose size is at most 1.
func (s *steady) take(slot uint32, rate float64, capacity int64) (rest float64) {
	whole := max(math.Ceil(math.Abs(rate))-1, 0)
	if whole > 0 {
		s.sources = append(s.sources, steadySource{slot, int64(math.Copysign(whole, rate))})
		s.sent += min(int64(whole), capacity)
	}
	return rate - math.Copysign(whole, rate)
}

func (e *Engine) injectSteady() {
	if e.rung == 0 && e.steady.sent > int64(e.rungs[1].above) {
		e.climb(1) // without waiting for a round on the frontier, which would list every packet
	}
	for _, s := range e.steady.sources {
		e.add(s.slot, s.packets)
	}
}
