package engine

import (
	"math"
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
	number int64 // of this round
}

// cache is the size from which rows are taken to be read from memory.
const cache = 16 << 20

// tablesPayFrom returns the moves in a round from which tables are faster than the sweep.
// Its factors are fitted to BenchmarkWays, which measures both sides.
//
// Drawing costs as much for a node as for three cache lines of its row, and spares each
// move twice as much where the rows are too large for a cache. Where they are not, a table
// of 32-bit targets reads more memory than it spares, and a weighted one is slower than
// the sweep in portable Go.
func tablesPayFrom(rows *kernels.Rows) int {
	nodes := len(rows.Offsets)
	if arcs := len(rows.Aliases); aliasBytes*arcs > cache {
		const nodesPerMove, arcsPerMove = 6, 640 // whose drawing costs what one move is spared
		return nodes/nodesPerMove + arcs/arcsPerMove
	} else if arcs > 0 {
		return math.MaxInt
	}
	const (
		leastMoves   = 48 // under which no way is faster than the frontier
		cacheLine    = 64
		linesPerNode = 3
	)
	bytes := 2*len(rows.Steps) + 4*len(rows.Targets)
	drawing := linesPerNode*nodes + bytes/cacheLine // a table's cost, in cache lines
	spared := 20                                    // by a move in each of its rounds, in the same unit
	if bytes > cache {
		spared *= 2
	} else if rows.Targets != nil {
		spared /= 3
	}
	return leastMoves + drawing/spared
}

// aliasBytes is the size of a [kernels.Alias].
const aliasBytes = 12

func (t *tables) name() Way { return Tables }

func (t *tables) begin(p Process) { t.seed = p.Seed }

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

func (t *tables) RunLane(i int) (moves int) {
	l := t.lanes[i]
	l.takePackets()
	for list := range t.lists() {
		t.send(l, list)
		l.post(list)
	}
	return l.moves
}

// send moves a lane's packets of one sign.
func (t *tables) send(l *lane, list int) {
	batch := l.batch
	for from := l.from; from < l.to; from += shard.Size {
		to, state := min(from+shard.Size, l.to), &t.shards[from/shard.Size]
		start, senders := len(batch), t.senders[list][from/64:to/64]
		if slices.ContainsFunc(senders, func(word uint64) bool { return word != 0 }) {
			t.refresh(from / shard.Size)
			batch = t.kernels.Read(batch, senders, uint32(from), t.table, int(t.number%kernels.TableRounds))
		}
		state.moves = list*state.moves + len(batch) - start // plus restarts the count
		bursts := len(l.unsent[list]) > 0
		if bursts || len(batch) >= batchSize || to == l.to {
			l.route(batch, list)
			l.moves, batch = l.moves+len(batch), batch[:0]
		}
		if bursts {
			l.hop(l.addBursts(batch, from, list), list)
		}
	}
}

// refresh gives a shard the hops of this round's block. All the shards change blocks in
// the same round. If they took turns, every round would wait for whichever lane was drawing.
func (t *tables) refresh(i int) {
	const shardBits = 31 - 12 // slots are below 2³¹
	if state, block := &t.shards[i], t.number/kernels.TableRounds; block != state.block {
		stream := kernels.NewPCG(t.seed, firstTableStream+uint64(block)<<shardBits+uint64(i))
		t.kernels.Draw(t.table, i*shard.Size, min((i+1)*shard.Size, len(t.rows.Offsets)-1), kernels.NewSFC(stream))
		state.block = block
	}
}
