package topology_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph/topology"
)

func generate(t testing.TB, name string, n int, o topology.Options) topology.Instance {
	t.Helper()
	in, err := topology.New(t.Context(), name, n, o)
	require.NoError(t, err)
	return in
}

func TestEverySmallSizeIsUsable(t *testing.T) {
	smallest := map[string]int{
		"barbell": 6, "binary-tree": 3, "complete": 2, "cycle": 3, "erdos-renyi": 2, "grid": 3, "hypercube": 2,
		"path": 2, "ramanujan": 2, "regular": 7, "rgg": 2, "rgg-knn": 13, "star": 3,
	}
	require.Len(t, topology.Names(), len(smallest))
	for _, name := range topology.Names() {
		for n := -1; n < smallest[name]; n++ {
			_, err := topology.New(t.Context(), name, n, topology.Options{})
			require.ErrorContains(t, err, "at least", "%s %d", name, n)
		}
		for n := smallest[name]; n < 40; n++ {
			for _, o := range []topology.Options{{Seed: 1}, {Seed: 1, Shuffle: true}, {Seed: 1, WeightDecades: 2, Shuffle: true}} {
				in, what := generate(t, name, n, o), fmt.Sprint(name, n, o)
				require.Equal(t, 1, in.Graph.Components().Count(), what)
				require.NotEqual(t, in.Source, in.Sink, what)
				require.GreaterOrEqual(t, min(in.Source, in.Sink), 0, what)
				require.Less(t, max(in.Source, in.Sink), in.Graph.Nodes(), what)
			}
		}
	}
}

func BenchmarkNew(b *testing.B) {
	for _, name := range topology.Names() {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				generate(b, name, 1_000_000, topology.Options{Seed: 1})
			}
		})
	}
}
