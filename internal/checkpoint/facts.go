package checkpoint

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"

	"github.com/drw/drw/graph"
)

// Number is the fact that something has a numeric value.
func Number[T ~int | ~int64 | ~uint64 | ~float64](name string, value T) Fact {
	return Fact{Name: name, Value: fmt.Sprint(value)}
}

// Flag is the fact that an option is on or off.
func Flag(name string, on bool) Fact { return Fact{Name: name, Value: strconv.FormatBool(on)} }

// Vector identifies a list of numbers by a hash.
func Vector(name string, values []float64) Fact {
	sum := sha256.Sum256(appendFloats(nil, values))
	return Fact{Name: name, Value: fmt.Sprintf("hash %x", sum[:8])}
}

// Pairs identifies a list of pairs of nodes by a hash.
func Pairs(name string, pairs [][2]int) Fact {
	nodes := make([]float64, 0, 2*len(pairs))
	for _, pair := range pairs {
		nodes = append(nodes, float64(pair[0]), float64(pair[1]))
	}
	return Vector(name, nodes)
}

// Graph identifies a graph by its size and a hash of its edges. Names and
// positions are left out, since they change no result.
func Graph(g *graph.Graph) Fact {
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
