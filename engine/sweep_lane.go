package engine

import (
	"math/bits"

	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// A lane is one worker's run of shards in a sweep, and the scratch space to work on them.
type lane struct {
	region
	sweep *sweep
	index int
	moves int // in the last sweep

	bursts, unsent [2][]burst // by sign: this round's, in the order of their slots, and the end of that

	batch     []uint32
	draws     []uint64
	spare     [][]uint32   // for Split, one for each level of routing
	mailboxes [2][]packets // by parity and receiving lane

	_ [64]byte // keeps the next lane off this one's cache line
}

// batchSize is how many senders a lane gathers before it moves their packets:
// enough to keep the prefetcher busy, few enough to stay in the first-level cache.
const batchSize = 2048

func newLane(s *sweep, index, lanes int) *lane {
	const room = batchSize + shard.Size + kernels.Slack
	l := &lane{
		region: region{counters: s.counters}, sweep: s, index: index,
		batch: make([]uint32, 0, room), draws: make([]uint64, room),
		mailboxes: [2][]packets{make([]packets, lanes), make([]packets, lanes)},
	}
	for range bits.Len(uint(lanes - 1)) {
		l.spare = append(l.spare, make([]uint32, room))
	}
	return l
}

// takePackets collects the mail and takes a packet from each busy queue. Every
// queue gives up its packet before any of this round's arrives.
func (l *lane) takePackets() {
	s := l.sweep
	l.moves = 0
	l.emptyMailboxes(s.parity)
	l.collect(s.parity ^ 1)
	l.settle()
	s.kernels.Sweep(l.queues[l.from:l.to], l.tallies[l.from:l.to],
		s.senders[plus][l.from/64:l.to/64], s.senders[minus][l.from/64:l.to/64])
	every := foldEvery
	if s.capacity > 1 {
		l.takeBursts()
		every /= 2
	}
	if s.count%every == 0 {
		l.fold(l.from, l.to)
	}
}

// send moves the packets of one sign. Each sender draws from its own shard's
// stream, so it does not matter where batches end.
func (l *lane) send(list int) {
	s, batch := l.sweep, l.batch
	for from := l.from; from < l.to; from += shard.Size {
		to, state := min(from+shard.Size, l.to), &s.shards[from/shard.Size]
		start := len(batch)
		batch = s.kernels.List(batch, s.senders[list][from/64:to/64], uint32(from))
		s.kernels.Fill(l.draws[start:len(batch)], &state.stream)
		state.moves = list*state.moves + len(batch) - start // plus restarts the count
		if len(l.unsent[list]) > 0 {
			batch = l.addBursts(batch, from, list)
		}
		if len(batch) >= batchSize || to == l.to {
			batch = l.hop(batch, list)
		}
	}
}

// hop moves a batch of packets that have their draws, and returns it emptied.
func (l *lane) hop(batch []uint32, list int) []uint32 {
	l.sweep.kernels.Hop(batch, l.draws, l.sweep.rows)
	l.route(batch, list)
	l.moves += len(batch)
	return batch[:0]
}
