package engine

import (
	"math/bits"

	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// sweep is the state of the rounds that visit every queue.
//
// The shards are divided into lanes, one for each worker. A lane alone writes
// its queues. Packets for another lane wait in a mailbox, and their owner
// collects them at the start of the next round. The mailboxes are
// double-buffered, so a round needs one barrier and no lock.
type sweep struct {
	shards  []shardState
	senders [2][]uint64 // bitmaps of the slots that send this round, by sign

	lanes  []*lane // those in use; outside a sweep, one that owns everything
	idle   []*lane // all of them
	bounds []int   // scratch space for balancing
	pool   pool

	parity    int  // which set of mailboxes is being filled
	count     int  // sweeps so far
	unsettled bool // whether a round has run since Engine.settle
}

type shardState struct {
	stream kernels.PCG
	moves  int // in the last sweep
}

// A lane is a run of shards and the scratch space to work on them.
type lane struct {
	*Engine
	index    int
	from, to int // slots

	spilled  []uint32 // its slots whose queues overflow a byte
	moves    int      // in the last sweep
	absorbed int64    // not yet in the totals

	batch     []uint32
	draws     []uint64
	spare     [][]uint32   // for Split, one for each level of routing
	mailboxes [2][]packets // by parity and receiving lane

	_ [64]byte // keeps the next lane off this one's cache line
}

// batchSize is how many senders a lane gathers before it moves their packets:
// enough to keep the prefetcher busy, few enough to stay in the first-level cache.
const batchSize = 2048

func (e *Engine) initSweep(workers int) {
	s, slots := &e.sweep, len(e.queues)
	s.shards = make([]shardState, (slots+shard.Size-1)/shard.Size)
	s.senders = [2][]uint64{make([]uint64, slots/64), make([]uint64, slots/64)}
	workers = max(1, min(workers, len(s.shards)))
	room := min(slots, batchSize+shard.Size) + kernels.Slack
	for i := range workers {
		l := &lane{Engine: e, index: i, batch: make([]uint32, 0, room), draws: make([]uint64, room)}
		for range bits.Len(uint(workers - 1)) {
			l.spare = append(l.spare, make([]uint32, room))
		}
		l.mailboxes = [2][]packets{make([]packets, workers), make([]packets, workers)}
		s.idle = append(s.idle, l)
	}
	s.lanes = s.idle[:1]
	e.home().to = slots
	s.pool.init(workers, func(i int) { s.lanes[i].run() })
}

// home is the lane of the goroutine that calls Run.
func (e *Engine) home() *lane { return e.sweep.idle[0] }

func (e *Engine) sweepRound() (moves int) {
	s := &e.sweep
	s.count++
	if s.count%balanceEvery == 2 { // one sweep has measured the load by then
		e.balance()
	}
	home := e.home()
	for list, slots := range e.fresh {
		for ; len(slots) > batchSize; slots = slots[batchSize:] {
			home.route(slots[:batchSize], list)
		}
		home.route(slots, list)
	}
	s.parity ^= 1
	s.pool.run(len(s.lanes))
	for _, l := range s.lanes {
		moves += l.moves
	}
	return moves
}

// run is one lane's part of a sweep.
func (l *lane) run() {
	s := &l.sweep
	l.emptyMailboxes(s.parity)
	l.collect(s.parity ^ 1)
	l.settle()

	// Every queue gives up its packet before any packet arrives.
	l.kernels.Sweep(l.queues[l.from:l.to], l.tallies[l.from:l.to],
		s.senders[plus][l.from/64:l.to/64], s.senders[minus][l.from/64:l.to/64])
	if s.count%foldEvery == 0 {
		l.fold(l.from, l.to)
	}
	l.moves = l.send(plus)
	if l.signed {
		l.moves += l.send(minus)
	}
}

// send moves the packets of one sign and returns their number. Each sender draws
// from its own shard's stream, so it does not matter where batches end.
func (l *lane) send(list int) (moves int) {
	batch := l.batch
	for from := l.from; from < l.to; from += shard.Size {
		to, state := min(from+shard.Size, l.to), &l.sweep.shards[from/shard.Size]
		start := len(batch)
		batch = l.kernels.List(batch, l.sweep.senders[list][from/64:to/64], uint32(from))
		l.kernels.Fill(l.draws[start:len(batch)], &state.stream)
		state.moves = list*state.moves + len(batch) - start // plus restarts the count
		if len(batch) >= batchSize || to == l.to {
			l.kernels.Hop(batch, l.draws, l.layout.Rows())
			l.route(batch, list)
			moves += len(batch)
			batch = batch[:0]
		}
	}
	return moves
}
