package engine

import "github.com/drw/drw/shard"

// Work is counted in moves.
const (
	idleShardWork = 48   // sweeping a shard in which nothing is sent
	minLaneWork   = 2500 // less than this does not pay for a barrier
	balanceEvery  = 64   // sweeps
)

// balance redivides the shards if that shortens the slowest lane by more than
// the noise in one round's load. Lanes have no effect on results.
func (s *sweep) balance() {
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
		s.leave()
		s.divide(s.bounds)
	}
}

func (s *sweep) work(from, to int) (total int) {
	for _, state := range s.shards[from:to] {
		total += idleShardWork + state.moves
	}
	return total
}
