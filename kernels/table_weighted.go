package kernels

import (
	"math/bits"
	"sync"
)

// tosses is the scratch space for drawing a batch of nodes, and the streams that they draw from.
type tosses struct {
	picks        [batchNodes][TableRounds]uint16 // which arc of its row each hop takes
	tied         [batchNodes + 1]uint32          // the nodes that have a pick marked as a tie
	faces, coins SFC
	ties         []tie
}

const (
	batchNodes = 8 * tileNodes // enough for the cache misses of their ties to overlap
	tieMark    = 1 << 15
)

// A tie is a pick whose coin needs more bits.
type tie struct {
	pick *uint16
	arc  uint32
	mask uint16
}

var spareTosses = sync.Pool{New: func() any { return new(tosses) }}

// drawWeighted is [Set.Draw] for weighted rows. The columns, the coins and the ties each
// have a stream, so it does not matter where batches end.
func (s Set) drawWeighted(t *Table, from, to int, stream SFC) {
	batch := spareTosses.Get().(*tosses)
	defer spareTosses.Put(batch)
	var seeds Block
	stream.next(&seeds)
	batch.faces, batch.coins = stream, NewSFC(NewPCG(seeds[0], seeds[1]))
	more := NewPCG(seeds[2], seeds[3])
	for from < to {
		r, end := s.routines(), from+min(batchNodes, (to-from)&^(tileNodes-1))
		if end == from {
			r, end = &portable, to
		}
		t.breakTies(from, batch, r.toss(t, from, end, batch), &more)
		r.place(t, from, end, batch)
		from = end
	}
}

// tossGo picks an arc for each node and round, but for the ties, which keep their column and a mark.
func tossGo(t *Table, from, to int, batch *tosses) (tied int) {
	offsets := t.rows.Offsets[from : to+1]
	for u := range to - from {
		row := t.columns[offsets[u]:offsets[u+1]]
		if len(row) == 0 {
			row = []uint16{0} // it never sends, but takes its blocks as in the vector kernels
		}
		var coins Block
		batch.coins.next(&coins)
		fair, ties := false, uint64(0)
		for !fair {
			fair, ties = tossRow(&batch.picks[u], row, &batch.faces, &coins)
		}
		if ties != 0 {
			batch.tied[tied] = uint32(u)
			tied++
		}
	}
	return tied
}

// tossRow is [follow] with coins. It decides four at a time, each in 16 bits of a word,
// and returns a word that is not 0 if any is a tie.
func tossRow(picks *[TableRounds]uint16, row []uint16, faces *SFC, coins *Block) (fair bool, ties uint64) {
	const ones, marks = 0x0001_0001_0001_0001, 0x8000_8000_8000_8000
	degree, least, mask := uint64(len(row)), unfair[len(row)], uint64(arcMasks[len(row)])*ones
	fair = true
	_, _, _ = picks[0], faces.A[0], coins[0] // checks for nil outside the loop
	for w := range coins {
		var draw uint64
		draw, faces.A[w], faces.B[w], faces.C[w] = sfcStep(faces.A[w], faces.B[w], faces.C[w], faces.Counter)
		a, b, c, d := uint64(uint16(draw))*degree, uint64(uint32(draw)>>16)*degree, uint64(uint16(draw>>32))*degree, draw>>48*degree
		if uint16(a) < least || uint16(b) < least || uint16(c) < least || uint16(d) < least {
			fair = false
			continue
		}
		a, b, c, d = a>>16, b>>16, c>>16, d>>16
		columns := uint64(row[a]) | uint64(row[b])<<16 | uint64(row[c])<<32 | uint64(row[d])<<48
		own := a | b<<16 | c<<32 | d<<48
		threshold, coin := columns|mask, coins[w]|mask
		differ := threshold ^ coin
		above := (coin&differ | ^(differ | ((threshold | marks) - coin&^marks))) & marks
		equal := ^(differ | ((differ | marks) - ones)) & marks
		four, to := own^(own^columns&mask)&(above-above>>15)|equal, (*[4]uint16)(picks[4*w:])
		to[0], to[1], to[2], to[3] = uint16(four), uint16(four>>16), uint16(four>>32), uint16(four>>48)
		ties |= equal
	}
	faces.Counter++
	return fair, ties
}

// breakTies decides the marked picks. It lists them first, since each will miss the cache.
func (t *Table) breakTies(from int, batch *tosses, tied int, more *PCG) {
	r, ties := t.rows, batch.ties[:0]
	for _, u := range batch.tied[:tied] {
		first, end := r.Offsets[from+int(u)], r.Offsets[from+int(u)+1]
		for round, pick := range &batch.picks[u] {
			if pick >= tieMark {
				batch.picks[u][round] -= tieMark
				if end > first {
					ties = append(ties, tie{&batch.picks[u][round], first + uint32(pick-tieMark), arcMasks[end-first]})
				}
			}
		}
	}
	for _, tie := range ties {
		column := t.columns[tie.arc]
		coin := uint64(column&^tie.mask)<<48 | more.Uint64()>>bits.LeadingZeros16(tie.mask)
		pick := *tie.pick
		if r.toss(tie.arc, coin) != r.Aliases[tie.arc].Own {
			pick = column & tie.mask
		}
		*tie.pick = pick
	}
	batch.ties = ties
}

// placeGo writes what the picks hold into the table.
func placeGo(t *Table, from, to int, batch *tosses) {
	offsets := t.rows.Offsets[from : to+1]
	if t.steps != nil {
		placeHops(t.steps[from:], t.stride, offsets, t.arcs.steps, batch)
	} else {
		placeHops(t.targets[from:], t.stride, offsets, t.arcs.targets, batch)
	}
}

func placeHops[H hop](table []H, stride int, offsets []uint32, arcs []H, batch *tosses) {
	var tile tile[H]
	for first, nodes := 0, len(offsets)-1; first < nodes; first += tileNodes {
		for u := first; u < min(first+tileNodes, nodes); u++ {
			if column, row := tile.column(u-first), arcs[offsets[u]:offsets[u+1]]; len(row) > 0 {
				picks := &batch.picks[u]
				for round := 0; round < TableRounds; round += 4 {
					to, four := (*[4 * tileNodes]H)(column[round*tileNodes:]), (*[4]uint16)(picks[round:])
					to[0], to[tileNodes], to[2*tileNodes], to[3*tileNodes] = row[four[0]], row[four[1]], row[four[2]], row[four[3]]
				}
			}
		}
		tile.store(table[first:], stride)
	}
}
