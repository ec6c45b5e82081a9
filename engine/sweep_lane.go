package engine

import (
	"math/bits"

	"golang.org/x/sys/cpu"

	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// A lane is one worker's run of shards in a sweep, and the scratch space to work on them.
type lane struct {
	// Other lanes read these, which seldom change.
	sweep *sweep
	index int
	first uint32        // slot
	mail  [2]postOffice // by parity
	_     cpu.CacheLinePad

	region
	moves int // in this sweep

	bursts, unsent [2][]burst                 // by sign: this round's, in the order of their slots, and the end of that
	seconds        [2][shard.Size / 64]uint64 // by sign: the slots of one shard that have a burst

	batch []uint32
	draws []uint64
	spare [][]uint32 // for Split, one for each level of sorting
	inbox [][]uint32 // for the mailboxes that it collects

	fresh     packets     // this round's injections
	held      [2]int      // by side: the packets in the sacks that it is filling
	registers [2]register // by parity

	_ cpu.CacheLinePad
}

// batchSize is how many senders a lane gathers before it moves their packets: enough
// to keep the prefetcher busy, and few enough to stay in the first-level cache.
const batchSize = 2048

// batchRoom holds the longest batch, which is one shard past its size.
const batchRoom = batchSize + shard.Size + kernels.Slack

func newLane(s *sweep, index, lanes int) *lane {
	l := &lane{region: region{counters: s.counters}, sweep: s, index: index}
	for parity := range l.mail {
		l.mail[parity], l.registers[parity] = newPostOffice(lanes)
	}
	return l
}

// equip gives a lane its scratch space when it is first used. Many engines never sweep.
func (l *lane) equip() {
	if l.batch != nil {
		return
	}
	lanes := len(l.sweep.idle)
	l.batch, l.draws = make([]uint32, 0, batchRoom), make([]uint64, batchRoom)
	l.spare, l.inbox = make([][]uint32, bits.Len(uint(lanes))), make([][]uint32, 0, wholeLines(lanes))
}

// takePackets collects the mail and takes a packet from each busy queue. Every
// queue gives up its packet before any of this round's arrives.
func (l *lane) takePackets() {
	s := l.sweep
	l.moves = 0
	l.emptyMailboxes(s.parity)
	l.collect(s.parity ^ 1)
	for list, slots := range l.fresh {
		if len(slots) > 0 {
			l.deliver(s.kernels, slots, sign(list))
			l.fresh[list] = slots[:0]
		}
	}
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
		if s.rotors == nil {
			s.kernels.Fill(l.draws[start:len(batch)], &state.stream)
		}
		state.moves = list*state.moves + len(batch) - start // plus restarts the count
		if len(l.unsent[list]) > 0 {
			batch = l.addBursts(batch, from, list)
		}
		if len(batch) >= batchSize || to == l.to {
			batch = l.hop(batch, list)
		}
	}
}

// hop moves a batch of packets that have any draws that they need, and returns it emptied.
func (l *lane) hop(batch []uint32, list int) []uint32 {
	if s := l.sweep; s.rotors == nil {
		s.kernels.Hop(batch, l.draws, s.rows)
	} else {
		s.kernels.Turn(batch, sign(list), l.draws, s.rotors)
	}
	l.route(batch, list)
	l.moves += len(batch)
	return batch[:0]
}
