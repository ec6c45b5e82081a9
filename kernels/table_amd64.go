//go:build !purego

package kernels

// Each draw names its kernels, since a call through a value would move the stream to the heap.

func tablesInAVX2(r *routines) {
	r.draw = func(t *Table, from, to int, stream SFC) SFC {
		if t.steps != nil {
			drawStepsAVX2(t.steps[from:], t.stride, t.offsets(from, to), t.arcs.steps, &stream, &unfair[0])
		} else {
			drawTargetsAVX2(t.targets[from:], t.stride, t.offsets(from, to), t.arcs.targets, &stream, &unfair[0])
		}
		return stream
	}
	r.toss, r.place = tosser(tossAVX2), placer(placeStepsAVX2, placeTargetsAVX2)
	r.readSteps, r.readTargets = reader(readStepsAVX2), reader(readTargetsAVX2)
}

func tablesInAVX512(r *routines) {
	r.draw = func(t *Table, from, to int, stream SFC) SFC {
		if t.steps != nil {
			drawStepsAVX512(t.steps[from:], t.stride, t.offsets(from, to), t.arcs.steps, &stream, &unfair[0])
		} else {
			drawTargetsAVX512(t.targets[from:], t.stride, t.offsets(from, to), t.arcs.targets, &stream, &unfair[0])
		}
		return stream
	}
	r.toss, r.place = tosser(tossAVX512), placer(placeStepsAVX512, placeTargetsAVX512)
	r.readSteps, r.readTargets = reader(readStepsAVX512), reader(readTargetsAVX512)
}

// offsets returns one for each of some nodes. The kernels also read the one after the last.
func (t *Table) offsets(from, to int) []uint32 { return t.rows.Offsets[from : to+1][:to-from] }

func reader[H hop](read func([]uint32, []uint64, uint32, []H, *packTable) int) func([]uint32, []uint64, uint32, []H) int {
	return func(nodes []uint32, bitmap []uint64, first uint32, hops []H) int {
		return read(nodes, bitmap, first, hops, &packs)
	}
}

func tosser(toss func(picks *uint16, tied *uint32, offsets []uint32, arcs []uint16, stream, coins *SFC, unfair, masks *uint16) int) func(*Table, int, int, *tosses) int {
	return func(t *Table, from, to int, b *tosses) int {
		return toss(&b.picks[0][0], &b.tied[0], t.offsets(from, to), t.columns, &b.faces, &b.coins, &unfair[0], &arcMasks[0])
	}
}

func placer(steps func([]int16, int, []uint32, []int16, *uint16), targets func([]uint32, int, []uint32, []uint32, *uint16)) func(*Table, int, int, *tosses) {
	return func(t *Table, from, to int, b *tosses) {
		if t.steps != nil {
			steps(t.steps[from:], t.stride, t.offsets(from, to), t.arcs.steps, &b.picks[0][0])
		} else {
			targets(t.targets[from:], t.stride, t.offsets(from, to), t.arcs.targets, &b.picks[0][0])
		}
	}
}

//go:noescape
func drawStepsAVX512(table []int16, stride int, offsets []uint32, arcs []int16, stream *SFC, unfair *uint16)

//go:noescape
func drawStepsAVX2(table []int16, stride int, offsets []uint32, arcs []int16, stream *SFC, unfair *uint16)

//go:noescape
func drawTargetsAVX512(table []uint32, stride int, offsets, arcs []uint32, stream *SFC, unfair *uint16)

//go:noescape
func drawTargetsAVX2(table []uint32, stride int, offsets, arcs []uint32, stream *SFC, unfair *uint16)

//go:noescape
func readStepsAVX512(nodes []uint32, bitmap []uint64, first uint32, hops []int16, packs *packTable) int

//go:noescape
func readStepsAVX2(nodes []uint32, bitmap []uint64, first uint32, hops []int16, packs *packTable) int

//go:noescape
func readTargetsAVX512(nodes []uint32, bitmap []uint64, first uint32, hops []uint32, packs *packTable) int

//go:noescape
func readTargetsAVX2(nodes []uint32, bitmap []uint64, first uint32, hops []uint32, packs *packTable) int

//go:noescape
func tossAVX512(picks *uint16, tied *uint32, offsets []uint32, arcs []uint16, stream, coins *SFC, unfair, masks *uint16) int

//go:noescape
func placeStepsAVX512(table []int16, stride int, offsets []uint32, arcs []int16, picks *uint16)

//go:noescape
func placeTargetsAVX512(table []uint32, stride int, offsets, arcs []uint32, picks *uint16)

//go:noescape
func tossAVX2(picks *uint16, tied *uint32, offsets []uint32, arcs []uint16, stream, coins *SFC, unfair, masks *uint16) int

//go:noescape
func placeStepsAVX2(table []int16, stride int, offsets []uint32, arcs []int16, picks *uint16)

//go:noescape
func placeTargetsAVX2(table []uint32, stride int, offsets, arcs []uint32, picks *uint16)
