package topology_test

import (
	"context"
	"fmt"
	"hash/fnv"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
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
		"path": 2, "power-law": 4, "ramanujan": 2, "regular": 7, "rgg": 2, "rgg-knn": 13, "star": 3,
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

func TestRefusals(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1e9))
	for _, c := range []struct {
		name string
		n    int
		o    topology.Options
		want string
	}{
		{"grid", 100, topology.Options{C: 1}, "no constant c"},
		{"rgg-knn", 100, topology.Options{C: 1}, "no constant c"},
		{"rgg", 100, topology.Options{Degree: 4}, "no degree"},
		{"rgg", 100, topology.Options{C: -1}, "positive and finite"},
		{"rgg", 100, topology.Options{C: math.NaN()}, "positive and finite"},
		{"rgg", 100, topology.Options{C: math.Inf(1)}, "positive and finite"},
		{"rgg", 100, topology.Options{C: 1e-300}, "no edge"},
		{"erdos-renyi", 100, topology.Options{C: 5e-324}, "no edge"},
		{"regular", 100, topology.Options{Degree: -2}, "degree must be"},
		{"regular", 101, topology.Options{Degree: 3}, "even number"},
		{"ramanujan", 100, topology.Options{Degree: 10}, "odd prime plus one"},
		{"ramanujan", 100, topology.Options{Degree: 3}, "odd prime plus one"},
		{"ramanujan", 100, topology.Options{Degree: 1_000_000_008}, "nearest size"},
		{"path", 100, topology.Options{WeightDecades: -1}, "decades"},
		{"path", 100, topology.Options{WeightDecades: 31}, "decades"},
		{"path", 100, topology.Options{WeightDecades: math.NaN()}, "decades"},
		{"path", math.MaxInt, topology.Options{}, "at most 1073741824 nodes"},
		{"complete", 1e6, topology.Options{WeightDecades: 1}, "5e+11 edges"},
		{"erdos-renyi", 1e6, topology.Options{C: 1e9}, "5e+11 edges"},
		{"rgg", 1e7, topology.Options{}, "memory"},
		{"rgg", 1e6, topology.Options{WeightDecades: 1}, "memory"},
		{"grid", 1e8, topology.Options{}, "memory"},
		{"complete", 1e9, topology.Options{}, "memory"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := topology.New(t.Context(), c.name, c.n, c.o)
		runtime.ReadMemStats(&after)
		assert.ErrorContains(t, err, c.want, c)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1e6), c)
	}
}

func TestSeededSaysWhetherTheSeedMatters(t *testing.T) {
	for _, name := range topology.Names() {
		one, err := topology.New(t.Context(), name, 200, topology.Options{Seed: 1})
		require.NoError(t, err)
		other, err := topology.New(t.Context(), name, 200, topology.Options{Seed: 2})
		require.NoError(t, err)
		assert.Equal(t, !slices.Equal(slices.Collect(one.Graph.All()), slices.Collect(other.Graph.All())), topology.Seeded(name, topology.Options{}), name)
	}
}

func TestUnknownName(t *testing.T) {
	_, err := topology.New(t.Context(), "torus", 100, topology.Options{})
	require.ErrorIs(t, err, topology.ErrUnknown)
	for _, name := range append(topology.Names(), "torus") {
		assert.ErrorContains(t, err, name)
	}
}

// countdown is a context that is cancelled once it has been asked enough times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtAnyStage(t *testing.T) {
	o := topology.Options{WeightDecades: 1, Shuffle: true}
	for _, name := range topology.Names() {
		whole := &countdown{t.Context(), math.MaxInt}
		_, err := topology.New(whole, name, 200, o)
		require.NoError(t, err)
		for left := range 20 {
			ctx := &countdown{t.Context(), (math.MaxInt - whole.left) * left / 20}
			_, err := topology.New(ctx, name, 200, o)
			require.ErrorIs(t, err, context.Canceled, name)
			require.Greater(t, ctx.left, -5, "%s carried on", name)
		}
	}
}

func fingerprint(t *testing.T, in topology.Instance) uint64 {
	h := fnv.New64a()
	_, err := fmt.Fprintln(h, in.Source, in.Sink, in.Graph.Points())
	require.NoError(t, err)
	for u := range in.Graph.Nodes() {
		_, err := fmt.Fprintln(h, in.Graph.Neighbors(u), in.Graph.Weights(u))
		require.NoError(t, err)
	}
	return h.Sum64()
}

// Stored results name their graph by topology, size and seed, so a change to one
// of these values makes them irreproducible.
func TestSeededGraphsAreFrozen(t *testing.T) {
	for _, c := range []struct {
		name string
		o    topology.Options
		want uint64
	}{
		{"erdos-renyi", topology.Options{Seed: 1}, 0x53efae0691d438f8},
		{"regular", topology.Options{Seed: 1}, 0xb86bb57725a1be82},
		{"rgg", topology.Options{Seed: 1}, 0xd32fa8fd6d61b746},
		{"rgg-knn", topology.Options{Seed: 1}, 0x4d49b61d8eb79ef8},
		{"grid", topology.Options{Seed: 1, WeightDecades: 3}, 0x6d80b0f8760075b1},
		{"grid", topology.Options{Seed: 1, Shuffle: true}, 0x1a153417b6dbafdb},
		{"ramanujan", topology.Options{Seed: 1, Shuffle: true}, 0x8e69b849c454a2aa},
	} {
		got := fingerprint(t, generate(t, c.name, 1000, c.o))
		assert.Equal(t, c.want, got, "%s %+v: %#016x", c.name, c.o, got)
		c.o.Seed++
		assert.NotEqual(t, got, fingerprint(t, generate(t, c.name, 1000, c.o)), "%s ignores the seed", c.name)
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
