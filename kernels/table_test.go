package kernels

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// tableRows returns rows of the given degrees in both forms, with random arcs.
func tableRows(random *rand.Rand, degrees []int) (forms [2]*Rows) {
	offsets := []uint32{0}
	for u, degree := range degrees {
		offsets = append(offsets, offsets[u]+uint32(degree))
	}
	arcs := int(offsets[len(degrees)])
	steps, targets := make([]int16, arcs, arcs+Slack), make([]uint32, arcs, arcs+Slack)
	for i := range arcs {
		steps[i], targets[i] = int16(random.Uint32()), random.Uint32()
	}
	return [2]*Rows{{Offsets: offsets, Steps: steps}, {Offsets: offsets, Targets: targets}}
}

// fairPicks is the definition of a node's draws.
func fairPicks(degree int, stream *SFC) (picks [TableRounds]int) {
	for fair := false; !fair; {
		var draws Block
		stream.next(&draws)
		fair = true
		for round := range picks {
			product := int(uint16(draws[round/4]>>(round%4*16))) * degree
			picks[round], fair = product>>16, fair && product%(1<<16) >= 1<<16%max(degree, 1)
		}
	}
	return picks
}

func TestTable(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		degrees := slices.Concat(lengths, []int{2, 5, 6, 3000, 3856, MaxTableDegree - 1, MaxTableDegree})
		for len(degrees) < 300 {
			degrees = append(degrees, random.IntN(100))
		}
		random.Shuffle(len(degrees), func(i, j int) { degrees[i], degrees[j] = degrees[j], degrees[i] })
		for _, rows := range tableRows(random, degrees) {
			table, picks := NewTable(rows), make([][TableRounds]int, len(degrees))
			for _, span := range [][2]int{{96, len(degrees)}, {64, 96}, {0, 64}} {
				stream := NewSFC(NewPCG(random.Uint64(), 0))
				s.Draw(table, span[0], span[1], stream)
				for u := span[0]; u < span[1]; u++ {
					picks[u] = fairPicks(degrees[u], &stream)
				}
			}
			for round := range TableRounds {
				first := 64 * (round % 2)
				bitmap, want := make([]uint64, 5-round%2), []uint32{7}
				for u := first; u < len(degrees); u++ {
					if degrees[u] == 0 || random.IntN(8) < round%9 {
						continue
					}
					bitmap[(u-first)/64] |= 1 << (u % 64)
					arc := int(rows.Offsets[u]) + picks[u][round]
					if rows.Steps != nil {
						want = append(want, uint32(u+int(rows.Steps[arc])))
					} else {
						want = append(want, rows.Targets[arc])
					}
				}
				nodes := append(guarded[uint32](t, 0, 1+64*len(bitmap)), 7)
				require.Equal(t, want, s.Read(nodes, bitmap, uint32(first), table, round))
			}
		}
	})
}

// Of the 2¹⁶ fractions, those that are not drawn again fall on every arc equally often.
func TestTableDrawsAreExactlyFair(t *testing.T) {
	for _, degree := range []int{1, 2, 3, 31, 32, 33, 64, 65, 1000, 3856, MaxTableDegree} {
		counts := make([]int, degree)
		for fraction := range 1 << 16 {
			if product := fraction * degree; uint16(product) >= unfair[degree] {
				counts[product>>16]++
			}
		}
		require.Equal(t, slices.Repeat([]int{1 << 16 / degree}, degree), counts)
	}
}

func TestRowsThatFitNoTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, rows := range []*Rows{{Peers: 5}, weightedRows(random, []int{MaxTableDegree + 1}, false), tableRows(random, []int{1, MaxTableDegree + 1})[0]} {
		require.False(t, rows.FitTable())
		require.Panics(t, func() { NewTable(rows) })
	}
}
