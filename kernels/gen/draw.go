package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror table.go.
const tableRounds, tileNodes = 32, 32

// pickBytes is the size of a tile's picks.
const pickBytes = tileNodes * blockBytes

// A hopForm is what a table holds.
type hopForm struct {
	name, goType string
	bytes        int
}

var steps, targets = hopForm{"Steps", "int16", 2}, hopForm{"Targets", "uint32", 4}

// A tile is the scratch space for drawing 32 nodes' hops, and where their rows are.
type tile struct {
	isa
	form          hopForm
	offsets, arcs reg.Register
	picks, hops   op.Mem // by node and then round: which arc of the row, and what it holds
}

// draw emits three passes over each tile. They are apart because AVX2 has too few registers for two at once.
func draw(s isa, form hopForm) {
	asm.TEXT("draw"+form.name+s.name, 0,
		fmt.Sprintf("func(table []%s, stride int, offsets []uint32, arcs []%[1]s, stream, unfair *byte)", form.goType))
	scratch := alignedLocal(pickBytes + tileNodes*tableRounds*form.bytes)
	t := tile{s, form, base("offsets"), base("arcs"), scratch, scratch.Offset(pickBytes)}

	table, first := base("table"), zero()
	loop("tile", first, length("offsets"), tileNodes, func() {
		t.roll()
		t.follow(false)
		t.transpose(table)
		asm.ADDQ(op.U32(4*tileNodes), t.offsets)
		asm.ADDQ(op.U32(tileNodes*form.bytes), table)
	})
	asm.SFENCE()
	finish()
}

// alignedLocal returns room on the stack that starts on a cache line.
func alignedLocal(bytes int) op.Mem {
	scratch := asm.GP64()
	asm.LEAQ(asm.AllocLocal(blockBytes+bytes).Offset(blockBytes), scratch)
	asm.ANDQ(op.I8(-blockBytes), scratch)
	return at(scratch)
}

// fetchAhead fetches rows that come later than the given one.
func fetchAhead(row reg.Register) {
	const ahead = 4096
	asm.PREFETCHT0(at(row).Offset(ahead))
	asm.PREFETCHT0(at(row).Offset(ahead + blockBytes))
}

// eachNode emits a loop over the tile. The body gets a node's row, its degree, and 64 times its number.
func (t tile) eachNode(name string, body func(row, degree reg.GPVirtual, place reg.Register)) {
	node, place := zero(), zero()
	asm.Label(name)
	row, degree := asm.GP64(), asm.GP64()
	asm.MOVL(element(t.offsets, node, 4), row.As32())
	asm.MOVL(element(t.offsets, node, 4).Offset(4), degree.As32())
	asm.SUBL(row.As32(), degree.As32())
	asm.LEAQ(element(t.arcs, row, uint8(t.form.bytes)), row)
	body(row, degree, place)
	asm.ADDQ(op.U8(blockBytes), place)
	asm.INCQ(node)
	asm.CMPQ(node, op.U8(tileNodes))
	asm.JLT(op.LabelRef(name))
}

func indexed(m op.Mem, index reg.Register, scale int) op.Mem {
	m.Index, m.Scale = index, uint8(scale)
	return m
}

// roll picks each node's arcs, and meanwhile fetches rows that come later.
func (t tile) roll() {
	stream, unfair := loadSFC(t.isa, at(word("stream"))), word("unfair")
	t.eachNode("roll", func(row, degree reg.GPVirtual, place reg.Register) {
		fetchAhead(row)
		faces, least := broadcast(asm.VPBROADCASTW, degree, t.vector()), t.vector()
		asm.VPBROADCASTW(element(unfair, degree, 2), least)
		asm.Label("again")
		var shortfalls []vec
		stream.next(func(p int, draw vec) {
			whole := t.vector()
			asm.VPMULHUW(faces, draw, whole)
			t.move(whole, t.part(indexed(t.picks, place, 1), 0, p))
			asm.VPMULLW(faces, draw, draw)
			asm.VPSUBUSW(draw, least, draw)
			shortfalls = append(shortfalls, draw)
		})
		t.test(shortfalls)
		asm.JNZ(op.LabelRef("again"))
	})
	stream.store()
}

// follow looks the picks up in the rows, 64 bytes of a row at a time. A
// permutation of registers does that several times as fast as a gather.
// It fetches ahead if no other pass does.
func (t tile) follow(fetch bool) {
	perLine, perVector := blockBytes/t.form.bytes, t.bytes/t.form.bytes
	search := t.searcher()
	t.eachNode("follow", func(row, degree reg.GPVirtual, place reg.Register) {
		if fetch {
			fetchAhead(row)
		}
		// Two vectors of picks at a time are what AVX2 has registers for.
		for first := 0; first < tableRounds; first += 2 * perVector {
			var lookups []lookup
			for round := first; round < min(first+2*perVector, tableRounds); round += perVector {
				from, picks := indexed(t.picks, place, 1).Offset(2*round), t.vector()
				if t.form == steps {
					t.move(from, picks)
				} else {
					asm.VPMOVZXWD(from, picks)
				}
				lookups = append(lookups, search(picks))
			}
			name, arc := fmt.Sprint("line", first), asm.GP64()
			for _, l := range lookups {
				l.first(at(row))
			}
			asm.MOVQ(op.U32(perLine), arc)
			loop(name, arc, degree, uint8(perLine), func() {
				for _, l := range lookups {
					l.next(element(row, arc, uint8(t.form.bytes)))
				}
			})
			for i, l := range lookups {
				t.move(l.found, indexed(t.hops, place, t.form.bytes/2).Offset(first*t.form.bytes+i*t.bytes))
			}
		}
	})
}

// transpose writes the tile to the table by round, in whole lines that bypass the cache.
//
// A square is as many nodes and rounds as 16 bytes hold hops. Each 16 bytes of a
// vector load a square of their own, and all are transposed at once.
func (t tile) transpose(table reg.Register) {
	side, squares := 16/t.form.bytes, t.bytes/16
	stride, line, round := word("stride"), asm.GP64(), zero()
	asm.IMUL3Q(op.U8(t.form.bytes), stride, stride)
	asm.MOVQ(table, line)
	asm.Label("rounds")
	hops := func(node int) op.Mem {
		return indexed(t.hops, round, t.form.bytes).Offset(node * tableRounds * t.form.bytes)
	}
	vectors := tileNodes / (side * squares)
	for v := range vectors {
		var rows []vec
		for i := range side {
			node := v*side*squares + i
			rows = append(rows, t.loadSquares(func(square int) op.Mem { return hops(node + square*side) }))
		}
		for i, column := range t.transposeSquares(rows, t.form.bytes) {
			t.move(column, t.picks.Offset((i*vectors+v)*t.bytes)) // the picks are spent
		}
	}
	for i := range side {
		for v := range vectors {
			asm.VMOVNTDQ(t.load(t.picks.Offset((i*vectors+v)*t.bytes)), at(line).Offset(v*t.bytes))
		}
		asm.ADDQ(stride, line)
	}
	asm.ADDQ(op.U8(side), round)
	asm.CMPQ(round, op.U8(tableRounds))
	asm.JLT(op.LabelRef("rounds"))
}

// loadSquares loads each 16 bytes of a vector from a place of their own.
func (s isa) loadSquares(from func(square int) op.Mem) vec {
	v := s.vector()
	if !s.wide() {
		asm.VBROADCASTI128(from(0), v)
		asm.VINSERTI128(op.U8(1), from(1), v, v)
		return v
	}
	asm.VBROADCASTI32X4(from(0), v)
	for square := 1; square < 4; square++ {
		asm.VINSERTI32X4(op.U8(square), from(square), v, v)
	}
	return v
}

// transposeSquares riffles the two halves of the rows together, once for each bit of their number.
func (s isa) transposeSquares(rows []vec, bytes int) []vec {
	low, high := asm.VPUNPCKLWD, asm.VPUNPCKHWD
	if bytes == 4 {
		low, high = asm.VPUNPCKLDQ, asm.VPUNPCKHDQ
	}
	for half, span := len(rows)/2, 1; span < len(rows); span *= 2 {
		var riffled []vec
		for i := range half {
			riffled = append(riffled, s.apply(ternary(low), rows[half+i], rows[i]), s.apply(ternary(high), rows[half+i], rows[i]))
		}
		rows = riffled
	}
	return rows
}
