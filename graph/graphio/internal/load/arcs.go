package load

import (
	"encoding/binary"
	"slices"
)

// The arcs of a file become a graph in linear time, apart from sorting each row. An ArcList
// takes 9 bytes for an arc, or 17 with a weight. Merging groups the arcs by their lower end,
// in 4 or 12 bytes more, and settles each pair. The list is released before the graph itself
// is allocated.

// chunkSize arcs are allocated at a time, so growing never copies the list.
const chunkSize = 1 << 16

// An ArcList holds arcs in the order of the file. The zero value is empty.
type ArcList struct {
	chunks   []chunk
	count    int
	line     int // of the last arc
	weighted bool
}

type chunk struct {
	ends       [][2]uint32
	weights    []float64 // nil while all are 1
	undirected []bool    // nil while none is; it may be shorter than ends
	steps      []byte    // how far each arc's line is past the last one's, as varints
}

// add appends an arc between two different codes, with a weight that is not 0.
func (l *ArcList) add(u, v uint32, w float64, line int) {
	if l.count%chunkSize == 0 {
		size := min(l.count, chunkSize) // the first chunk grows, to keep small files cheap
		l.chunks = append(l.chunks, chunk{ends: make([][2]uint32, 0, size), steps: make([]byte, 0, size)})
	}
	c := &l.chunks[len(l.chunks)-1]
	if w != 1 && c.weights == nil {
		c.weights = ones(len(c.ends), cap(c.ends))
		l.weighted = true
	}
	if c.weights != nil {
		c.weights = append(c.weights, w)
	}
	c.ends = append(c.ends, [2]uint32{u, v})
	c.steps = binary.AppendUvarint(c.steps, uint64(line-l.line))
	l.count = l.count + 1
	l.line = line
}

// undirectLast makes the last arc an edge with no direction.
func (l *ArcList) undirectLast() {
	c := &l.chunks[len(l.chunks)-1]
	c.undirected = append(append(c.undirected, make([]bool, len(c.ends)-1-len(c.undirected))...), true)
}

// UndirectAll makes every arc so far an edge with no direction.
func (l *ArcList) UndirectAll() {
	for i := range l.chunks {
		l.chunks[i].undirected = slices.Repeat([]bool{true}, len(l.chunks[i].ends))
	}
}

// graphBytes bounds the memory that making a graph of the given size takes.
func graphBytes(nodes, arcs int, weighted bool) float64 {
	if weighted {
		return 40*float64(nodes) + 40*float64(arcs)
	}
	return 32*float64(nodes) + 16*float64(arcs)
}

// lines returns the lines that list the arc from u to v, at most two of them. An
// edge with no direction runs from its lower end.
func (l *ArcList) lines(u, v int) (lines []int) {
	line := 0
	for _, c := range l.chunks {
		steps := c.steps
		for _, ends := range c.ends {
			step, size := binary.Uvarint(steps)
			line = line + int(step)
			steps = steps[size:]
			if ends == [2]uint32{uint32(u), uint32(v)} {
				lines = append(lines, line)
				if len(lines) == 2 {
					return lines
				}
			}
		}
	}
	return lines
}

func ones(length, capacity int) []float64 {
	weights := make([]float64, length, capacity)
	for i := range weights {
		weights[i] = 1
	}
	return weights
}
