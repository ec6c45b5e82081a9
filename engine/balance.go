package engine

import (
	"slices"

	"github.com/drw/drw/shard"
)

// Work is counted in moves.
const (
	idleShardWork = 48   // sweeping a shard in which nothing is sent
	minLaneWork   = 2500 // less than this does not pay for a barrier
	balanceEvery  = 64   // sweeps
)

// balance redivides the shards if that shortens the slowest lane by more than
// the noise in one round's load. Lanes have no effect on results.
func (e *Engine) balance() {
	s := &e.sweep
	total := s.work(0, len(s.shards))
	count := max(1, min(len(s.idle), total/minLaneWork))

	bounds, done := append(s.bounds[:0], 0), 0
	for i := range len(s.shards) - 1 {
		done += s.work(i, i+1)
		if lanes := len(bounds); lanes < count && (done+s.work(i+1, i+2)/2)*count >= total*lanes {
			bounds = append(bounds, i+1)
		}
	}
	s.bounds = append(bounds, len(s.shards))

	slowest, proposed := 0, 0
	for _, l := range s.lanes {
		slowest = max(slowest, s.work(l.from/shard.Size, (l.to+shard.Size-1)/shard.Size))
	}
	for i := range len(s.bounds) - 1 {
		proposed = max(proposed, s.work(s.bounds[i], s.bounds[i+1]))
	}
	tooMany := len(s.lanes) > 1 && total < len(s.lanes)*minLaneWork*3/4
	if tooMany || proposed < slowest-slowest/40 {
		e.divide(s.bounds)
	}
}

func (s *sweep) work(from, to int) (total int) {
	for _, state := range s.shards[from:to] {
		total += idleShardWork + state.moves
	}
	return total
}

// gather settles the queues and gives them all to the home lane.
func (e *Engine) gather() {
	s, home := &e.sweep, e.home()
	s.unsettled = true
	e.settle()
	for _, l := range s.lanes[1:] {
		home.spilled = append(home.spilled, l.spilled...)
		l.spilled = l.spilled[:0]
		l.emptyMailboxes(s.parity ^ 1)
	}
	s.lanes, home.to = s.idle[:1], len(e.queues)
}

// divide gives lane i the shards from bounds[i] up to bounds[i+1].
func (e *Engine) divide(bounds []int) {
	e.gather()
	s, home := &e.sweep, e.home()
	s.lanes = s.idle[:len(bounds)-1]
	slices.Sort(home.spilled)
	for i, l := range slices.Backward(s.lanes) {
		l.from, l.to = bounds[i]*shard.Size, min(bounds[i+1]*shard.Size, len(e.queues))
		if l != home {
			first, _ := slices.BinarySearch(home.spilled, uint32(l.from))
			l.spilled = append(l.spilled, home.spilled[first:]...)
			home.spilled = home.spilled[:first]
		}
	}
}
