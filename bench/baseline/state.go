package baseline

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/job"
)

// A problem is a digest of everything a solver was made from. A saved state is
// the problem, a head of counters, some vectors, and a CRC-32 of all those.
type problem [sha256.Size]byte

// identify digests a system and a method, which names the solver, the version of
// its saved state and its parameters.
func identify(method string, g *graph.Graph, b []float64) problem {
	return sha256.Sum256(fmt.Appendf(nil, "%s {graph %s} {b %s}\n", method, job.GraphFact(g).Value, job.VectorFact("b", b).Value))
}

func (p problem) save(head []byte, vectors ...[]float64) []byte {
	data := append(p[:], head...)
	for _, vector := range vectors {
		data = appendFloats(data, vector)
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// load fills vectors from what save returned and gives back the head. On an
// error it has changed nothing.
func (p problem) load(data []byte, headSize int, vectors ...[]float64) (head []byte, err error) {
	end := len(data) - crc32.Size
	if end < 0 || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, errors.New("the saved state is damaged or cut short")
	}
	size := headSize
	for _, vector := range vectors {
		size += 8 * len(vector)
	}
	data, ok := bytes.CutPrefix(data[:end], p[:])
	if !ok || len(data) != size {
		return nil, errors.New("the saved state is of another solver, graph, b, seed or bounds")
	}
	head, data = data[:headSize], data[headSize:]
	for _, vector := range vectors {
		for i := range vector {
			vector[i] = math.Float64frombits(binary.LittleEndian.Uint64(data))
			data = data[8:]
		}
	}
	return head, nil
}

func appendFloats(data []byte, values []float64) []byte {
	for _, v := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data
}
