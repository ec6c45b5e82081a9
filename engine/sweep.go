package engine

import (
	"github.com/drw/drw/engine/internal/crew"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// sweep is the way that visits every queue.
//
// The shards are divided into lanes, one for each worker. A lane alone writes
// its queues. Packets for another lane wait in a mailbox, and their owner
// collects them at the start of the next round. The mailboxes are
// double-buffered, so a round needs one barrier and no lock.
type sweep struct {
	*region // the whole graph; while the sweep runs, its lanes hold the spilled slots
	kernels kernels.Set
	rows    *kernels.Rows
	crew    runner

	signed   bool
	capacity int64
	rotors   *kernels.Rotors // nil if hops are random
	shards   []shardState
	senders  [2][]uint64 // bitmaps of the slots that send this round, by sign

	lanes  []*lane  // those in use
	idle   []*lane  // all of them
	owners []uint16 // by shard: its lane
	bounds []int    // scratch space for balancing

	flood  *flood
	parity int // which set of mailboxes is being filled
	count  int // sweeps so far
}

// A shardState fills a cache line, since the next may be another lane's.
type shardState struct {
	stream kernels.PCG
	moves  int   // in the last sweep
	block  int64 // whose hops its table holds, or -1
	_      [4]uint64
}

func newSweep(state *region, set kernels.Set, rows *kernels.Rows, crew runner) *sweep {
	slots := len(state.queues)
	s := &sweep{
		region: state, kernels: set, rows: rows, crew: crew,
		shards:  make([]shardState, (slots+shard.Size-1)/shard.Size),
		senders: [2][]uint64{make([]uint64, slots/64), make([]uint64, slots/64)},
	}
	workers := max(1, min(crew.Size(), len(s.shards)))
	for i := range workers {
		s.idle = append(s.idle, newLane(s, i, workers))
	}
	return s
}

func (s *sweep) name() Way { return Sweep }

func (s *sweep) begin(p Process) {
	s.signed, s.capacity = p.Signed, p.Capacity
	if p.Capacity == 1 || len(s.idle) == 1 {
		s.flood = nil
	} else if s.flood == nil {
		s.flood = newFlood(len(s.queues), len(s.idle))
	}
	for i := range s.shards {
		s.shards[i] = shardState{stream: kernels.NewPCG(p.Seed, firstShardStream+uint64(i)), block: -1}
	}
}

func (s *sweep) save(to *snapshot) {
	for _, state := range s.shards {
		to.Shards = append(to.Shards, state.stream)
	}
}

func (s *sweep) restore(from *snapshot) {
	for i, stream := range from.Shards {
		s.shards[i] = shardState{stream: stream, block: -1}
	}
}

func (s *sweep) enter() {
	s.fold(0, len(s.tallies)) // a sweep does not look at how full they are
	s.divide([]int{0, len(s.shards)})
}

// divide gives lane i the shards from bounds[i] up to bounds[i+1].
func (s *sweep) divide(bounds []int) {
	s.lanes, s.owners = s.idle[:len(bounds)-1], s.owners[:0]
	for i, l := range s.lanes {
		l.from, l.to = bounds[i]*shard.Size, min(bounds[i+1]*shard.Size, len(s.queues))
		l.sinks = s.sinks.within(l.from, l.to)
		l.first = uint32(l.from)
		l.equip()
		for range bounds[i+1] - bounds[i] {
			s.owners = append(s.owners, uint16(i))
		}
	}
	for _, slot := range s.spilled {
		l := s.owner(slot)
		l.spilled = append(l.spilled, slot)
	}
	s.spilled = s.spilled[:0]
}

func (s *sweep) owner(slot uint32) *lane { return s.lanes[s.owners[slot/shard.Size]] }

func (s *sweep) leave() {
	s.settle()
	for _, l := range s.lanes {
		s.spilled, l.spilled = append(s.spilled, l.spilled...), l.spilled[:0]
		l.emptyMailboxes(s.parity ^ 1)
	}
}

func (s *sweep) add(slot uint32, packets int64) { s.owner(slot).add(slot, packets) }

func (s *sweep) settle() {
	for _, l := range s.lanes {
		l.collect(s.parity)
		l.settle()
		s.longest, l.longest = max(s.longest, l.longest), 0
	}
	for _, l := range s.lanes {
		l.emptyMailboxes(s.parity)
	}
}

func (s *sweep) round(fresh *packets, _ int64) int { return s.roundWith(s, fresh) }

// roundWith runs a round in which each lane does the given job.
func (s *sweep) roundWith(work crew.Job, fresh *packets) (moves int) {
	s.count++
	if s.count%balanceEvery == 2 { // one sweep has measured the load by then
		s.balance()
	}
	s.inject(fresh)
	s.parity ^= 1
	return s.crew.Run(work, len(s.lanes))
}

// inject hands each fresh packet to its lane.
func (s *sweep) inject(fresh *packets) {
	for list, slots := range fresh {
		if len(s.lanes) == 1 {
			s.lanes[0].deliver(s.kernels, slots, sign(list))
			continue
		}
		for _, slot := range slots {
			l := s.owner(slot)
			l.fresh[list] = append(l.fresh[list], slot)
		}
	}
}

func (s *sweep) RunLane(i int) (moves int) {
	l := s.lanes[i]
	l.takePackets()
	for list := range s.lists() {
		l.send(list)
		l.post(list)
	}
	return l.moves
}

// lists returns how many signs the packets have.
func (s *sweep) lists() int {
	if s.signed {
		return 2
	}
	return 1
}
