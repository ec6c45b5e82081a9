package job

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"

	"github.com/drw/drw/graph"
)

// A Fact is something that must be the same for work to resume.
type Fact struct{ Name, Value string }

// NumberFact is the fact that something has a numeric value.
func NumberFact[T ~int | ~int64 | ~uint64 | ~float64](name string, value T) Fact {
	return Fact{Name: name, Value: fmt.Sprint(value)}
}

// FlagFact is the fact that an option is on or off.
func FlagFact(name string, on bool) Fact { return Fact{Name: name, Value: strconv.FormatBool(on)} }

// VectorFact identifies a list of numbers by a hash.
func VectorFact(name string, values []float64) Fact {
	sum := sha256.Sum256(appendFloats(nil, values))
	return Fact{Name: name, Value: fmt.Sprintf("hash %x", sum[:8])}
}

// PairsFact identifies a list of pairs of nodes by a hash.
func PairsFact(name string, pairs [][2]int) Fact {
	nodes := make([]float64, 0, 2*len(pairs))
	for _, pair := range pairs {
		nodes = append(nodes, float64(pair[0]), float64(pair[1]))
	}
	return VectorFact(name, nodes)
}

// GraphFact identifies a graph by its size and a hash of its edges. Names and
// positions are left out, since they change no result.
func GraphFact(g *graph.Graph) Fact {
	sum := sha256.New()
	var row []byte
	for u := 0; u < g.Nodes() && !g.Implicit(); u++ {
		row = binary.LittleEndian.AppendUint32(row[:0], uint32(len(g.Neighbors(u))))
		for _, v := range g.Neighbors(u) {
			row = binary.LittleEndian.AppendUint32(row, uint32(v))
		}
		row = appendFloats(row, g.Weights(u))
		sum.Write(row)
	}
	return Fact{Name: "graph", Value: fmt.Sprintf("%d nodes, %d edges, hash %x", g.Nodes(), g.Edges(), sum.Sum(nil)[:8])}
}

func appendFloats(data []byte, values []float64) []byte {
	for _, x := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
	}
	return data
}
