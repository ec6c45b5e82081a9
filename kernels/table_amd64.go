//go:build !purego

package kernels

// drawVector draws for whole tiles. It reads one offset past the slice.
func (s Set) drawVector(t *Table, from int, offsets []uint32, stream *SFC) {
	switch {
	case s.kind == AVX512 && t.steps != nil:
		drawStepsAVX512(t.steps[from:], t.stride, offsets, t.rows.Steps, stream, &unfair[0])
	case s.kind == AVX512:
		drawTargetsAVX512(t.targets[from:], t.stride, offsets, t.rows.Targets, stream, &unfair[0])
	case t.steps != nil:
		drawStepsAVX2(t.steps[from:], t.stride, offsets, t.rows.Steps, stream, &unfair[0])
	default:
		drawTargetsAVX2(t.targets[from:], t.stride, offsets, t.rows.Targets, stream, &unfair[0])
	}
}

func (s Set) readStepsVector(nodes []uint32, bitmap []uint64, first uint32, steps []int16) int {
	if s.kind == AVX512 {
		return readStepsAVX512(nodes, bitmap, first, steps, &packs)
	}
	return readStepsAVX2(nodes, bitmap, first, steps, &packs)
}

func (s Set) readTargetsVector(nodes []uint32, bitmap []uint64, targets []uint32) int {
	if s.kind == AVX512 {
		return readTargetsAVX512(nodes, bitmap, 0, targets, &packs)
	}
	return readTargetsAVX2(nodes, bitmap, 0, targets, &packs)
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
