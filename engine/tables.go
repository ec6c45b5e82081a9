package engine

import (
	"slices"

	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// tables is the way that sweeps, and reads each sender's hop from a table.
//
// Once in a block of [kernels.TableRounds] rounds a shard draws a hop for each of
// its nodes and each of those rounds. No hop serves two rounds, and one that goes
// unused was independent of everything, so the law is the sweep's. The hops depend
// on the seed, the shard and the block alone. They are no part of the state, and
// a shard draws them when it first has a sender.
type tables struct {
	*sweep
	table  *kernels.Table // made when the way is first entered
	seed   uint64
	blocks []int64 // by shard: the block whose hops it holds, or -1
	number int64   // of this round
}

// tablesPayFrom returns the moves in a round from which tables are faster than the
// sweep. Drawing costs as much for a node as for three cache lines of its row, and
// spares each move twice as much where the rows are too large for a cache.
// BenchmarkWays measures both sides.
func tablesPayFrom(rows *kernels.Rows) int {
	const cache = 16 << 20
	bytes, saving := 2*len(rows.Steps)+4*len(rows.Targets), 20
	if bytes > cache {
		saving *= 2
	}
	return 48 + (3*len(rows.Offsets)+bytes/64)/saving
}

func (t *tables) name() Way { return Tables }

func (t *tables) begin(p Process) {
	t.seed, t.blocks = p.Seed, slices.Repeat([]int64{-1}, len(t.shards))
}

func (t *tables) save(*snapshot)    {}
func (t *tables) restore(*snapshot) {}

func (t *tables) enter() {
	if t.table == nil {
		t.table = kernels.NewTable(t.rows)
	}
	t.sweep.enter()
}

func (t *tables) round(fresh *packets, number int64) int {
	t.number = number
	return t.roundWith(t, fresh)
}

func (t *tables) runLane(i int) {
	l := t.lanes[i]
	l.takePackets()
	l.moves = 0
	for from := l.from; from < l.to; from += shard.Size {
		moves := t.send(l, from, plus)
		if t.signed {
			moves += t.send(l, from, minus)
		}
		t.shards[from/shard.Size].moves = moves
		l.moves += moves
	}
}

// send moves the packets of one sign from the shard that starts at a slot, and returns their number.
func (t *tables) send(l *lane, from, list int) (moves int) {
	senders := t.senders[list][from/64 : min(from+shard.Size, l.to)/64]
	if !slices.ContainsFunc(senders, func(word uint64) bool { return word != 0 }) {
		return 0
	}
	t.refresh(from / shard.Size)
	batch := t.kernels.Read(l.batch, senders, uint32(from), t.table, int(t.number%kernels.TableRounds))
	l.route(batch, list)
	return len(batch)
}

// refresh gives a shard the hops of this round's block. The shards' blocks are
// staggered, so that every round does the same share of the drawing.
func (t *tables) refresh(i int) {
	const shardBits = 31 - 12 // slots are below 2³¹
	if block := (t.number + int64(i)) / kernels.TableRounds; block != t.blocks[i] {
		stream := kernels.NewPCG(t.seed, firstTableStream+uint64(block)<<shardBits+uint64(i))
		t.kernels.Draw(t.table, i*shard.Size, min((i+1)*shard.Size, len(t.rows.Offsets)-1), kernels.NewSFC(stream))
		t.blocks[i] = block
	}
}
