package kernels

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

// weightedRows returns rows of the given degrees with random alias tables. More nodes
// without arcs follow as their neighbours: near enough for steps, or too far.
func weightedRows(random *rand.Rand, degrees []int, far bool) *Rows {
	first := uint32(0)
	if far {
		first = 40_000
	}
	r := &Rows{Offsets: []uint32{0}}
	for _, degree := range degrees {
		row := random.Perm(2 * max(degree, 1))[:degree]
		for _, v := range row {
			r.Aliases = append(r.Aliases, Alias{random.Uint32(), first + uint32(v), first + uint32(row[random.IntN(degree)])})
			r.Fine = append(r.Fine, random.Uint32())
		}
		r.Offsets = append(r.Offsets, uint32(len(r.Aliases)))
	}
	r.Offsets = append(r.Offsets, slices.Repeat(r.Offsets[len(degrees):], int(first)+2*slices.Max(degrees))...)
	return r
}

// weightedHops is the definition of a draw on weighted rows. It also counts the ties.
func weightedHops(r *Rows, from, to int, stream SFC) (hops [][TableRounds]uint32, ties int) {
	var seeds, coins Block
	stream.next(&seeds)
	coinStream, more := NewSFC(NewPCG(seeds[0], seeds[1])), NewPCG(seeds[2], seeds[3])
	hops = make([][TableRounds]uint32, to-from)
	for u := from; u < to; u++ {
		first, degree := int(r.Offsets[u]), int(r.Offsets[u+1]-r.Offsets[u])
		picks := fairPicks(degree, &stream)
		coinStream.next(&coins)
		if degree == 0 {
			continue
		}
		for round, pick := range picks {
			alias, known := r.Aliases[first+pick], 16-bits.Len(uint(degree-1))
			threshold := uint64(alias.Threshold)<<32 | uint64(r.Fine[first+pick])
			coin := coins[round/4] >> (round % 4 * 16) << 48 >> (64 - known) << (64 - known)
			if coin>>(64-known) == threshold>>(64-known) {
				coin, ties = coin|more.Uint64()>>known, ties+1
			}
			hops[u-from][round] = alias.Other
			if coin < threshold {
				hops[u-from][round] = alias.Own
			}
		}
	}
	return hops, ties
}

func TestWeightedTable(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		degrees := slices.Concat(lengths, []int{2, 5, 6, 2049, 3000, 3856, MaxTableDegree - 1, MaxTableDegree})
		for len(degrees) < 11*64-7 {
			degrees = append(degrees, random.IntN(100))
		}
		random.Shuffle(len(degrees), func(i, j int) { degrees[i], degrees[j] = degrees[j], degrees[i] })
		for _, far := range []bool{false, true} {
			rows := weightedRows(random, degrees, far)
			table, want, ties := NewTable(rows), make([][TableRounds]uint32, len(degrees)), 0
			require.Equal(t, far, table.targets != nil)
			for _, span := range [][2]int{{96, len(degrees)}, {64, 96}, {0, 64}} {
				stream := NewSFC(NewPCG(random.Uint64(), 0))
				s.Draw(table, span[0], span[1], stream)
				hops, tied := weightedHops(rows, span[0], span[1], stream)
				copy(want[span[0]:], hops)
				ties += tied
			}
			require.Greater(t, ties, 20)
			for round := range TableRounds {
				bitmap, hops := make([]uint64, 11), []uint32{}
				for u, degree := range degrees {
					if degree > 0 {
						bitmap[u/64], hops = bitmap[u/64]|1<<(u%64), append(hops, want[u][round])
					}
				}
				require.Equal(t, hops, s.Read(guarded[uint32](t, 0, 64*len(bitmap)), bitmap, 0, table, round))
			}
		}
	})
}

// At the highest degree a column keeps four bits of its threshold. Here they are all 0,
// so a column keeps its own arc only by a tie, and then by the bits that follow.
func TestTiesKeepTheChanceOfTheWholeThreshold(t *testing.T) {
	const threshold = 1.0 / 16 / 3
	rows := weightedRows(rand.New(rand.NewPCG(1, 2)), slices.Repeat([]int{MaxTableDegree}, 32), false)
	for i := range rows.Aliases {
		rows.Aliases[i] = Alias{1 << 28 / 3, uint32(i % MaxTableDegree), 0}
	}
	eachKind(t, func(t *testing.T, s Set, _ *rand.Rand) {
		table, counts := NewTable(rows), make([]float64, 2)
		for seed := range uint64(50) {
			s.Draw(table, 0, 32, NewSFC(NewPCG(seed, 0)))
			for round := range TableRounds {
				for _, v := range s.Read(make([]uint32, 0, 64), []uint64{1<<32 - 1}, 0, table, round) {
					counts[min(v, 1)]++
				}
			}
		}
		own := threshold * (MaxTableDegree - 1) / MaxTableDegree
		testkit.RequireFit(t, counts, []float64{1 - own, own})
	})
}
